"""The search loop. A draft is judged by cost first, and packed only if it would be accepted."""

import numpy as np

from engine.kernels import inlined, kernel, subroutine
from engine.kernels.chance import below, exponential, uniform
from engine.routing.proving import prove
from engine.routing.recreate import order_removed, place
from engine.routing.routes import copy_route, draft_cost, go_back, measure, take_out, touch, waiting
from engine.routing.ruin import exceeds_limits, is_overfull, ruin
from engine.routing.tables import NONE, SPACE, Desk, Problem, Search
from engine.routing.verdicts import is_full

NEW_ROUTES = 0.03
FARTHEST_FIRST = 0.8
SETTLING_TRIES = 6
WORK_PER_PLACE = 30
BETTER = 1 - 1e-12


@inlined
def _pressure_of_absent(search: Search) -> float:
    """Of all nodes that are out of the draft, but for those just removed."""
    control, total = search.control[0], 0.0
    for index in range(control.absent):
        node, retried = search.absent[index], False
        for other in range(control.removed):
            retried |= search.removed[other] == node
        total += 0.0 if retried else search.pressure[node]
    return total


@inlined
def _fullest_unproven(search: Search) -> int:
    chosen, most = NONE, -1.0
    for index in range(search.control[0].touched):
        route = search.draft.routes[search.touched[index]]
        if route.size and route.proof == NONE and route.used[SPACE] > most:
            chosen, most = search.touched[index], route.used[SPACE]
    return chosen


@subroutine
def _rebuild(desk: Desk, threshold: float, tries: int, alone: bool) -> bool:
    """Put the removed nodes back for less than `threshold`, going round loads that fail."""
    problem, search, memory, packer, _ = desk
    control = search.control[0]
    for index in range(control.touched):
        copy_route(search.draft, search.ruined, search.touched[index])
    threshold -= _pressure_of_absent(search)
    ruined_cost = draft_cost(problem, search, memory)
    for attempt in range(tries):
        if attempt:
            go_back(search, search.ruined)
        bound, pressure, careful = (
            ruined_cost,
            0.0,
            attempt >= int(search.tune[7]) and not control.trusting,
        )
        ahead = 0.0
        for index in range(control.removed if attempt else 0):
            ahead += search.tune[8] * search.hopes[index]
        for index in range(control.removed):
            node = search.removed[index]
            by_itself = (alone and index == 0) or (threshold == np.inf and attempt == tries - 1)
            ahead -= search.tune[8] * search.hopes[index] if attempt else 0.0
            cost = place(desk, node, by_itself, careful, threshold - bound - pressure - ahead)
            search.hopes[index] = max(cost, 0.0)
            pressure += search.pressure[node] if cost < 0 else 0.0
            bound += max(cost, 0.0)
            packer.job[0].work += WORK_PER_PLACE + len(problem.nodes)
            # Waiting can shrink as stops are added, so with windows the bound is no bound.
            if bound + pressure > threshold and not problem.terms[0].timed:
                return False
        if not draft_cost(problem, search, memory) + pressure < threshold:
            return False
        if control.trusting:
            return True
        slot = _fullest_unproven(search)
        while slot != NONE and prove(desk, slot, 0.0):
            slot = _fullest_unproven(search)
        if slot == NONE:
            return bool(draft_cost(problem, search, memory) + pressure < threshold)
    return False


@subroutine
def _conclude(desk: Desk, accepted: bool) -> None:
    """Make the draft the current solution, or put it back."""
    problem, search, memory, _, _ = desk
    control, draft = search.control[0], search.draft
    if accepted:
        cost = control.cost = draft_cost(problem, search, memory)
        control.absent = 0
        for node in range(1, len(problem.nodes)):
            if search.slot_of[node] == NONE:
                search.absent[control.absent] = node
                control.absent += 1
                control.cost += search.pressure[node]
                cost += problem.nodes[node].penalty
        for index in range(control.touched):
            copy_route(draft, search.current, search.touched[index])
        for slot in range(len(problem.slots)):
            if draft.routes[slot].proof != NONE:
                proof = memory.proofs[draft.routes[slot].proof]
                proof.company = min(proof.company, cost)
        if cost < control.best_cost * BETTER:
            control.best_cost = cost
            for slot in range(len(problem.slots)):
                copy_route(draft, search.best, slot)
    else:
        go_back(search, search.current)
    control.touched = control.removed = 0


@inlined
def _least_loss(problem: Problem, search: Search, slot: int) -> int:
    """The position of the stop to drop from a route: small, and out of the way."""
    stops, size = search.draft.stops[slot], search.draft.routes[slot].size
    chosen, most = 0, -np.inf
    for position in range(size):
        node = stops[position]
        before = stops[position - 1] if position else 0
        after = stops[position + 1] if position + 1 < size else 0
        saved = problem.distance[before, node] + problem.distance[node, after]
        saved += 0.1 * problem.distance[0, node] - problem.distance[before, after]
        gain = saved / np.sqrt(search.usage[problem.slots[slot].vehicle, node, SPACE])
        if problem.nodes[node].pinned_slot == NONE and gain > most:
            chosen, most = position, gain
    return chosen


@inlined
def _settle(desk: Desk) -> None:
    """Make a draft that was set from outside sound: drop what fails, then place all that is out."""
    problem, search, memory, packer, _ = desk
    control = search.control[0]
    control.unsettled, control.favourite = False, NONE
    for slot in range(len(problem.slots)):
        touch(problem, search, slot)
        measure(problem, search, slot)
    for slot in range(len(problem.slots)):
        effort = control.settling_effort
        while search.draft.routes[slot].size:
            late = problem.terms[0].timed and waiting(problem, search.draft, memory, slot) == np.inf
            if not late and control.trusting and not is_overfull(search, slot):
                break
            if (
                not late
                and not control.trusting
                and not exceeds_limits(search, slot)
                and prove(desk, slot, effort)
            ):
                if (
                    not problem.terms[0].timed
                    or waiting(problem, search.draft, memory, slot) < np.inf
                ):
                    break
            search.draft.routes[slot].proof = NONE
            take_out(search, slot, _least_loss(problem, search, slot))
            measure(problem, search, slot)
            effort /= 2
    _conclude(desk, True)
    control.removed = waiting_nodes = control.absent
    for index in range(waiting_nodes):
        search.removed[index] = search.absent[index]
    order_removed(problem, search, packer.dice, FARTHEST_FIRST)
    for index in range(waiting_nodes):
        search.sort_keys[index] = search.removed[index]
    control.favourite = 0
    for vehicle in range(len(problem.holds)):
        if problem.holds[vehicle].volume > problem.holds[control.favourite].volume:
            control.favourite = vehicle
    for index in range(waiting_nodes):
        if packer.halt[0]:
            break
        search.removed[0], control.removed = int(search.sort_keys[index]), 1
        _conclude(desk, _rebuild(desk, np.inf, SETTLING_TRIES, False))
    control.removed = 0


@kernel
def advance(desk: Desk, work: int, last_iteration: int) -> bool:
    """Search for about so much work. Returns False once the memory needs clearing."""
    problem, search, memory, packer, _ = desk
    control, dice, job = search.control[0], packer.dice, packer.job[0]
    if control.unsettled:
        _settle(desk)
    deadline = job.work + work
    while job.work < deadline and control.iterations < last_iteration and not packer.halt[0]:
        if is_full(memory, problem):
            return False
        control.iterations += 1
        job.work += WORK_PER_PLACE
        for index in range(control.absent):
            step = control.pressure_step * search.pressure[0]
            search.pressure[search.absent[index]] += step
            control.cost += step
        control.favourite = max(
            NONE, below(dice, 2 * len(problem.vehicles)) - len(problem.vehicles)
        )
        ruin(problem, search, dice)
        order_removed(problem, search, dice, uniform(dice))
        threshold = control.cost + control.temperature * exponential(dice)
        _conclude(desk, _rebuild(desk, threshold, int(search.tune[6]), uniform(dice) < NEW_ROUTES))
    return not is_full(memory, problem)

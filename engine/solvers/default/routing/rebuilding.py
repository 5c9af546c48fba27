"""Completes a ruined draft. It is judged by cost first, and packed only if it would be accepted."""

import math

import numpy as np

from engine.jit.kernels import inlined, subroutine
from engine.solvers.default.routing.arrays import (
    NONE,
    SPACE,
    RouteCache,
    SearchContext,
    SearchState,
)
from engine.solvers.default.routing.hard_routes import load_in_any_order
from engine.solvers.default.routing.load_check import check_load
from engine.solvers.default.routing.recreate import list_open_slots, place
from engine.solvers.default.routing.route_cache import look_up, stop_set_key
from engine.solvers.default.routing.routes import copy_route, draft_cost, measure, revert

LEAST_RISK = 0.3
"""A route with no load pays this share of the price of risk, however empty it is."""
RISK_SPREAD = 0.02
"""That price grows e-fold with so much more SPACE."""
DOUBLING_WORK = 2e7
"""So much packing in vain doubles the risk of a set of stops."""
UNPACKED_TRIES = 2
"""So many tries screen routes by their measures alone, and pack them at the end."""
LOOK_AHEAD = 0.8
"""The nodes still to place are taken to cost this share of what they did at the last try."""
WORK_PER_PLACE = 30
BETTER = 1 - 1e-12


@inlined
def _cost_of_absent(search: SearchState) -> float:
    """The absence cost of the nodes that are out of the draft and are not being retried."""
    control, total = search.control[0], 0.0
    for index in range(control.absent):
        node, retried = search.absent[index], False
        for other in range(control.removed):
            retried |= search.removed[other] == node
        total += 0.0 if retried else search.absence_cost[node]
    return total


@inlined
def _fullest_unpacked(search: SearchState) -> int:
    chosen, most = NONE, -1.0
    for index in range(search.control[0].touched):
        route = search.draft.routes[search.touched[index]]
        if route.size and route.packed == NONE and route.used[SPACE] > most:
            chosen, most = search.touched[index], route.used[SPACE]
    return chosen


@inlined
def price_risk(search: SearchState, cache: RouteCache, slot: int) -> None:
    """Charge a route that is only estimated to fit for the chance that it does not."""
    control, route = search.control[0], search.draft.routes[slot]
    if route.size < 2 or not control.risk_price:
        return
    fullness = math.exp(min(20.0, (route.used[SPACE] - control.risky_space) / RISK_SPREAD))
    any_order = look_up(cache.entries, stop_set_key(route.members))
    risk = control.risk_price * (LEAST_RISK + fullness) * (1 + any_order.spent / DOUBLING_WORK)
    if any_order.packed:
        risk = min(risk, max(0.0, cache.packed_routes[any_order.packed - 1].cost - route.cost))
    route.cost += risk


@subroutine
def rebuild(context: SearchContext, threshold: float, tries: int, alone: bool) -> bool:
    """Reinsert the removed nodes, and return whether the draft then costs under `threshold`.

    Each further try avoids the routes that failed to load. With `alone`, the first node opens a
    new route.
    """
    problem, search, cache, packing, _ = context
    control = search.control[0]
    for index in range(control.touched):
        copy_route(search.draft, search.ruined, search.touched[index])
    threshold -= _cost_of_absent(search)
    ruined_cost = draft_cost(problem, search, cache)
    for attempt in range(tries):
        if attempt:
            revert(search, search.ruined)
        list_open_slots(problem, search)
        # The first tries pack only the finished draft; later ones pack at each insertion.
        pack_now = attempt >= UNPACKED_TRIES and not control.estimating
        bound, absence_cost, ahead = ruined_cost, 0.0, 0.0
        for index in range(control.removed if attempt else 0):
            ahead += LOOK_AHEAD * search.last_costs[index]
        for index in range(control.removed):
            node = search.removed[index]
            by_itself = (alone and index == 0) or (threshold == np.inf and attempt == tries - 1)
            ahead -= LOOK_AHEAD * search.last_costs[index] if attempt else 0.0
            cost = place(
                context, node, by_itself, pack_now, threshold - bound - absence_cost - ahead
            )
            search.last_costs[index] = max(cost, 0.0)
            absence_cost += search.absence_cost[node] if cost < 0 else 0.0
            bound += max(cost, 0.0)
            packing.scratch[0].work += WORK_PER_PLACE + len(problem.nodes)
            if bound + absence_cost > threshold:
                return False
        if not draft_cost(problem, search, cache) + absence_cost < threshold:
            return False
        if control.estimating and not control.risk_price:
            return True
        slot = NONE if control.estimating else _fullest_unpacked(search)
        for index in range(control.touched if control.estimating else 0):
            measure(problem, search, search.touched[index])
            price_risk(search, cache, search.touched[index])
        while slot != NONE:
            if not check_load(context, slot, 0.0):
                cost = draft_cost(problem, search, cache) + absence_cost
                gain = min(control.best_cost, control.cost) - cost
                if threshold == np.inf or not load_in_any_order(
                    context, slot, threshold - cost, gain
                ):
                    break
            slot = _fullest_unpacked(search)
        if slot == NONE:
            return bool(draft_cost(problem, search, cache) + absence_cost < threshold)
    return False


@subroutine
def accept_or_revert(context: SearchContext, accepted: bool) -> None:
    """Make the draft the current solution, or put it back."""
    problem, search, cache, _, _ = context
    control, draft = search.control[0], search.draft
    if accepted:
        cost = control.cost = draft_cost(problem, search, cache)
        control.absent = 0
        for node in range(1, len(problem.nodes)):
            if search.slot_of[node] == NONE:
                search.absent[control.absent] = node
                control.absent += 1
                control.cost += search.absence_cost[node]
                cost += problem.nodes[node].penalty
        for index in range(control.touched):
            copy_route(draft, search.current, search.touched[index])
        for slot in range(len(problem.slots)):
            if draft.routes[slot].packed != NONE:
                packed = cache.packed_routes[draft.routes[slot].packed]
                packed.solution_cost = min(packed.solution_cost, cost)
        if cost < control.best_cost * BETTER:
            control.best_cost = cost
            for slot in range(len(problem.slots)):
                copy_route(draft, search.best, slot)
    else:
        revert(search, search.current)
    control.touched = control.removed = 0

"""Makes routes that were set from outside into a feasible solution."""

import numpy as np

from engine.jit.kernels import inlined
from engine.solvers.default.routing.arrays import (
    NONE,
    SPACE,
    VOLUME,
    Problem,
    SearchContext,
    SearchState,
)
from engine.solvers.default.routing.hard_routes import load_in_any_order
from engine.solvers.default.routing.load_check import check_load
from engine.solvers.default.routing.rebuilding import accept_or_revert, price_risk, rebuild
from engine.solvers.default.routing.recreate import order_removed
from engine.solvers.default.routing.route_cache import enter, look_up, route_key, stop_set_key
from engine.solvers.default.routing.routes import can_be_driven, measure, take_out, touch
from engine.solvers.default.routing.ruin import exceeds_limits, is_overfull

FARTHEST_FIRST = 0.8
"""The draw with which `order_removed` sorts that way."""
REPAIR_TRIES = 6
SPARE_COST = 0.03
"""A route that fails may take another order of its stops that costs this share more."""


@inlined
def _least_loss(problem: Problem, search: SearchState, slot: int) -> int:
    """The position of the stop to drop from a route: not urgent, small, and out of the way."""
    stops, size = search.draft.stops[slot], search.draft.routes[slot].size
    vehicle, chosen, most = problem.slots[slot].vehicle, 0, -np.inf
    distance = problem.distance[problem.vehicles[vehicle].table]
    least_urgency = np.inf
    for position in range(size):
        node = stops[position]
        if search.usage[vehicle, node, VOLUME] == np.inf:
            return position
        before = stops[position - 1] if position else 0
        after = stops[position + 1] if position + 1 < size else 0
        saved = distance[before, node] + distance[node, after]
        saved += 0.1 * distance[0, node] - distance[before, after]
        gain = saved / np.sqrt(search.usage[vehicle, node, SPACE])
        urgency = problem.nodes[node].urgency
        is_better = gain > most if urgency == least_urgency else urgency < least_urgency
        if problem.nodes[node].pinned_slot == NONE and is_better:
            chosen, most, least_urgency = position, gain, urgency
    return chosen


@inlined
def _is_feasible(context: SearchContext, slot: int, effort: float) -> bool:
    """Whether a route may stay. While estimating, one that fails its trial stays, to be mended."""
    problem, search, cache, packing, _ = context
    if not can_be_driven(problem, search.draft, cache, slot) or exceeds_limits(search, slot):
        return False
    control, route, trial = search.control[0], search.draft.routes[slot], search.trials[slot]
    if control.estimating and not trial.effort:
        any_order = look_up(cache.entries, stop_set_key(route.members))
        return bool(any_order.packed or not is_overfull(search, slot))
    began = packing.scratch[0].work
    loaded = check_load(context, slot, trial.effort or effort)
    if not loaded:
        any_order = enter(cache, stop_set_key(route.members))
        key = route_key(problem, search, slot, route.members)
        trial.shortfall = look_up(cache.entries, key).shortfall
        spent = any_order.spent
        loaded = load_in_any_order(context, slot, SPARE_COST * route.cost, 0.0)
        any_order.spent += trial.effort if not loaded and any_order.spent == spent else 0.0
    trial.work, trial.effort = packing.scratch[0].work - began, 0.0
    trial.shortfall *= not loaded
    # A load with boxes in the way takes longer, so the clock is asked again.
    return (loaded or control.estimating) and can_be_driven(problem, search.draft, cache, slot)


@inlined
def repair(context: SearchContext) -> None:
    """Make the draft feasible: drop the nodes that break a rule, then insert all that are out."""
    problem, search, cache, packing, _ = context
    control = search.control[0]
    control.needs_repair, control.preferred_vehicle = False, NONE
    for slot in range(len(problem.slots)):
        touch(problem, search, slot)
        measure(problem, search, slot)
    for slot in range(len(problem.slots)):
        effort = control.repair_effort
        while search.draft.routes[slot].size and not _is_feasible(context, slot, effort):
            search.draft.routes[slot].packed = NONE
            take_out(search, slot, _least_loss(problem, search, slot))
            measure(problem, search, slot)
            effort /= 2
        if control.estimating:
            measure(problem, search, slot)
            price_risk(search, cache, slot)
    accept_or_revert(context, True)
    control.removed = count = control.absent
    for index in range(count):
        search.removed[index] = search.absent[index]
    order_removed(problem, search, packing.rng_state, FARTHEST_FIRST)
    for index in range(count):
        search.sort_keys[index] = search.removed[index]
    control.preferred_vehicle = 0
    for vehicle in range(len(problem.holds)):
        if problem.holds[vehicle].volume > problem.holds[control.preferred_vehicle].volume:
            control.preferred_vehicle = vehicle
    for index in range(count):
        if packing.halt[0]:
            break
        search.removed[0], control.removed = int(search.sort_keys[index]), 1
        accept_or_revert(context, rebuild(context, np.inf, REPAIR_TRIES, False))
    control.removed = 0

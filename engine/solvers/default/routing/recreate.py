"""Puts removed nodes back, each at its cheapest place that is not known to be unloadable."""

import numpy as np

from engine.jit.kernels import inlined, subroutine
from engine.jit.rng import RngState, below, uniform
from engine.solvers.default.routing.arrays import (
    COLLECTED,
    DELIVERED,
    FULL,
    MEASURES,
    NONE,
    SPACE,
    VOLUME,
    Problem,
    SearchContext,
    SearchState,
)
from engine.solvers.default.routing.legs import roomier_direction, usage_of
from engine.solvers.default.routing.load_check import check_load
from engine.solvers.default.routing.route_cache import worth_trying
from engine.solvers.default.routing.routes import (
    can_be_driven,
    delete,
    insert,
    is_dispatched,
    measure,
    overtime_cost,
    touch,
    working_minutes,
)
from engine.solvers.default.routing.timing import extra_minutes

BLINK = 0.01
"""The chance of passing over a place in a route, which varies the result."""
RANDOM_BELOW, LARGEST_BELOW, FARTHEST_BELOW = 0.4, 0.75, 0.92
"""The draws below which each order of insertion is chosen."""
OTHER_VEHICLE_FACTOR = 10
"""A new route on any but the preferred vehicle type looks so many times as dear."""
MOST_REFUSALS = 12
"""After so many refused places in routes, a node gets a route of its own."""


@subroutine
def order_removed(problem: Problem, search: SearchState, rng_state: RngState, draw: float) -> None:
    """Sort the removed nodes as `draw` says: at random, or largest, farthest or nearest first.

    While some nodes are left out, those of a higher priority come before all that.
    """
    removed, keys, nodes = search.removed, search.sort_keys, problem.nodes
    by_priority = problem.rules[0].has_priorities and search.control[0].absent > 0
    for index in range(search.control[0].removed):
        node, place = removed[index], index
        if problem.nodes[node].pinned_slot != NONE:
            key = np.inf
        elif draw < RANDOM_BELOW:
            key = uniform(rng_state)
        elif draw < LARGEST_BELOW:
            key = 0.0
            for kind in range(VOLUME, MEASURES):
                key = max(key, search.usage[0, node, kind])
        else:
            key = problem.distance[0, 0, node] * (1 if draw < FARTHEST_BELOW else -1)
        while place:
            ahead = nodes[removed[place - 1]]
            unequal = by_priority and ahead.urgency != nodes[node].urgency
            if not (ahead.urgency < nodes[node].urgency if unequal else keys[place - 1] < key):
                break
            keys[place], removed[place] = keys[place - 1], removed[place - 1]
            place -= 1
        keys[place], removed[place] = key, node


@inlined
def _has_room(problem: Problem, search: SearchState, slot: int, vehicle: int, node: int) -> bool:
    """On a day with pickups this is only a first test, since it matters where the node goes."""
    route, usage = search.draft.routes[slot], search.usage[vehicle, node]
    limit, rules = search.control[0].space_limit, problem.rules[0]
    if rules.two_way and route.size:
        room = True
        for way in DELIVERED, COLLECTED:
            room &= route.space[way] + usage_of(problem, search, vehicle, node, SPACE, way) <= limit
    elif route.size and route.used[SPACE] + usage[SPACE] > limit:
        return False
    else:
        room = True
        for index in range(VOLUME, MEASURES):
            room &= route.used[index] + usage[index] <= FULL
    if rules.limited and not problem.nodes[node].has_siblings:
        room &= route.visits < problem.vehicles[vehicle].max_stops
    return bool(room and route.size < search.draft.stops.shape[1] - 1)


@inlined
def _space_with(problem: Problem, search: SearchState, slot: int, node: int) -> float:
    """The SPACE of a route that has just been given the node; infinite if a leg is overfull."""
    route = search.draft.routes[slot]
    if not problem.rules[0].two_way:
        return float(route.used[SPACE] + search.usage[problem.slots[slot].vehicle, node, SPACE])
    peaks = search.peaks[roomier_direction(problem, search, slot)]
    room = route.size == 1 or peaks[SPACE] <= search.control[0].space_limit
    for index in range(VOLUME, MEASURES):
        room &= peaks[index] <= FULL
    return float(peaks[SPACE]) if room else np.inf


@inlined
def _added_overtime(problem: Problem, search: SearchState, slot: int, minutes: float) -> float:
    vehicle = problem.vehicles[problem.slots[slot].vehicle]
    worked = working_minutes(problem, search.draft, slot)
    before = overtime_cost(problem, vehicle, worked)
    return overtime_cost(problem, vehicle, worked + minutes) - before


@inlined
def _list_gaps(problem: Problem, search: SearchState, slot: int, node: int, count: int) -> int:
    nodes = problem.nodes
    stops, size = search.draft.stops[slot], search.draft.routes[slot].size
    vehicle, new = problem.vehicles[problem.slots[slot].vehicle], nodes[node]
    distance, sibling_aboard = problem.distance[vehicle.table], False
    for position in range(size if new.has_siblings else 0):
        sibling_aboard |= nodes[stops[position]].customer == new.customer
    minutes, before = new.handling + (0.0 if sibling_aboard else new.service), 0
    for position in range(size + 1):
        after = stops[position] if position < size else 0
        if sibling_aboard:
            allowed = nodes[before].customer == new.customer
        else:
            allowed = nodes[before].customer != nodes[after].customer
            allowed &= not (nodes[after].comes_first or (new.comes_first and position > 0))
        if allowed:
            detour = distance[node, after] + distance[before, node] - distance[before, after]
            delay = extra_minutes(problem, vehicle, before, node)
            delay += extra_minutes(problem, vehicle, node, after)
            delay += minutes - extra_minutes(problem, vehicle, before, after)
            option = search.options[count]
            option.cost = vehicle.per_metre * detour + vehicle.per_minute * delay
            if vehicle.per_overtime:
                delay += detour * vehicle.minutes_per_metre
                option.cost += _added_overtime(problem, search, slot, delay)
            option.slot, option.position = slot, position
            count += 1
        before = after
    return count


@subroutine
def list_open_slots(problem: Problem, search: SearchState) -> None:
    """Count the trips, and list the slots that any removed node might go into."""
    control, draft, vehicle, least, idle = search.control[0], search.draft, NONE, 0.0, 0
    control.open_slots = control.trips = 0
    for slot in range(len(problem.slots)):
        unit, route = problem.slots[slot], draft.routes[slot]
        if unit.vehicle != vehicle:
            vehicle, least, idle = unit.vehicle, np.inf, 0
            for node in search.removed[: control.removed]:
                least = min(least, search.usage[vehicle, node, SPACE])
        if route.size:
            control.trips += 1
            is_open = route.used[SPACE] + least <= control.space_limit or problem.rules[0].two_way
        else:
            is_alike = not unit.pinned and not is_dispatched(problem, draft, slot)
            idle += is_alike and slot == unit.first
            is_open = idle <= control.removed or not is_alike
        search.open_slots[control.open_slots] = slot
        control.open_slots += is_open and not search.is_held[slot]


@inlined
def _list_options(
    problem: Problem, search: SearchState, rng_state: RngState, node: int
) -> tuple[int, int]:
    """Fill `options` with places in routes, and from its far end with new routes."""
    control, draft, pin = search.control[0], search.draft, problem.nodes[node].pinned_slot
    gaps, fresh, offered = 0, len(search.options), NONE
    for slot in search.open_slots[: control.open_slots]:
        unit, size = problem.slots[slot], draft.routes[slot].size
        if pin != NONE and pin != slot:
            continue
        if size:
            if _has_room(problem, search, slot, unit.vehicle, node):
                gaps = _list_gaps(problem, search, slot, node, gaps)
            continue
        out, chosen = is_dispatched(problem, draft, slot), slot
        if not out and pin == NONE:
            # Idle vehicles of one type are all alike.
            if offered == unit.vehicle or unit.pinned:
                continue
            offered, chosen = (
                unit.vehicle,
                unit.first + below(rng_state, unit.last - unit.first + 1),
            )
        if _has_room(problem, search, chosen, unit.vehicle, node):
            vehicle, fresh = problem.vehicles[unit.vehicle], fresh - 1
            option = search.options[fresh]
            distance = problem.distance[vehicle.table]
            metres = distance[0, node] + distance[node, 0]
            option.cost = vehicle.per_trip + vehicle.per_metre * metres
            option.cost += 0.0 if out else unit.fixed_cost
            if vehicle.per_overtime:
                option.cost += _added_overtime(
                    problem, search, slot, metres * vehicle.minutes_per_metre
                )
            if control.preferred_vehicle != NONE and control.preferred_vehicle != unit.vehicle:
                option.cost *= OTHER_VEHICLE_FACTOR
            option.slot, option.position = chosen, 0
    return gaps, fresh if control.trips < control.most_trips or pin != NONE else len(search.options)


@inlined
def _cheapest(search: SearchState, start: int, end: int) -> tuple[int, float]:
    chosen, least = NONE, np.inf
    for index in range(start, end):
        if search.options[index].cost < least:
            chosen, least = index, search.options[index].cost
    return chosen, least


@subroutine
def place(
    context: SearchContext, node: int, alone: bool, pack_now: bool, allowance: float
) -> float:
    """Insert a node: in a new route if `alone`, and only where it loads if `pack_now`.

    Returns about what that costs; -1 if there is no place within the allowance.
    """
    problem, search, cache, packing, _ = context
    rng_state = packing.rng_state
    gaps, fresh = _list_options(problem, search, rng_state, node)
    refusals = MOST_REFUSALS if alone and fresh < len(search.options) else 0
    while True:
        chosen, cost = _cheapest(search, 0, gaps if refusals < MOST_REFUSALS else 0)
        opening, opening_cost = _cheapest(search, fresh, len(search.options))
        if opening_cost < cost:
            chosen, cost = opening, opening_cost
        if chosen == NONE or cost > allowance:
            return -1.0
        option = search.options[chosen]
        slot, position = option.slot, option.position
        option.cost, route = np.inf, search.draft.routes[slot]
        if chosen < gaps and uniform(rng_state) < BLINK:
            continue
        packed, route.packed = route.packed, NONE
        insert(search, slot, position, node)
        space = _space_with(problem, search, slot, node)
        possible = space < np.inf and can_be_driven(problem, search.draft, cache, slot)
        fine = possible and worth_trying(problem, search, cache, rng_state, slot, node, space)
        delete(search, slot, position)
        route.packed = packed
        if fine:
            before = route.cost
            touch(problem, search, slot)
            insert(search, slot, position, node)
            measure(problem, search, slot)
            if not pack_now or check_load(context, slot, 0.0):
                search.control[0].trips += route.size == 1
                return float(max(0.0, route.cost - before))
            delete(search, slot, position)
            search.slot_of[node] = NONE
            measure(problem, search, slot)
        refusals += possible

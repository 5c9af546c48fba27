"""Asks the packer whether a route of the draft can be loaded."""

import numpy as np

from engine.jit.kernels import Record, inlined, subroutine
from engine.packing.dispatch import pack
from engine.packing.geometry import (
    extent_of,
    is_in_the_way,
)
from engine.packing.rows import copy_rows, sort_by_group
from engine.solvers.default.routing.arrays import COLLECTED, NONE, SPACE, SearchContext, SearchState
from engine.solvers.default.routing.layout import BOTH_WAYS, lay_out
from engine.solvers.default.routing.legs import BACKWARDS, roomier_direction
from engine.solvers.default.routing.route_cache import (
    append_packed_route,
    enter,
    keep_if_cheapest,
    route_key,
    success_rate_at,
)
from engine.solvers.default.routing.routes import measure
from engine.solvers.default.routing.two_way import pack_both_ways


@inlined
def reverse(search: SearchState, slot: int) -> None:
    stops, size = search.draft.stops[slot], search.draft.routes[slot].size
    for index in range(size // 2):
        stops[index], stops[size - 1 - index] = stops[size - 1 - index], stops[index]


@inlined
def _note_delays(context: SearchContext, packed: Record) -> None:
    """Charge each stop for the boxes that are in the way of its own."""
    problem, search, cache, packing, _ = context
    for late in range(packed.boxes):
        box = packing.load[late]
        group = search.group_of[problem.owner[box.kind]]
        for other in range(late):
            other_group = search.group_of[problem.owner[packing.load[other].kind]]
            theirs = extent_of(packing.kinds, packing.load[other])
            if other_group > group and is_in_the_way(extent_of(packing.kinds, box), theirs):
                position = other_group if problem.rules[0].pickup else packed.size - 1 - other_group
                stop = cache.stops[packed.first_stop + position]
                stop.delay += problem.rules[0].minutes_per_blocker


@inlined
def _try_both_ways(
    context: SearchContext, slot: int, effort: float, warm: bool
) -> tuple[float, int]:
    """As `_try_to_load`, for a route with pickups. Its roomier direction is tried first."""
    problem, search, _, _, _ = context
    directions, least = 1 + problem.rules[0].reversible, 1.0
    turned = roomier_direction(problem, search, slot) == BACKWARDS
    for attempt in range(directions):
        if turned or attempt:
            reverse(search, slot)
        as_before = warm and turned == (attempt == 1)
        lost, count = pack_both_ways(context, slot, int(effort / directions), as_before, not warm)
        if lost == 0:
            return lost, count
        least = min(least, lost)
    if directions == 2 and not turned:
        reverse(search, slot)
    return least, 0


@inlined
def _try_to_load(context: SearchContext, slot: int, effort: float, warm: bool) -> tuple[float, int]:
    """Pack a route, perhaps reversing it. Returns the least share left out, and the boxes."""
    problem, search, _, packing, buffers = context
    rules, size = problem.rules[0], search.draft.routes[slot].size
    hold = problem.holds[problem.slots[slot].vehicle]
    if size == 1:
        # Every node was loaded alone before the search began.
        return 0.0, lay_out(context, slot, False, BOTH_WAYS)
    ways = 2 if rules.reversible and rules.ordered else 1
    if rules.two_way and search.draft.routes[slot].space[COLLECTED]:
        return _try_both_ways(context, slot, effort, warm)
    may_block = rules.minutes_per_blocker >= 0
    least, count = 1.0, 0
    for attempt in range(ways + 2 * may_block):
        if attempt > ways:
            for box in range(count):
                packing.load[box].group = 0
        elif attempt == ways:
            # The boxes that found no room in stop order go in last, in others' way.
            # Failing that, the next attempt loads in any order.
            for box in range(count):
                if not packing.load[box].placed:
                    packing.load[box].group = size
            sort_by_group(packing.load, count)
        else:
            if attempt:
                reverse(search, slot)
            count = lay_out(context, slot, warm and attempt == 0, BOTH_WAYS)
        least = min(least, pack(packing, buffers, hold, count, int(effort / ways)))
        if least == 0:
            break
    if least > 0 and ways == 2:
        reverse(search, slot)
    return least, count


@subroutine
def use_packed_route(context: SearchContext, slot: int, index: int) -> None:
    """Give a slot's route a load from the cache, with that load's stop order and delays."""
    problem, search, cache, _, _ = context
    route, stops, packed = (
        search.draft.routes[slot],
        search.draft.stops[slot],
        cache.packed_routes[index],
    )
    delay = 0.0
    if problem.rules[0].ordered:
        for position in range(route.size):
            stops[position] = cache.stops[packed.first_stop + position].node
            delay += cache.stops[packed.first_stop + position].delay
    measure(problem, search, slot)
    route.packed = index
    route.cost += delay * problem.vehicles[packed.vehicle].per_blocked_minute
    if packed.cost == np.inf:
        packed.cost = route.cost
        keep_if_cheapest(cache, index)
    elif route.cost < packed.cost * (1 - 1e-9) and not problem.rules[0].ordered:
        # The same load in a better order. Other threads read packed routes, so it gets a new one.
        index = append_packed_route(cache, packed.key, route.size, 0)
        if index >= 0:
            better, route.packed = cache.packed_routes[index], index
            better.members, better.vehicle, better.cost = packed.members, packed.vehicle, route.cost
            better.first_box, better.boxes = packed.first_box, packed.boxes
            for position in range(route.size):
                cache.stops[better.first_stop + position].node = stops[position]


@subroutine
def remember_load(context: SearchContext, slot: int, count: int) -> bool:
    """Keep the packer's load in the cache, and give it to the route. False if there is no room."""
    problem, search, cache, packing, _ = context
    route = search.draft.routes[slot]
    key = route_key(problem, search, slot, route.members)
    index = append_packed_route(cache, key, route.size, count)
    if index < 0:
        return False
    packed = cache.packed_routes[index]
    packed.members, packed.vehicle = route.members, problem.slots[slot].vehicle
    for position in range(route.size):
        cache.stops[packed.first_stop + position].node = search.draft.stops[slot, position]
    copy_rows(packing.load, cache.boxes[packed.first_box :], 0, count)
    if problem.rules[0].minutes_per_blocker > 0:
        _note_delays(context, packed)
    use_packed_route(context, slot, index)
    return True


@subroutine
def check_load(context: SearchContext, slot: int, least_effort: float) -> bool:
    """Whether the route has a load, from the cache or from the packer.

    A route that has failed is tried again only if it has earned that, or with `least_effort`.
    """
    problem, search, cache, _, _ = context
    control, route, vehicle = (
        search.control[0],
        search.draft.routes[slot],
        problem.slots[slot].vehicle,
    )
    if route.size == 0 or route.packed != NONE:
        return True
    key = route_key(problem, search, slot, route.members)
    entry = enter(cache, key)
    if not entry.packed:
        fresh = entry.spent == 0
        earned = entry.spent <= entry.credit and entry.spent < control.most_effort
        if not (earned or entry.spent < least_effort or route.size == 1):
            entry.credit += control.credit_per_request
            return False
        effort = max(control.first_effort, least_effort, entry.spent)
        shortfall, count = _try_to_load(context, slot, effort, fresh)
        same_stops = enter(cache, route.members)
        if least_effort == 0:
            success_rates = success_rate_at(search, vehicle, route.used[SPACE])
            success_rates.tries += fresh
            success_rates.successes += shortfall == 0
            same_stops.spent += fresh
        if shortfall > 0:
            entry.shortfall = shortfall if fresh else min(shortfall, entry.shortfall)
            entry.spent += effort
            return False
        same_stops.spent = 0
        return remember_load(context, slot, count)
    use_packed_route(context, slot, entry.packed - 1)
    return True

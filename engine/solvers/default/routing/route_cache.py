"""Remembers which routes were loaded, and how hard the others were tried.

A failure only means "not found yet": a route earns more effort each time it is wanted.
"""

import math

import numpy as np

from engine.jit.kernels import Record, Records, inlined, kernel, subroutine
from engine.jit.rng import RngState, scramble, uniform
from engine.solvers.default.routing.arrays import (
    SPACE_STEPS,
    Problem,
    RouteCache,
    SearchState,
)

GOOD_RATE, CAUTION = 0.19, 1.6
"""A new route is always tried if so many like it loaded; below that, ever more rarely."""
SHORTFALL_DECAY = 20.0
"""How fast a failed route's credit falls with the share of its volume that was left out."""
SAME_STOPS_DECAY = 0.05
"""How fast a new route's chance falls with each failure of its stops in another order."""


@inlined
def route_key(problem: Problem, search: SearchState, slot: int, members: np.uint64) -> np.uint64:
    """A route's hash. It is the same for its reverse where either may be driven.

    The pieces of an order are loaded as one, so their order among themselves does not count.
    """
    rules, stops, size = problem.rules[0], search.draft.stops[slot], search.draft.routes[slot].size
    forward = backward = scramble(members)
    if rules.ordered:
        for position in range(size):
            early, late = problem.nodes[stops[position]], problem.nodes[stops[size - 1 - position]]
            forward = scramble(forward + np.uint64(early.customer))
            backward = scramble(backward + np.uint64(late.customer))
    return min(forward, backward) if rules.reversible else forward


@inlined
def stop_set_key(members: np.uint64) -> np.uint64:
    """The key of the row for a set of stops in any order. It names the cheapest that has a load."""
    return members + np.uint64(1)


@inlined
def look_up(entries: Records, key: np.uint64) -> Record:
    """A key's row, or the blank row that it would take."""
    mask = np.uint64(len(entries) - 1)
    place = key & mask
    while entries[place].key != key and entries[place].key != 0:
        place = (place + np.uint64(1)) & mask
    return entries[place]


@inlined
def enter(cache: RouteCache, key: np.uint64) -> Record:
    """A key's row, which is claimed if it was blank."""
    entry = look_up(cache.entries, key)
    if entry.key == 0:
        entry.key = key
        cache.filled[0].entries += 1
    return entry


@inlined
def success_rate_at(search: SearchState, vehicle: int, space: float) -> Record:
    return search.success_rates[
        vehicle, min(int(space * SPACE_STEPS), search.success_rates.shape[1] - 1)
    ]


@inlined
def worth_trying(
    problem: Problem,
    search: SearchState,
    cache: RouteCache,
    rng_state: RngState,
    slot: int,
    node: int,
    space: float,
) -> bool:
    """Whether the route, with `node` just put in and so much SPACE, is loadable or worth a try."""
    control, route, vehicle = (
        search.control[0],
        search.draft.routes[slot],
        problem.slots[slot].vehicle,
    )
    if route.size == 1 or control.estimating:
        return True
    members = route.members + problem.nodes[node].signature
    entry = look_up(cache.entries, route_key(problem, search, slot, members))
    if entry.packed:
        return True
    if entry.key:
        entry.credit += control.credit_per_request * math.exp(-SHORTFALL_DECAY * entry.shortfall)
        return bool(entry.spent <= entry.credit and entry.spent < control.most_effort)
    # A new route is judged by how routes so full have fared, and other orders of its stops.
    success_rates = success_rate_at(search, vehicle, space)
    chance = ((success_rates.successes + 1) / (success_rates.tries + 1) / GOOD_RATE) ** CAUTION
    same_stops = look_up(cache.entries, members)
    return uniform(rng_state) * (1 + SAME_STOPS_DECAY * same_stops.spent) < chance


@inlined
def is_full(cache: RouteCache, problem: Problem) -> bool:
    """Whether the cache lacks the room to pack every node four more times."""
    filled, nodes = cache.filled[0], 4 * len(problem.nodes)
    return bool(
        filled.entries > 0.6 * len(cache.entries)
        or filled.packed_routes + nodes > len(cache.packed_routes)
        or filled.stops + nodes > len(cache.stops)
        or filled.boxes + 4 * problem.solo.shape[1] > len(cache.boxes)
    )


@subroutine
def append_packed_route(cache: RouteCache, key: np.uint64, size: int, boxes: int) -> int:
    """Make room for a packed route, and return its index; -1 if there is none."""
    filled = cache.filled[0]
    if (
        filled.packed_routes == len(cache.packed_routes)
        or filled.stops + size > len(cache.stops)
        or filled.boxes + boxes > len(cache.boxes)
    ):
        return -1
    packed = cache.packed_routes[filled.packed_routes]
    packed.key, packed.cost, packed.solution_cost = key, np.inf, np.inf
    packed.first_stop, packed.size, packed.first_box, packed.boxes = (
        filled.stops,
        size,
        filled.boxes,
        boxes,
    )
    filled.packed_routes += 1
    filled.stops += size
    filled.boxes += boxes
    enter(cache, key).packed = filled.packed_routes
    return int(filled.packed_routes - 1)


@inlined
def keep_if_cheapest(cache: RouteCache, index: int) -> None:
    """Name a packed route for its set of stops, unless a cheaper one is named."""
    packed = cache.packed_routes[index]
    cheapest = enter(cache, stop_set_key(packed.members))
    if not cheapest.packed or packed.cost < cache.packed_routes[cheapest.packed - 1].cost:
        cheapest.packed = index + 1


@kernel
def copy_packed_routes(cache: RouteCache, source: RouteCache, indices: np.ndarray) -> None:
    """Copy packed routes from another cache. Each index becomes ours, or -1 with no room."""
    for position in range(len(indices)):
        theirs = source.packed_routes[indices[position]]
        index = look_up(cache.entries, theirs.key).packed - 1
        new = index < 0 or theirs.cost < cache.packed_routes[index].cost * (1 - 1e-9)
        if new and cache.filled[0].entries < 0.9 * len(cache.entries):
            appended = append_packed_route(cache, theirs.key, theirs.size, theirs.boxes)
            if appended >= 0:
                index, ours = appended, cache.packed_routes[appended]
                ours.members, ours.vehicle = theirs.members, theirs.vehicle
                ours.cost, ours.solution_cost = theirs.cost, theirs.solution_cost
                keep_if_cheapest(cache, index)
                for stop in range(theirs.size):
                    cache.stops[ours.first_stop + stop] = source.stops[theirs.first_stop + stop]
                for box in range(theirs.boxes):
                    cache.boxes[ours.first_box + box] = source.boxes[theirs.first_box + box]
        indices[position] = index

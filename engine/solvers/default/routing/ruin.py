"""Takes strings of stops out of nearby routes (after Christiaens and Vanden Berghe 2020)."""

from engine.jit.kernels import inlined, subroutine
from engine.jit.rng import RngState, below, uniform
from engine.solvers.default.routing.arrays import (
    FULL,
    MEASURES,
    NONE,
    SPACE,
    VOLUME,
    Problem,
    SearchState,
)
from engine.solvers.default.routing.routes import measure, take_out, touch

LONGEST_STRING, LONGEST_ESTIMATED_STRING, MOST_STRINGS = 4, 10, 3
VEHICLE_CHANGES = 0.1
ABSENTEES_RETRIED = 8


@inlined
def exceeds_limits(search: SearchState, slot: int) -> bool:
    """Whether an exact measure shows that a route cannot be loaded."""
    over = False
    for index in range(VOLUME, MEASURES):
        over |= search.draft.routes[slot].used[index] > FULL
    return over


@inlined
def is_overfull(search: SearchState, slot: int) -> bool:
    """Whether a route exceeds an exact measure, or the limit on the estimated one."""
    route = search.draft.routes[slot]
    crowded = route.size > 1 and route.used[SPACE] > search.control[0].space_limit
    return bool(crowded or exceeds_limits(search, slot))


@inlined
def _cut_string(
    problem: Problem, search: SearchState, rng_state: RngState, node: int, longest: int
) -> None:
    """Remove a string of stops around a node, sometimes sparing a few in its middle."""
    slot = search.slot_of[node]
    size, position = search.draft.routes[slot].size, 0
    while search.draft.stops[slot, position] != node:
        position += 1
    length = 1 + below(rng_state, min(size, longest))
    spared = (
        1 + below(rng_state, size - length) if 1 < length < size and uniform(rng_state) < 0.3 else 0
    )
    span = length + spared
    earliest = max(0, position - span + 1)
    start = earliest + below(rng_state, min(position, size - span) - earliest + 1)
    gap = start + 1 + below(rng_state, length - 1)
    touch(problem, search, slot)
    for index in range(start + span - 1, start - 1, -1):
        if not gap <= index < gap + spared:
            take_out(search, slot, index)
    measure(problem, search, slot)


@inlined
def _change_vehicle(problem: Problem, search: SearchState, rng_state: RngState, slot: int) -> None:
    """Swap a route with another slot's, and drop what then does not fit."""
    draft, other = search.draft, below(rng_state, len(problem.slots))
    mine, theirs = problem.slots[slot], problem.slots[other]
    alike = mine.vehicle == theirs.vehicle and mine.first == mine.last
    if alike or other == slot or mine.pinned or theirs.pinned or search.is_held[other]:
        return
    touch(problem, search, slot)
    touch(problem, search, other)
    first, second = draft.routes[slot], draft.routes[other]
    for index in range(max(first.size, second.size)):
        stop = draft.stops[slot, index]
        draft.stops[slot, index], draft.stops[other, index] = draft.stops[other, index], stop
    first.size, second.size = second.size, first.size
    for changed in slot, other:
        measure(problem, search, changed)
        while is_overfull(search, changed):
            take_out(search, changed, below(rng_state, 2) * (draft.routes[changed].size - 1))
            measure(problem, search, changed)


@subroutine
def ruin(problem: Problem, search: SearchState, rng_state: RngState) -> None:
    """Fill `removed` with some absent nodes, and with strings from routes near a random node."""
    control, nodes = search.control[0], len(problem.nodes) - 1
    seed = 1 + below(rng_state, nodes)
    while search.slot_of[seed] != NONE and search.is_held[search.slot_of[seed]]:
        seed = 1 + below(rng_state, nodes)
    retried = min(control.absent, ABSENTEES_RETRIED)
    for index in range(retried):
        other = index + below(rng_state, control.absent - index)
        search.absent[index], search.absent[other] = search.absent[other], search.absent[index]
        search.removed[index] = search.absent[index]
    control.removed = retried
    if retried and uniform(rng_state) < 0.5:
        seed = search.absent[0]
    changing, home = uniform(rng_state) < VEHICLE_CHANGES, search.slot_of[seed]
    longest = LONGEST_ESTIMATED_STRING if control.estimating else LONGEST_STRING
    strings = below(rng_state, 3) if changing else 1 + below(rng_state, MOST_STRINGS)
    changing &= home != NONE
    for node in problem.neighbours[seed]:
        if strings == 0:
            break
        slot = search.slot_of[node]
        untouched = (
            slot != NONE and search.draft.routes[slot].size == search.current.routes[slot].size
        )
        if untouched and not search.is_held[slot]:
            _cut_string(problem, search, rng_state, node, longest)
            strings -= 1
    if changing:
        _change_vehicle(problem, search, rng_state, home)

"""Changes a load a little, by moving a few boxes."""

import numpy as np

from engine.jit.kernels import Record, inlined, subroutine
from engine.jit.rng import below, exponential, uniform
from engine.packing.contacts import NONE
from engine.packing.geometry import (
    contact_area,
    footprint_overlap,
    in_whole_millimetres,
    is_supported,
    signed_overlap,
)
from engine.packing.steady.arrays import ARMS_REACH, Stowage
from engine.packing.steady.changes import sort_taken, take
from engine.packing.steady.cost import BROKEN
from engine.packing.steady.spots import drop, place

MOST_TAKEN, AT_FAULT, SPARE_SEARCHES = 16, 0.6, 0.5
SLIDE, SWAP, SLIP_IN, REPLACE, REBUILD, CLOSE_UP = range(6)
"""The moves: slide a box or its pile, swap two boxes, slip one into another pile, give one its best
spot, give several their best spots, and slide the whole load.
"""
SHARES = 0.3, 0.15, 0.3, 0.15, 0.096
"""Of each move but the last, which has the rest."""


@subroutine
def _take_with_all_above(load: Stowage, box: int) -> bool:
    """False if that is too many, or would move a fixed box."""
    bodies, progress = load.found.bodies, load.progress[0]
    if not bodies[box].placed or load.goods[box].fixed:
        return not load.goods[box].fixed
    done = progress.taken
    take(load, box)
    while done < progress.taken:
        lower = load.before[load.taken[done]]
        for other in range(len(bodies)):
            upper = bodies[other]
            if upper.placed and upper.z >= lower.z2 and footprint_overlap(upper, lower) > 0:
                if load.goods[other].fixed or progress.taken >= MOST_TAKEN:
                    return False
                take(load, other)
        done += 1
    return True


@inlined
def _neighbour(load: Stowage, box: int, draws: int) -> int:
    """The nearest of a few boxes drawn from about the same part of the load order."""
    bodies, chosen, least = load.found.bodies, box, np.inf
    here, spread = bodies[box], min(load.terms[0].boxes, 60)
    first = min(max(0, box - spread // 2), load.terms[0].boxes - spread)
    for _ in range(draws):
        other = first + below(load.rng_state, spread)
        there = bodies[other]
        away = abs(there.x + there.x2 - here.x - here.x2) + 0.6 * abs(
            there.y + there.y2 - here.y - here.y2
        )
        away += 0.6 * abs(there.z2 - here.z2)
        if there.placed and other != box and away < least:
            chosen, least = other, away
    return chosen


@inlined
def _draw_seed(load: Stowage) -> int:
    """Often a box that is at fault, or one beside it. Otherwise any."""
    count, rng_state = load.terms[0].boxes, load.rng_state
    seed = below(rng_state, count)
    for _ in range(count // 6 if uniform(rng_state) < AT_FAULT else 0):
        other = below(rng_state, count)
        if load.blame[1, other]:
            return other if uniform(rng_state) < 0.4 else _neighbour(load, other, 15)
    return seed


@inlined
def _slide(load: Stowage, box: int) -> tuple[float, float]:
    """An offset that takes the box up to, or within leaning of, what it would meet."""
    terms, bodies, rng_state = load.terms[0], load.found.bodies, load.rng_state
    body, way, room = bodies[box], below(rng_state, 7) // 2, 0.0
    room = (body.y, terms.width - body.y2, body.x, terms.length - body.x2)[way]
    for other in bodies:
        if other.placed and signed_overlap(body.z, body.z2, other.z, other.z2) > 0:
            along, across = (
                signed_overlap(body.x, body.x2, other.x, other.x2),
                signed_overlap(body.y, body.y2, other.y, other.y2),
            )
            if way < 2 and along > 0 and (other.y > body.y) == (way == 1):
                room = min(room, -across)
            elif way >= 2 and across > 0 and (other.x > body.x) == (way == 3):
                room = min(room, -along)
    draw = uniform(rng_state)
    if draw < 0.25 and room > terms.gap:
        room -= terms.gap
    elif draw < 0.5 or way == 3:
        room = min(room, terms.side) * uniform(rng_state) // (terms.gap / 5) * (terms.gap / 5)
    room = np.floor(room) * (1 if way % 2 else -1)
    return (0.0, room) if way < 2 else (room, 0.0)


@inlined
def _close_up(load: Stowage) -> bool:
    """Slide the whole load along the hold: mostly forwards, and back where an axle needs that."""
    terms, bodies, ahead, behind = load.terms[0], load.found.bodies, np.inf, np.inf
    for box in range(len(bodies)):
        if load.goods[box].fixed:
            return False
        ahead, behind = min(ahead, bodies[box].x), min(behind, terms.length - bodies[box].x2)
    room = behind if load.progress[0].cost >= BROKEN else -ahead
    share = 1.5 * uniform(load.rng_state) ** 2
    step = room if share >= 1 else np.sign(room) * in_whole_millimetres(abs(room) * share)
    for box in range(len(bodies) if step else 0):
        take(load, box)
        bodies[box].x, bodies[box].x2, bodies[box].placed = (
            bodies[box].x + step,
            bodies[box].x2 + step,
            True,
        )
    return bool(step)


@inlined
def _are_alike(load: Stowage, box: int, other: int) -> bool:
    same_stop = load.found.bodies[box].rank == load.found.bodies[other].rank
    return bool(same_stop and load.goods[box].shape == load.goods[other].shape)


@inlined
def _aligned(load: Stowage, low: float, high: float, side: float) -> float:
    """Where a side begins that is flush with either end of a span, or in its middle."""
    spare = high - low - side
    return low + (0.0, in_whole_millimetres(spare / 2), spare)[below(load.rng_state, 3)]


@subroutine
def _drop_near(load: Stowage, box: int, x: float, y: float, turn: int) -> bool:
    """Drop the box, and if it may not stay, push it squarely on to what is under its middle."""
    if drop(load, box, x, y, turn):
        return True
    body, lower, top = load.found.bodies[box], NONE, 0.0
    across, along = (body.y + body.y2) / 2, (body.x + body.x2) / 2
    for index, other in enumerate(load.found.bodies):
        is_under = other.x <= along < other.x2 and other.y <= across < other.y2
        if is_under and other.placed and other.z2 > top:
            lower, top = index, other.z2
    return lower != NONE and _drop_on(load, box, load.found.bodies[lower], turn)


@subroutine
def _drop_on(load: Stowage, box: int, lower: Record, turn: int) -> bool:
    length, width, _ = load.goods[box].sides[turn]
    x, y = _aligned(load, lower.x, lower.x2, length), _aligned(load, lower.y, lower.y2, width)
    return drop(load, box, max(0.0, x), max(0.0, min(y, load.goods[box].widest - width)), turn)


@inlined
def _turn_for(load: Stowage, box: int, lower: Record) -> int:
    """A turn that the lower box would carry, and most often a flat one. NONE if there is none."""
    goods, chosen, least = load.goods[box], NONE, np.inf
    for turn in range(goods.turns):
        length, width, height = goods.sides[turn]
        carried = min(length, lower.x2 - lower.x) * min(width, lower.y2 - lower.y)
        key = height * (1 + 0.7 * uniform(load.rng_state))
        if key < least and is_supported(carried, length, width, load.terms[0].support):
            chosen, least = turn, key
    return chosen


@inlined
def _carrier_for(load: Stowage, seed: int) -> int:
    """A box nearby that the seed could be slipped on to, under those of earlier stops."""
    goods, bodies, chosen, least = load.goods, load.found.bodies, NONE, np.inf
    for _ in range(12):
        lower = _neighbour(load, seed, 2)
        usable = goods[lower].stackable and goods[lower].group <= goods[seed].group
        if usable and lower != seed and _turn_for(load, seed, bodies[lower]) != NONE:
            key = (goods[seed].group - goods[lower].group + 3) * uniform(load.rng_state)
            if key < least:
                chosen, least = lower, key
    return chosen


@inlined
def _take_all_on(load: Stowage, lower: int) -> bool:
    bodies = load.found.bodies
    for upper in range(len(bodies)):
        if contact_area(bodies[upper], bodies[lower]) and not _take_with_all_above(load, upper):
            return False
    return True


@inlined
def _take_for(load: Stowage, kind: int, seed: int) -> int:
    """Take out the other boxes that a move needs. Returns the seed's partner; NONE gives up."""
    if kind == SLIDE:
        return seed
    if kind == SLIP_IN:
        lower = _carrier_for(load, seed)
        return lower if lower != NONE and _take_all_on(load, lower) else NONE
    partner = seed
    for _ in range(1 if kind == SWAP else 0 if kind == REPLACE else below(load.rng_state, 4)):
        partner = _neighbour(load, seed, 2 + below(load.rng_state, 10))
        if kind == SWAP and _are_alike(load, seed, partner):
            return NONE
        if not _take_with_all_above(load, partner):
            return NONE
    return partner


@inlined
def _swap_in(load: Stowage, box: int, there: Record) -> bool:
    rng_state, turn = load.rng_state, load.before[box].turn
    turn = below(rng_state, load.goods[box].turns) if uniform(rng_state) < 0.4 else turn
    y = there.y if below(rng_state, 2) else there.y2 - load.goods[box].sides[turn, 1]
    return _drop_near(load, box, there.x, y, turn)


@inlined
def _draw_kind(load: Stowage) -> int:
    draw = uniform(load.rng_state)
    for kind, share in enumerate(SHARES):
        draw -= share
        if draw < 0:
            return kind
    return CLOSE_UP


@inlined
def _has_moved(load: Stowage) -> bool:
    for index in range(load.progress[0].taken):
        body, was = load.found.bodies[load.taken[index]], load.before[load.taken[index]]
        if body.x != was.x or body.y != was.y or body.z != was.z or body.turn != was.turn:
            return True
    return False


@inlined
def move(load: Stowage) -> bool:
    """Change the load a little. False if some box then has no place, or nothing has changed."""
    terms, bodies, rng_state = load.terms[0], load.found.bodies, load.rng_state
    kind, seed = _draw_kind(load), _draw_seed(load)
    if kind == CLOSE_UP:
        return _close_up(load)
    if not _take_with_all_above(load, seed):
        return False
    sliders = 0 if kind != SLIDE else load.progress[0].taken if uniform(rng_state) < 0.6 else 1
    dx, dy = _slide(load, seed) if kind == SLIDE else (0.0, 0.0)
    partner = _take_for(load, kind, seed)
    if partner == NONE or (kind == SLIDE and not (dx or dy)):
        return False
    for index in range(load.progress[0].taken):
        load.braced[load.taken[index]] = index < sliders
    keeping = 0.7 * below(rng_state, 2) if kind == REBUILD else 1.0
    sort_taken(load, keeping > 0, 2.0)
    first, second = load.before[seed], bodies[partner] if kind == SLIP_IN else load.before[partner]
    stride = min(ARMS_REACH, 2 * terms.side)
    start = min(first.x, second.x) - stride * (0.3 + uniform(rng_state) ** 3)
    end = max(first.x2, second.x2) + stride * (0.3 + 3 * uniform(rng_state) ** 4)
    # The search for a best spot takes far longer than anything else, so it is rationed.
    searches = (kind == REPLACE) + int(SPARE_SEARCHES * exponential(rng_state))
    searches = 2 * MOST_TAKEN if kind == REBUILD else searches
    waiting = NONE
    for index in range(load.progress[0].taken + 1):
        box = load.taken[index] if index < load.progress[0].taken else waiting
        if box == NONE:
            break
        was, kept = load.before[box], False
        if kind == SWAP and box in (seed, partner):
            kept = _swap_in(load, box, second if box == seed else first)
        elif kind == SLIP_IN and box == seed:
            kept = _drop_on(load, box, second, _turn_for(load, box, second))
            if not kept:
                return False
        elif load.braced[box]:
            kept = drop(load, box, was.x + dx, was.y + dy, was.turn)
        elif (box != seed or kind < REPLACE) and uniform(rng_state) < keeping:
            kept = _drop_near(load, box, was.x, was.y, was.turn)
        searches -= not kept
        bodies[box].placed = kept or (searches >= 0 and place(load, box, start, end))
        if not bodies[box].placed:
            # One box may wait until the others are in, which may give it something to stand on.
            if waiting != NONE or searches <= 0:
                return False
            waiting = box
    return _has_moved(load)

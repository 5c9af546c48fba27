"""Lets cartons down onto a stack, and finds a low, snug place for one."""

import numpy as np

from engine.jit.kernels import Record, inlined, subroutine
from engine.jit.rng import uniform
from engine.packing.geometry import (
    footprint_overlap,
    in_whole_millimetres,
    is_supported,
    may_rest,
    signed_overlap,
    straddles,
)
from engine.packing.pallet.arrays import Stacking

SNUGNESS, OVERHANG, TIE, WASTED_TOP, NOISE = 0.5, 0.8, 0.25, 0.3, 0.25
"""The parts of a spot's score, beside its height in `level`s."""
MOSTLY_COVERED = 0.7


@inlined
def _put(stack: Stacking, box: int, x: float, y: float, z: float, turn: int) -> None:
    """The carton is moved as far as it takes to be above the deck."""
    room, body, sides = stack.room[0], stack.found.bodies[box], stack.kinds[box].sides[turn]
    body.x = max(0.0, min(x, room.length - sides[0]))
    body.y = max(0.0, min(y, room.width - sides[1]))
    body.x2, body.y2, body.turn = body.x + sides[0], body.y + sides[1], turn
    body.z, body.z2 = z, z + sides[2]


@subroutine
def drop(stack: Stacking, box: int, x: float, y: float, turn: int) -> float:
    """Let a carton down. Returns a score for how it rests, which is infinite if it may not."""
    room, bodies, kind = stack.room[0], stack.found.bodies, stack.kinds[box]
    _put(stack, box, x, y, 0.0, turn)
    body, z, carried, tops, carriers, allowed = bodies[box], 0.0, 0.0, 0.0, 0, True
    length, width, height = body.x2 - body.x, body.y2 - body.y, body.z2
    for index in range(len(stack.kinds)):
        other = bodies[index]
        area = footprint_overlap(body, other) if other.placed and other.z2 >= z else 0
        if area > 0:
            if other.z2 > z:
                z, carried, tops, carriers, allowed = other.z2, 0.0, 0.0, 0, True
            carried, carriers = carried + area, carriers + 1
            tops += (other.x2 - other.x) * (other.y2 - other.y)
            if not may_rest(kind, stack.kinds[index].refuses) or straddles(
                kind, area, length, width
            ):
                allowed = False
    body.z, body.z2 = z, z + height
    if body.x2 > room.length or body.y2 > room.width or body.z2 > room.height:
        return np.inf
    if z == 0:
        return height / 2 / room.level
    if kind.floor_only or not (allowed and is_supported(carried, length, width, room.support)):
        return np.inf
    score = (z + height / 2) / room.level + OVERHANG * (1 - carried / (length * width))
    return score + (TIE + WASTED_TOP * (1 - carried / tops) if carriers == 1 else 0.0)


@inlined
def _snugness(stack: Stacking, body: Record) -> float:
    """From 0 to 1: the share of its sides that have a neighbour, or the deck's edge."""
    room, length, width = stack.room[0], body.x2 - body.x, body.y2 - body.y
    touched = width * (min(body.x, room.length - body.x2) <= room.gap) / 2
    touched += length * (min(body.y, room.width - body.y2) <= room.gap) / 2
    for index in range(len(stack.kinds)):
        other = stack.found.bodies[index]
        up = signed_overlap(body.z, body.z2, other.z, other.z2)
        if other.placed and up > 0:
            along = signed_overlap(body.x, body.x2, other.x, other.x2)
            across = signed_overlap(body.y, body.y2, other.y, other.y2)
            if min(along, across) >= -room.gap:
                touched += max(along, across, 0.0) * up / (body.z2 - body.z)
    return float(touched / (2 * (length + width)))


@subroutine
def _try(stack: Stacking, box: int, x: float, y: float, turn: int) -> None:
    spot, body = stack.spot[0], stack.found.bodies[box]
    score = drop(stack, box, x, y, turn) + NOISE * uniform(stack.rng_state)
    if score < spot.score:
        score += SNUGNESS * (1 - _snugness(stack, body))
        if score < spot.score:
            spot.x, spot.y, spot.turn, spot.score = body.x, body.y, turn, score


@inlined
def _free_part(stack: Stacking, carrier: Record) -> tuple[float, float, float, float, float]:
    """A carrier's top less the strips that others take, and the share of it that is covered."""
    x, y, x2, y2, covered = carrier.x, carrier.y, carrier.x2, carrier.y2, 0.0
    for index in range(len(stack.kinds)):
        other = stack.found.bodies[index]
        area = footprint_overlap(carrier, other) if other.placed and other.z2 > carrier.z2 else 0.0
        if area > 0:
            covered += area
            left = max(other.x - x, x2 - other.x2) * (y2 - y)
            if left > max(other.y - y, y2 - other.y2) * (x2 - x):
                x, x2 = (
                    (x, min(x2, other.x)) if other.x - x > x2 - other.x2 else (max(x, other.x2), x2)
                )
            else:
                y, y2 = (
                    (y, min(y2, other.y)) if other.y - y > y2 - other.y2 else (max(y, other.y2), y2)
                )
    return x, y, x2, y2, covered / ((carrier.x2 - carrier.x) * (carrier.y2 - carrier.y))


@subroutine
def _try_within(stack: Stacking, box: int, x: float, y: float, x2: float, y2: float) -> None:
    """Try each turn against each corner and edge of a rectangle, and in its middle."""
    kind = stack.kinds[box]
    for turn in range(kind.turns):
        spare_x, spare_y = x2 - x - kind.sides[turn, 0], y2 - y - kind.sides[turn, 1]
        for along in range(3 if spare_x else 1):
            for across in range(3 if spare_y else 1):
                dx = in_whole_millimetres(spare_x / 2) if along == 2 else spare_x * along
                dy = in_whole_millimetres(spare_y / 2) if across == 2 else spare_y * across
                _try(stack, box, x + dx, y + dy, turn)


@subroutine
def _try_beside(stack: Stacking, box: int, other: Record) -> None:
    kind = stack.kinds[box]
    for turn in range(kind.turns):
        length, width = kind.sides[turn, 0], kind.sides[turn, 1]
        for way in range(4):
            x, y = (other.x, other.x2 - length)[way % 2], (other.y2, other.y - width)[way // 2]
            _try(stack, box, x, y, turn)
            x, y = (other.x2, other.x - length)[way % 2], (other.y, other.y2 - width)[way // 2]
            _try(stack, box, x, y, turn)


@subroutine
def place(stack: Stacking, box: int) -> bool:
    """Give a carton a good spot, with some chance in the choice. False if it has none."""
    room, spot, bodies = stack.room[0], stack.spot[0], stack.found.bodies
    spot.score, bare = np.inf, room.length * room.width
    for other in bodies:
        bare -= (other.x2 - other.x) * (other.y2 - other.y) * (other.placed and other.z == 0)
    has_floor = bare >= stack.kinds[box].base / (1 if stack.kinds[box].turns <= 2 else 8)
    if has_floor:
        _try_within(stack, box, 0.0, 0.0, room.length, room.width)
    for other in bodies:
        if other.placed and other.z == 0 and has_floor:
            _try_beside(stack, box, other)
        if other.placed and other.z2 / room.level < spot.score:
            x, y, x2, y2, covered = _free_part(stack, other)
            if covered < MOSTLY_COVERED and x < x2 and y < y2:
                _try_within(stack, box, x, y, x2, y2)
    return bool(spot.score < np.inf and drop(stack, box, spot.x, spot.y, spot.turn) < np.inf)

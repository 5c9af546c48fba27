"""Fills one vertical layer, by PM1 or PM2 (algorithm 15)."""

from typing import NamedTuple

import numpy as np

from engine.jit.kernels import Records, fields, inlined, kernel, records, subroutine
from engine.solvers.common.arrays import PLACED, Floats, Ints, TaskData
from engine.solvers.common.placing import (
    PAYLOAD_SLACK,
    Corner,
    corner_of,
    is_within,
    may_place,
    room_of,
    set_down,
    sides,
)
from engine.solvers.published.layers.spaces import (
    FRONT,
    LAYER_SPACE,
    SIDE,
    TOP,
    carries,
    divide,
    set_floor_space,
    subspace,
)

LAYER_TOTALS = fields(
    boxes=np.int64,  # the rows of `rows` in use
    spaces=np.int64,  # the rows of `spaces` in use
    passed=np.int64,  # the rows of `passed` in use
    weight=float,  # of the layer's boxes
    volume=float,  # of the layer's boxes
    shortest=np.int64,  # the shortest side along the floor of any box that may go in
)
"""The counters of a `LayerBuilder`."""

NONE = -1
PAIR_LEADERS = 6
"""PM1 looks for the best pair among those led by so many kinds."""


class LayerBuilder(NamedTuple):
    """One layer that is being filled."""

    totals: Records
    """One row of LAYER_TOTALS."""
    rows: Records
    """A PLACED row for each of its boxes."""
    spaces: Records
    """A stack of the LAYER_SPACE rows still to fill."""
    passed: Records
    """The spaces that took nothing. Another customer's boxes may use them."""
    left: Ints
    """How many boxes of each kind wait."""
    preference: Floats
    """A factor on each kind's claim to a space. Varying it gives other layers."""
    in_pairs: bool
    """True for PM1, and false for PM2."""


def new_layer_builder(data: TaskData, in_pairs: bool) -> LayerBuilder:
    most = 2 * int(np.diff(data.first_box).max())
    stacks = (records(3 * most + 4, LAYER_SPACE) for _ in range(2))
    left, preference = np.zeros(len(data.kinds), np.int64), np.ones(len(data.kinds))
    return LayerBuilder(
        records(1, LAYER_TOTALS),
        records(most, PLACED),
        next(stacks),
        next(stacks),
        left,
        preference,
        in_pairs,
    )


@subroutine
def shortest_side(data: TaskData, kind: int) -> int:
    """The shortest side that a box of this kind can have along the floor."""
    shortest = sides(data, kind, 0)[0]
    for turn in range(data.kinds[kind].turns):
        length, width, _ = sides(data, kind, turn)
        shortest = min(shortest, length, width)
    return shortest


@subroutine
def open_layer(data: TaskData, builder: LayerBuilder, depth: int) -> None:
    totals, hold = builder.totals[0], data.holds[data.vehicle]
    totals.boxes, totals.spaces, totals.passed, totals.weight, totals.volume = 0, 1, 0, 0.0, 0.0
    set_floor_space(builder.spaces[0], (depth, hold.width, hold.height))


@subroutine
def _put(data: TaskData, builder: LayerBuilder, index: int, kind: int, turn: int) -> None:
    """Put a box into a space of the stack, and replace that space by the three it leaves."""
    totals = builder.totals[0]
    set_down(data, builder.rows[totals.boxes], kind, turn, corner_of(builder.spaces[index]))
    for later in range(totals.spaces - 1, index, -1):
        builder.spaces[later + 2] = builder.spaces[later]
    divide(builder.spaces, index, sides(data, kind, turn), totals.shortest, data.support)
    totals.spaces += 2
    totals.boxes += 1
    totals.weight += data.kinds[kind].weight
    totals.volume += data.kinds[kind].volume
    builder.left[kind] -= 1


@inlined
def _best_turn(
    data: TaskData, builder: LayerBuilder, index: int, kind: int, to_beat: float
) -> tuple[int, float]:
    """The allowed turn with the best claim to a space, and that claim, if it beats another.

    A claim is the box's base, since that must carry the rest of the pile, times the share of the
    space that such boxes would fill.
    """
    totals, space, chosen = builder.totals[0], builder.spaces[index], NONE
    spare = data.holds[data.vehicle].payload + PAYLOAD_SLACK - totals.weight
    for turn in range(data.kinds[kind].turns if data.kinds[kind].weight <= spare else 0):
        length, width, height = size = sides(data, kind, turn)
        claim = builder.preference[kind] * length * width
        if claim > to_beat and carries(space, size, data.support):
            claim *= 1 - space.length % length / space.length
            claim *= 1 - space.width % width / space.width
            claim *= 1 - space.height % height / space.height
            if claim > to_beat and may_place(
                data, builder.rows[: totals.boxes], kind, turn, corner_of(space)
            ):
                chosen, to_beat = turn, claim
    return chosen, to_beat


@subroutine
def _second_box(
    data: TaskData, builder: LayerBuilder, kinds: Ints, room: Corner, kind: int, turn: int
) -> tuple[int, int]:
    """The largest box that fits a subspace of the first box, and that subspace.

    The space in front counts only if nothing goes on top, since a box there would block that.
    """
    best, where = NONE, TOP
    for which in range(TOP, SIDE + 1):
        space = subspace(room, sides(data, kind, turn), which)
        for other in kinds[: 0 if which == FRONT and best != NONE else len(kinds)]:
            if best != NONE and data.kinds[other].volume <= data.kinds[best].volume:
                continue
            for way in range(
                data.kinds[other].turns if builder.left[other] > (other == kind) else 0
            ):
                if is_within(data, other, way, space):
                    best, where = other, which
    return best, where


@subroutine
def _put_single(data: TaskData, builder: LayerBuilder, kinds: Ints) -> bool:
    """PM2: give the uppermost space to the box with the best claim. Returns whether one fits."""
    top, chosen, best = builder.totals[0].spaces - 1, (NONE, NONE), 0.0
    for kind in kinds:
        if builder.left[kind]:
            turn, best = _best_turn(data, builder, top, kind, best)
            chosen = chosen if turn == NONE else (kind, turn)
    if chosen[0] != NONE:
        _put(data, builder, top, chosen[0], chosen[1])
    return chosen[0] != NONE


@subroutine
def _put_pair(data: TaskData, builder: LayerBuilder, kinds: Ints) -> bool:
    """PM1: give the uppermost space to the largest pair of boxes. Returns whether a box fits."""
    totals = builder.totals[0]
    top, leaders, most, chosen = totals.spaces - 1, 0, 0.0, (NONE, NONE, NONE, TOP)
    for kind in kinds:
        turn = _best_turn(data, builder, top, kind, 0.0)[0] if builder.left[kind] else NONE
        if turn == NONE:
            continue
        second, where = _second_box(data, builder, kinds, room_of(builder.spaces[top]), kind, turn)
        volume = data.kinds[kind].volume + (data.kinds[second].volume if second != NONE else 0.0)
        if volume * builder.preference[kind] > most:
            most, chosen = volume * builder.preference[kind], (kind, turn, second, where)
        leaders += 1
        if leaders == PAIR_LEADERS:
            break
    kind, turn, second, where = chosen
    if kind == NONE:
        return False
    _put(data, builder, top, kind, turn)
    if second != NONE:
        turn = _best_turn(data, builder, totals.spaces - where, second, 0.0)[0]
        if turn != NONE:
            _put(data, builder, totals.spaces - where, second, turn)
    return True


@subroutine
def fill(data: TaskData, builder: LayerBuilder, kinds: Ints) -> None:
    """Fill the spaces on the stack with boxes of some kinds, which come largest base first."""
    totals = builder.totals[0]
    while totals.spaces:
        space = builder.spaces[totals.spaces - 1]
        if min(space.length, space.width) < totals.shortest:
            totals.spaces -= 1
        elif not (
            _put_pair(data, builder, kinds)
            if builder.in_pairs
            else _put_single(data, builder, kinds)
        ):
            builder.passed[totals.passed] = builder.spaces[totals.spaces - 1]
            totals.passed, totals.spaces = totals.passed + 1, totals.spaces - 1


@subroutine
def _defined_by(data: TaskData, builder: LayerBuilder, kinds: Ints, kind: int, turn: int) -> None:
    open_layer(data, builder, sides(data, kind, turn)[0])
    _put(data, builder, 0, kind, turn)
    fill(data, builder, kinds)


@kernel
def next_layer(data: TaskData, builder: LayerBuilder, kinds: Ints, tried: int, only: int) -> int:
    """Makes the fullest layer that one of the largest kinds defines, and returns its depth.

    With `only`, it makes that candidate, counted from 0. The depth is 0 if there is none.
    """
    totals, best, chosen, number = builder.totals[0], 0.0, (NONE, NONE), 0
    totals.shortest = data.holds[data.vehicle].length
    for kind in kinds:
        if builder.left[kind]:
            totals.shortest = min(totals.shortest, shortest_side(data, kind))
    for kind in kinds:
        if builder.left[kind] == 0 or tried == 0:
            continue
        tried -= 1
        for turn in range(data.kinds[kind].turns):
            if not is_within(data, kind, turn, room_of(data.holds[data.vehicle])):
                continue
            if only in (NONE, number):
                _defined_by(data, builder, kinds, kind, turn)
                for index in range(totals.boxes):
                    builder.left[builder.rows[index].kind] += 1
                rate = totals.volume / sides(data, kind, turn)[0]
                if rate > best:
                    best, chosen = rate, (kind, turn)
            number += 1
    if chosen[0] == NONE:
        return 0
    _defined_by(data, builder, kinds, chosen[0], chosen[1])
    return sides(data, chosen[0], chosen[1])[0]

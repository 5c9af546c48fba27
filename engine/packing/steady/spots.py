"""Finds the best spot for one box among those that are placed. A lower score is better."""

import math

import numpy as np

from engine.jit.kernels import Record, inlined, subroutine
from engine.jit.rng import uniform
from engine.packing.geometry import (
    footprint_overlap,
    in_whole_millimetres,
    is_beyond_reach,
    is_in_the_way,
    is_supported,
    shares_lane,
    signed_overlap,
)
from engine.packing.steady.arrays import ARMS_REACH, FIXTURE, Stowage
from engine.packing.steady.cost import HEAVY_STACKED, axle_excess
from engine.packing.steady.piles import begin_pile, pile_risk, spare_on

SQUARELY = 0.97
"""So much of a heavy box's base must rest on one box."""
FLOOR = -1


@subroutine
def gather(load: Stowage, start: float, end: float) -> None:
    """List the placed boxes that reach into the hold between `start` and `end`."""
    terms, count = load.terms[0], 0
    for box in range(len(load.goods)):
        body = load.found.bodies[box]
        if body.placed and body.x2 >= start - terms.gap and body.x <= end:
            load.near[count], count = box, count + 1
    load.progress[0].near = count


@inlined
def put(load: Stowage, box: int, x: float, y: float, z: float, turn: int) -> None:
    body, sides = load.found.bodies[box], load.goods[box].sides
    body.x, body.y, body.z, body.turn = x, y, z, turn
    body.x2, body.y2, body.z2 = x + sides[turn, 0], y + sides[turn, 1], z + sides[turn, 2]


@inlined
def _carried(load: Stowage, box: int, others: np.ndarray, count: int) -> float:
    """The share of the box's base that rests on the others; -1 if it may not stand there."""
    goods, body = load.goods[box], load.found.bodies[box]
    carried, largest = 0.0, 0.0
    for index in range(count):
        other = load.found.bodies[others[index]]
        area = footprint_overlap(body, other)
        if area > 0 and other.z2 >= body.z:
            below = load.goods[others[index]]
            bears = below.stackable and (goods.fragile or not below.fragile)
            if other.z2 > body.z or not bears or other.mass < goods.least_carrier:
                return -1.0
            carried, largest = carried + area, max(largest, area)
    if body.z == 0:
        return 1.0
    base = (body.x2 - body.x) * (body.y2 - body.y)
    if goods.floor_only or (goods.heavy and largest < SQUARELY * base):
        return -1.0
    enough = is_supported(carried, body.x2 - body.x, body.y2 - body.y, load.terms[0].support)
    return carried / base if enough else -1.0


@subroutine
def _stretch(load: Stowage, box: int) -> float:
    """How far one leans over later stops' goods for the box; -1 if it breaks the stop order."""
    terms, body, group = load.terms[0], load.found.bodies[box], load.goods[box].group
    farthest = 0.0
    for index in range(terms.boxes):
        other = load.found.bodies[index]
        if not other.placed or not shares_lane(body, other):
            continue
        theirs = load.goods[index].group
        if is_beyond_reach(body, other, theirs < group, terms.reach):
            return -1.0
        if is_beyond_reach(other, body, group < theirs, terms.reach):
            return -1.0
        if theirs == group:
            continue
        if is_in_the_way(body, other) if group < theirs else is_in_the_way(other, body):
            return -1.0
        farthest = max(farthest, other.x2 - body.x2 if theirs < group else body.x2 - other.x2)
    return farthest


@subroutine
def drop(load: Stowage, box: int, x: float, y: float, turn: int) -> bool:
    """Let the box down at x and y. Returns whether it may stay where it lands."""
    terms, body, z = load.terms[0], load.found.bodies[box], 0.0
    put(load, box, x, y, 0.0, turn)
    if min(x, y) < 0 or body.x2 > terms.length or body.y2 > load.goods[box].widest:
        return False
    gather(load, x, body.x2)
    for index in range(load.progress[0].near):
        other = load.found.bodies[load.near[index]]
        if footprint_overlap(body, other) > 0:
            z = max(z, other.z2)
    put(load, box, x, y, z, turn)
    if body.z2 > terms.height or _carried(load, box, load.near, load.progress[0].near) < 0:
        return False
    return _stretch(load, box) >= 0


@inlined
def _fit_score(load: Stowage, body: Record, count: int) -> float:
    """Of open faces, side gaps that nothing fits, a top that is level with none, and a tower."""
    terms, style = load.terms[0], load.style[0]
    length, width, height = body.x2 - body.x, body.y2 - body.y, body.z2 - body.z
    left_gap, right_gap = body.y, terms.width - body.y2
    ahead = width * height * (body.x <= style.front)
    left, right = (
        length * height * (left_gap <= terms.gap),
        length * height * (right_gap <= terms.gap),
    )
    flush = 0.0
    for index in range(count):
        other = load.found.bodies[load.around[index]]
        up = signed_overlap(body.z, body.z2, other.z, other.z2)
        if up <= 0:
            continue
        along = signed_overlap(body.x, body.x2, other.x, other.x2)
        across = signed_overlap(body.y, body.y2, other.y, other.y2)
        if across > 0 and other.x < body.x and along >= -terms.gap:
            ahead += across * up
        elif along > 0 and other.y < body.y:
            left_gap, left = min(left_gap, -across), left + along * up * (-across <= terms.gap)
        elif along > 0:
            right_gap, right = min(right_gap, -across), right + along * up * (-across <= terms.gap)
        if other.z2 == body.z2 and min(along, across) >= -terms.gap:
            flush += max(along, across, 0.0)
    score = style.ahead * (1 - min(1.0, ahead / (width * height)))
    for gap, touched in (left_gap, left), (right_gap, right):
        score += style.sides * (1 - min(1.0, touched / (length * height)))
        if terms.gap < gap < terms.narrowest:
            score += style.slivers * (0.3 + 0.7 * gap / terms.narrowest)
        if not touched:
            score += style.tower * min(1.0, max(0.0, body.z2 / width - 1.7))
    return score + style.flush * (1 - min(1.0, flush / (length + width)))


@inlined
def _place_score(load: Stowage, box: int) -> float:
    """Of depth, height, wasted top and orientation. No other part of a score is negative."""
    terms, style, goods, body = (
        load.terms[0],
        load.style[0],
        load.goods[box],
        load.found.bodies[box],
    )
    score = style.depth * (body.x + body.x2) / 2 + style.height * (body.z + body.z2) / 2
    score += style.above_roof * max(0.0, body.z2 - max(style.roof, goods.lowest))
    score += style.pace * max(0.0, body.x2 - load.partial[0].due)
    # A small box on a broad top takes a place that a broad box will need.
    base = (body.x2 - body.x) * (body.y2 - body.y)
    score += style.waste * max(0.0, math.sqrt(load.progress[0].top) - math.sqrt(base))
    score /= terms.side
    score += style.upended * (1 - goods.lowest / (body.z2 - body.z))
    score += style.lengthwise * (body.x2 - body.x > body.y2 - body.y)
    return score + HEAVY_STACKED * (goods.heavy and body.z > 0)


@inlined
def _weight_score(load: Stowage, box: int) -> float:
    """While a load is built, what is placed is what rides on some leg, so its balance counts."""
    terms, partial, body = load.terms[0], load.partial[0], load.found.bodies[box]
    own = load.goods[box].weight
    if not (load.progress[0].building and own):
        return 0.0
    weight = partial.weight + own
    excess = axle_excess(terms, weight, partial.moment_x + own * (body.x + body.x2) / 2)
    listing = abs((partial.moment_y + own * (body.y + body.y2) / 2) / terms.width - weight / 2)
    return 200 * excess / own + load.style[0].balance * listing / (own + 2 * terms.mean_mass)


@inlined
def _try(load: Stowage, box: int, count: int) -> None:
    style, spot, body = load.style[0], load.spot[0], load.found.bodies[box]
    score = _place_score(load, box)
    carried = _carried(load, box, load.around, count) if score < spot.score else -1.0
    if carried < 0:
        return
    score += style.overhang * (1 - carried) + _fit_score(load, body, count)
    score += _weight_score(load, box) + style.noise * uniform(load.rng_state)
    if load.progress[0].building and score < spot.score:
        begin_pile(load, box, load.around, count)
        score += style.tipping * pile_risk(load, box)
    stretch = _stretch(load, box) if score < spot.score else -1.0
    score += style.reach * max(0.0, stretch / ARMS_REACH - 0.8)
    if stretch >= 0 and score < spot.score:
        spot.x, spot.y, spot.z, spot.turn, spot.score = body.x, body.y, body.z, body.turn, score


@inlined
def _add_lane(load: Stowage, lanes: int, y: float, least: float, most: float) -> int:
    if not least <= y <= most:
        return lanes
    for index in range(lanes):
        if load.lanes[index] == y:
            return lanes
    load.lanes[lanes] = y
    return lanes + 1


@inlined
def _try_turn(
    load: Stowage,
    box: int,
    turn: int,
    count: int,
    area: tuple[float, float, float, float],
    z: float,
) -> None:
    """Try the spots that cover a good part of an area: against each wall, edge and neighbour."""
    terms, bodies, (x, y, x2, y2) = load.terms[0], load.found.bodies, area
    (length, width, height), widest = load.goods[box].sides[turn], load.goods[box].widest
    slack_x, slack_y = (0.6 * length, 0.6 * width) if z else (0.0, 0.0)
    first, last = (
        max(load.style[0].front, x - slack_x),
        min(terms.length - length, x2 - (0.4 * length if z else 0.0)),
    )
    least, most = max(0.0, y - slack_y), min(widest, y2 + slack_y) - width
    if z + height > terms.height or first > last:
        return
    put(load, box, first, 0.0, z, turn)
    if _place_score(load, box) >= load.spot[0].score:
        return
    lanes = 0
    for lane in 0.0, widest - width, y, y2 - width:
        lanes = _add_lane(load, lanes, lane, least, most)
    if load.goods[box].heavy:
        lanes = _add_lane(load, lanes, y + in_whole_millimetres((y2 - y - width) / 2), least, most)
    for index in range(count):
        other = bodies[load.around[index]]
        if other.z <= z < other.z2 and other.x2 > first and other.x < last + length:
            lanes = _add_lane(load, lanes, other.y2, least, most)
            lanes = _add_lane(load, lanes, other.y - width, least, most)
    for lane in range(lanes):
        left, walls, earliest, latest = load.lanes[lane], 0, first, last
        for index in range(count):
            other = bodies[load.around[index]]
            if other.z2 > z and other.y < left + width and left < other.y2:
                load.walls[walls], walls = load.around[index], walls + 1
                theirs, own = load.goods[load.around[index]].group, load.goods[box].group
                if other.z < z + height and theirs != own and theirs != FIXTURE:
                    earliest = max(earliest, other.x2) if theirs < own else earliest
                    latest = min(latest, other.x - length) if theirs > own else latest
        for index in range(-3 if z else -1, walls if earliest <= latest else -3):
            if index >= 0:
                start = bodies[load.walls[index]].x2
            else:
                start = (x, x2 - length, load.style[0].front)[index + 3]
            is_free = earliest <= start <= latest
            for wall in range(walls if is_free else 0):
                other = bodies[load.walls[wall]]
                is_repeat = wall < index and other.x2 == start
                if is_repeat or (other.x < start + length and start < other.x2):
                    is_free = False
                    break
            if is_free:
                put(load, box, start, left, z, turn)
                _try(load, box, count)


@inlined
def _gather_around(load: Stowage, box: int, lower: int) -> int:
    """List the boxes that matter on top of a lower one. Returns -1 where that top is taken."""
    carrier, lid = load.found.bodies[lower], load.found.bodies[load.goods[lower].lid]
    sides, count, covered = load.goods[box].sides, 0, 0.0
    margin = 0.6 * max(sides[0, 0], sides[0, 1], sides[0, 2]) + load.terms[0].gap
    free = 0.8 * (carrier.x2 - carrier.x) * (carrier.y2 - carrier.y)
    free = max(free, free / 0.8 - 0.3 * sides[0, 0] * sides[0, 1])
    if lid.placed and lid.z == carrier.z2 and footprint_overlap(lid, carrier) > free:
        return -1
    for index in range(load.progress[0].near):
        other = load.found.bodies[load.near[index]]
        if other.z2 < carrier.z2:
            continue
        along = signed_overlap(carrier.x, carrier.x2, other.x, other.x2)
        across = signed_overlap(carrier.y, carrier.y2, other.y, other.y2)
        if along > 0 and across > 0 and other.z == carrier.z2:
            covered += along * across
            if covered > free:
                load.goods[lower].lid = load.near[index]
                return -1
        if along >= -margin and across >= -margin - load.terms[0].narrowest:
            load.around[count], count = load.near[index], count + 1
    return count


@inlined
def _find_spot(load: Stowage, box: int, start: float, end: float, tallest: float) -> None:
    """Try the floor and each top between `start` and `end`, in turns no higher than `tallest`.

    The best spot is checked only against boxes nearby. Dropping the box checks against all.
    """
    terms, goods = load.terms[0], load.goods[box]
    own = max(goods.sides[0, 0], goods.sides[0, 1], goods.sides[0, 2])
    gather(load, start - 0.6 * own, end + own)
    near, load.spot[0].score = load.progress[0].near, np.inf
    for position in range(FLOOR, 0 if goods.floor_only else near):
        count, z, area = 0, 0.0, (start, 0.0, end, terms.width)
        if position == FLOOR:
            load.progress[0].top = terms.broad
            for index in range(near):
                other = load.found.bodies[load.near[index]]
                # What is higher either stands on these, or is found when the box is dropped.
                if other.z < min(tallest, goods.highest) and other.x2 >= start - terms.gap:
                    load.around[count], count = load.near[index], count + 1
        else:
            below, carrier = load.goods[load.near[position]], load.found.bodies[load.near[position]]
            z, area = carrier.z2, (carrier.x, carrier.y, carrier.x2, carrier.y2)
            usable = (
                below.group <= goods.group and below.stackable and below.max_top >= goods.weight
            )
            if (
                not usable
                or z + goods.lowest > terms.height
                or carrier.x2 < start
                or carrier.x > end
            ):
                continue
            count = _gather_around(load, box, load.near[position])
            is_counted = count >= 0 and terms.burdened and load.progress[0].building
            if count < 0 or (is_counted and spare_on(load, load.near[position]) < goods.weight):
                continue
            load.progress[0].top = (carrier.x2 - carrier.x) * (carrier.y2 - carrier.y)
        for turn in range(goods.turns):
            if goods.sides[turn, 2] <= tallest:
                _try_turn(load, box, turn, count, area, z)


@subroutine
def place(load: Stowage, box: int, start: float, end: float) -> bool:
    """Give a box its best spot between `start` and `end`. False if it has none.

    It mostly lies on its largest face, and is stood on another where that finds no spot.
    """
    goods, spot = load.goods[box], load.spot[0]
    tallest = np.inf if uniform(load.rng_state) < load.style[0].upending else goods.lowest
    while True:
        _find_spot(load, box, start, end, tallest)
        if spot.score < np.inf and drop(load, box, spot.x, spot.y, spot.turn):
            return True
        if tallest >= goods.highest:
            return False
        tallest = np.inf

"""Overlap, support and "is in the way", for every kernel. The checker keeps its own.

x runs from the front wall to the door, y across the hold and z up. Where a function takes an
`Extent`, any record with the same six fields will do.
"""

from typing import NamedTuple

from engine.jit.kernels import Record, Records, inlined

MILLIMETRE = 1000.0
SUPPORT_ROUNDING = 1e-13
"""Lets a box with exactly the required share of support pass, whatever floats make of it."""


class Extent(NamedTuple):
    """The room that a box takes, from its corner nearest the origin to the opposite one."""

    x: int
    y: int
    z: int
    x2: int
    y2: int
    z2: int


@inlined
def sides_of(kinds: Records, box: Record) -> tuple[int, int, int]:
    """A box's length, width and height, as it is turned."""
    sides = kinds[box.kind].sides
    return sides[box.turn, 0], sides[box.turn, 1], sides[box.turn, 2]


@inlined
def extent_of(kinds: Records, box: Record) -> Extent:
    length, width, height = sides_of(kinds, box)
    return Extent(box.x, box.y, box.z, box.x + length, box.y + width, box.z + height)


@inlined
def overlap(low: int, high: int, other_low: int, other_high: int) -> int:
    """The length that two intervals have in common."""
    return max(0, min(high, other_high) - max(low, other_low))


@inlined
def in_whole_millimetres(offset: float) -> float:
    """Round an offset down, since no loader can place a box more finely."""
    return offset // MILLIMETRE * MILLIMETRE


@inlined
def signed_overlap(low: float, high: float, other_low: float, other_high: float) -> float:
    """Like `overlap`, but where the intervals are apart it is minus the gap between them."""
    return min(high, other_high) - max(low, other_low)


@inlined
def shares_lane(box: Extent, other: Extent) -> bool:
    """Whether two boxes overlap across the hold."""
    return box.y < other.y2 and other.y < box.y2


@inlined
def footprint_overlap(box: Extent, other: Extent) -> int:
    """The area that two boxes have in common, seen from above. It reads no heights."""
    return overlap(box.x, box.x2, other.x, other.x2) * overlap(box.y, box.y2, other.y, other.y2)


@inlined
def intersects(box: Extent, other: Extent) -> bool:
    along = box.x < other.x2 and other.x < box.x2
    return along and shares_lane(box, other) and box.z < other.z2 and other.z < box.z2


@inlined
def is_in_the_way(box: Extent, other: Extent) -> bool:
    """Whether `box` must go before `other` can: it is above it, or between it and the door."""
    if not shares_lane(box, other):
        return False
    if box.x < other.x2 and other.x < box.x2:
        return box.z > other.z
    return box.x > other.x and box.z < other.z2 and other.z < box.z2


@inlined
def is_beyond_reach(upper: Extent, lower: Extent, leaves_later: bool, reach: float) -> bool:
    """Whether the lower box, which perhaps leaves later, keeps a loader too far from the upper."""
    is_underfoot = shares_lane(lower, upper) and lower.z2 <= upper.z
    return (leaves_later or lower.x < upper.x2) and is_underfoot and lower.x2 - upper.x2 > reach


@inlined
def contact_area(upper: Extent, lower: Extent) -> int:
    """The area on which one box rests on another."""
    return footprint_overlap(upper, lower) if lower.z2 == upper.z else 0


@inlined
def is_supported(carried: float, length: int, width: int, support: float) -> bool:
    """Whether the area `carried` is enough for a base that needs the share `support`."""
    return carried >= max(1.0, (support - SUPPORT_ROUNDING) * length * width)


@inlined
def may_rest(kind: Record, refuses: int) -> bool:
    """Whether a box of this kind may stand on a top with these REFUSES bits."""
    return not kind.refused_by & refuses


@inlined
def straddles(kind: Record, area: int, length: int, width: int) -> bool:
    """Whether a heavy box would have only a part of its base on a top."""
    return bool(kind.heavy and area < length * width)

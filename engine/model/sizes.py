"""Exact lengths, and the ways a box may be turned."""

from functools import lru_cache
from typing import Literal, NamedTuple, get_args

from engine.model.validation import require

MM = 1000
"""Micrometres in a millimetre. An inch is a whole number of them too."""

LONGEST = 1_000_000 * MM
"""Keeps the product of two lengths inside 64 bits."""

Rotation = Literal[
    "upright", "any", "none", "length", "width", "length+width", "length+height", "width+height"
]
"""`upright` turns on the floor only. A list of sides names those that may stand vertical."""
ROTATIONS = get_args(Rotation)


class Size(NamedTuple):
    length: int
    width: int
    height: int

    @property
    def volume(self) -> int:
        return self.length * self.width * self.height


def require_real_size(size: Size) -> None:
    if min(size) > 0 and max(size) <= LONGEST:
        return
    for side, value in zip(Size._fields, size, strict=True):
        require(value > 0, f"{side} must be more than zero, not {value / MM:g} mm")
        require(value <= LONGEST, f"{side} must be at most {LONGEST // MM:,} mm")


@lru_cache(maxsize=8192)
def orientations(size: Size, rotation: Rotation) -> tuple[Size, ...]:
    """Every distinct way the box may lie, first as it is typed if that is allowed."""
    if rotation == "none":
        return (size,)
    vertical = {"upright": "height", "any": "length+width+height"}.get(rotation, rotation)
    length, width, height = size
    standing = {
        "height": (length, width, height),
        "width": (length, height, width),
        "length": (width, height, length),
    }
    found: list[Size] = []
    for side, (along, across, up) in standing.items():
        if side in vertical:
            found += Size(along, across, up), Size(across, along, up)
    return tuple(dict.fromkeys(found))

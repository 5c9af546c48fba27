"""Measured travel between a day's places, and the lines that draw it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from engine.model.validation import require

MOST_MEASURED = 2_500
"""The most customers for which roads or a file may give a matrix."""


class Position(NamedTuple):
    """On a geographic day x is the longitude and y the latitude."""

    x: float
    y: float


@dataclass(frozen=True, kw_only=True)
class Matrix:
    """Given distances, which need not be the same both ways."""

    customers: tuple[str, ...]
    metres: tuple[tuple[float, ...], ...]
    """From row to column. The depot comes first, then the end point, then the customers."""
    minutes: tuple[tuple[float, ...], ...] | None = None
    """Driving times, laid out like `metres`. None: each vehicle drives at its own speed."""
    positions: tuple[Position, ...] = ()
    """Where each row's place was. With these, a place that is new or has moved is estimated."""
    unreachable: tuple[str, ...] = ()
    source: str = ""
    credit: str = ""
    """To be shown on every map."""

    def __post_init__(self) -> None:
        size = len(self.customers) + 2
        for what, table in ("distance", self.metres), ("time", self.minutes):
            if table is not None:
                square = len(table) == size and all(len(row) == size for row in table)
                require(square, f"the matrix must have {size} rows and columns")
                real = all(min(row) >= 0 and math.isfinite(sum(row)) for row in table)
                require(real, f"every {what} must be zero or more")
        require(len(self.positions) in (0, size), f"the matrix must have {size} positions")

    @cached_property
    def row_of(self) -> Mapping[str, int]:
        return {key: row for row, key in enumerate(self.customers, 2)}

    def holds_for(self, row: int | None, position: Position) -> bool:
        return row is not None and (not self.positions or self.positions[row] == position)


@dataclass(frozen=True, kw_only=True)
class Atlas:
    """What a map draws beside the stops. Lines are encoded as `engine.travel.lines` does it."""

    legs: dict[str, str] = field(default_factory=dict)
    """The road between two positions."""
    streets: tuple[str, ...] = ()
    main_roads: tuple[str, ...] = ()

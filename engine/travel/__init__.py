"""Distances and driving times between places: from a day's matrix, or else in straight lines."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from engine.model import Day, Vehicle
from engine.travel.straight import Floats, between, flatten, unflatten

__all__ = [
    "DEPOT",
    "END",
    "ESTIMATE_DETOUR",
    "ESTIMATE_METRES_PER_MINUTE",
    "Legs",
    "all_legs",
    "describe",
    "distance_matrix",
    "flatten",
    "return_leg",
    "trip_legs",
    "unflatten",
    "unmeasured",
]

DEPOT, END = 0, 1
ESTIMATE_DETOUR, ESTIMATE_METRES_PER_MINUTE = 1.3, 40_000 / 60
"""For a place that a matrix lacks."""


class Legs(NamedTuple):
    metres: Floats
    measured_minutes: Floats | None

    def minutes(self, vehicle: Vehicle) -> Floats:
        if self.measured_minutes is None:
            return self.metres / vehicle.metres_per_minute
        return self.measured_minutes


def _legs(day: Day, customers: Sequence[str], start: np.ndarray, end: np.ndarray) -> Legs:
    """Between places, numbered as the depot, the end point and then the customers."""
    places = [day.depot, day.end or day.depot, *(day.customer[key].position for key in customers)]
    points, matrix = np.array(places, dtype=float), day.matrix
    straight = between(day.geometry, points[start], points[end])
    if matrix is None:
        return Legs(day.detour * straight, None)
    wanted = DEPOT, END, *map(matrix.row_of.get, customers)
    known = np.array(list(map(matrix.holds_for, wanted, places)))
    rows = [row or 0 for row in wanted]

    def looked_up(table: Sequence[Sequence[float]], estimate: Floats) -> Floats:
        part = np.array([[line[row] for row in rows] for line in map(table.__getitem__, rows)])
        return np.where(known[start] & known[end], part[start, end], estimate)

    guess = ESTIMATE_DETOUR * straight
    return Legs(
        looked_up(matrix.metres, guess),
        looked_up(matrix.minutes, guess / ESTIMATE_METRES_PER_MINUTE) if matrix.minutes else None,
    )


def all_legs(day: Day, customers: Sequence[str], with_end: bool = False) -> Legs:
    """Row 0 is from the depot and column 0 to the end point; the customers follow.

    `with_end` gives those two a row and a column each, as a `Matrix` has them.
    """
    others = range(END + 1, END + 1 + len(customers))
    starts, ends = ([DEPOT, END],) * 2 if with_end else ([DEPOT], [END])
    return _legs(day, customers, np.array([*starts, *others])[:, None], np.array([*ends, *others]))


def distance_matrix(day: Day, customers: Sequence[str]) -> Floats:
    return all_legs(day, customers).metres


def trip_legs(day: Day, stops: Sequence[str]) -> Legs:
    """To each stop, then to the end point."""
    if not stops:
        return Legs(np.zeros(1), None)
    way = np.array([DEPOT, *range(END + 1, END + 1 + len(stops)), END])
    return _legs(day, stops, way[:-1], way[1:])


def return_leg(day: Day, vehicle: Vehicle) -> tuple[float, float]:
    """Metres and minutes from the end point back to the depot, as driven between two trips."""
    if not day.end:
        return 0.0, 0.0
    leg = _legs(day, (), np.array(END), np.array(DEPOT))
    return float(leg.metres), float(leg.minutes(vehicle))


def unmeasured(day: Day) -> list[str]:
    """The places that are new or have moved since the day's matrix was made."""
    if (matrix := day.matrix) is None:
        return []
    places = [("the depot", DEPOT, day.depot), *([("the end point", END, day.end)] * bool(day.end))]
    return [name for name, row, at in places if at and not matrix.holds_for(row, at)] + [
        c.label for c in day.customers if not matrix.holds_for(matrix.row_of.get(c.id), c.position)
    ]


def describe(day: Day) -> str:
    """Where the day's distances come from. Empty where they are exact by definition."""
    if day.matrix:
        count = len(unmeasured(day))
        return (day.matrix.source or "Given distances") + (
            f"; estimated for {count:,} new or moved" if count else ""
        )
    if day.geometry in ("benchmark", "nowhere"):
        return ""
    return "Estimates: straight lines" + (f" × {day.detour:g}" if day.detour != 1 else "")

"""Distances between places: from a day's own matrix, or else in straight lines."""

from collections.abc import Sequence

import numpy as np

from engine.model import Day
from engine.travel.straight import Floats, between, flatten

__all__ = ["distance_matrix", "flatten", "return_distance", "trip_legs"]

DEPOT, END = 0, 1


def _distances(day: Day, customers: Sequence[str], start: np.ndarray, end: np.ndarray) -> Floats:
    """Between places, numbered as the depot, the end point and then the customers."""
    if day.matrix:
        rows = np.array([DEPOT, END, *(day.matrix.row_of[key] for key in customers)])
        known = np.array([day.matrix.metres[row] for row in rows], dtype=float)
        return known[start, rows[end]]
    ends = day.depot, day.end or day.depot
    places = np.array([*ends, *(day.customer[key].position for key in customers)], dtype=float)
    return between(day, places[start], places[end])


def distance_matrix(day: Day, customers: Sequence[str]) -> Floats:
    """Row 0 is from the depot and column 0 to the end point; the customers follow."""
    others = range(END + 1, END + 1 + len(customers))
    return _distances(day, customers, np.array([DEPOT, *others])[:, None], np.array([END, *others]))


def trip_legs(day: Day, stops: Sequence[str]) -> list[float]:
    """The distance to each stop, then to the end point."""
    if not stops:
        return [0.0]
    way = np.array([DEPOT, *range(END + 1, END + 1 + len(stops)), END])
    return _distances(day, stops, way[:-1], way[1:]).tolist()


def return_distance(day: Day) -> float:
    """From the end point back to the depot, as driven between two trips of one vehicle."""
    return float(_distances(day, (), np.array(END), np.array(DEPOT))) if day.end else 0.0

"""Straight-line travel: the great circle in metres, or a plane's own distance."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from engine.model import Day, Geometry, Position

EARTH_RADIUS_M = 6_371_008.8

Floats = NDArray[np.float64]


def between(geometry: Geometry, start: Floats, end: Floats) -> Floats:
    x1, y1, x2, y2 = start[..., 0], start[..., 1], end[..., 0], end[..., 1]
    if geometry != "geographic":
        return np.asarray(np.hypot(x2 - x1, y2 - y1))
    x1, y1, x2, y2 = map(np.radians, (x1, y1, x2, y2))
    chord = np.sin((y2 - y1) / 2) ** 2 + np.cos(y1) * np.cos(y2) * np.sin((x2 - x1) / 2) ** 2
    return np.asarray(2 * EARTH_RADIUS_M * np.arcsin(np.sqrt(np.minimum(chord, 1))))


def flatten(day: Day, positions: Sequence[Position] | Floats) -> Floats:
    """Metres east and north of the depot, for drawing in true proportion."""
    offsets = np.array(positions, dtype=float).reshape(-1, 2) - day.depot
    if day.geometry != "geographic":
        return offsets
    offsets[:, 0] = ((offsets[:, 0] + 180) % 360 - 180) * np.cos(np.radians(day.depot.y))
    return np.radians(offsets) * EARTH_RADIUS_M


def unflatten(day: Day, offset: Floats) -> Position:
    if day.geometry != "geographic":
        return Position(*(offset + day.depot).round(1).tolist())
    east, north = np.degrees(offset / EARTH_RADIUS_M)
    x = (day.depot.x + east / np.cos(np.radians(day.depot.y)) + 180) % 360 - 180
    return Position(round(float(x), 6), round(float(np.clip(day.depot.y + north, -90, 90)), 6))

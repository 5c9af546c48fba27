"""Lines as compact text, in Google's encoded polyline format at six decimals."""

from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from engine.model import Atlas, Day, Plan, Position, Trip
from engine.travel.straight import Floats

SCALE = 1e6
OFFSET, MORE, BITS = 63, 0x20, 5

Leg = tuple[Position, Position]


def encode(points: ArrayLike) -> str:
    """Points are (longitude, latitude)."""
    whole = np.round(np.asarray(points)[:, ::-1] * SCALE).astype(np.int64)
    text = bytearray()
    for step in np.diff(whole, axis=0, prepend=0).ravel().tolist():
        rest = ~(step << 1) if step < 0 else step << 1
        while rest >= MORE:
            text.append((MORE | rest % MORE) + OFFSET)
            rest >>= BITS
        text.append(rest + OFFSET)
    return text.decode()


def decode(text: str) -> Floats:
    """Damaged text gives a wrong or empty line, never an error: lines are only drawn."""
    steps, value, shift = [], 0, 0
    for code in text.encode("ascii", "ignore"):
        value |= (code - OFFSET) % MORE << min(shift, 40)
        shift += BITS
        if code - OFFSET < MORE:
            steps.append(~(value >> 1) if value & 1 else value >> 1)
            value = shift = 0
    pairs = np.array(steps[: len(steps) // 2 * 2], dtype=float).reshape(-1, 2)
    return pairs.cumsum(axis=0)[:, ::-1] / SCALE


def key_of(leg: Leg) -> str:
    """By position, so that a stop that moves loses its old lines."""
    return "{:.6f},{:.6f};{:.6f},{:.6f}".format(*leg[0], *leg[1])


def legs_of(day: Day, trip: Trip) -> list[Leg]:
    stops = [day.customer[stop].position for stop in trip.stops]
    return list(pairwise([day.depot, *stops, day.end or day.depot])) if stops else []


def legs_of_plans(day: Day, plans: tuple[Plan, ...]) -> dict[str, Leg]:
    return {key_of(leg): leg for plan in plans for t in plan.trips for leg in legs_of(day, t)}


def line_of(atlas: Atlas, leg: Leg) -> Floats:
    """From door to door: along the road where that is known, else straight."""
    return np.vstack([leg[0], decode(atlas.legs.get(key_of(leg), "")), leg[1]])

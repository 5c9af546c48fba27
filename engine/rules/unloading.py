"""A box for a later stop is not above an earlier stop's box, nor between it and the door."""

from collections.abc import Iterator

import numpy as np

from engine.rules.cargo import Cargo
from engine.rules.report import Finding
from engine.units import Units, boxes_of, trimmed


def handling_minutes(cargo: Cargo, stops: int) -> list[float]:
    """At each stop: the time for its own boxes, and for each box in the way of each of them."""
    minutes = cargo.rules.minutes_per_box * np.bincount(cargo.stop, minlength=stops + 1)
    if cargo.rules.unloading != "free":
        blocked = np.bincount(cargo.stop[cargo.blocking.second], minlength=stops + 1)
        minutes = minutes + cargo.rules.minutes_per_blocker * blocked
    return [float(value) for value in minutes[:stops]]


def findings(cargo: Cargo, units: Units) -> Iterator[Finding]:
    rules = cargo.rules
    if rules.unloading == "free":
        return
    for index, blocked in cargo.blocking.grouped():
        stops = [str(stop) for stop in sorted(set((cargo.stop[blocked] + 1).tolist()))]
        whose = f"stop {stops[0]}" if len(stops) == 1 else f"stops {', '.join(stops)}"
        minutes = trimmed(rules.minutes_per_blocker * len(blocked), 1)
        yield Finding(
            "unloading",
            f"Blocks {boxes_of(len(blocked))} for {whose}: +{minutes} min",
            (cargo.boxes[index],),
            cargo.named(blocked),
            broken=rules.unloading == "strict",
        )

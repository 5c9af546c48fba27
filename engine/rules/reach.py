"""Nobody has to reach too far over other cargo for a box.

What counts is lower cargo in its lane that carries it or stays aboard longer.
"""

from collections.abc import Iterator

from engine.rules.cargo import Cargo, X, Y, Z
from engine.rules.report import Finding
from engine.units import Units


def findings(cargo: Cargo, units: Units) -> Iterator[Finding]:
    limit, low, high = cargo.vehicle.max_reach, cargo.low, cargo.high
    if limit is None:
        return
    for index in (low[:, Z] > 0).nonzero()[0]:
        stays = low[:, X] < high[index, X]
        if cargo.rules.unloading != "free":
            stays |= cargo.leaves > cargo.leaves[index]
        in_lane = (low[:, Y] < high[index, Y]) & (high[:, Y] > low[index, Y])
        reach = (high[:, X] - high[index, X]) * (stays & in_lane & (high[:, Z] <= low[index, Z]))
        if reach.max() > limit:
            message = f"Needs a reach of {units.length(reach.max())}, at most {units.length(limit)}"
            yield Finding(
                "reach", message, (cargo.boxes[index],), tuple(cargo.boxes[reach > limit])
            )

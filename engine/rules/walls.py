"""Every box is inside the hold. Touching a wall is allowed."""

from collections.abc import Iterator

import numpy as np

from engine.rules.cargo import Cargo
from engine.rules.report import Finding
from engine.units import Units

WALLS = "front wall", "left wall", "floor", "door", "right wall", "roof"


def findings(cargo: Cargo, units: Units) -> Iterator[Finding]:
    beyond = np.hstack([-cargo.low, cargo.high - cargo.vehicle.hold])
    for index in np.flatnonzero((beyond > 0).any(axis=1)):
        where = " and ".join(
            f"{units.length(beyond[index, wall])} through the {WALLS[wall]}"
            for wall in np.flatnonzero(beyond[index] > 0)
        )
        yield Finding("walls", f"Sticks out {where}", (cargo.boxes[index],))

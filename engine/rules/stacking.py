"""Nothing on top, floor only, most weight on top, and days with no stacking at all."""

from collections.abc import Iterator

import numpy as np

from engine.rules.cargo import Cargo, Z
from engine.rules.report import Finding
from engine.units import Units

TOLERANCE_KG = 1e-6


def findings(cargo: Cargo, units: Units) -> Iterator[Finding]:
    # For a carton, its pallet's deck is the floor, and it may be stacked there on any day.
    is_carton = cargo.handled_as != np.arange(len(cargo))
    grounded = cargo.flags("floor_only") | (~is_carton & (not cargo.rules.stacking))
    raised = cargo.low[:, Z] - is_carton * cargo.high[cargo.handled_as, Z]
    for index in np.flatnonzero(grounded & (raised > 0)):
        floor = "its pallet's deck" if is_carton[index] else "the floor"
        message = f"Must stand on {floor}, but is {units.length(raised[index])} up"
        yield Finding("stacking", message, (cargo.boxes[index],))

    upper, lower = cargo.contacts
    for box, below in cargo.contacts.where(~cargo.flags("stackable")[lower]).grouped():
        message = f"Rests on {cargo.boxes[below[0]]}, which takes nothing on top"
        yield Finding("stacking", message, (cargo.boxes[box],), cargo.named(below))

    limits = np.array([item.max_top_kg for item in cargo.items], dtype=float)
    if np.isnan(limits).all():
        return
    burden = cargo.weight_on_top
    for index in np.flatnonzero(burden > limits + TOLERANCE_KG):
        message = f"Bears {units.weight(burden[index])}, at most {units.weight(limits[index])}"
        yield Finding(
            "stacking", message, (cargo.boxes[index],), cargo.named(upper[lower == index])
        )

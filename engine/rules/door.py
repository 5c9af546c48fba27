"""Every box passes the door, in some way that it may be turned."""

from collections.abc import Iterator

from engine.model import Item
from engine.rules.cargo import Cargo
from engine.rules.report import Finding
from engine.units import Units


def findings(cargo: Cargo, units: Units) -> Iterator[Finding]:
    vehicle = cargo.vehicle
    if vehicle.door_width is None and vehicle.door_height is None:
        return
    width, height = (
        vehicle.door_width or vehicle.hold.width,
        vehicle.door_height or vehicle.hold.height,
    )

    def excess(item: Item) -> int:
        return min(max(turn.width - width, turn.height - height) for turn in item.orientations)

    for box, item in zip(cargo.boxes, cargo.items, strict=True):
        if (over := excess(item)) > 0:
            yield Finding("door", f"Is {units.length(over)} too large for the door", (box,))

"""Every box has its own size, and lies in a way that its item allows."""

from collections.abc import Iterator

from engine.model import Item, Size
from engine.rules.cargo import Cargo
from engine.rules.report import Finding
from engine.units import Units


def _demand(item: Item, placed: Size, units: Units) -> str:
    if sorted(placed) != sorted(item.size):
        return f"measures {units.size(item.size)}"
    if item.rotation == "none":
        return f"may not be turned from {units.size(item.size)}"
    if item.rotation == "upright":
        return f"must stand upright, {units.length(item.size.height)} high"
    return f"must stand with its {item.rotation.replace('+', ' or ')} vertical"


def findings(cargo: Cargo, units: Units) -> Iterator[Finding]:
    for box, item, sides in zip(cargo.boxes, cargo.items, cargo.size.tolist(), strict=True):
        if tuple(sides) not in item.orientations:
            placed = Size(*sides)
            message = f"Lies as {units.size(placed)}, but {_demand(item, placed, units)}"
            yield Finding("rotation", message, (box,))

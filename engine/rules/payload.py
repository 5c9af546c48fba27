"""A load weighs no more than its vehicle may carry."""

from collections.abc import Iterator

from engine.rules.cargo import Cargo
from engine.rules.report import Finding
from engine.units import Units

TOLERANCE_KG = 0.01


def findings(cargo: Cargo, units: Units) -> Iterator[Finding]:
    limit, weight = cargo.vehicle.payload_kg, float(cargo.weight.sum())
    if limit is not None and weight > limit + TOLERANCE_KG:
        message = (
            f"Carries {units.weight(weight)}, {units.weight(weight - limit)} over "
            f"the payload of {units.weight(limit)}"
        )
        yield Finding("payload", message, affected=tuple(cargo.boxes))

"""No axle bears more than it may, at departure or after any stop."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from engine.model import Axles
from engine.rules.cargo import Cargo, X
from engine.rules.report import Finding
from engine.units import Units

TOLERANCE_KG = 0.01
Floats = NDArray[np.float64]


def centre_of_gravity(cargo: Cargo) -> Floats | None:
    total = cargo.weight.sum()
    return cargo.weight @ (cargo.low + cargo.size / 2) / total if total else None


def _lever(weight: Floats, at: Floats | int, ahead: int, behind: int) -> tuple[Floats, Floats]:
    on_rear = weight * (at - ahead) / (behind - ahead)
    return weight - on_rear, on_rear


def _shares(cargo: Cargo, axles: Axles) -> Floats:
    """What each box puts on each axle."""
    centre = cargo.low[:, X] + cargo.size[:, X] / 2
    if axles.kingpin is None or axles.trailer_axle is None:
        return np.array(_lever(cargo.weight, centre, axles.front_axle, axles.rear_axle))
    kingpin, trailer = _lever(cargo.weight, centre, axles.kingpin, axles.trailer_axle)
    return np.array([*_lever(kingpin, axles.kingpin, axles.front_axle, axles.rear_axle), trailer])


def axle_loads(cargo: Cargo, axles: Axles) -> Floats:
    return _shares(cargo, axles).sum(axis=1) + [empty for empty, _ in axles.ratings.values()]


def findings(cargo: Cargo, units: Units) -> Iterator[Finding]:
    axles = cargo.vehicle.axles
    if axles is None or not cargo.rules.axles:
        return
    for (name, (empty, limit)), shares in zip(
        axles.ratings.items(), _shares(cargo, axles), strict=True
    ):
        # loads[n] is what the axle bears once the first n stops in unloading order are out.
        loads = empty + np.cumsum(np.bincount(cargo.leaves, shares)[::-1])[::-1]
        worst = int(loads.argmax())
        if limit is not None and loads[worst] > limit + TOLERANCE_KG:
            stop = cargo.stops - worst if cargo.rules.pickup else worst
            message = (
                f"The {name} axle bears {units.weight(loads[worst])} "
                f"{f'after stop {stop}' if stop else 'at departure'}, at most {units.weight(limit)}"
            )
            yield Finding("axles", message, affected=tuple(cargo.boxes[cargo.leaves >= worst]))

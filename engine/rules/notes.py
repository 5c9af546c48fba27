"""What a loader would frown at. None of it breaks a rule."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from engine.model import MM
from engine.model.strength import CRUSHING_KG, CRUSHING_RATIO, likely_top_kg
from engine.rules.axles import centre_of_gravity
from engine.rules.cargo import Cargo, Ints, X, Y, Z
from engine.rules.piles import Piles
from engine.rules.report import Finding
from engine.rules.tipping import BRAKING, LEFTWARDS, RIGHTWARDS, tipping
from engine.units import Units, boxes_of

ARMS_REACH, SHOULDERS, STANCES = 1000 * MM, 500 * MM, 41
"""A person stands at one of so many places across the hold."""
MOST_OFFSET = {X: 0.15, Y: 0.06}
"""How far from the middle a full payload may weigh, as a share of the hold's side."""
USUAL_PAYLOAD_KG_M3 = 200


def _note(rule: str, cargo: Cargo, boxes: Ints | list[int], verb: str, rest: str) -> Finding:
    """`verb` is given for one box and for several, as "is/are"."""
    one, several = verb.split("/")
    start = one.capitalize() if len(boxes) == 1 else f"{boxes_of(len(boxes))} {several}"
    return Finding(rule, f"{start} {rest}", cargo.named(boxes), broken=False)


def _tipping(cargo: Cargo) -> Iterator[Finding]:
    piles = Piles(cargo)
    found = {
        "braking": tipping(piles, (BRAKING,)),
        "cornering": tipping(piles, (LEFTWARDS, RIGHTWARDS)),
    }
    if boxes := sorted(set().union(*found.values())):
        when = " or ".join(name for name, some in found.items() if some)
        yield _note("tipping", cargo, boxes, "would/would", f"tip when {when}")


def _is_at_an_opening(cargo: Cargo) -> NDArray[np.bool_]:
    """Whether each box can be had from outside: by crane from above, or within reach of a side."""
    vehicle, low, high = cargo.vehicle, cargo.low, cargo.high
    found = np.full(len(cargo), "top" in vehicle.doors)
    if vehicle.has_side_door:
        start, end = vehicle.side_opening
        along = np.maximum(0, np.maximum(low[:, X] - end, start - high[:, X]))
        for door, depth in ("left", low[:, Y]), ("right", vehicle.hold.width - high[:, Y]):
            found |= (door in vehicle.doors) & (np.hypot(along, depth) <= ARMS_REACH)
    return found


def _out_of_reach(cargo: Cargo, units: Units) -> Iterator[Finding]:
    """A person walks in as far as the boxes that stay aboard allow."""
    if cargo.rules.unloading == "free":
        return
    low, high = cargo.low, cargo.high
    lefts = np.linspace(0, max(0, cargo.vehicle.hold.width - SHOULDERS), STANCES)
    aside = np.maximum(low[:, Y, None] - lefts - SHOULDERS, lefts - high[:, Y, None])
    faces = np.zeros((cargo.stops + 2, STANCES))
    np.maximum.at(faces, cargo.leaves, (aside < 0) * high[:, X, None] * 1.0)
    toes = np.maximum.accumulate(faces[::-1])[::-1][cargo.leaves + 1]
    away = np.hypot(np.maximum(toes - high[:, X, None], 0), np.maximum(aside, 0)).min(axis=1)
    # The unloading rule already names the boxes that others are in the way of.
    away[cargo.blocking.second] = 0
    away[_is_at_an_opening(cargo)] = 0
    if len(boxes := np.flatnonzero(away > ARMS_REACH)):
        worst = units.length(round(away.max(), -4))
        rest = f"out of reach: {'up to ' * (len(boxes) > 1)}{worst} from where one can stand"
        yield _note("out_of_reach", cargo, boxes, "is/are", rest)


def _weights(cargo: Cargo, units: Units) -> Iterator[Finding]:
    weight, (upper, lower) = cargo.weight, cargo.contacts
    crushes = (weight[upper] >= CRUSHING_KG) & (weight[upper] > CRUSHING_RATIO * weight[lower])
    if len(boxes := np.unique(upper[crushes & (weight[lower] > 0)])):
        rest = "on much lighter goods"
        yield _note("heavy_on_light", cargo, boxes, "is heavy, and rests/are heavy, and rest", rest)
    if len(boxes := np.flatnonzero((weight > cargo.rules.lift_kg) & (cargo.low[:, Z] > 0))):
        rest = f"off the floor, and too heavy to lift: over {units.weight(cargo.rules.lift_kg)}"
        yield _note("heavy_stacked", cargo, boxes, "is stacked/are stacked", rest)


def _squashed(cargo: Cargo, units: Units) -> Iterator[Finding]:
    """Many boxes may crush a light one, though none is heavy beside it."""
    limits = np.array([likely_top_kg(item) for item in cargo.items])
    if limits.min() < cargo.weight.sum():
        burden = cargo.weight_on_top
        if len(boxes := np.flatnonzero((burden > limits) & ~cargo.is_deck)):
            worst = units.weight(round(burden[boxes].max()))
            rest = f"{'up to ' * (len(boxes) > 1)}{worst}"
            yield _note(
                "heavy_on_light", cargo, boxes, "is light, and bears/are light, and bear", rest
            )


def _off_balance(cargo: Cargo, units: Units) -> Iterator[Finding]:
    """A lighter load may be farther off. Where axle limits hold, they judge the length."""
    vehicle, centre, weight = cargo.vehicle, centre_of_gravity(cargo), cargo.weight.sum()
    if centre is None:
        return
    usual = USUAL_PAYLOAD_KG_M3 * vehicle.hold.volume / (1000 * MM) ** 3
    share, said = weight / max(vehicle.payload_kg or usual, weight), []
    blame = np.zeros(len(cargo))
    for axis, sides in (Y, ("left of", "right of")), (X, ("ahead of", "behind")):
        offset = centre[axis] - vehicle.hold[axis] / 2
        judged = axis == X and vehicle.axles and cargo.rules.axles
        if not judged and share * abs(offset) > MOST_OFFSET[axis] * vehicle.hold[axis]:
            said.append(f"{units.length(round(abs(offset), -4))} {sides[int(offset > 0)]}")
            arms = (cargo.low + cargo.size / 2)[:, axis] / vehicle.hold[axis] - 0.5
            blame += cargo.weight * arms * np.sign(offset)
    if said:
        # The boxes named are the fewest that make half of the tilt.
        order = np.argsort(-blame, kind="stable")
        count = np.searchsorted(np.cumsum(np.maximum(blame[order], 0)), blame.sum() / 2) + 1
        message = f"The load is off balance: its weight is {' and '.join(said)} the middle"
        yield Finding("off_balance", message, (), cargo.named(order[:count]), broken=False)


def findings(cargo: Cargo, units: Units) -> Iterator[Finding]:
    """Benchmark files, which are tight and need not stand, get no notes."""
    if len(cargo) and (cargo.rules.standing or cargo.rules.loads == "steady"):
        yield from _tipping(cargo)
        yield from _out_of_reach(cargo, units)
        yield from _weights(cargo, units)
        yield from _squashed(cargo, units)
        yield from _off_balance(cargo, units)

"""What the rules and a vehicle's axles allow, in the form that every packer takes."""

from engine.model import MM, Axles, Item, Rules
from engine.model.strength import CRUSHING_KG, CRUSHING_RATIO

USUAL_KG_M3 = 100
LEAST_SUPPORT = 0.7
"""Piles of boxes that are carried less seldom stand, so the packers do not try them."""


def mass_of(item: Item) -> float:
    """The item's weight, or a usual one for its volume where it has none."""
    return item.weight_kg or USUAL_KG_M3 * item.size.volume / (1000 * MM) ** 3


def is_heavy(item: Item, rules: Rules) -> bool:
    return rules.loads == "steady" and item.weight_kg > rules.lift_kg


def least_carrier(item: Item, rules: Rules) -> float:
    """The least mass of a box that this one may rest on."""
    if is_heavy(item, rules):
        return item.weight_kg
    crushes = rules.loads == "steady" and item.weight_kg >= CRUSHING_KG
    return item.weight_kg / CRUSHING_RATIO if crushes else 0.0


def must_stand(rules: Rules) -> bool:
    return rules.standing or rules.loads == "steady"


def support_of(rules: Rules) -> float:
    return max(rules.support, LEAST_SUPPORT) if must_stand(rules) else rules.support


def _levers(axles: Axles) -> list[tuple[float, float]]:
    """A kilogram at x puts a + b * x on each axle."""
    base = axles.rear_axle - axles.front_axle
    if axles.kingpin is None or axles.trailer_axle is None:
        return [(axles.rear_axle / base, -1 / base), (-axles.front_axle / base, 1 / base)]
    span, on_rear = axles.trailer_axle - axles.kingpin, (axles.kingpin - axles.front_axle) / base
    tractor = [
        (share * axles.trailer_axle / span, -share / span) for share in (1 - on_rear, on_rear)
    ]
    return [*tractor, (-axles.kingpin / span, 1 / span)]


def axle_limits(axles: Axles | None, rules: Rules) -> list[tuple[float, float, float]]:
    """Each holds while the first figure times the weight, plus the second times the weight's
    moment about the front wall, is at most the third.
    """
    if axles is None or not rules.axles:
        return []
    limits = []
    for (a, b), (name, (empty, most)) in zip(_levers(axles), axles.ratings.items(), strict=True):
        if most is not None:
            limits.append((a, b, most - empty))
        if (least := axles.least_loads.get(name)) is not None:
            limits.append((-a, -b, empty - least))
    return limits

"""What is worth knowing about a day before it is planned."""

from collections import Counter

from engine.model import Day, Plan
from engine.routing.scope import available_vehicles, scope_of


def _shortfalls(day: Day) -> list[str]:
    vehicles = available_vehicles(day)
    if not vehicles or any(day.units_of(vehicle) is None for vehicle in vehicles):
        return []
    trips = [(vehicle, (vehicle.count or 0) * vehicle.max_trips) for vehicle in vehicles]
    items = day.item_of.values()
    shares = {
        "volume": sum(i.size.volume for i in items) / sum(v.hold.volume * n for v, n in trips)
    }
    if all(vehicle.payload_kg for vehicle in vehicles):
        shares["payload"] = sum(i.weight_kg for i in items) / sum(
            (v.payload_kg or 0) * n for v, n in trips
        )
    return [
        f"The orders need {share:.0%} of the whole fleet's {what}, so some will be left out"
        for what, share in shares.items()
        if share > 1 + 1e-9
    ]


def doubts(day: Day) -> list[str]:
    refused = Counter((left.box[:2], left.reason) for left in scope_of(day, Plan()).refused)
    misfits = [
        f"{n} x {item} for {customer}. {why}" for ((customer, item), why), n in refused.items()
    ]
    return [*day.warnings, *misfits, *_shortfalls(day)]

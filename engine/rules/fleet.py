"""A plan uses no more trips than the fleet can drive."""

from collections import Counter
from collections.abc import Iterator

from engine.model import Day, Plan
from engine.rules.report import Finding
from engine.units import count_of


def findings(day: Day, plan: Plan) -> Iterator[Finding]:
    for name, used in Counter(trip.vehicle for trip in plan.trips if trip.stops).items():
        vehicle = day.vehicle[name]
        units = day.units_of(vehicle)
        if units is not None and used > (most := units * vehicle.max_trips):
            message = (
                f"Needs {count_of(used, 'trip')} by {name}, "
                f"{used - most} more than the {most} that the fleet can drive"
            )
            yield Finding("fleet", message)

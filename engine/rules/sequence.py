"""A must-be-first customer is only ever a trip's first stop."""

from collections.abc import Iterator

from engine.model import Day, Plan
from engine.rules.report import Finding


def findings(day: Day, plan: Plan) -> Iterator[Finding]:
    for index, trip in enumerate(plan.trips):
        for number, stop in enumerate(trip.stops[1:], 2):
            if day.customer[stop].must_be_first:
                message = f"{day.customer[stop].label} must be the first stop, but is stop {number}"
                boxes = tuple(p.box for p in trip.placements if p.box.customer == stop)
                yield Finding("sequence", message, affected=boxes, trip=index)

"""Every box is in exactly one place, and every trip stops where its boxes are wanted."""

from collections import Counter
from collections.abc import Iterator

from engine.model import Day, LeftOut, Plan
from engine.rules.report import Finding
from engine.units import boxes_of

NOT_IN_PLAN = "Missing from the plan"


def unplanned(day: Day, plan: Plan) -> tuple[LeftOut, ...]:
    aboard = {placement.box for trip in plan.trips for placement in trip.placements}
    reasons = {left.box: left.reason for left in plan.dock}
    return tuple(
        LeftOut(box, reasons.get(box, NOT_IN_PLAN)) for box in day.item_of if box not in aboard
    )


def findings(day: Day, plan: Plan) -> Iterator[Finding]:
    places = Counter(placement.box for trip in plan.trips for placement in trip.placements)
    places.update(left.box for left in plan.dock)
    for box, count in places.items():
        if count > 1:
            yield Finding("demand", f"Is listed {count} times", (box,))
    if missing := tuple(box for box in day.item_of if box not in places):
        verb = "is" if len(missing) == 1 else "are"
        yield Finding("demand", f"{boxes_of(len(missing))} {verb} missing from the plan", missing)

    waiting = {left.box.customer for left in plan.dock}
    for index, trip in enumerate(plan.trips):
        served = {placement.box.customer for placement in trip.placements}
        for stop, count in Counter(trip.stops).items():
            if count > 1:
                yield Finding("stops", f"Stops {count} times at {stop}", trip=index)
            if stop not in served and stop not in waiting:
                yield Finding("stops", f"Stops at {stop} with nothing to deliver", trip=index)
        for customer in sorted(served.difference(trip.stops)):
            boxes = tuple(p.box for p in trip.placements if p.box.customer == customer)
            message = f"Carries {boxes_of(len(boxes))} for {customer}, but does not stop there"
            yield Finding("stops", message, boxes, trip=index)

"""A trip stops only where a vehicle can get to."""

from collections.abc import Iterator

from engine.model import Customer, Day, Plan
from engine.rules.report import Finding


def obstacle(day: Day, customer: Customer) -> str | None:
    if customer.unplaced and day.geometry != "nowhere":
        return "it has no position yet"
    matrix = day.matrix
    cut_off = matrix is not None and customer.id in matrix.unreachable
    if matrix and cut_off and matrix.holds_for(matrix.row_of.get(customer.id), customer.position):
        return "no road leads there and back"
    return None


def findings(day: Day, plan: Plan) -> Iterator[Finding]:
    for index, trip in enumerate(plan.trips):
        for customer in map(day.customer.__getitem__, trip.stops):
            if why := obstacle(day, customer):
                yield Finding("access", f"Stops at {customer.label}, but {why}", trip=index)

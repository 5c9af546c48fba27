"""Gives a start to the vehicles that have no shift, whose hours would count from midnight."""

from dataclasses import replace

from engine.model import Day, Vehicle
from engine.model.day import lacks_shift
from engine.travel import lacks_depot, trip_legs

SPARE_MIN, ROUNDED_TO_MIN, CUSTOMERS_ASKED = 60, 30, 30


def suitable_start(day: Day, vehicle: Vehicle, usual: float) -> float:
    """The usual start, or an earlier one that reaches each customer an hour before it closes."""
    closing = sorted((c.windows[-1].due, c.id) for c in day.customers if c.due is not None)
    start = usual
    for due, key in closing[:CUSTOMERS_ASKED]:
        is_placed = not (lacks_depot(day) or day.customer[key].unplaced)
        drive = trip_legs(day, [key], vehicle).minutes(vehicle)[0] if is_placed else 0
        start = min(start, (due - drive - SPARE_MIN) // ROUNDED_TO_MIN * ROUNDED_TO_MIN)
    return max(0.0, float(start))


def without_shift(day: Day) -> list[Vehicle]:
    return [vehicle for vehicle in day.fleet if lacks_shift(day, vehicle)]


def with_shifts_from(day: Day, start: float) -> Day:
    fleet = (replace(v, shift_start=start) if lacks_shift(day, v) else v for v in day.fleet)
    return replace(day, fleet=tuple(fleet))

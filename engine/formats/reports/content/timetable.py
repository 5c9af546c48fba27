"""Gives a time of day to the trips of vehicles that have no shift.

A plan counts such a vehicle's day from midnight, which is when it is first free. On paper it
starts at a chosen hour, or as much earlier as its customers' windows need.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from engine.model import Day, Plan, Trip
from engine.model.day import lacks_shift
from engine.rules import Report, TripScore, timing
from engine.rules.score import scores
from engine.rules.stages import TripLoad
from engine.units import METRIC, clock

EARLIER_BY_MIN = 15


def _outcome(day: Day, trips: list[Trip], scored: Sequence[TripScore]) -> list[object]:
    """What a later start must not change: who is late, and which window each stop is served in."""
    found: list[object] = []
    for trip, score in zip(trips, scored, strict=True):
        found += (finding.message for finding in timing.findings(day, trip, score, METRIC))
        for visit in score.visits:
            found.append(sum(w.ready <= visit.start for w in day.customer[visit.customer].windows))
    return found


def _from(start: float, day: Day, trips: list[Trip], planned: list[TripScore]) -> list[TripScore]:
    """Drive one vehicle's trips from the latest time, up to `start`, that harms none of them."""
    loads = [TripLoad(day, replace(trip, unit=1)) for trip in trips]
    as_planned, own = _outcome(day, trips, planned), day.vehicle[trips[0].vehicle]

    def driven(minutes: float) -> list[TripScore]:
        fleet = (replace(each, shift_start=minutes) if each is own else each for each in day.fleet)
        scored = scores(replace(day, fleet=tuple(fleet)), loads)
        return [replace(score, unit=planned[0].unit) for score in scored]

    def does_no_harm(minutes: float) -> bool:
        return _outcome(day, trips, driven(minutes)) == as_planned

    if _outcome(day, trips, wanted := driven(start)) == as_planned:
        return wanted
    earlier = range(0, int(start), EARLIER_BY_MIN)[::-1]
    found = bisect_left(earlier, True, key=does_no_harm)
    return driven(earlier[found]) if found < len(earlier) else planned


def with_start(day: Day, plan: Plan, report: Report, start: float) -> Report:
    """Return the report with the times that the papers print."""
    driven_by: dict[tuple[str, int], list[int]] = defaultdict(list)
    for index, (trip, score) in enumerate(zip(plan.trips, report.scores, strict=True)):
        if trip.stops and lacks_shift(day, day.vehicle[trip.vehicle]):
            driven_by[trip.vehicle, score.unit].append(index)
    scored = list(report.scores)
    for indices in driven_by.values():
        later = _from(start, day, [plan.trips[n] for n in indices], [scored[n] for n in indices])
        for index, score in zip(indices, later, strict=True):
            scored[index] = score
    return replace(report, scores=tuple(scored))


def early_starts(day: Day, plan: Plan, report: Report, start: float) -> dict[int, str]:
    """A warning for each trip that had to leave before `start`, in a report from `with_start`."""
    return {
        index: f"Trip {index + 1} leaves at {clock(score.departure)}, before {clock(start)}, "
        "to keep its customers' windows."
        for index, (trip, score) in enumerate(zip(plan.trips, report.scores, strict=True))
        if trip.stops and lacks_shift(day, day.vehicle[trip.vehicle]) and score.departure < start
    }


def start_notice(day: Day, plan: Plan, start: float) -> str:
    """Says why the papers' times differ from the plan's. Empty where they do not."""
    if not (
        start and any(t.stops and lacks_shift(day, day.vehicle[t.vehicle]) for t in plan.trips)
    ):
        return ""
    return (
        f"No shift was given, so the papers start the day at {clock(start)}. The plan itself "
        "counts from 00:00, so its times and hours can differ."
    )

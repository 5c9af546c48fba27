"""Plans a day. Nothing leaves here that the rules have not passed."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal

from engine.compiling import compile_kernels, is_compiled
from engine.errors import InputError
from engine.model import Day, Objective, Plan, Settings
from engine.routing.scope import assemble, is_kept, scope_of
from engine.rules import Report, check

METHODS = ("default",)
COMPILING_NOTICE = "Compiling the solver. That happens once, and takes about half a minute."


@dataclass(frozen=True)
class Result:
    plan: Plan
    report: Report
    alternatives: tuple["Result", ...] = ()
    """For the `tradeoff` objective: the rest of the Pareto set."""


@dataclass(frozen=True)
class Progress:
    stage: Literal["compiling", "searching"]
    seconds: float
    """Since the stage began."""
    share: float = 0.0
    improved: Result | None = None


def objective_for(day: Day, settings: Settings) -> Objective:
    """Also refuses settings that this day cannot be solved with."""
    if settings.method not in METHODS:
        raise InputError(f"there is no method {settings.method!r}; use {', '.join(METHODS)}")
    if settings.objective == "cost" and not day.has_costs:
        raise InputError(
            "the cost objective needs fixed_cost, cost_per_km or cost_per_hour in the fleet"
        )
    return settings.objective or ("cost" if day.has_costs else "distance")


def figure(report: Report, objective: Objective) -> float:
    """The number that an objective brings down, once the trips are as few as it wants."""
    if objective in ("time", "tradeoff"):
        return report.minutes
    return report.cost if objective == "cost" else report.distance


def _rank(report: Report, objective: Objective) -> tuple[float, ...]:
    carried = sum(score.volume for score in report.scores)
    return -carried, report.trips if objective == "trips" else 0, figure(report, objective)


def _checked(day: Day, plan: Plan, start: Plan) -> Result:
    report = check(day, plan)
    # Kept trips come first, and what is wrong with them is the dispatcher's choice.
    kept = sum(map(is_kept, start.trips))
    for finding in report.violations:
        if not kept or (finding.trip is not None and finding.trip >= kept):
            raise RuntimeError(f"the solver made a plan that breaks a rule: {finding}")
    return Result(plan, report)


def solve(
    day: Day,
    settings: Settings | None = None,
    *,
    start: Plan | None = None,
    on_progress: Callable[[Progress], None] = lambda _: None,
    stop: threading.Event | None = None,
) -> Result:
    """Route and load a day under its rules.

    The search begins from `start`, if given. Its locked trips, and those with pinned boxes, are
    kept as they are, and pinned stops stay on their trips. Setting `stop` ends the search with
    its best plan. `on_progress` is called in the caller's thread.
    """
    settings, start, stop = settings or Settings(), start or Plan(), stop or threading.Event()
    objective, began = objective_for(day, settings), time.monotonic()
    if not is_compiled():
        compiled = compile_kernels(
            stop, lambda: on_progress(Progress("compiling", time.monotonic() - began))
        )
        if not compiled:
            return _checked(day, assemble(scope_of(day, start), [], (), cut_short=True), start)
        began = time.monotonic()

    from engine.routing.solver import search

    given = Result(start, check(day, start)) if start.trips else None

    latest: tuple[tuple[Plan, ...], Result] | None = None

    def result_of(plans: tuple[Plan, ...]) -> Result:
        nonlocal latest
        if latest and latest[0] is plans:
            return latest[1]
        best, *others = (_checked(day, plan, start) for plan in plans)
        if given and not given.report.violations:
            best = min(best, given, key=lambda result: _rank(result.report, objective))
        latest = plans, replace(best, alternatives=tuple(others))
        return latest[1]

    def listen(share: float, plans: tuple[Plan, ...] | None) -> None:
        improved = result_of(plans) if plans else None
        on_progress(Progress("searching", time.monotonic() - began, share, improved))

    return result_of(search(day, start, settings, objective, stop, listen, began))

"""How much of a solve is spent, by the clock or by counting iterations."""

import math
import os
import time
from collections.abc import Callable
from dataclasses import dataclass, replace

from engine.model import Day, Plan, Settings

USUAL_SECONDS = 60.0
POLL_SECONDS = 0.04
GRACE_SECONDS = 1.0
"""Packing the orders alone may take this much longer than the time given."""
CLOSING_SECONDS_A_BOX = 30e-6
"""Of building a plan and checking it, which cannot be cut short."""
LEAST_SEARCH_SHARE = 0.25
REPORTING_SHARE = 0.05
"""The most of one core that building and checking plans for show may take."""

Listener = Callable[[float, tuple[Plan, ...] | None], None]
"""Hears the share of the budget that is spent, and the plans when they are new."""


@dataclass(frozen=True)
class Budget:
    """The seconds and the iterations that a solve may take. Either may be infinite."""

    seconds: float
    iterations: float
    """For each worker."""
    began: float

    @classmethod
    def of(cls, settings: Settings, began: float) -> "Budget":
        if settings.iterations is None:
            return cls(
                USUAL_SECONDS if settings.seconds is None else settings.seconds, math.inf, began
            )
        return cls(
            math.inf if settings.seconds is None else settings.seconds, settings.iterations, began
        )

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self.began

    @property
    def paced_seconds(self) -> float:
        """The seconds to pace a search by: infinite with an iteration limit, so that it repeats."""
        return self.seconds if self.iterations == math.inf else math.inf

    def has_time_to_show(self, day: Day) -> bool:
        """Whether a plan that is built and checked now would be ready before the time is up."""
        seconds = closing_seconds(day)
        # Beside the search's threads that takes up to twice as long.
        return seconds < GRACE_SECONDS / 2 or self.elapsed + 2 * seconds < self.seconds

    def spent(self, iterations: int) -> float:
        """The share of the budget that is spent, from 0 to 1."""
        if not self.seconds or not self.iterations:
            return 1.0
        return min(1.0, max(self.elapsed / self.paced_seconds, iterations / self.iterations))

    def iteration_at(self, share: float) -> int:
        """The iteration by which so much of the budget is spent."""
        if self.iterations == math.inf:
            return 2**62
        iteration = math.ceil(share * self.iterations)
        # The product may round down, and a search that waited for the share would never end.
        return iteration + (self.spent(iteration) < min(share, 1))


def closing_seconds(day: Day) -> float:
    return CLOSING_SECONDS_A_BOX * day.box_count


def less_closing(day: Day, settings: Settings) -> Settings:
    """The settings less the time that the last plan takes to build and check."""
    if (seconds := Budget.of(settings, 0.0).seconds) == math.inf:
        return settings
    searching = max(seconds - closing_seconds(day), LEAST_SEARCH_SHARE * seconds)
    return replace(settings, seconds=searching)


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1

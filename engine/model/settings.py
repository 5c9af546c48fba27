"""What a solve aims for, and how long it may take."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, get_args

from engine.model.validation import require, require_not_negative

Objective = Literal["distance", "trips", "cost", "time", "tradeoff"]


@dataclass(frozen=True, slots=True, kw_only=True)
class Settings:
    seconds: float | None = None
    """None: no clock where `iterations` is given, else a minute."""
    iterations: int | None = None
    seed: int = 0
    workers: int | None = None
    """None: one for each core."""
    objective: Objective | None = None
    """None: cost where the fleet has costs, else distance."""
    method: str = "default"
    parameters: Mapping[str, float | str] = field(default_factory=dict, hash=False)
    """For a published method, those that are to differ from its defaults."""

    def __post_init__(self) -> None:
        require_not_negative(seconds=self.seconds, iterations=self.iterations)
        require(self.workers is None or self.workers >= 1, "workers must be at least 1")
        require(
            self.objective is None or self.objective in get_args(Objective),
            f"objective must be one of {', '.join(get_args(Objective))}, not {self.objective!r}",
        )

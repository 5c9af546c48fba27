"""What a file may leave open, and the answers that settle it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, get_args

from engine.model.validation import require

LengthUnit = Literal["mm", "cm", "m", "in", "ft"]
WeightUnit = Literal["g", "kg", "t", "lb"]
Decimals = Literal["point", "comma"]
WeightsPer = Literal["piece", "line"]
TimeStyle = Literal["minutes", "hours", "hhmm", "days"]

CHOICES: dict[str, tuple[str, ...]] = {
    "length_unit": get_args(LengthUnit),
    "weight_unit": get_args(WeightUnit),
    "decimal": get_args(Decimals),
    "weights_per": get_args(WeightsPer),
    "times": get_args(TimeStyle),
}


@dataclass(frozen=True, kw_only=True)
class Hints:
    """Answers for a table. Each counts only where the table itself does not say."""

    length_unit: LengthUnit | None = None
    weight_unit: WeightUnit | None = None
    decimal: Decimals | None = None
    weights_per: WeightsPer | None = None
    times: TimeStyle | None = None
    """What a bare number means as a time of day."""
    encoding: str | None = None
    sheet: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    """From a heading as typed to the column that it stands for; to "" if it is not to be used."""

    def __post_init__(self) -> None:
        for name, choices in CHOICES.items():
            value = getattr(self, name)
            require(value in (None, *choices), f"{name} must be one of {', '.join(choices)}")


@dataclass(frozen=True)
class Question:
    hint: str
    cause: str
    choices: tuple[str, ...]
    assumed: str | None = None
    """A likely answer. With one, reading goes on and warns; without, it stops."""

    def advice(self, flag_prefix: str = "") -> str:
        flag = f"--{flag_prefix}{self.hint.replace('_', '-')}"
        if self.assumed:
            return f"{self.cause}. If that is wrong, give {flag}"
        return f"{self.cause}; give {flag} {'|'.join(self.choices)}"

"""Options that several commands share."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from engine.model import Day, Unloading

RULES = "Rules"

Fleet = Annotated[Path | None, typer.Option(help="The fleet table, for an orders file.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]
Support = Annotated[
    float | None,
    typer.Option(
        help="The least share of a base that is carried, from 0 to 1.", rich_help_panel=RULES
    ),
]
UnloadingRule = Annotated[
    Unloading | None,
    typer.Option(
        help="Forbid blocked boxes, charge for them, or ignore them.", rich_help_panel=RULES
    ),
]
NoFragility = Annotated[
    bool,
    typer.Option(
        "--no-fragility", help="Anything may rest on a fragile box.", rich_help_panel=RULES
    ),
]
NoStacking = Annotated[
    bool,
    typer.Option("--no-stacking", help="Every box stands on the floor.", rich_help_panel=RULES),
]
Split = Annotated[
    bool,
    typer.Option("--split", help="Several trips may serve one customer.", rich_help_panel=RULES),
]
UnlimitedFleet = Annotated[
    bool,
    typer.Option(
        "--unlimited-fleet", help="Use any number of each vehicle.", rich_help_panel=RULES
    ),
]


def under_flags(
    day: Day,
    support: float | None,
    unloading: Unloading | None,
    no_fragility: bool,
    no_stacking: bool,
    split: bool,
    unlimited_fleet: bool,
) -> Day:
    """The day with its own rules, but for those that a flag overrides."""
    own = day.rules
    rules = replace(
        own,
        support=own.support if support is None else support,
        unloading=unloading or own.unloading,
        fragility=own.fragility and not no_fragility,
        stacking=own.stacking and not no_stacking,
        split=own.split or split,
        unlimited_fleet=own.unlimited_fleet or unlimited_fleet,
    )
    return replace(day, rules=rules)

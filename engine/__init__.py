"""Stowroute's public API. Everything below this module may change between releases."""

from engine.errors import InputError
from engine.formats.opening import load, read_day
from engine.formats.saving import save
from engine.model import (
    Box,
    Customer,
    Day,
    Item,
    LeftOut,
    Placement,
    Plan,
    Position,
    Project,
    Rules,
    Settings,
    Size,
    Trip,
    Vehicle,
)
from engine.rules import Finding, Report, check
from engine.solving import Progress, Result, solve

__all__ = [
    "Box",
    "Customer",
    "Day",
    "Finding",
    "InputError",
    "Item",
    "LeftOut",
    "Placement",
    "Plan",
    "Position",
    "Progress",
    "Project",
    "Report",
    "Result",
    "Rules",
    "Settings",
    "Size",
    "Trip",
    "Vehicle",
    "check",
    "load",
    "read_day",
    "save",
    "solve",
]

"""Times of day and durations, as people write them."""

import re
from collections.abc import Collection
from decimal import Decimal

from engine.errors import InputError
from engine.formats.importing.hints import TimeStyle
from engine.formats.importing.numbers import normal
from engine.formats.importing.workbook import Cell

DATE = re.compile(r"(\d{4}[-/]\d\d?[-/]\d\d?|\d\d?[./]\d\d?[./]\d{2,4})[ T,]+(?=\d)", re.ASCII)
CLOCK = re.compile(
    r"(\d{1,3})(?:[:h.]([0-5]\d)(?::([0-5]\d)(?:\.\d+)?)?)?\s*(a\.?m\.?|p\.?m\.?|h|uhr)?", re.ASCII
)
BARE = re.compile(r"\d{1,6}(?:[.,]\d{1,20})?", re.ASCII)
RANGE = re.compile(r"\s+(?:-|to|bis|à|a)\s+|(?<!\d{4})\s*[-–~至]\s*")


def bare_number(cell: Cell) -> Decimal | None:
    if not isinstance(cell, str):
        return Decimal(f"{cell:.15g}") if 0 <= cell < 1e6 else None
    return Decimal(cell.replace(",", ".")) if BARE.fullmatch(cell) else None


def date_in(cell: Cell) -> str | None:
    return match[1] if (match := DATE.match(str(cell))) else None


def clock_minutes(text: str) -> Decimal | None:
    """Of 15:56, 3:56pm, 3 pm or 15h56, with or without a date in front."""
    match = CLOCK.fullmatch(DATE.sub("", normal(text[:80])).lower())
    if not match:
        return None
    hours, minutes, seconds = (int(part or 0) for part in match.groups()[:3])
    if (half := (match[4] or " ")[0]) in "ap":
        if not 1 <= hours <= 12:
            return None
        hours = hours % 12 + 12 * (half == "p")
    return 60 * hours + minutes + Decimal(seconds) / 60


def style_of(cells: Collection[Cell], our_heading: bool) -> tuple[TimeStyle | None, bool]:
    """What the bare numbers among some times are, and whether that is sure."""
    numbers = [number for number in map(bare_number, cells) if number]
    if not numbers:
        return "minutes", True
    if max(numbers) <= 1 and min(numbers) < 1:
        return "days", True
    like_hhmm = all(100 <= n <= 2400 and n % 100 < 60 and n % 1 == 0 for n in numbers)
    if like_hhmm and any(re.fullmatch(r"0\d{3}", str(cell)) for cell in cells):
        return "hhmm", True
    if max(numbers) <= 24 or (like_hhmm and (max(numbers) > 1440 or not our_heading)):
        return ("minutes" if our_heading else None), False
    return "minutes", True


def minutes_of_day(cell: Cell, style: TimeStyle) -> Decimal:
    if (number := bare_number(cell)) is None:
        if (minutes := clock_minutes(str(cell))) is None:
            raise InputError(f"{str(cell)[:40]!r} is not a time; write it as 08:30")
        return minutes
    if style != "hhmm":
        scale = {"minutes": 1, "hours": 60, "days": 1440}[style]
        return Decimal(round(number * scale * 60)) / 60 if scale > 1 else number
    hours, minutes = divmod(number * 100 if number <= 24 else number, 100)
    if minutes >= 60:
        raise InputError(f"{cell} is not a time of hours and minutes")
    return 60 * hours + minutes

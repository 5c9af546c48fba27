"""Finds a sheet's row of headings, and what each heading stands for."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Literal, NamedTuple

from engine.errors import InputError
from engine.formats.importing import vocabulary
from engine.formats.importing.measures import UNITS, is_unit
from engine.formats.importing.sheets import Sheet, text_of

Subject = Literal["orders", "fleet"]
COLUMNS = {"orders": vocabulary.ORDERS, "fleet": vocabulary.FLEET}
MOST_TITLE_ROWS = 40
MEASURE_OF = {"size": "length"}
OWN_UNIT = re.compile(r"_(mm|kg|min|kmh)$")


def words_of(text: str) -> list[str]:
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", text[:200]).casefold()
    text = text.replace("km/h", "kmh").replace('"', " in ").replace("×", "x").replace("#", " no ")
    bare = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text))
    return re.findall(r"[a-z0-9]+|[^\W_a-z0-9]+", bare)


def folded(text: str) -> str:
    return "".join(words_of(text))


@cache
def folded_set(listed: str) -> frozenset[str]:
    return frozenset(map(folded, listed.split(",")))


@cache
def _known(subject: Subject) -> dict[str, dict[str, int]]:
    """For each heading, the columns that it may stand for, and its rank among their headings."""
    known: dict[str, dict[str, int]] = defaultdict(dict)
    for name, column in COLUMNS[subject].items():
        headings = [*filter(None, column.headings.split(","))]
        if (own := OWN_UNIT.sub("", name)) not in headings:
            headings.insert(0, own)
        for rank, heading in enumerate(headings):
            known[folded(heading)].setdefault(name, rank)
    return dict(known)


def _readings(heading: str) -> Iterator[str]:
    """The heading whole, then without its unit, then without what is in brackets."""
    plain = re.sub(r"[(\[].*?[)\]]", " ", unicodedata.normalize("NFKC", heading[:200]))
    for words in words_of(heading), words_of(plain):
        yield "".join(words)
        for index in reversed(range(1, len(words))):
            if is_unit(words[index]):
                start = index - (words[index - 1] in ("in", "en") and index > 1)
                yield "".join(words[:start] + words[index + 1 :])


@lru_cache(maxsize=4096)
def candidates(heading: str, subject: Subject) -> Mapping[str, int]:
    known = _known(subject)
    return next((known[reading] for reading in _readings(heading) if reading in known), {})


def unit_in(text: str, kind: str) -> str | None:
    units = UNITS.get(MEASURE_OF.get(kind, kind), {})
    # In "length in yards", the word is no inch.
    words = words_of(re.sub(r"(?i)\bin\s+(?=\w)", "", text))
    return next((word for word in reversed(words) if word in units), None)


class Source(NamedTuple):
    """Where in a sheet a column comes from."""

    place: int
    unit: str | None


@dataclass(frozen=True)
class Layout:
    header: int
    body: int
    """Indices into the sheet's rows."""
    headings: list[str]
    """As typed, but that each is made unique and none is empty."""
    sources: dict[str, Source]
    rivals: list[str]
    """Complaints about two headings that say the same."""


def _labels(row: Sequence[str]) -> list[str]:
    seen: Counter[str] = Counter()
    labels = []
    for place, text in enumerate(row, 1):
        seen[text] += 1
        labels.append(text if text and seen[text] == 1 else f"{text} #{place}".strip())
    return labels


def _score(row: Sequence[object], subject: Subject) -> int:
    texts = {cell for cell in row[:300] if isinstance(cell, str)}
    return sum(bool(candidates(text, subject)) for text in texts)


def is_header(row: Sequence[str], subject: Subject) -> bool:
    """For cells that may just as well be data."""
    return _score(row, subject) >= 2 and not any(cell[:1].isdigit() for cell in row)


def header_of(sheet: Sheet, subject: Subject) -> tuple[int, int]:
    """The row with the most known headings, and how many; failing that, the first full one."""
    top = sheet.rows[:MOST_TITLE_ROWS]
    scores = [_score(row, subject) for row in top]
    if max(scores) >= 2:
        return scores.index(max(scores)), max(scores)
    filled = [len(row) - row.count("") for row in top]
    return next(n for n, count in enumerate(filled) if count >= 0.7 * max(filled)), max(scores)


def _is_row_of_units(row: Sequence[object]) -> bool:
    words = [word for cell in row for word in words_of(str(cell))]
    return any(map(is_unit, words)) and not any(word[0].isdigit() for word in words)


def _match(
    typed: Sequence[str], subject: Subject, sources: dict[str, int], free: set[int]
) -> Iterator[tuple[int, int]]:
    """Give each column its best free heading. Yields the pairs of headings that tie."""
    ranks = [dict(candidates(heading, subject)) for heading in typed]
    has_latitude = any(name.endswith("latitude") for each in ranks for name in each)
    for heading, each in zip(typed, ranks, strict=True):
        if "length_mm" in each and folded(heading).startswith(vocabulary.LENGTH_OR_LONGITUDE):
            is_length = not has_latitude or unit_in(heading, "length")
            for name in [name for name in each if (name == "length_mm") != bool(is_length)]:
                del each[name]
    for name in COLUMNS[subject]:
        found = sorted((ranks[place][name], place) for place in free if name in ranks[place])
        if found and name not in sources:
            sources[name] = found[0][1]
            free.remove(found[0][1])
            if len(found) > 1 and folded(typed[found[0][1]]) == folded(typed[found[1][1]]):
                yield found[0][1], found[1][1]


def column_named(name: str, subject: Subject) -> str:
    """A column by its own name, with or without the unit."""
    for known in COLUMNS[subject]:
        if name in (known, OWN_UNIT.sub("", known)):
            return known
    return ""


def layout_of(sheet: Sheet, subject: Subject, told: Mapping[str, str]) -> Layout:
    header, _ = header_of(sheet, subject)
    typed = list(map(text_of, sheet.rows[header]))
    labels, below = _labels(typed), sheet.rows[header + 1 : header + 2]
    units = list(map(text_of, below[0])) if below and _is_row_of_units(below[0]) else []
    places: dict[str, int] = {}
    for place, label in enumerate(labels):
        if name := column_named(told.get(label, ""), subject):
            places[name] = place
        elif told.get(label):
            known = ", ".join(OWN_UNIT.sub("", name) for name in COLUMNS[subject])
            raise InputError(f"{sheet.source}: there is no column {told[label]!r}; use {known}")
    free = {place for place, label in enumerate(labels) if label not in told}
    rivals = [
        f"row {sheet.numbers[header]}: the column {typed[first]} is there twice; "
        f'remove one, or give --column "{labels[second]}="'
        for first, second in _match(typed, subject, places, free)
    ]
    sources = {}
    for name, place in places.items():
        kind = COLUMNS[subject][name].kind
        own = unit_in(typed[place], kind)
        sources[name] = Source(place, own or unit_in("".join(units[place : place + 1]), kind))
    return Layout(header, header + 1 + bool(units), labels, sources, rivals)

"""Makes a draft of a sheet: settles its styles and units, and rewrites every cell."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from engine.errors import InputError
from engine.formats.importing import numbers, times
from engine.formats.importing.draft import Draft, Fault
from engine.formats.importing.headings import COLUMNS, MEASURE_OF, Subject, layout_of
from engine.formats.importing.hints import CHOICES, Hints, Question, TimeStyle
from engine.formats.importing.rows import data_rows
from engine.formats.importing.sheets import Sheet, text_of
from engine.formats.importing.values import TARGETS, Converter, NoUnit, pieces_of
from engine.formats.importing.workbook import Cell

NUMERIC = {"length", "weight", "whole", "amount", "number", "duration", "speed", "size"}
DEGREES = {"latitude", "longitude", "position"}
UNIT_COLUMNS = {"length": "size_unit", "weight": "weight_unit"}
OUR_TIMES = "ready", "due", "shift_start", "shift_end"

Raw = Mapping[str, Sequence[Cell]]


def _kind(draft: Draft, name: str) -> str:
    return COLUMNS[draft.subject][name].kind


def _pieces(draft: Draft, raw: Raw, name: str) -> set[Cell]:
    kind, distinct = _kind(draft, name), set(raw[name]) - {""}
    return {p for cell in distinct for p in pieces_of(cell, kind)} if kind in TARGETS else distinct


def _marks(draft: Draft, raw: Raw, hints: Hints) -> dict[str, str | None]:
    """The decimal mark: the file's, or where its columns disagree, each column's own."""
    shown = {
        name: numbers.evidence(_pieces(draft, raw, name), _kind(draft, name) in DEGREES)
        for name in raw
        if _kind(draft, name) in NUMERIC | DEGREES
    }
    everywhere, marks = set().union(*shown.values()), {}
    for name, own in shown.items():
        found = everywhere if len(everywhere) == 1 else own
        # Between commas, a point that stands alone is a decimal one.
        only_points = not any("," in str(cell) for cell in set(raw[name]))
        if not everywhere and draft.sheet.separator == "," and only_points:
            found = {"."}
        told = numbers.MARKS.get(hints.decimal or "")
        marks[name] = told or (next(iter(found)) if len(found) == 1 else None)
    return marks


def _time_style(draft: Draft, raw: Raw, hints: Hints) -> TimeStyle:
    timed = [name for name in raw if _kind(draft, name) in ("time", "window")]
    cells = {piece for name in timed for piece in _pieces(draft, raw, name)}
    if len(dates := set(map(times.date_in, cells)) - {None}) > 1:
        draft.remarks.append(f"the times fall on {len(dates)} dates, which are all taken as one")
    headings = [draft.layout.headings[draft.layout.sources[name].place] for name in timed]
    style, sure = times.style_of(cells, all(text.lower() in OUR_TIMES for text in headings))
    if not sure and not hints.times:
        example = min(text_of(cell) for cell in cells if times.bare_number(cell))
        cause = f"a time such as {example} " + (
            f"is taken as {style} after midnight" if style else "can be read in several ways"
        )
        draft.ask(Question("times", cause, CHOICES["times"], style))
    return hints.times or style or "minutes"


def _unit(draft: Draft, name: str, hints: Hints) -> str | None:
    """From the heading, the hints, or the one unit that the other sides are given in."""
    sources, kind = draft.layout.sources, _kind(draft, name)
    told = {"length": hints.length_unit, "weight": hints.weight_unit}.get(
        MEASURE_OF.get(kind, kind)
    )
    sides = {sources[side].unit for side in TARGETS["size"] if side in sources} - {None}
    shared = sides.pop() if name in TARGETS["size"] and len(sides) == 1 else None
    return sources[name].unit or told or shared


def _with_row_units(draft: Draft, raw: Raw, name: str) -> Sequence[Cell]:
    """Where a column of its own names each row's unit, write that into the cells."""
    kind = _kind(draft, name)
    units = raw.get(UNIT_COLUMNS.get(MEASURE_OF.get(kind, kind), ""))
    if units is None or draft.layout.sources[name].unit:
        return raw[name]
    return [
        # The exponent keeps a workbook's number from being read as one with a thousands mark.
        f"{cell if isinstance(cell, str) else f'{cell:.14e}'} {unit}"
        if unit and cell != "" and text_of(cell)[-1].isdigit()
        else cell
        for cell, unit in zip(raw[name], units, strict=True)
    ]


def _convert(draft: Draft, name: str, cells: Sequence[Cell], convert: Converter) -> None:
    targets, place = TARGETS.get(name, (name,)), draft.layout.sources[name].place
    heading, blank = draft.layout.headings[place], ("",) * len(targets)
    distinct, causes = dict.fromkeys(cells), {}
    # Where boxes are only ticked, one with no tick says no.
    ticked = convert.kind == "flag" and {str(cell).lower() for cell in distinct} == {"x", ""}
    clean: dict[Cell, tuple[str, ...]] = {"": ("no",) if ticked else blank}
    for cell in [cell for cell in distinct if cell != ""]:
        try:
            clean[cell] = convert(cell)
        except numbers.Unsettled as error:
            cause = f"in column {heading}, {error}, and no other number shows the decimal mark"
            draft.ask(Question("decimal", cause, CHOICES["decimal"]))
        except NoUnit as error:
            hint = f"{error}_unit"
            draft.ask(Question(hint, f"the column {heading} has no unit", CHOICES[hint]))
        except InputError as error:
            causes[cell] = str(error)
    for number, cell in zip(draft.numbers, cells, strict=True) if causes else ():
        if cell in causes:
            draft.faults[number, place] = Fault(number, place, causes[cell])
    for index, target in enumerate(targets):
        found = [clean.get(cell, blank)[index] for cell in cells]
        earlier = draft.columns.get(target)
        draft.columns[target] = (
            [a or b for a, b in zip(earlier, found, strict=True)] if earlier else found
        )
        draft.origins.setdefault(target, place)


def draft_of(sheet: Sheet, subject: Subject, hints: Hints) -> Draft:
    layout = layout_of(sheet, subject, hints.columns)
    draft = Draft(sheet, subject, layout, complaints=list(layout.rivals))
    if sheet.question:
        draft.ask(sheet.question)
    rows = data_rows(draft)
    raw = {
        name: [row[layout.sources[name].place] for row in rows]
        for name in COLUMNS[subject]
        if name in layout.sources
    }
    marks = _marks(draft, raw, hints)
    usual = Converter("text", None, None, _time_style(draft, raw, hints))
    for name in [name for name in raw if name not in UNIT_COLUMNS.values()]:
        heading = layout.headings[layout.sources[name].place]
        convert = replace(
            usual,
            kind=_kind(draft, name),
            unit=_unit(draft, name, hints),
            mark=marks.get(name),
            own_words=frozenset({heading.lower()}),
        )
        _convert(draft, name, _with_row_units(draft, raw, name), convert)
    used = {source.place for source in layout.sources.values()}
    draft.remarks += [
        f"the column {heading} is not used"
        for place, heading in enumerate(layout.headings)
        if place not in used and heading not in hints.columns and any(r[place] != "" for r in rows)
    ]
    return draft

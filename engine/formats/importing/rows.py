"""Tells a sheet's data from its totals, repeated headings and footnotes."""

from contextlib import suppress
from decimal import Decimal

from engine.errors import InputError
from engine.formats.importing import numbers, vocabulary
from engine.formats.importing.draft import Draft, some_rows
from engine.formats.importing.headings import COLUMNS, folded, folded_set
from engine.formats.importing.workbook import Cell

NAMING = "customer", "name", "item", "vehicle", "address"
COUNTING = "quantity", "count"


def _count(cell: Cell) -> Decimal:
    with suppress(InputError):
        return numbers.value_of(cell, "," if "." in str(cell) else ".")[0]
    return Decimal(0)


def _total_rows(draft: Draft, rows: list[list[Cell]]) -> dict[int, bool]:
    """The indices of the rows that are totals, and whether each adds up."""
    sources, words = draft.layout.sources, folded_set(vocabulary.TOTALS)
    naming = [sources[name].place for name in NAMING if name in sources]
    counted = next((sources[name].place for name in COUNTING if name in sources), None)
    sized = [s.place for name, s in sources.items() if name in ("size", "length_mm", "height_mm")]
    first = min((source.place for source in sources.values()), default=0)
    labelled = {0, first, *naming}
    labels = {
        cell
        for place in labelled
        for cell in {row[place] for row in rows}
        if isinstance(cell, str) and not cell[-1:].isdigit() and folded(cell) in words
    }
    suspects = [n for n, row in enumerate(rows) if labels and not labels.isdisjoint(row)]
    found: dict[int, bool] = {}
    since = 0
    for index in dict.fromkeys([*suspects, len(rows) - 1]):
        row = rows[index]
        if any(row[place] != "" and row[place] not in labels for place in naming):
            continue
        adds_up = False
        if counted is not None and index > 1 and (total := _count(row[counted])):
            spans = range(since, index), range(index if index == len(rows) - 1 else 0)
            sums = (sum(_count(rows[n][counted]) for n in span if n not in found) for span in spans)
            adds_up = total in sums
        no_size = bool(sized) and any(row[place] == "" for place in sized)
        # Total is also a company, so its name alone is not enough where the row could be an order.
        is_labelled = not labels.isdisjoint(row)
        lone = draft.subject == "fleet" or ("customer" in sources and "item" in sources)
        if (is_labelled and (adds_up or no_size or lone)) or (adds_up and no_size):
            found[index], since = adds_up, index + 1
    return found


def data_rows(draft: Draft) -> list[list[Cell]]:
    """As wide as the headings. Their numbers go into the draft."""
    sheet, layout = draft.sheet, draft.layout
    width, header = len(layout.headings), sheet.rows[layout.header]
    numbered = []
    for number, row in zip(sheet.numbers[layout.body :], sheet.rows[layout.body :], strict=True):
        if len(row) > width and any(row[width:]):
            cause = f"{len(row)} cells, but only {width} headings in row "
            draft.blame(number, None, f"{cause}{sheet.numbers[layout.header]}")
        elif row != header:
            numbered.append((number, row if len(row) >= width else row + [""] * (width - len(row))))

    kinds = {s.place: COLUMNS[draft.subject][name].kind for name, s in layout.sources.items()}
    skipped = []
    while len(numbered) > 1 and len(kinds) > 3:
        filled = [(place, cell) for place, cell in enumerate(numbered[-1][1]) if cell != ""]
        if len(filled) > 1 or " " not in str(filled[0][1]):
            break
        skipped.append(numbered.pop()[0])
    if skipped:
        draft.remarks.append(f"the note in {some_rows(skipped)} is not read as data")
    totals = _total_rows(draft, [row for _, row in numbered]) if numbered else {}
    if doubtful := [numbered[index][0] for index, adds_up in totals.items() if not adds_up]:
        draft.remarks.append(f"the totals in {some_rows(doubtful)} are not read as data")
    kept = [pair for index, pair in enumerate(numbered) if index not in totals]
    draft.numbers = [number for number, _ in kept]
    return [row for _, row in kept]

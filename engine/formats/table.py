"""A table of text cells with named columns, and errors that say where."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from engine.errors import InputError
from engine.formats.cells import restored


class CellError(InputError):
    """Knows its row and column, so that an editor can mark the cell."""

    def __init__(self, row: "Row", column: str | None, cause: str) -> None:
        place = f"{row.source}, row {row.number}" + (f", column {column}" if column else "")
        super().__init__(f"{place}: {cause}")
        self.row, self.column, self.cause = row.number, column, cause


@dataclass(frozen=True)
class Row:
    source: str
    number: int
    cells: Mapping[str, str]

    def need(self, column: str, parse: Callable[[str], Any] = str) -> Any:
        text = self.cells.get(column, "")
        try:
            if not text:
                raise InputError("the cell is empty")
            return parse(text)
        except InputError as error:
            raise CellError(self, column, str(error)) from None

    def given(self, parsers: Mapping[str, Callable[[str], Any]]) -> dict[str, Any]:
        """The values of those optional columns that are filled in."""
        return {
            name: self.need(name, parse) for name, parse in parsers.items() if self.cells.get(name)
        }

    def build(self, kind: Callable[..., Any], **values: Any) -> Any:
        try:
            return kind(**values)
        except InputError as error:
            raise CellError(self, None, str(error)) from None


@dataclass(frozen=True)
class Table:
    source: str
    columns: tuple[str, ...]
    rows: tuple[Row, ...]

    def require(self, *columns: str) -> None:
        if missing := [column for column in columns if column not in self.columns]:
            what = "column {} is" if len(missing) == 1 else "columns {} are"
            raise InputError(
                f"{self.source}: the {what.format(', '.join(missing))} missing from its first row"
            )


def column_name(heading: str) -> str:
    return re.sub(r"[\s_-]+", "_", heading.strip().lower())


def table_of(source: str, lines: Iterable[tuple[int, Sequence[str]]]) -> Table:
    """From numbered lines of cells. The first that is not blank holds the headings."""
    filled = [(number, cells) for number, cells in lines if any(map(str.strip, cells))]
    if not filled:
        raise InputError(f"{source}: the table is empty")
    (first, headings), *body = filled
    columns = tuple(map(column_name, headings))
    for name in columns:
        if name and columns.count(name) > 1:
            raise InputError(f"{source}, row {first}: the column {name} is there twice")
    rows = []
    for number, cells in body:
        texts = [restored(unicodedata.normalize("NFC", cell.strip())) for cell in cells]
        row = Row(source, number, dict(zip(columns, texts, strict=False)))
        if any(texts[len(columns) :]):
            raise CellError(
                row, None, f"{len(cells)} cells, but only {len(columns)} headings in row {first}"
            )
        rows.append(row)
    return Table(source, tuple(name for name in columns if name), tuple(rows))


def read_csv(path: Path, text: str) -> Table:
    heading = text.lstrip().partition("\n")[0]
    reader = csv.reader(
        io.StringIO(text, newline=""),
        delimiter=max(",;\t", key=heading.count),
        strict=True,
        skipinitialspace=True,
    )
    try:
        return table_of(str(path), [(reader.line_num, cells) for cells in reader])
    except csv.Error as error:
        raise InputError(f"{path}, row {reader.line_num}: {error}") from None

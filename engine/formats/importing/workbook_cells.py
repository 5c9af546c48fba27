"""Run as a child process: writes a workbook's cells to a file. It imports nothing of ours."""

import datetime
import marshal
import re
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree

import python_calamine

EPOCH = datetime.datetime(1899, 12, 31)
ERROR_CELL = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>]* t="e"[^>]*>.*?<v>(.*?)</v>', re.DOTALL)


def _error_cells(source: str, name: str) -> Iterator[tuple[int, int, str]]:
    """Of an xlsx sheet. calamine gives #N/A and its like as blanks, which would pass unseen."""
    if not zipfile.is_zipfile(source):
        return
    with zipfile.ZipFile(source) as book:
        if "xl/workbook.xml" not in book.namelist():
            return
        sheets = ElementTree.fromstring(book.read("xl/workbook.xml")).iterfind(".//{*}sheet")
        keys = {
            v for s in sheets if s.get("name") == name for k, v in s.items() if k.endswith("}id")
        }
        links = ElementTree.fromstring(book.read("xl/_rels/workbook.xml.rels"))
        for part in (link.attrib["Target"] for link in links if link.get("Id") in keys):
            text = book.read(part[1:] if part.startswith("/") else f"xl/{part}")
            for letters, row, error in ERROR_CELL.findall(text) if b' t="e"' in text else ():
                place = sum(26**n * (code - ord("@")) for n, code in enumerate(letters[::-1]))
                yield int(row) - 1, place - 1, error.decode()


def _clock(seconds: float) -> str:
    minutes, rest = divmod(round(seconds), 60)
    return "{:02}:{:02}".format(*divmod(minutes, 60)) + (f":{rest:02}" if rest else "")


def _plain(value: object) -> str | float:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return float(value)
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(EPOCH, value) - EPOCH
    return _clock(value.total_seconds()) if isinstance(value, datetime.timedelta) else str(value)


def main(source: str, target: str, most_cells: str) -> None:
    """Writes a list of (name, rows), or else a complaint."""
    found: list[tuple[str, list[list[object]]]] = []
    complaint, cells = "", 0
    try:
        with open(source, "rb") as file:
            book = python_calamine.CalamineWorkbook.from_filelike(file)
        for about in book.sheets_metadata:
            is_table = about.typ == python_calamine.SheetTypeEnum.WorkSheet
            if not is_table or about.visible != python_calamine.SheetVisibleEnum.Visible:
                continue
            sheet = book.get_sheet_by_name(about.name)
            last_row, last_column = sheet.end or (0, 0)
            if (cells := cells + (last_row + 1) * (last_column + 1)) > int(most_cells):
                complaint = f"the workbook spans more than {int(most_cells):,} cells"
                break
            rows = sheet.to_python(skip_empty_area=False)
            for row, place, text in _error_cells(source, about.name):
                if row < len(rows) and place < len(rows[row]):
                    rows[row][place] = text
            found.append(
                (
                    about.name,
                    [[c if type(c) in (str, float) else _plain(c) for c in r] for r in rows],
                )
            )
    except python_calamine.PasswordError:
        complaint = "the workbook has a password; save it without one"
    except python_calamine.CalamineError as error:
        complaint = f"not a readable workbook: {error}"
    with open(target, "wb") as out:
        out.write(marshal.dumps(complaint or found))

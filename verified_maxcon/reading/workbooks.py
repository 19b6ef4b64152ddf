"""A sheet of an Excel or OpenDocument workbook, as CSV text that has a line for each row."""

import csv
import datetime
import io
import re
import zipfile
import zlib
from typing import TYPE_CHECKING

from ..errors import InputError, LimitError, MaxconError
from .archives import ZIP, open_zip
from .notation import has_doubtful
from .options import Options, quote
from .rows import SAMPLE, same_name

if TYPE_CHECKING:
    from python_calamine import CalamineSheet

MOST_CELLS = 3 * 10**7
_BYTES_PER_CELL = 32  # calamine holds the whole rectangle, with its empty cells

_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_WORKBOOK_MEMBERS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
# The tag <c r="AB12">, but not an empty <c r="AB12"/>. The groups are the column and the row.
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]{1,3})([0-9]{1,7})"[^>]*(?<!/)>')


def is_workbook(name: str, content: bytes) -> bool:
    if content.startswith(ZIP):
        return not _WORKBOOK_MEMBERS.isdisjoint(open_zip(name, content).namelist())
    return content.startswith(_OLD_EXCEL)


def sheet_as_text(name: str, content: bytes, options: Options) -> str:
    """Return the chosen sheet, or the only one that can be meant."""
    try:
        from python_calamine import CalamineError, CalamineWorkbook
    except ImportError:
        raise MaxconError(
            f'{name}: reading a workbook needs the excel extra, "verified-maxcon[excel]"; '
            "install it, or save the sheet as CSV"
        ) from None
    try:
        if content.startswith(ZIP):
            _check_extent(name, open_zip(name, content), options)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
        titles = _chosen_titles(name, workbook.sheet_names, options.sheet)
        sheets = [workbook.get_sheet_by_name(title) for title in titles]
        sheet = _only_sheet(name, sheets, options)
    except (CalamineError, zipfile.BadZipFile, zlib.error) as error:
        raise InputError(f"{name}: the workbook cannot be read: {error}") from None
    return _as_csv(sheet, options.decimal or ".")


def _check_extent(name: str, archive: zipfile.ZipFile, options: Options) -> None:
    """Refuse a sheet with a cell in a far corner, for which calamine would abort the process."""
    for member in archive.infolist():
        path = member.filename
        if not (path.startswith("xl/worksheets/") and path.endswith(".xml")):
            continue
        options.require_room(name, member.file_size)
        places = _FILLED_CELL.findall(archive.read(member))
        rows = max((int(row) for _, row in places), default=0)
        columns = max(map(_column_number, {letters for letters, _ in places}), default=0)
        if rows * columns > MOST_CELLS:
            raise LimitError(
                f"{name}: a sheet has {rows:,} rows and {columns:,} columns, which exceeds "
                f"the limit of {MOST_CELLS:,} cells; save the values as CSV"
            )
        options.require_room(name, rows * columns * _BYTES_PER_CELL)


def _column_number(letters: bytes) -> int:
    """Return 1 for column A, 27 for AA, and so on."""
    number = 0
    for letter in letters:
        number = 26 * number + letter - ord("A") + 1
    return number


def _chosen_titles(name: str, titles: list[str], wanted: str | None) -> list[str]:
    """Return the titles that match the wanted one, exactly if possible, or all if none is."""
    if wanted is None:
        return titles
    chosen = [title for title in titles if same_name(title, wanted)]
    if not chosen:
        listing = ", ".join(map(quote, titles))
        raise InputError(f"{name}: there is no sheet {wanted!r}; the sheets are {listing}")
    return [wanted] if wanted in chosen else chosen


def _only_sheet(name: str, sheets: list["CalamineSheet"], options: Options) -> "CalamineSheet":
    """Return the only sheet that holds anything, or else the only one with the named column."""
    filled = [sheet for sheet in sheets if sheet.height]
    if not filled:
        raise InputError(f"{name}: there are no values")
    if len(filled) == 1:
        return filled[0]
    with_column = [sheet for sheet in filled if _has_name(sheet, options)]
    if len(with_column) == 1:
        return with_column[0]
    listing = ", ".join(quote(sheet.name) for sheet in filled)
    raise InputError(f"{name}: there are several sheets; choose one with --sheet: {listing}")


def _has_name(sheet: "CalamineSheet", options: Options) -> bool:
    for row in sheet.to_python(nrows=SAMPLE):
        if any(same_name(str(cell), options.column) for cell in row):
            return True
    return False


def _as_csv(sheet: "CalamineSheet", decimal: str) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    among_values = False
    for row in sheet.to_python(skip_empty_area=False):
        cells = [_as_text(cell, decimal) for cell in row]
        # Among the values of a single column, a blank row is an empty cell.
        writer.writerow(cells if any(cells) or among_values else [])
        among_values = among_values or any(isinstance(cell, int | float) for cell in row)
    return text.getvalue()


def _as_text(cell: object, decimal: str) -> str:
    """Write a cell on one line, in a spelling that the reader of tables takes in one way only."""
    if isinstance(cell, float):
        # Python's repr is the shortest decimal that gives the double. A fourth decimal place
        # keeps 1.234 from looking like 1234.
        text = repr(cell).removesuffix(".0")
        if has_doubtful(text):
            text += "0"
        return text.replace(".", decimal)
    if isinstance(cell, datetime.timedelta):
        return str(cell).replace("days,", "days").replace("day,", "day")
    return " ".join(str(cell).split())

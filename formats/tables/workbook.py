"""Reads the cells of an .xlsx workbook as the text that they show, through openpyxl."""

import io
import re
import warnings
import zipfile
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import NamedTuple

from openpyxl.cell.cell import Cell, MergedCell
from openpyxl.reader.excel import ExcelReader
from openpyxl.utils.cell import column_index_from_string
from openpyxl.utils.datetime import MAC_EPOCH
from openpyxl.worksheet.worksheet import Worksheet

from qsopad.formats.io.archives import UNPACKING_ERRORS, check_unpacked_size, open_zip
from qsopad.formats.io.limits import FILE_BYTES, WORKBOOK_CELLS
from qsopad.formats.io.progress import Tick, idle
from qsopad.formats.qso.problem import InputError, Problem
from qsopad.formats.qso.record import DAY, HOUR, MINUTE
from qsopad.formats.tables.sheet import Sheet, SheetRow

_ROWS_BETWEEN_TICKS = 1000
_LAST_DAY_OF_A_BARE_TIME = date(1904, 1, 2)
"""A spreadsheet keeps a time without a date as one on the first day of its calendar, in 1899, 1900 or 1904."""
_TYPED_AS_DIGITS = range(3, 2400)
"""Whoever types 935 into a cell for times gets midnight, 935 days on."""
_MERGED_CELL = re.compile(rb"""mergeCell\s+ref=["']([A-Z]{1,3})([0-9]{1,7}):[A-Z]{1,3}([0-9]{1,7})["']""")
_NO_PART_OF_THE_VALUE = re.compile(r"""\[(?![hms]+\])[^]]*+\]|"(?P<sign>[:.])"|"[^"]*+"|[_*].|[\\ ]|;.*""")
"""In a number format: colours, locales, words, padding and the forms for negative numbers."""
_ZEROS = re.compile(r"#*(?P<whole>0{1,9})(?:\.(?P<decimals>0{1,9}))?")
_CLOCK_OF_ZEROS = re.compile(r"[#0]?0(?::00){1,2}")
_FORMULA_WITHOUT_A_RESULT = re.compile(rb"</f>(?:<v ?/>|<v></v>)?</c>")
_EMPTY_TEXT_RESULT = re.compile(rb't="str"[^>]{0,80}><f[^>]{0,200}>[^<]*+</f>(?:<v ?/>|<v></v>)</c>')


class _Cell(NamedTuple):
    value: object
    number_format: str


class _DamagedError(Exception):
    """openpyxl could not go on."""


def read_sheets(content: bytes, tick: Tick = idle) -> list[Sheet]:
    """Read every sheet that is not hidden. Raises InputError."""
    with open_zip(content) as archive:
        check_unpacked_size(sum(member.file_size for member in archive.infolist()))
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")  # They are about styles and other things that are not read.
                sheets = _read_workbook(content, archive, _Budget(tick))
            if sheets and _lacks_results(archive):
                message = (
                    "some formulas were saved without their results, so they are read as empty: "
                    "open the file in a spreadsheet program, and save it again"
                )
                sheets[0].problems.append(Problem("unread-text", message, line=1))
        except _DamagedError as error:
            raise InputError(
                f"this workbook is damaged ({error}): open it in a spreadsheet program, and save it again"
            ) from None
    return sheets


class _Budget:
    """Bounds the work for a small file that claims a vast sheet, or that repeats a long text in every cell."""

    def __init__(self, tick: Tick) -> None:
        self.tick = tick
        self._cells = 0
        self._characters = 0

    def spend(self, cells: list[str]) -> None:
        self._cells += len(cells) + 1
        self._characters += sum(map(len, cells))
        if self._cells > WORKBOOK_CELLS:
            raise InputError(f"the workbook has more than the limit of {WORKBOOK_CELLS:,} cells")
        if self._characters > FILE_BYTES:
            raise InputError(f"the workbook's text is larger than the limit of {FILE_BYTES // 10**6} MB")


def _read_workbook(content: bytes, archive: zipfile.ZipFile, budget: _Budget) -> list[Sheet]:
    try:
        reader = ExcelReader(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
        reader.read()
        members = {sheet.name: relation.target for sheet, relation in reader.parser.find_sheets()}
    except MemoryError:
        raise
    except Exception as error:  # It raises whatever its parsers do.
        raise _DamagedError(type(error).__name__) from None
    epoch = reader.wb.epoch
    sheets = []
    for worksheet in reader.wb.worksheets:
        claimed_rows = worksheet.max_row or 0
        worksheet.reset_dimensions()  # Some programs give a size that is too small.
        if worksheet.sheet_state == "visible":
            rows = _read_rows(_cells_by_row(worksheet), claimed_rows, epoch, budget)
            merged = _merged_cells(_unpacked(archive, members[worksheet.title]), rows, budget)
            sheets.append(Sheet(rows, worksheet.title, merged=merged, counts_from_1904=epoch == MAC_EPOCH))
    return sheets


def _cells_by_row(worksheet: Worksheet) -> Iterator[list[_Cell | None]]:
    try:
        for cells in worksheet.iter_rows():
            yield [None if cell.value is None else _Cell(cell.value, _number_format(cell)) for cell in cells]
    except MemoryError:
        raise
    except Exception as error:
        raise _DamagedError(type(error).__name__) from None


def _number_format(cell: Cell | MergedCell) -> str:
    try:
        return _plain_format(cell.number_format or "")
    except IndexError:  # The cell names a style that the workbook lacks.
        return ""


@lru_cache(maxsize=256)
def _plain_format(number_format: str) -> str:
    return _NO_PART_OF_THE_VALUE.sub(r"\g<sign>", number_format.lower())


def _read_rows(
    by_row: Iterable[list[_Cell | None]], claimed_rows: int, epoch: datetime, budget: _Budget
) -> list[SheetRow]:
    rows = []
    for number, row in enumerate(by_row, 1):
        cells = [_as_text(cell, epoch) if cell else "" for cell in row]
        budget.spend(cells)
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append(SheetRow(number, cells))
        if number % _ROWS_BETWEEN_TICKS == 0:
            budget.tick(number, max(claimed_rows, number))
    return rows


def _merged_cells(xml: bytes, rows: list[SheetRow], budget: _Budget) -> dict[int, dict[int, str]]:
    """Find what merged cells show below their first rows. openpyxl tells that only of a sheet that it holds whole."""
    merged: dict[int, dict[int, str]] = {}
    lines = [row.line for row in rows]
    for letters, first_line, last_line in _MERGED_CELL.findall(xml):
        index = column_index_from_string(letters.decode()) - 1
        below = bisect_right(lines, int(first_line))
        text = rows[below - 1].cell(index) if below and lines[below - 1] == int(first_line) else ""
        covered = lines[below : bisect_right(lines, int(last_line))] if text else []
        for line in covered:
            budget.spend([text, *[""] * index])
            merged.setdefault(line, {})[index] = text
    return merged


def _as_text(cell: _Cell, epoch: datetime) -> str:
    """Write a cell's value in a form that can be read in only one way."""
    value, number_format = cell
    if isinstance(value, int | float) and not isinstance(value, bool):
        return _number_as_shown(value, number_format)
    if isinstance(value, time):
        value = datetime.combine(date.min, value) - datetime.min
    if isinstance(value, timedelta):
        return _time_as_shown(value, number_format)
    if isinstance(value, datetime) and value.year < date.max.year:
        return _moment_as_text(value, number_format, epoch)
    return str(value).replace("_x000D_", "").strip()


def _number_as_shown(number: float, number_format: str) -> str:
    """Write a number with the zeros that its format adds, as in 0935 and 14.00, but without rounding it."""
    text = f"{number:.15g}" if isinstance(number, float) else str(number)
    whole, _, decimals = text.partition(".")
    if not (whole + decimals).isdigit():
        return text
    if _CLOCK_OF_ZEROS.fullmatch(number_format) and not decimals:
        return ":".join(re.findall("..?", whole.zfill(2 + 2 * number_format.count(":"))))
    zeros = _ZEROS.fullmatch(number_format)
    if not zeros:
        return text
    decimals = decimals.ljust(len(zeros["decimals"] or ""), "0")
    return f"{whole.zfill(len(zeros['whole']))}.{decimals}".removesuffix(".")


def _time_as_shown(since_midnight: timedelta, number_format: str) -> str:
    """Write a time without a date. Its hours go on past 24, or below 0, where a formula has left the day."""
    total = round(since_midnight.total_seconds())
    if total % DAY == 0 and total // DAY in _TYPED_AS_DIGITS:
        return f"{total // DAY:04}"
    hours, rest = divmod(abs(total), HOUR)
    minutes, seconds = divmod(rest, MINUTE)
    if number_format == "mm:ss" and not hours:  # It shows as hours and minutes do.
        return f"{minutes:02}:{seconds:02}"
    sign = "-" if total < 0 else ""
    return f"{sign}{hours:02}:{minutes:02}:{seconds:02}".removesuffix(":00")


def _moment_as_text(moment: datetime, number_format: str, epoch: datetime) -> str:
    shows_a_date = "d" in number_format or "y" in number_format
    since_zero = moment - epoch
    if date(1899, 12, 31) <= moment.date() < date(1900, 3, 1):  # Spreadsheets count a 29 February 1900.
        since_zero -= timedelta(days=1)
    if not shows_a_date and since_zero.days < _TYPED_AS_DIGITS.stop and moment.date() != MAC_EPOCH.date():
        return _time_as_shown(since_zero, number_format)
    rounded = moment + timedelta(milliseconds=500)
    clock = f"{rounded:%H:%M:%S}".removesuffix(":00")
    return clock if rounded.date() <= _LAST_DAY_OF_A_BARE_TIME else f"{rounded.date()} {clock}"


def _unpacked(archive: zipfile.ZipFile, name: str, most_bytes: int = -1) -> bytes:
    try:
        with archive.open(name) as stream:
            return stream.read(most_bytes)
    except UNPACKING_ERRORS as error:
        raise _DamagedError(type(error).__name__) from None


def _lacks_results(archive: zipfile.ZipFile) -> bool:
    """Say whether a formula has never been calculated, as in a workbook that a script has written."""
    for name in archive.namelist():
        if name.startswith("xl/worksheets/") and name.endswith(".xml"):
            xml = _unpacked(archive, name, most_bytes=1 << 20)
            if len(_FORMULA_WITHOUT_A_RESULT.findall(xml)) > len(_EMPTY_TEXT_RESULT.findall(xml)):
                return True
    return False

"""Reads the cells of an .xlsx workbook as text, through openpyxl."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable
from datetime import date, datetime, time, timedelta

import openpyxl

from qsopad.formats.io.archives import UNPACKING_ERRORS, check_unpacked_size, open_zip
from qsopad.formats.io.limits import FILE_BYTES, WORKBOOK_CELLS
from qsopad.formats.io.progress import Tick, idle
from qsopad.formats.qso.problem import InputError, Problem
from qsopad.formats.tables.sheet import Row, Sheet

_ROWS_BETWEEN_TICKS = 1000
_LAST_DAY_OF_A_BARE_TIME = date(1904, 1, 2)
"""A spreadsheet keeps a time without a date as one on the first day of its calendar, in 1899, 1900 or 1904."""
_FORMULA_WITHOUT_A_RESULT = re.compile(rb"</f>(?:<v ?/>|<v></v>)?</c>")
_EMPTY_TEXT_RESULT = re.compile(rb't="str"[^>]{0,80}><f[^>]{0,200}>[^<]*+</f>(?:<v ?/>|<v></v>)</c>')


class _DamagedError(Exception):
    """openpyxl could not go on."""


def read_sheets(content: bytes, tick: Tick = idle) -> list[Sheet]:
    """Read every sheet that is not hidden. Raises InputError."""
    with open_zip(content) as archive:
        check_unpacked_size(sum(member.file_size for member in archive.infolist()))
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")  # They are about styles and other things that are not read.
                sheets = _read_workbook(content, _Budget(tick))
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


def _read_workbook(content: bytes, budget: _Budget) -> list[Sheet]:
    try:
        workbook = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
    except MemoryError:
        raise
    except Exception as error:  # It raises whatever its parsers do.
        raise _DamagedError(type(error).__name__) from None
    sheets = []
    for worksheet in workbook.worksheets:
        claimed_rows = worksheet.max_row or 0
        worksheet.reset_dimensions()  # Some programs give a size that is too small.
        if worksheet.sheet_state == "visible":
            rows = _read_rows(_guarded(worksheet.iter_rows(values_only=True)), claimed_rows, budget)
            sheets.append(Sheet(rows, worksheet.title))
    return sheets


def _guarded(rows: Iterable[tuple[object, ...]]) -> Iterable[tuple[object, ...]]:
    try:
        yield from rows
    except MemoryError:
        raise
    except Exception as error:
        raise _DamagedError(type(error).__name__) from None


def _read_rows(values_by_row: Iterable[tuple[object, ...]], claimed_rows: int, budget: _Budget) -> list[Row]:
    rows = []
    for number, values in enumerate(values_by_row, 1):
        cells = ["" if value is None else _as_text(value) for value in values]
        budget.spend(cells)
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append(Row(number, cells))
        if number % _ROWS_BETWEEN_TICKS == 0:
            budget.tick(number, max(claimed_rows, number))
    return rows


def _as_text(value: object) -> str:
    """Write a cell's value in a form that can be read in only one way."""
    if isinstance(value, float):
        return f"{value:.15g}"
    if isinstance(value, timedelta) and timedelta() <= value < timedelta(days=1):
        value = datetime.min + value
    if isinstance(value, time):
        value = datetime.combine(date.min, value)
    if isinstance(value, datetime) and value.year < date.max.year:
        rounded = value + timedelta(milliseconds=500)
        clock = f"{rounded:%H:%M:%S}".removesuffix(":00")
        return clock if rounded.date() <= _LAST_DAY_OF_A_BARE_TIME else f"{rounded.date()} {clock}"
    return str(value).replace("_x000D_", "").strip()


def _lacks_results(archive: zipfile.ZipFile) -> bool:
    """Say whether a formula has never been calculated, as in a workbook that a script has written."""
    for name in archive.namelist():
        if name.startswith("xl/worksheets/") and name.endswith(".xml"):
            try:
                with archive.open(name) as stream:
                    xml = stream.read(1 << 20)
            except UNPACKING_ERRORS as error:
                raise _DamagedError(type(error).__name__) from None
            if len(_FORMULA_WITHOUT_A_RESULT.findall(xml)) > len(_EMPTY_TEXT_RESULT.findall(xml)):
                return True
    return False

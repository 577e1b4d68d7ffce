"""What a cell looks like, for finding the separator, the headings, and the meaning of a column without one."""

import re

from qsopad.formats.io.text import plain_code, plain_signs
from qsopad.formats.qso import geo
from qsopad.formats.qso.modes import family
from qsopad.formats.tables.dates import read_date_cell
from qsopad.formats.tables.frequencies import read_frequency
from qsopad.formats.tables.sheet import SheetRow
from qsopad.formats.tables.times import read_time_cell

_CALL = re.compile(r"(?:[a-z\d]{1,4}/)?(?:\d?[a-z]{1,2}|[a-z]\d)\d[a-z\d]{0,5}[a-z](?:/[a-z\d]{1,4}){0,2}", re.I | re.A)
_REPORT = re.compile(r"[1-5][1-9][1-9]?|5nn|[+-][0-9]{1,2}", re.I)
_DITTO = re.compile(r"""[-–— ]*+(?:["“”„″〃]{1,2}|''|,,|’’|//|\|\|)[-–— ]*+|ditto|dito|dto\.?|do\.|idem|同上|↓""", re.I)
_LONGEST_VALUE = 50


def is_call_cell(cell: str) -> bool:
    """Say whether a cell has the usual shape of a call, and is no mode such as JT9A."""
    return len(cell) < _LONGEST_VALUE and bool(_CALL.fullmatch(plain_code(cell))) and not is_mode_cell(cell)


def is_grid_cell(cell: str) -> bool:
    return len(cell) >= len("FN31") and bool(geo.GRID.fullmatch(cell))


def is_date_cell(cell: str) -> bool:
    """Say whether a cell is a date. Five or six digits alone could be too many other things."""
    return not re.fullmatch(r"[0-9]{5,6}(?:[.,][0-9]+)?", cell) and read_date_cell(plain_signs(cell)) is not None


def is_time_cell(cell: str) -> bool:
    """Say whether a cell is a time. A negative one is rather a report or a time zone."""
    return len(cell) < _LONGEST_VALUE and not cell.startswith("-") and read_time_cell(plain_signs(cell)) is not None


def is_mode_cell(cell: str) -> bool:
    return len(cell) < _LONGEST_VALUE and bool(family(cell))


def is_report_cell(cell: str) -> bool:
    return bool(_REPORT.fullmatch(cell))


def is_band_cell(cell: str) -> bool:
    """Say whether a cell is a band or a frequency."""
    return len(cell) < _LONGEST_VALUE and "BAND" in read_frequency(plain_signs(cell))


def is_ditto(cell: str) -> bool:
    return bool(_DITTO.fullmatch(cell))


def is_value(cell: str) -> bool:
    """Say whether a cell is a call, a date, a time or a band: what a QSO's row has, and no heading does."""
    if not re.search(r"[\dØ]", cell):
        return False
    return is_call_cell(cell) or is_time_cell(cell) or is_band_cell(cell) or is_date_cell(cell)


def is_qso_row(row: SheetRow) -> bool:
    """Say whether a row has a call, and a time or a date with its time."""
    if not any(map(is_call_cell, row.cells)):
        return False
    return any(is_time_cell(cell) or (":" in cell and is_date_cell(cell)) for cell in row.cells)

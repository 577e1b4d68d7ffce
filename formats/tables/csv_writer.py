"""CSV for a spreadsheet: a header row, a byte-order mark so that Excel reads UTF-8, and no text that can run."""

import csv
import io
import re

from qsopad.formats.adif.tables import type_of
from qsopad.formats.io.output import UNNAMED, Output
from qsopad.formats.qso.record import Log, clock_seconds, dashed, day_number

_NUMBER = re.compile(r"[+-]?[0-9]+(\.[0-9]+)?")


def write(log: Log) -> Output:
    """Write a row for each QSO, and a column for each field that any has."""
    names = list(dict.fromkeys(name for qso in log.qsos for name in qso.fields)) or ["CALL"]
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(cell_for("", name) for name in names)
    for qso in log.qsos:
        writer.writerow([cell_for(name, qso.fields.get(name, "")) for name in names])
    return Output(log, files={UNNAMED: text.getvalue().encode("utf-8-sig")})


def cell_for(name: str, value: str) -> str:
    """Write one value. Dates and times get separators, since a spreadsheet would take 0035 for the number 35."""
    type_name = type_of(name)
    if type_name == "Date" and day_number(value):
        return dashed(value)
    if type_name == "Time" and clock_seconds(value) is not None:
        return ":".join(re.findall("..", value))
    return "'" + value if _needs_apostrophe(name, value) else value


def value_in(name: str, cell: str) -> str:
    """Undo `cell_for`."""
    if cell.startswith("'") and _needs_apostrophe(name, cell[1:]):
        return cell[1:]
    return re.sub("[-:]", "", cell) if type_of(name) in ("Date", "Time") else cell


def _needs_apostrophe(name: str, value: str) -> bool:
    """Say whether a value must be marked as text: a formula, or a malformed date or time that would be read anew.

    One that only has apostrophes before such a value gets another, so that it can be told from that one.
    """
    if type_of(name) in ("Date", "Time"):
        return bool(value)
    bare = value.lstrip("'")
    is_formula = bare.lstrip().startswith(("=", "+", "-", "@")) or bare.startswith(("\t", "\r"))
    return is_formula and not _NUMBER.fullmatch(bare)

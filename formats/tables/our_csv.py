"""The CSV that csv_writer.py writes. Every value in it is exact, so nothing is tidied and no blank is filled."""

import csv
import io

from qsopad.formats.adif.tables import FIELDS
from qsopad.formats.qso.record import Qso
from qsopad.formats.tables.csv_writer import cell_for, value_in
from qsopad.formats.tables.sheet import Sheet, SheetRow

_START = "\ufeff".encode()


def sheet_of(content: bytes) -> Sheet | None:
    """Split a file, if every cell is just as we would have written it."""
    if not content.startswith(_START) or not content.endswith(b"\r\n"):
        return None
    try:
        reader = csv.reader(io.StringIO(content.decode("utf-8-sig"), newline=""), strict=True)
        headings = next(reader)
        if not _are_our_headings(headings):
            return None
        rows = [SheetRow(1, headings)]
        line = reader.line_num + 1
        for cells in reader:
            if len(cells) != len(headings) or not any(cells) or not all(map(_is_our_cell, headings, cells)):
                return None
            rows.append(SheetRow(line, cells))
            line = reader.line_num + 1
    except (UnicodeDecodeError, csv.Error):
        return None
    return Sheet(rows, is_our_csv=True)


def _are_our_headings(headings: list[str]) -> bool:
    if not headings or len(set(headings)) < len(headings) or "" in headings:
        return False
    is_whole = {"CALL", "QSO_DATE", "TIME_ON"} <= set(headings)
    return is_whole or all(heading in FIELDS or heading.startswith("APP_") for heading in headings)


def _is_our_cell(name: str, cell: str) -> bool:
    return cell_for(name, value_in(name, cell)) == cell


def qsos_of(sheet: Sheet) -> list[Qso]:
    headings, *rows = sheet.rows
    names = [value_in("", heading) for heading in headings.cells]
    qsos = []
    for row in rows:
        fields = {name: value_in(name, cell) for name, cell in zip(names, row.cells, strict=True) if cell}
        qsos.append(Qso(fields, line=row.line, foreign=True))
    return qsos

"""From a file's bytes to its sheets, and whether a text is a table at all."""

from qsopad.formats.io.encoding import decode
from qsopad.formats.io.progress import Tick, idle
from qsopad.formats.io.text import split_lines
from qsopad.formats.qso.problem import InputError, Problem
from qsopad.formats.tables import delimited, our_csv, programs
from qsopad.formats.tables.heading_rows import find_headings
from qsopad.formats.tables.headings import field_for
from qsopad.formats.tables.shapes import is_call_cell, is_date_cell, is_qso_row
from qsopad.formats.tables.sheet import Sheet, SheetRow

_LINES_JUDGED = 60


def load(content: bytes, codec: str = "", tick: Tick = idle) -> list[Sheet]:
    """Read a workbook or delimited text. `codec` is the encoding that the user names. Raises InputError."""
    if content.startswith(b"PK\x03\x04"):
        from qsopad.formats.tables import workbook  # Delimited text needs no reader of workbooks.

        sheets = workbook.read_sheets(content, tick)
    else:
        sheets = [our_csv.sheet_of(content) or _load_text(content, codec)]
    if not any(sheet.rows for sheet in sheets):
        raise InputError("the table is empty")
    for sheet in sheets:
        if not sheet.is_our_csv and programs.is_sota(sheet.rows):
            programs.as_sota(sheet)
        elif programs.is_hamlog(sheet.rows):
            sheet.fixed = programs.HAMLOG
    return sheets


def _load_text(content: bytes, codec: str) -> Sheet:
    text, encoding = decode(content, codec)
    if programs.is_wsjtx(text):
        problems: list[Problem] = []
        sheet = programs.wsjtx_sheet(delimited.lines_of(text, problems))
        sheet.problems += problems
    else:
        sheet = delimited.split(text)
    sheet.problems += encoding.warnings()
    return sheet


def is_table(head: str) -> bool:
    """Say whether the start of a text has headings over a call, or rows that no shorthand can have."""
    lines = [line for line in split_lines(head) if line.strip()][:_LINES_JUDGED]
    if not lines:
        return False
    separator = delimited.separator_of(lines)
    rows = delimited.rows_of(lines, separator, [])
    return _has_headings_over_a_call(rows) or (separator not in (delimited.BLANKS, "\t") and _has_qso_rows(rows))


def has_rows_with_tabs(head: str) -> bool:
    """Say whether a text is QSOs with tabs between their parts, which may be a table or shorthand."""
    return _has_qso_rows(delimited.rows_of(split_lines(head)[:_LINES_JUDGED], "\t", []))


def _has_headings_over_a_call(rows: list[SheetRow]) -> bool:
    headings = find_headings(rows)
    fields = [field_for(text) for text in headings.texts]
    if len(set(fields) - {""}) < 3 or "CALL" not in fields:
        return False
    below = rows[headings.first_data_row :]
    calls = [row for row in below if is_call_cell(row.cell(fields.index("CALL")))]
    return bool(calls) or len(rows) == 1


def _has_qso_rows(rows: list[SheetRow]) -> bool:
    qso_rows = [row for row in rows if is_qso_row(row) and not row.cells[0].startswith("- ")]
    has_a_date = any(is_date_cell(cell) for row in qso_rows for cell in row.cells)
    return has_a_date and len(qso_rows) >= len(rows) / 2

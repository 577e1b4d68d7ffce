"""Finds a sheet's headings, which may stand below a title, and may take two rows."""

from typing import NamedTuple

from qsopad.formats.tables.headings import field_for, is_unit
from qsopad.formats.tables.shapes import is_call_cell, is_date_cell, is_qso_row, is_time_cell, is_value
from qsopad.formats.tables.sheet import SheetRow

_ROWS_SEARCHED = 50


class Headings(NamedTuple):
    texts: list[str]
    """One for each column; none if the sheet has no headings."""
    title_rows: int
    """How many rows stand above."""
    first_data_row: int


def find_headings(rows: list[SheetRow]) -> Headings:
    """Take the row with most known headings or, failing that, a row of words just above the first QSO."""
    searched = rows[:_ROWS_SEARCHED]
    counts = [known_headings(row) for row in searched]
    first_qso = next((index for index, row in enumerate(searched) if is_qso_row(row)), None)
    for candidates in (counts[:first_qso], counts):  # A line of the title may look like a QSO.
        if max(candidates, default=0) >= 2:
            return _with_neighbours(rows, counts.index(max(candidates)))
    if first_qso is None:
        has_one_heading = counts[:1] == [1]
        return _with_neighbours(rows, 0) if has_one_heading else Headings([], 0, 0)
    while first_qso and _has_time_among_values(rows[first_qso - 1]):  # A QSO with a slip in its call.
        first_qso -= 1
    if first_qso and _may_be_headings(rows[first_qso - 1], below=rows[first_qso]):
        return _with_neighbours(rows, first_qso - 1)
    return Headings([], first_qso, first_qso)


def _has_time_among_values(row: SheetRow) -> bool:
    return any(map(is_time_cell, row.cells)) and sum(map(is_value, row.cells)) >= 2


def known_headings(row: SheetRow) -> int:
    """Count the fields that a row names. One with a call or a date names none."""
    if any(is_call_cell(cell) or is_date_cell(cell) for cell in row.cells if not field_for(cell)):
        return 0
    return len({field_for(cell) for cell in row.cells} - {""})


def _may_be_headings(row: SheetRow, *, below: SheetRow) -> bool:
    filled = [cell for cell in row.cells if cell]
    return len(filled) > sum(map(bool, below.cells)) / 2 and not any(map(is_value, filled))


def _with_neighbours(rows: list[SheetRow], index: int) -> Headings:
    """Join the headings to names of groups in the row above, and to units or further words in the row below."""
    texts = [" ".join(cell.split()) for cell in rows[index].cells]
    if index:
        texts = _with_groups(rows[index - 1], texts)
    below = rows[index + 1] if index + 1 < len(rows) else None
    if below and _goes_on_with_headings(below, texts):
        return Headings(_with_second_row(texts, below), index, index + 2)
    return Headings(texts, index, index + 1)


def _spread(cells: list[str], width: int) -> list[str]:
    """Repeat each text over the empty cells to its right, as a merged cell shows it."""
    spread = []
    last = ""
    for cell in [*cells, *[""] * (width - len(cells))]:
        last = cell or last
        spread.append(last)
    return spread


def _with_groups(above: SheetRow, texts: list[str]) -> list[str]:
    """Add a group's name where the two make a known heading, as "Sent" and "RST" do."""
    groups = _spread(above.cells, len(texts))
    joined = []
    for index, text in enumerate(texts):
        both = f"{groups[index]} {text}"
        if not text and field_for(above.cell(index)):  # One cell that is merged over both rows.
            joined.append(above.cell(index))
        elif text and field_for(both) and field_for(both) != field_for(groups[index]):
            joined.append(both.strip())
        else:
            joined.append(text)
    return joined


def _goes_on_with_headings(row: SheetRow, texts: list[str]) -> bool:
    if any(is_value(cell) for cell in row.cells):
        return False
    groups = _spread(texts, len(row.cells))
    return any(cell and (is_unit(cell) or field_for(f"{groups[index]} {cell}")) for index, cell in enumerate(row.cells))


def _with_second_row(texts: list[str], below: SheetRow) -> list[str]:
    width = max(len(texts), len(below.cells))
    groups = _spread(texts, width)
    joined = []
    for index in range(width):
        own = texts[index] if index < len(texts) else ""
        lower = below.cell(index)
        both = f"{groups[index]} {lower}"
        if not lower or (field_for(own) and not field_for(both)):
            joined.append(own)
        elif field_for(lower) and not own and not field_for(both):
            joined.append(lower)
        else:
            joined.append(both.strip())
    return joined

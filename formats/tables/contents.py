"""Tells a column's field by what its cells hold, where no heading does."""

from collections.abc import Callable, Collection, Iterator
from itertools import pairwise
from typing import NamedTuple

from qsopad.formats.adif.validate import TYPES
from qsopad.formats.tables import shapes
from qsopad.formats.tables.dates import read_date_cell
from qsopad.formats.tables.times import are_parts_of_a_day

Cells = list[str]
"""Some of a column's cells, without the empty ones and the ditto marks."""
_MOST = 0.7


class _Look(NamedTuple):
    field: str
    fits: Callable[[Cells], bool]
    is_needed: bool = True
    """A QSO cannot do without it, so it is sought even under a heading that is not known."""


def mostly(cells: Cells, test: Callable[[str], object]) -> bool:
    """Say whether most cells pass a test. A column of a real log has a few slips."""
    return sum(1 for cell in cells if test(cell)) > len(cells) * _MOST


def never_changes(cells: Cells) -> bool:
    return len(cells) > 1 and len({cell.upper() for cell in cells}) == 1


def have_times(cells: Cells) -> bool:
    """Say whether cells are dates with times."""
    dates = [read_date_cell(cell) for cell in cells if shapes.is_date_cell(cell) or "." in cell]
    return sum(1 for found in dates if found and found.time) > len(cells) * _MOST


def _are_calls(cells: Cells) -> bool:
    return mostly(cells, shapes.is_call_cell) and not mostly(cells, shapes.is_grid_cell)


def _count_rows(cells: Cells) -> bool:
    """Say whether cells are 1, 2, 3 and so on."""
    if not all(cell.isascii() and cell.isdigit() and len(cell) < 7 for cell in cells) or int(cells[0]) > 1:
        return False
    return all(int(below) == int(above) + 1 for above, below in pairwise(cells))


def _are_written_as_times(cells: Cells) -> bool:
    are_parts = are_parts_of_a_day(cells) and not all(cell.startswith("1") for cell in cells)  # Or they are on 160 m.
    return are_parts or mostly(cells, lambda cell: ":" in cell and shapes.is_time_cell(cell))


def _may_be_times(cells: Cells) -> bool:
    are_flags = all(len(cell) <= 2 for cell in cells)
    if are_flags or _count_rows(cells) or _are_reports(cells) or _may_be_bands(cells):
        return False
    return mostly(cells, shapes.is_time_cell)


def _are_reports(cells: Cells) -> bool:
    return mostly(cells, shapes.is_report_cell) and any(cell[0] in "5+-" for cell in cells)


def _may_be_bands(cells: Cells) -> bool:
    return not _count_rows(cells) and all(shapes.is_band_cell(cell) and len(cell) != 4 for cell in cells)


def _are_bands(cells: Cells) -> bool:
    return mostly(cells, lambda cell: cell[-1] in "mM" and shapes.is_band_cell(cell))


def _are_frequencies(cells: Cells) -> bool:
    return not _count_rows(cells) and mostly(cells, shapes.is_band_cell)


def _all_of(test: Callable[[str], object]) -> Callable[[Cells], bool]:
    return lambda cells: mostly(cells, test)


_LOOKS = (
    _Look("QSO_DATE", _all_of(shapes.is_date_cell)),
    _Look("CALL", lambda cells: _are_calls(cells) and not never_changes(cells)),
    _Look("CALL", _are_calls),
    _Look("MODE", _all_of(shapes.is_mode_cell)),
    _Look("TIME_ON", _are_written_as_times),
    _Look("TIME_ON", _may_be_times),
    _Look("BAND", _are_bands),
    _Look("BAND", lambda cells: _may_be_bands(cells) and all(len(cell) <= 3 for cell in cells)),
    _Look("FREQ", _are_frequencies),
    _Look("STATION_CALLSIGN", lambda cells: _are_calls(cells) and never_changes(cells), is_needed=False),
    _Look("RST_SENT", _are_reports, is_needed=False),
    _Look("RST_RCVD", _are_reports, is_needed=False),
    _Look("GRIDSQUARE", lambda cells: mostly(cells, shapes.is_grid_cell) and not never_changes(cells), is_needed=False),
    _Look("MY_SOTA_REF", lambda cells: mostly(cells, TYPES["SOTARef"].fits) and never_changes(cells), is_needed=False),
)
"""The surest first. Each takes the leftmost column that fits."""


def guess_fields(columns: dict[int, Cells], taken: Collection[str], *, has_headings: bool) -> Iterator[tuple[int, str]]:
    """Give the index and the field of each column that looks like one of the fields that are not yet taken."""
    free = {index: cells for index, cells in columns.items() if cells}
    found = set(taken)
    if has_headings and found & {"BAND", "FREQ"}:
        found |= {"BAND", "FREQ"}
    for look in _LOOKS:
        if look.field in found or (has_headings and not look.is_needed):
            continue
        index = next((index for index, cells in free.items() if look.fits(cells)), None)
        if index is not None:
            if look.field == "QSO_DATE" and have_times(free[index]) and not _are_all_midnight(free[index]):
                found.add("TIME_ON")
            del free[index]
            found.add(look.field)
            yield index, look.field


def _are_all_midnight(cells: Cells) -> bool:
    """A workbook's dates come with that time."""
    return all(cell.endswith(("00:00", " 0:00")) for cell in cells)

"""FAE around the zeros that a power cut leaves.

Indentation ties a line to those above it. So the rest of a record whose start is lost must neither continue the
record before the zeros, nor become a factor for the records after them.
"""

import math
import re

from qsopad.formats.io.zeros import DividedLines, Gap
from qsopad.formats.qso.record import Fields
from qsopad.parsers.fae.indentation import indent_of
from qsopad.parsers.fae.language import NEARBY_LINES, Fae

_REMARK = re.compile(r"(?<!\S)//.*")
_RECORD = re.compile(r" *+-(?![0-9]{1,2}\b)")
"""A dash, unless it is the sign of a report."""
_DECLARATION = re.compile(r" *+(?:field|alias) ")
_FACTOR_FIELDS = {"QSO_DATE", "BAND", "MODE", "STATION_CALLSIGN"}


def divide_at_zeros(lines: list[str]) -> DividedLines:
    """Divide the lines where zeros stand, and leave out what would be misread after them."""
    divided = DividedLines(lines, _REMARK)
    for gap in divided.gaps:
        if gap.text_after:
            _mend_first_line(divided, gap)
        _leave_out_continuation(divided, gap)
    return divided


def _mend_first_line(divided: DividedLines, gap: Gap) -> None:
    """Keep the line that comes out of the zeros only if it is a record, a factor, a declaration or a remark."""
    index = gap.index + 1
    line = divided.lines[index]
    if indent_of(line) is None or _DECLARATION.match(line):
        return
    if not _RECORD.match(line):
        fields = _fields_of(f"- {line.strip()}")
        if "CALL" in fields or _FACTOR_FIELDS.isdisjoint(fields):
            divided.leave_out(index, gap)
    elif "QSO_DATE" not in _fields_of(line.strip()):
        # The record needs its factors, so it stood as deep as its neighbours.
        following = "".join(divided.lines[index + 1 : index + 2])
        depth = _depth(following) if _RECORD.match(following) else _depth_of_open_record(divided, gap)
        if depth is not None and depth > _depth(line):
            divided.indent(index, depth - _depth(line))


def _leave_out_continuation(divided: DividedLines, gap: Gap) -> None:
    """Leave out the lines after the zeros that would be read as more of the record before them."""
    above = _depth_of_open_record(divided, gap)
    if above is None:
        return
    for index in range(gap.index + 1, min(gap.index + NEARBY_LINES, len(divided.lines))):
        line = divided.lines[index]
        if indent_of(line) is None:
            continue
        if _RECORD.match(line) or _depth(line) <= above:
            return
        divided.leave_out(index, gap)


def _depth_of_open_record(divided: DividedLines, gap: Gap) -> int | None:
    """Give the indentation of the record that the zeros follow; None if they follow a factor, or nothing."""
    shallowest = math.inf
    for line in reversed(divided.lines[max(gap.index - NEARBY_LINES, 0) : gap.index]):
        if _RECORD.match(line):
            return _depth(line) if _depth(line) < shallowest else None
        if indent_of(line) is not None:
            shallowest = min(shallowest, _depth(line))
    return None


def _depth(line: str) -> int:
    return len(indent_of(line) or "")


def _fields_of(record: str) -> Fields:
    qsos = Fae().parse([record]).log().qsos
    return qsos[0].fields if qsos else {}

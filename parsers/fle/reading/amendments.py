"""What in FLE rests on other rows: a lone `delete`, interpolated times, and an own reference that no QSO has used.

Each row leaves one byte in `marks` (see rows.py), so the rows concerned are found by searching bytes, not by walking
rows. An amended row keeps its original, so that a later edit can undo the amendment.
"""

import re
from collections.abc import Iterator
from dataclasses import replace

from qsopad.formats.programmes.model import words_of
from qsopad.formats.qso.problem import Problem
from qsopad.formats.qso.record import Origin, date_and_time
from qsopad.parsers.fle.rows import (
    DELETE,
    FLOATING_QSO,
    IDLE_DELETE,
    OWN_REFERENCE,
    TIME_ONLY,
    TIMED_QSO,
    UNTIMED_QSO,
    Detail,
    FleRow,
    OwnReference,
    state_of,
)

_QSOS = bytes([TIMED_QSO, UNTIMED_QSO, FLOATING_QSO])
_DELETED_QSOS = _QSOS.upper()
_DELETES = bytes([DELETE, IDLE_DELETE])
_FLOATING = bytes([FLOATING_QSO])
_ANCHORS = bytes([TIME_ONLY, TIMED_QSO]) + bytes([TIMED_QSO]).upper()
"""The rows with a typed time, between which others are interpolated."""
_FLOATING_RUN = re.compile(b"%b[^%b]*" % (_FLOATING, _ANCHORS))
"""From a floating QSO up to the next anchor."""
_ONE_FOR_A_QSO = bytes(1 if mark in _QSOS + _DELETED_QSOS else 0 for mark in range(256))
"""A table for `bytes.translate`."""
_ANY_QSO = re.compile(b"[%b]" % (_QSOS + _DELETED_QSOS))
_REFERENCE = re.escape(bytes([OWN_REFERENCE]))
_BEFORE_ANOTHER_REFERENCE = re.compile(b"%b[^%b]*(?=%b)" % (_REFERENCE, _QSOS + _DELETED_QSOS + _REFERENCE, _REFERENCE))
"""From one own reference up to the next, with no QSO between."""


def amend(rows: list[FleRow], marks: bytearray, start: int, stop: int) -> Iterator[tuple[int, FleRow]]:
    """Give the index and replacement of each row that must change, now that those from `start` to `stop` are new."""
    changed = [range(start, stop)]
    for index, row in _deletions(rows, marks):
        changed.append(range(index, index + 1))
        yield index, row
    if FLOATING_QSO in marks:
        for stretch in changed:
            yield from _interpolations(rows, marks, stretch)
    if OWN_REFERENCE in marks:
        yield from _replaced_references(rows, marks, start, stop)


def _original(row: FleRow) -> FleRow:
    """Give a row as it was read."""
    if row.detail and row.detail.original:
        return row.detail.original
    return row


def _indexes_of(wanted: bytes, marks: bytearray, start: int = 0, stop: int | None = None) -> list[int]:
    """List the rows that have any of the wanted marks, from the top down."""
    found = []
    for mark in wanted:
        index = marks.find(mark, start, stop)
        while index >= 0:
            found.append(index)
            index = marks.find(mark, index + 1, stop)
    return sorted(found)


def _deletions(rows: list[FleRow], marks: bytearray) -> Iterator[tuple[int, FleRow]]:
    """Pair each `delete` in the text with the nearest QSO above it that no other has taken."""
    deletes = _indexes_of(_DELETES, marks)
    deleted_before = set(_indexes_of(_DELETED_QSOS, marks))
    deleted_now = set()
    undeleted = marks.translate(_ONE_FOR_A_QSO) if deletes else bytearray()
    for index in deletes:
        target = undeleted.rfind(1, 0, index)
        if target >= 0:
            undeleted[target] = 0
            deleted_now.add(target)
            if marks[index] == IDLE_DELETE:
                yield index, _original(rows[index])
        elif marks[index] == DELETE:
            yield index, _as_idle(rows[index])
    for index in deleted_now - deleted_before:
        yield index, _as_deleted(_original(rows[index]))
    for index in deleted_before - deleted_now:
        yield index, _original(rows[index])


def _as_idle(delete: FleRow) -> FleRow:
    assert delete.detail and delete.detail.nothing_to_delete
    problems = (*delete.problems, delete.detail.nothing_to_delete)
    return replace(delete, problems=problems, mark=IDLE_DELETE, detail=Detail(original=delete))


def _as_deleted(row: FleRow) -> FleRow:
    mark = ord(chr(row.mark).upper())
    return replace(row, problems=(), mark=mark, detail=Detail(original=row), dropped=True)


def _interpolations(rows: list[FleRow], marks: bytearray, changed: range) -> Iterator[tuple[int, FleRow]]:
    """Give new times to the floating QSOs, from the anchor above the changed rows to the one below them."""
    start = max(marks.rfind(mark, 0, changed.start) for mark in _ANCHORS) + 1
    anchors_below = [marks.find(mark, changed.stop) for mark in _ANCHORS]
    stop = min((index for index in anchors_below if index >= 0), default=len(marks))
    for run in _FLOATING_RUN.finditer(bytes(marks[start:stop])):
        above = start + run.start() - 1
        while above >= start and marks[above] not in _ANCHORS:
            above -= 1
        yield from _spread(rows, marks, above, below=start + run.end())


def _spread(rows: list[FleRow], marks: bytearray, above: int, below: int) -> Iterator[tuple[int, FleRow]]:
    """Spread the floating QSOs evenly between two anchors, unless one is missing or time runs backwards."""
    floating = _indexes_of(_FLOATING, marks, above + 1, below)
    moments = None
    if above >= 0 and below < len(rows):
        moments = _even_moments(state_of(rows[above]).moment(), state_of(rows[below]).moment(), len(floating))
    for number, index in enumerate(floating):
        row = _original(rows[index])
        if moments:
            row = _at_moment(row, moments[number])
        if row != rows[index]:
            yield index, row


def _even_moments(early: int, late: int, count: int) -> list[int] | None:
    """Pick so many whole minutes between two moments, none before the early one; None if `late` is earlier."""
    if late < early:
        return None
    first_minute = early // 60
    minutes = late // 60 - first_minute
    moments = []
    for step in range(1, count + 1):
        minute = first_minute + step * minutes // (count + 1)
        moments.append(max(minute * 60, early))
    return moments


def _at_moment(row: FleRow, moment: int) -> FleRow:
    assert row.qso and row.qso.origins is not None
    day, time = date_and_time(moment, seconds=moment % 60 > 0)
    fields = row.qso.fields | {"TIME_ON": time}
    if "QSO_DATE" in fields:
        fields["QSO_DATE"] = day
    origins = {**row.qso.origins, "TIME_ON": Origin.INTERPOLATED}
    qso = replace(row.qso, fields=fields, origins=origins)
    return replace(row, qso=qso, detail=Detail(original=row))


def _replaced_references(rows: list[FleRow], marks: bytearray, start: int, stop: int) -> Iterator[tuple[int, FleRow]]:
    """Give or take the warning of each line such as `mypota`, down to the next QSO and wherever one follows another."""
    next_qso = _ANY_QSO.search(marks, stop)
    end = next_qso.start() if next_qso else len(marks)
    nearby = _indexes_of(bytes([OWN_REFERENCE]), marks, start, end)
    further_down = [pair.end() for pair in _BEFORE_ANOTHER_REFERENCE.finditer(bytes(marks), end)]
    for index in [*nearby, *further_down]:
        row = _original(rows[index])
        warning = _about_replacing(_unused_above(rows, marks, index), _given(row))
        if warning:
            row = replace(row, problems=(*row.problems, warning), detail=Detail(original=row))
        if row != rows[index]:
            yield index, row


def _given(row: FleRow) -> OwnReference:
    detail = _original(row).detail
    assert detail and detail.own_reference
    return detail.own_reference


def _unused_above(rows: list[FleRow], marks: bytearray, index: int) -> str:
    """Give what the last line with the same keyword as this one has put in force, unless a QSO has followed it.

    One that only goes back to an earlier place, as the end of a merge does, has had its QSOs.
    """
    field = _given(rows[index]).field
    above = index
    while (above := marks.rfind(OWN_REFERENCE, 0, above)) >= 0 and not _ANY_QSO.search(marks, above, index):
        if _given(rows[above]).field == field:
            return "" if _goes_back(rows, marks, above) else _given(rows[above]).value
    return ""


def _goes_back(rows: list[FleRow], marks: bytearray, index: int) -> bool:
    """Say whether a line such as `mypota` names what was in force once, and has been left since."""
    given = _given(rows[index])
    has_left = False
    while (index := marks.rfind(OWN_REFERENCE, 0, index)) >= 0:
        earlier = _given(rows[index])
        if earlier.field == given.field:
            if earlier.value == given.value:
                return has_left
            has_left = True
    return False


def _about_replacing(unused: str, given: OwnReference) -> Problem | None:
    """Warn of the references that a line takes out of force, if it names others in their place."""
    kept = words_of(given.value)
    lost = [each for each in unused.split(",") if not set(words_of(each)) <= set(kept)]
    if not lost or not kept:
        return None
    message = f"this line replaces {' and '.join(lost)} before any QSO"
    if given.may_be_several:
        message += ": if you are at both, put them on one line"
        joined: tuple[str, ...] = (",".join([*lost, given.value]),)
    else:
        message += ", and a QSO can have only one: delete the line that is wrong"
        joined = ()
    problem = Problem("replaced-reference", message, field=given.field, suggestions=joined, value=lost[0])
    return problem._replace(start=given.start, end=given.end)

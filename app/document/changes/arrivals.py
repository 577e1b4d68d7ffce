"""Finds the place and the fields for a QSO that another program, such as WSJT-X, has just logged."""

from typing import NamedTuple

from qsopad.app.document.core.document import Document
from qsopad.app.document.live.live import Live
from qsopad.formats.qso.field_scope import describes_other_station
from qsopad.formats.qso.problem import InputError
from qsopad.formats.qso.record import REQUIRED, Fields, moment
from qsopad.formats.qso.shared_radio import ALSO_FOR
from qsopad.parsers.editing import Change, Typing, is_begun

_NEVER_INHERITED = {*REQUIRED, "SUBMODE", "FREQ", "FREQ_RX", "BAND_RX", "RST_SENT", "RST_RCVD", ALSO_FOR}


class Arrival(NamedTuple):
    """Lines to put in. Unlike other changes, this one may replace none."""

    change: Change
    warning: str = ""


def is_logged(document: Document, fields: Fields) -> bool:
    """Say whether the log has this very QSO, as it does when a datagram comes twice."""
    call = fields["CALL"].upper()
    with_this_call = (qso.fields for qso in document.qsos() if qso.fields.get("CALL", "").upper() == call)
    return any(moment(logged) == moment(fields) for logged in with_this_call)


def arrival_of(document: Document, live: Live, fields: Fields) -> Arrival:
    """Write a QSO for the end of a log that has been read. One that cannot be written there is kept as a remark."""
    index = _place(document, live)
    if document.crash:
        return _as_remark(document, index, fields, "the log cannot be read")
    in_force = document.editing.inherited_at(index)
    has_begun_line = index < len(document.lines) and is_begun(document.lines[index])
    typing = Typing(is_live=live.on, has_begun_line=has_begun_line)
    try:
        change = document.editing.add_qso(index, _with_own_station(in_force, fields), typing)
    except InputError as error:
        return _as_remark(document, index, fields, str(error))
    return Arrival(change, _about_own_call(in_force, fields))


def _place(document: Document, live: Live) -> int:
    """Give the line above which it goes: one that is being typed stays the last, so that Enter gives it its time."""
    index = len(document.lines)
    while index and not is_begun(document.lines[index - 1]):
        index -= 1
    if index and index - 1 == live.new_line.index:
        return index - 1
    return index


def _with_own_station(in_force: Fields, fields: Fields) -> Fields:
    """Add what the log says of the own station. Where the two disagree, the other program knows what was sent."""
    own = {}
    for name, value in in_force.items():
        if name not in _NEVER_INHERITED and not describes_other_station(name):
            own[name] = value
    merged = own | fields
    own_grid = own.get("MY_GRIDSQUARE", "")
    if own_grid and own_grid.upper().startswith(merged["MY_GRIDSQUARE"].upper()):
        merged["MY_GRIDSQUARE"] = own_grid
    return merged


def _about_own_call(in_force: Fields, fields: Fields) -> str:
    ours = in_force.get("STATION_CALLSIGN", "").upper()
    theirs = fields.get("STATION_CALLSIGN", "").upper()
    if ours and theirs and ours != theirs:
        return f"It was made as {theirs}, but this log's call is {ours}."
    return ""


def _as_remark(document: Document, index: int, fields: Fields, cause: str) -> Arrival:
    change = Change(index, index, [document.editing.as_remark(fields)])
    return Arrival(change, f"It was added only as a remark, and will not be exported, because {cause}.")


def with_arrivals(document: Document, lines: list[str], qsos: list[Fields]) -> list[str]:
    """Add QSOs to a copy of a document's lines. This reads the whole copy, and so is only for saving."""
    copy = Document(list(lines), document.kind, document.resources).finish()
    if copy.lines[-1].strip():
        copy.replace(len(lines) - 1, len(lines), [lines[-1], ""])
    for fields in qsos:
        if not is_logged(copy.finish(), fields):
            start, stop, new = arrival_of(copy, Live(), fields).change
            copy.replace(start, stop + 1, [*new, copy.lines[stop]])
    return copy.lines

"""What the earlier logs add to a line: who the station is, what is new for all time, and what Tab can take."""

from qsopad.app.document.changes import gate
from qsopad.app.document.changes.comparing import Refused
from qsopad.app.document.changes.gate import Approved
from qsopad.app.document.changes.intent import Intent
from qsopad.app.document.core.checked_lines import CheckedLine
from qsopad.app.document.core.document import Document
from qsopad.app.history.records import END_OF_TIME, Caller, minute_of, references_in
from qsopad.formats.qso.problem import InputError
from qsopad.formats.qso.record import Fields, Qso
from qsopad.parsers.editing import Change

ENTITY = "entity"
_WHAT_A_REFERENCE_IS = {"POTA": "park", "SOTA": "summit", "WWFF": "reserve", "IOTA": "island"}
_MOST_QSOS_COMPARED = 200


def caller_on(document: Document, line: CheckedLine) -> Caller | None:
    """Give what the other logs and the call notes have of a line's station."""
    if not document.history.is_on or not isinstance(line.record, Qso):
        return None
    same_call = [line, *document.totals.line_index.by_call.lines(line.call)[-_MOST_QSOS_COMPARED:]]
    minutes = {minute_of(each.record.fields) for each in same_call if each.record}
    references = references_in(line.record.fields, document.resources.programmes, mine=False)
    return document.history.caller(line.call, references, tuple(sorted(minutes)))


def new_for_all_time(document: Document, line: CheckedLine) -> list[str]:
    """Name what a QSO is the first ever with, such as `ENTITY` or a park.

    Only earlier QSOs count, so neither the log's own exports nor any later log take the mark away.
    """
    history = document.history
    if not history.is_on or not isinstance(line.record, Qso):
        return []
    fields = line.record.fields
    index = document.totals.line_index
    minute = minute_of(fields) or END_OF_TIME
    new = []
    dxcc = line.answer.dxcc if line.answer else 0
    if dxcc and not index.by_entity.first_above(dxcc, line.position) and history.is_new_entity(dxcc, minute):
        new.append(ENTITY)
    for programme in document.resources.programmes.of(fields):
        for reference in programme.references(fields, mine=False):
            is_above = index.has_reference_above(reference, line.position)
            if not is_above and history.is_new_reference(programme, reference, minute):
                new.append(_WHAT_A_REFERENCE_IS.get(programme.name, programme.name))
    return list(dict.fromkeys(new))


def remembered_fields(document: Document, line: CheckedLine) -> Fields:
    """Give the name, and then the state, that a QSO lacks but its station has given before.

    A contest has its own offers, for the exchange.
    """
    if not document.history.is_on or not isinstance(line.record, Qso) or line.contest:
        return {}
    fields = line.record.fields
    caller = caller_on(document, line)
    known = {"NAME": caller.name, "STATE": caller.likely_state} if caller else {"NAME": "", "STATE": ""}
    programmes = document.resources.programmes
    references = references_in(fields, programmes, mine=False)
    for above in document.totals.line_index.earlier(line):
        if above.fields.get("NAME"):
            known["NAME"] = above.fields["NAME"]
        if above.fields.get("STATE") and references_in(above.fields, programmes, mine=False) == references:
            known["STATE"] = above.fields["STATE"]
    return {name: value for name, value in known.items() if value and not fields.get(name)}


def change_that_adds(document: Document, index: int, name: str, value: str) -> Approved:
    """Write one field into the line where a QSO starts, even a loosely typed one. Raises InputError."""
    values = {name: value}
    changes = document.editing.qso_changes(index, values) if document.qso_at(index) else ()
    trimmed = (change.trimmed(document.lines) for change in changes)
    in_own_line = (change for change in trimmed if change == Change(index, index + 1, change.lines[:1]))
    try:
        return gate.approve_nearby(document, Intent({index: values}), in_own_line)
    except Refused:
        raise InputError(f"the {name.lower()} cannot be added to this line in its current form") from None

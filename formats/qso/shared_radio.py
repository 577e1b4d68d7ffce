"""Several activators at one radio: a QSO is typed once, and logged for each of their calls.

As typed, the QSO has the first call in STATION_CALLSIGN and the others in ALSO_FOR. That form is checked, shown and
rewritten, so that each thing is said once. A `Log` has a record for each call instead, and ALSO_FOR in none.
"""

from collections.abc import Iterable
from dataclasses import replace
from itertools import groupby

from qsopad.formats.qso.calls import home_call
from qsopad.formats.qso.record import Fields, Qso, own_call

ALSO_FOR = "APP_QSOPAD_ALSO_FOR"
"""The own calls after the first, with blanks between them."""
_PERSONAL_FIELDS = ("OPERATOR", "MY_NAME", "MY_NAME_INTL", "MY_FISTS", "MY_DARC_DOK", "APP_EQSL_QTH_NICKNAME")
"""These describe one of the activators, and not the station that they share."""
_DIFFERING_FIELDS = ("STATION_CALLSIGN", ALSO_FOR, *_PERSONAL_FIELDS)


def own_calls(fields: Fields) -> list[str]:
    """List the calls that share the radio: usually one, and none if the own call is not given."""
    calls = [own_call(fields), *fields.get(ALSO_FOR, "").upper().split()]
    return [call for call in dict.fromkeys(calls) if call]


def calls_logged_for(fields: Fields) -> list[str]:
    """List the own calls that a QSO is logged for. A QSO with one of the activators is logged for the others."""
    calls = own_calls(fields)
    worked = home_call(fields.get("CALL", ""))
    return [call for call in calls if home_call(call) != worked] or calls


def foreign_fields(fields: Fields, call: str) -> list[str]:
    """Name the fields that describe another activator than this one.

    They are the operator's, if that is one of the activators, and otherwise those of the first call.
    """
    activators = [home_call(each) for each in own_calls(fields)]
    operator = home_call(fields.get("OPERATOR", ""))
    owner = operator if operator in activators else home_call(own_call(fields))
    if home_call(call) == owner:
        return []
    return [name for name in _PERSONAL_FIELDS if name in fields]


def for_each_call(fields: Fields) -> list[Fields]:
    """Give the records that a typed QSO stands for."""
    if ALSO_FOR not in fields:
        return [fields]
    return [_for_call(fields, call) for call in calls_logged_for(fields)] or [_for_call(fields, "")]


def for_first_call(fields: Fields) -> Fields | None:
    """Give the record of the first call, whose contest entry a QSO is in; None if it is not logged for that call."""
    if ALSO_FOR not in fields:
        return fields
    record = for_each_call(fields)[0]
    return record if own_call(record) == own_call(fields) else None


def _for_call(fields: Fields, call: str) -> Fields:
    left_out = [ALSO_FOR, *foreign_fields(fields, call)]
    record = {name: value for name, value in fields.items() if name not in left_out}
    if call:
        record["STATION_CALLSIGN"] = call
    return record


def records_of(qso: Qso) -> list[Qso]:
    """Give a typed QSO once for each call."""
    shared = {name: qso.fields[name] for name in _DIFFERING_FIELDS if name in qso.fields}
    return [replace(qso, fields=fields, shared=shared) for fields in for_each_call(qso.fields)]


def is_for_other_call(qso: Qso) -> bool:
    """Say whether a record is that of a second or later call."""
    return qso.shared is not None and own_call(qso.fields) != own_call(qso.shared)


def as_typed(qsos: list[Qso]) -> list[Qso]:
    """Undo `records_of`. Where some of a QSO's records are missing, the others stay apart."""
    if all(qso.shared is None for qso in qsos):
        return qsos
    typed = []
    for _, group in groupby(qsos, key=lambda qso: id(qso.shared)):
        typed += _joined(group)
    return typed


def _joined(group: Iterable[Qso]) -> list[Qso]:
    records = list(group)
    first = records[0]
    if first.shared is None:
        return records
    fields = first.fields | first.shared
    if len(records) != len(for_each_call(fields)):
        return records
    return [replace(first, fields=fields, shared=None)]

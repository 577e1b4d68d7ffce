"""Makes a QSO of a record whose elements have all been taken: derives what follows from its values, and validates."""

from qsopad.formats.adif.tables import SUBMODES
from qsopad.formats.qso.problem import Problem
from qsopad.formats.qso.record import REQUIRED, Fields, Origin, Qso
from qsopad.parsers.fae.field_list import Assignment, FieldList
from qsopad.parsers.fae.lexer import LexedLine
from qsopad.parsers.fae.options import Pair, PostProcessor
from qsopad.parsers.fae.syntax import LineSlice

REQUIRED_NAMES = frozenset(REQUIRED)


def _mode_of_submode(submode: str) -> Pair:
    return "MODE", SUBMODES[submode.upper()]


_MODE_OF_SUBMODE = PostProcessor("SUBMODE", _mode_of_submode)
"""No option switches this one off."""


def finish(record: FieldList, first_line: LexedLine) -> Qso:
    """Post-process and validate a record, and give its QSO."""
    origins = post_process(record)
    fields = record.with_values() if "" in record.table.values() else record.table
    if not record.broken:
        if "SUBMODE" in fields:
            _check_submode(record)
        for complaint in _complaints(record, fields):
            whole_line = LineSlice(first_line.index, first_line.start, len(first_line.text))
            record.error("fae-record", complaint, whole_line)
    return Qso(fields, origins, record.broken)


def post_process(record: FieldList) -> dict[str, Origin]:
    """Derive what follows from the final values, and say where the record's own fields came from."""
    origins = dict.fromkeys(record.written, Origin.TYPED)
    for post_processor in (*record.options.post_processors, _MODE_OF_SUBMODE):
        watched = post_processor.watched
        watched_value = record.table.get(watched)
        derived = post_processor.derive(watched_value) if watched_value else None
        if not derived:
            continue
        name, value = derived
        cause = record.where(watched)
        assert cause
        earlier = record.where(name)
        if not earlier or earlier.is_before(cause):
            record.table[name] = value
            record.written[name] = Assignment(cause.line, cause.ordinal, cause.turn, cause.derivations + 1)
            origins[name] = Origin.DERIVED
        record.table = _placed_after(record.table, name, watched)
    return origins


def _placed_after(table: Fields, name: str, watched: str) -> Fields:
    """Give the table with a derived field right after the watched one, unless it stands earlier."""
    names = list(table)
    place = names.index(watched) + 1
    if names.index(name) <= place:
        return table
    names.remove(name)
    names.insert(place, name)
    return {each: table[each] for each in names}


def submode_complaint(table: Fields) -> str:
    """Say that a submode does not belong to the mode; empty if it does, or if there is none."""
    submode = table.get("SUBMODE")
    if not submode:
        return ""
    mode = table.get("MODE", "")
    its_mode = SUBMODES[submode.upper()]
    if its_mode == mode.upper():
        return ""
    return f"SUBMODE {submode} belongs to MODE {its_mode}, not to {mode}"


def _check_submode(record: FieldList) -> None:
    complaint = submode_complaint(record.table)
    if complaint:
        mode = record.where("MODE")
        submode = record.where("SUBMODE")
        assert mode and submode
        record.report(Problem("fae-record", complaint, error=True, also=submode.place()), mode.place())


def _complaints(record: FieldList, fields: Fields) -> list[str]:
    """Run the caller's validators, or else look for the required fields."""
    validators = record.options.validators
    if validators is not None:
        answers = [validate(list(fields.items())) for validate in validators]
        return [answer for answer in answers if answer]
    if fields.keys() >= REQUIRED_NAMES:
        return []
    missing = [name for name in REQUIRED if name not in fields]
    return [f"the record is missing {', '.join(missing)}"]

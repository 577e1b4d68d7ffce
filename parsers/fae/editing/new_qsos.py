"""Writes a QSO that another program has logged as a record, under the factors in force where they agree with it."""

from qsopad.formats.qso.problem import InputError
from qsopad.formats.qso.record import Fields
from qsopad.parsers.editing import Change
from qsopad.parsers.fae import rewrite
from qsopad.parsers.fae.indentation import indent_of
from qsopad.parsers.fae.language import FaeParse
from qsopad.parsers.incremental import Revision


def inherited_at(parse: FaeParse, index: int, margin: str) -> Fields:
    """Give the fields of the factors over a record that is put in above a line."""
    detail = _with_stand_in(parse, index, margin).rows[index].detail
    if not detail or not detail.fields.parent:
        return {}
    return dict(detail.fields.parent.with_values())


def add_qso(parse: FaeParse, index: int, fields: Fields, margin: str) -> Change:
    """Put a record above a line. If the factors there give a field that it must not have, it goes above them."""
    try:
        return _record_at(parse, index, fields, margin)
    except InputError:
        if not margin:
            raise
    outermost = max((each for each in range(index) if indent_of(parse.lines[each]) == ""), default=0)
    return _record_at(parse, outermost, fields, margin="")


def as_remark(fields: Fields) -> str:
    return "// " + " ".join(f"{name} {' '.join(value.split())}" for name, value in fields.items())


def _record_at(parse: FaeParse, index: int, fields: Fields, margin: str) -> Change:
    trial = _with_stand_in(parse, index, margin)
    if not trial.rows[index].qso:
        raise InputError("the lines above are not finished")
    lines = rewrite.revised_lines(trial, Revision(fields={index: fields}))
    if lines[:index] != parse.lines[:index]:
        raise InputError("it has a field that this log does not declare")
    return Change(index, index, lines[index:])


def _with_stand_in(parse: FaeParse, index: int, margin: str) -> FaeParse:
    """Parse the lines above `index`, and then a record that has only a call."""
    trial = parse.copy()
    start = max(index - 1, 0)
    trial.replace(start, len(trial.lines), [*parse.lines[start:index], f"{margin}- A1A"])
    trial.finish()
    return trial

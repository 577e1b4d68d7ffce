"""Keeps a field that is held for one station from passing to the next one that is typed."""

import re

from qsopad.formats.qso.field_scope import describes_other_station, may_be_shared
from qsopad.formats.qso.record import Fields, Origin, Qso
from qsopad.parsers.fle.editing.appending import with_words
from qsopad.parsers.fle.escapes import write_field
from qsopad.parsers.fle.language import FleParse
from qsopad.parsers.fle.state import State
from qsopad.parsers.fle.syntax import scan

_CONVERSION_REMARK = re.compile(r"# (Converted from|Created by|PROGRAMID:|ADIF_VERS?:)")
_LINES_AT_THE_TOP = 50


def held_by(parse: FleParse, index: int) -> Fields:
    """Give the fields that a line puts in force."""
    before = parse.state_after(index - 1).setup.held
    after = parse.state_after(index).setup.held
    return {name: value for name, value in after.items() if before.get(name) != value}


def is_converted(parse: FleParse) -> bool:
    """Tell whether the text was written from another program's log."""
    return any(_CONVERSION_REMARK.match(line) for line in parse.lines[:_LINES_AT_THE_TOP])


def unshareable(state: State) -> Fields:
    """Give the held fields that belong to one QSO."""
    return {name: value for name, value in state.setup.held.items() if value and not may_be_shared(name)}


def taken_over(parse: FleParse, index: int, qso: Qso) -> Fields:
    """Give the held fields that a QSO inherits, although they were most likely said of another station.

    Earlier releases converted a log so that whatever three QSOs shared stayed in force. In a typed log, only what
    describes the other station is suspect.
    """
    suspects = unshareable(parse.state_after(index))
    if not suspects:
        return {}
    was_converted = is_converted(parse)
    taken = {}
    for name, value in suspects.items():
        is_inherited = name in qso.fields and qso.origin(name) is Origin.INHERITED
        if is_inherited and (was_converted or describes_other_station(name)):
            taken[name] = value
    return taken


def leave_out(lines: list[str], names: list[str], *, is_last: bool) -> list[str]:
    """Change the lines that stand for a typed one, so that their QSOs lack these fields."""
    blanks = [write_field(name, "") for name in names]
    if is_last:  # One line serves for all the QSOs that follow.
        return [" ".join(blanks), *lines]
    return [with_words(text, blanks) if "call" in scan(text).rules else text for text in lines]

"""A short way through the commonest line: a time, a call and reports, and a tail that a line not far above also had.

While nothing but the clock has changed, such a line means what that earlier one meant, with its own time, call and
reports. A tail such as `<state:CT> @Bob` even keeps its meaning on another day, band or park. Every other line goes to
the reader. A test holds the two ways to the same results.
"""

import re
from typing import NamedTuple

from qsopad.formats.qso.modes import reports_of
from qsopad.formats.qso.record import Fields, Qso, clock_seconds
from qsopad.parsers.fle.reading.line import TYPED
from qsopad.parsers.fle.reading.qso_fields import expand_report
from qsopad.parsers.fle.reading.times import overwritten
from qsopad.parsers.fle.rows import FleRow, state_of
from qsopad.parsers.fle.state import State
from qsopad.parsers.fle.syntax import is_call
from qsopad.parsers.incremental import Row

_LONGEST_LINE = 200
_MOST_TEMPLATES = 5000
_USUAL_LINE = re.compile(
    r"""
    (?:(?P<time>[0-9]{1,4})[ ])?
    (?P<call>[^ ]+)
    (?:[ ](?P<sent>[+-]?[0-9]{1,3})(?:[ ](?P<received>[+-]?[0-9]{1,3}))?)?
    (?P<tail>[ ].*|)
    """,
    re.VERBOSE,
)
_MAY_OVERRULE = re.compile(r'＜|<(?:"|call|time_on|rst_|mode|submode)')
"""A `<field:value>` that may have a say in the time, the call or the reports."""
_HELD_THAT_OVERRULE = ("CALL", "TIME_ON", "MODE", "SUBMODE")
_FREE_STANDING_TAIL = re.compile(r"(?: (?:[@#]\w+|<[^<>]*>|\[[^\[\]]*\]))*")
"""Names, grids, fields, comments and messages. What they mean rests on no value that is in force."""
_GIVEN_BY_EACH_LINE = frozenset({"CALL", "TIME_ON", "RST_SENT", "RST_RCVD"})

_Likeness = tuple[bool, bool, bool, str]
"""Whether a line lacks a time and each report, and its tail."""


class _InForce(NamedTuple):
    """What a state gives to each QSO."""

    fields: Fields
    shape: tuple[object, ...]
    """States of one shape give QSOs that differ only in the values of `fields`."""


class FastPath:
    """Reads lines that are like earlier ones. It must be offered every line in turn, and learn those it passes up."""

    def __init__(self) -> None:
        self._templates: dict[_Likeness, FleRow] = {}
        """The rows of earlier lines since the state last changed."""
        self._lasting: dict[tuple[object, ...], FleRow] = {}
        """Those with a free-standing tail, from any state, by its shape and their likeness."""
        self._in_force: _InForce | None = None

    def read(self, text: str, state: State) -> FleRow | None:
        """Read a line by copying an earlier one's QSO; None if there is none like it."""
        has_templates = self._templates or self._in_force
        match = _USUAL_LINE.fullmatch(text) if has_templates and len(text) <= _LONGEST_LINE else None
        if not match:
            return None
        time, call, sent, received, tail = match.groups()
        likeness = (not time, not sent, not received, tail)
        template = self._templates.get(likeness) or self._brought_up_to_date(likeness)
        if template is None or not is_call(call):
            return None
        clock = state.clock
        if time:
            clock = overwritten(clock, time)
            if clock != state.clock:
                if clock_seconds(clock) is None:
                    return None
                state = state.with_clock(clock)
        like = template.qso
        assert like
        fields = like.fields.copy()
        fields["CALL"] = call.upper()
        fields["TIME_ON"] = clock
        if sent:
            reports = reports_of(state.mode, state.submode)
            fields["RST_SENT"] = expand_report(sent, reports)
            if received:
                fields["RST_RCVD"] = expand_report(received, reports)
        qso = Qso(fields, like.origins)
        qso.foreign = like.foreign  # Keyword arguments would make the call twice as slow.
        qso.event = like.event
        return Row(state, qso, (), template.mark)

    def learn(self, text: str, state: State, row: FleRow) -> None:
        """Take note of the row that the reader made of a line, starting from `state`."""
        if not state.same_but_for_clock(state_of(row)) or len(self._templates) > _MOST_TEMPLATES:
            self._templates.clear()
            self._in_force = None
            return
        match = _USUAL_LINE.fullmatch(text) if len(text) <= _LONGEST_LINE else None
        if not match or not row.qso or row.problems or row.dropped:
            return
        time, call, sent, received, tail = match.groups()
        has_late_time = not time and row.qso.origin("TIME_ON") is TYPED
        if not is_call(call) or has_late_time or _MAY_OVERRULE.search(tail) or not _may_be_copied(row.qso, state):
            return
        likeness = (not time, not sent, not received, tail)
        self._templates[likeness] = row
        self._in_force = self._in_force or _in_force(state)
        if self._in_force and _FREE_STANDING_TAIL.fullmatch(tail) and _takes_all(row.qso, self._in_force.fields):
            if len(self._lasting) > _MOST_TEMPLATES:
                self._lasting.clear()
            self._lasting[self._in_force.shape, likeness] = row

    def _brought_up_to_date(self, likeness: _Likeness) -> FleRow | None:
        """Make a template of a row that was read in an earlier state; None if there is none like this line."""
        if not self._in_force:
            return None
        row = self._lasting.get((self._in_force.shape, likeness))
        if not row or not row.qso:
            return None
        qso = Qso(row.qso.fields | self._in_force.fields, row.qso.origins, foreign=row.qso.foreign)
        template = self._templates[likeness] = Row(row.state, qso, (), row.mark)
        return template


def _may_be_copied(qso: Qso, state: State) -> bool:
    """Tell whether a QSO's time, call and reports are just as typed, and no other field depends on them."""
    setup = state.setup
    if not state.clock or state.in_remark or setup.offset or not setup.held.keys().isdisjoint(_HELD_THAT_OVERRULE):
        return False
    return not setup.contest or (not qso.report_words and setup.contest.has_words_in_place(qso.fields))


def _in_force(state: State) -> _InForce | None:
    """Give what a state puts into each QSO; None where it also sends an exchange or leaves a field out."""
    setup = state.setup
    if setup.contest or setup.sent or setup.counts:
        return None
    fields = state.basic_fields() | setup.fields
    del fields["CALL"], fields["TIME_ON"]
    if not all(fields.values()):
        return None
    shape = (state.mode, state.submode, bool(state.day), bool(state.frequency), setup.interpolate, *setup.fields)
    return _InForce(fields, shape)


def _takes_all(qso: Qso, in_force: Fields) -> bool:
    """Tell whether a QSO has each field that is in force, and its tail gives none of them."""
    from_tail = (qso.origins or {}).keys() - _GIVEN_BY_EACH_LINE
    return from_tail.isdisjoint(in_force) and in_force.keys() <= qso.fields.keys()

"""A short way through the commonest line: a time, a call and reports, and a tail that a line not far above also had.

While nothing but the clock has changed, such a line means what that earlier one meant, with its own time, call and
reports. Every other line goes to the reader. A test holds the two ways to the same results.
"""

import re

from qsopad.formats.qso.modes import reports_of
from qsopad.formats.qso.record import Qso
from qsopad.parsers.fle.reading.hints import Mistake
from qsopad.parsers.fle.reading.line import TYPED
from qsopad.parsers.fle.reading.qso_fields import expand_report
from qsopad.parsers.fle.reading.times import read_time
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


class FastPath:
    """Reads lines that are like earlier ones. It must be offered every line in turn, and learn those it passes up."""

    def __init__(self) -> None:
        self._templates: dict[tuple[bool, bool, bool, str], FleRow] = {}
        """The rows of earlier lines, by whether the line lacked a time and each report, and by its tail."""

    def read(self, text: str, state: State) -> FleRow | None:
        """Read a line by copying an earlier one's QSO; None if there is none like it."""
        match = _USUAL_LINE.fullmatch(text) if self._templates and len(text) <= _LONGEST_LINE else None
        if not match:
            return None
        time, call, sent, received, tail = match.groups()
        template = self._templates.get((not time, not sent, not received, tail))
        if template is None or not is_call(call):
            return None
        clock = state.clock
        if time:
            try:
                clock = read_time(time, clock, 0)
            except Mistake:
                return None
            if clock != state.clock:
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
            return
        match = _USUAL_LINE.fullmatch(text) if len(text) <= _LONGEST_LINE else None
        if not match or not row.qso or row.problems or row.dropped:
            return
        time, call, sent, received, tail = match.groups()
        has_late_time = not time and row.qso.origin("TIME_ON") is TYPED
        if is_call(call) and not has_late_time and not _MAY_OVERRULE.search(tail) and _may_be_copied(row.qso, state):
            self._templates[not time, not sent, not received, tail] = row


def _may_be_copied(qso: Qso, state: State) -> bool:
    """Tell whether a QSO's time, call and reports are just as typed, and no other field depends on them."""
    setup = state.setup
    if not state.clock or state.in_remark or setup.offset or not setup.held.keys().isdisjoint(_HELD_THAT_OVERRULE):
        return False
    return not setup.contest or (not qso.report_words and setup.contest.has_words_in_place(qso.fields))

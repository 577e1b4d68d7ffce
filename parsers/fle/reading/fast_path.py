"""A short way through the commonest line: perhaps a time, a call, and a tail that a line not far above also had.

While nothing but the clock has changed, such a line means what that earlier one meant, with its own time and call.
Every other line goes to the reader. A test holds the two ways to the same results.
"""

from qsopad.formats.qso.record import Qso
from qsopad.parsers.fle.reading.hints import Mistake
from qsopad.parsers.fle.reading.line import TYPED
from qsopad.parsers.fle.reading.times import read_time
from qsopad.parsers.fle.rows import FleRow, state_of
from qsopad.parsers.fle.state import State
from qsopad.parsers.fle.syntax import is_call, kind_of
from qsopad.parsers.incremental import Row

_LONGEST_LINE = 200
_MOST_TEMPLATES = 5000


class FastPath:
    """Reads lines that are like earlier ones. It must be offered every line in turn, and learn those it passes up."""

    def __init__(self) -> None:
        self._templates: dict[tuple[bool, str], FleRow] = {}
        """The rows of earlier lines, by whether the line had a time, and its tail."""

    def read(self, text: str, state: State) -> FleRow | None:
        """Read a line by copying an earlier one's QSO; None if there is none like it."""
        if not self._templates or len(text) > _LONGEST_LINE:
            return None
        time, call, tail = _split(text)
        template = self._templates.get((time != "", tail))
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
        assert template.qso
        fields = template.qso.fields.copy()
        fields["CALL"] = call.upper()
        fields["TIME_ON"] = clock
        qso = Qso(fields, template.qso.origins)
        qso.foreign = True  # As outside any contest. A keyword argument would make the call twice as slow.
        return Row(state, qso, (), template.mark)

    def learn(self, text: str, state: State, row: FleRow) -> None:
        """Take note of the row that the reader made of a line, starting from `state`."""
        if not state.same_but_for_clock(state_of(row)) or len(self._templates) > _MOST_TEMPLATES:
            self._templates.clear()
            return
        if not row.qso or row.problems or row.dropped or len(text) > _LONGEST_LINE or not _allows_templates(state):
            return
        time, call, tail = _split(text)
        has_time = time != ""
        tail_may_overrule = ":" in tail or has_time != (row.qso.origin("TIME_ON") is TYPED)
        if not tail_may_overrule and is_call(call):
            self._templates[has_time, tail] = row


def _split(text: str) -> tuple[str, str, str]:
    """Split a line into its time, which may be empty, the word where a call would be, and the tail."""
    time, _, rest = text.partition(" ")
    if len(time) > 4 or kind_of(time) != "NUMBER":
        return "", time, rest
    call, _, tail = rest.partition(" ")
    return time, call, tail


def _allows_templates(state: State) -> bool:
    """Tell whether a QSO's CALL and TIME_ON are just as typed, and no other field depends on them."""
    setup = state.setup
    if not state.clock or state.in_remark or setup.contest or setup.offset:
        return False
    return "CALL" not in setup.held and "TIME_ON" not in setup.held

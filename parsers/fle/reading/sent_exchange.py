"""The sent exchange and its running serial: what a `,word` does to them, and the fields that they give."""

from qsopad.formats.qso.record import Fields, whole_number
from qsopad.parsers.fle.reading.line import TYPED, Line
from qsopad.parsers.fle.state import SERIAL_SIGN, Counting, State

_SEND_NOTHING = "-"
_START_COUNTING = "++"
_STOP_COUNTING = "+0"
_COMMANDS = {_SEND_NOTHING, _START_COUNTING, _STOP_COUNTING}


def apply(line: Line) -> None:
    """Put in force the parts of the sent exchange that a line has."""
    line.release("STX")
    line.release("STX_STRING")
    line.origins["STX"] = TYPED
    line.origins["STX_STRING"] = TYPED
    line.state = after_sending(line.state, line.sent)


def after_sending(state: State, sent: list[str]) -> State:
    """Give the state in which these parts of a sent exchange are in force."""
    if _COMMANDS.isdisjoint(sent):
        return _send(state, tuple(sent))
    earlier_parts = state.setup.sent
    if _SEND_NOTHING in sent:
        state = state.with_setup(state.setup.sending((), Counting.OFF))
    if _START_COUNTING in sent and not state.setup.counts:
        state = _start_counting(state, earlier_parts)
    if _STOP_COUNTING in sent and state.setup.counts:
        state = _stop_counting(state)
    parts = tuple([part for part in sent if part not in _COMMANDS])
    return _send(state, parts)


def _start_counting(state: State, earlier_parts: tuple[str, ...]) -> State:
    """Give each QSO a serial. If a lone number was being sent, count on from it."""
    number = whole_number(" ".join(earlier_parts))
    if number is None:
        return state.with_setup(state.setup.sending(state.setup.sent, Counting.ON))
    setup = state.setup.sending((), Counting.ON)
    return state.with_setup(setup).counting_from(number + 1)


def _stop_counting(state: State) -> State:
    """Go on sending the last serial."""
    last = str(max(state.serial - 1, state.first_serial))
    parts = tuple(last if part == SERIAL_SIGN else part for part in state.setup.sent)
    return state.with_setup(state.setup.sending(parts or (last,), Counting.OFF))


def _send(state: State, parts: tuple[str, ...]) -> State:
    """Send these parts from now on. Where serials are counted, a lone number is the next serial instead."""
    setup = state.setup
    number = whole_number(" ".join(parts))
    if number is not None and setup.counts:
        return state.counting_from(number)
    if number is not None and setup.counting is Counting.UNLESS_TEXT:
        return state.with_setup(setup.sending((), setup.counting)).counting_from(number)
    if parts and parts != setup.sent:
        return state.with_setup(setup.sending(parts, setup.counting))
    return state


def fields(state: State) -> Fields:
    """Give the fields for what the next QSO sends. A counted STX is left out, since a dropped QSO takes none."""
    parts = state.setup.sent
    text = " ".join(state.sent_parts() if SERIAL_SIGN in parts else parts)
    if not text:
        return {}
    if whole_number(text) is None:
        return {"STX_STRING": text}
    return {} if state.setup.counts else {"STX": text}

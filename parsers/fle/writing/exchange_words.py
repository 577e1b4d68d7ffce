"""Writes the sent and the received exchange."""

import re
from collections.abc import Sequence

from qsopad.formats.record import Fields, whole_number
from qsopad.parsers.fle.state import SERIAL_SIGN, Counting
from qsopad.parsers.fle.writing.composer import Composer

_TYPABLE_EXCHANGE = re.compile(r"[A-Z0-9/][A-Z0-9/+-]*( [A-Z0-9/-][A-Z0-9/+-]*(?<! -))*")
_SEND_NOTHING = ",-"


def received_word(fields: Fields) -> str:
    """Give the word for the received exchange; empty if there is none, or no word can say it."""
    parts = _typable_parts(fields.get("SRX_STRING", ""))
    if parts:
        return _joined(".", parts)
    number = fields.get("SRX")
    return f".{number}" if number and whole_number(number) is not None else ""


def sent_word(composer: Composer, fields: Fields, upcoming: Sequence[Fields]) -> str:
    """Give the word for the sent exchange, and add a `serial` line where counting starts or stops."""
    text = fields.get("STX_STRING", "")
    parts = _typable_parts(text)
    number = fields.get("STX", "")
    serial = whole_number(number) if number else None
    if serial is not None and str(serial) == number and (parts or _is_counted(composer, serial, upcoming)):
        return _counted_word(composer, serial, parts)

    counting = composer.state.setup.counting
    if counting is Counting.ON or (counting is Counting.UNLESS_TEXT and not text):
        composer.add("serial off")
    if not parts and serial is not None:
        parts = [number]
    if tuple(parts) == composer.state.setup.sent:
        return ""
    return _joined(",", parts) or _SEND_NOTHING


def _is_counted(composer: Composer, serial: int, upcoming: Sequence[Fields]) -> bool:
    """Tell whether a sent number is a running serial, and not a fixed one such as a zone."""
    setup = composer.state.setup
    if setup.counts or (setup.contest and setup.counting is not Counting.OFF):
        return True
    return bool(upcoming) and upcoming[0].get("STX") == str(serial + 1)


def _counted_word(composer: Composer, serial: int, parts: list[str]) -> str:
    """Give the word for an exchange with a running serial.

    A serial that was sent is a fact, so each is spelt out: taking one QSO away must not renumber the rest.
    """
    if str(serial) in parts:
        parts = parts.copy()
        parts[parts.index(str(serial))] = SERIAL_SIGN
    is_changed = tuple(parts) != composer.state.setup.sent
    if is_changed and parts:
        starts_by_itself = serial == 1 and composer.state.serial == 1 and SERIAL_SIGN in parts
        if not composer.state.setup.counts or not starts_by_itself:
            composer.add(f"serial {serial}")
        return _joined(",", parts)
    if is_changed:
        composer.add(_SEND_NOTHING)
    if not composer.state.setup.counts:
        composer.add(f"serial {serial}")
    return f",{serial}"


def _typable_parts(text: str) -> list[str]:
    """Split an exchange into its parts; none if the shorthand would read them as something else."""
    if text and _TYPABLE_EXCHANGE.fullmatch(text) and whole_number(text) is None:
        return text.split()
    return []


def _joined(sign: str, parts: list[str]) -> str:
    return "".join(sign + part.lower() for part in parts)

"""Loose spellings that mean the same in and outside contests: kilohertz, 5x9, and words that are shaped like calls."""

import re
from decimal import Decimal

from qsopad.formats.adif.tables import band_of
from qsopad.formats.qso.record import clock_seconds
from qsopad.parsers.fle.loose.line import LooseLine, LooseWord
from qsopad.parsers.fle.loose.vocabulary import BETWEEN_REFERENCES, FIRST_NAMES
from qsopad.parsers.fle.reading import hints
from qsopad.parsers.fle.references import REFERENCE_KINDS
from qsopad.parsers.fle.state import State
from qsopad.parsers.fle.syntax import kind_of

_KILOHERTZ = re.compile(r"(?i)(?P<number>[1-9][0-9]{3,6}(?:[.,][0-9]{1,3})?)(?:khz)?")
_SPOKEN_REPORT = re.compile(r"(?i)[1-5](?:(?:x|by|/|-)[1-9])(?:x[1-9]|\+[0-9]{0,2})?")
_FLORA_PREFIX = re.compile(r"[A-Z]{1,2}FF")
_RULES_OF_A_NUMBER = ("time", "report", "frequency", "stray")


def respell(line: LooseLine, state: State) -> LooseLine:
    """Respell the words of a line, which need not have a call."""
    if not state.setup.contest:
        line = _with_parks_joined(line)
    line = _with_real_call(line)
    call = line.call_position
    changes = {}
    for position, word in enumerate(line.words):
        is_after_call = call is not None and position > call
        may_be_exchange = is_after_call and state.setup.contest is not None
        frequency = None if may_be_exchange else as_frequency(word, state)
        if frequency:
            changes[position] = frequency
        elif is_after_call and word.rule in ("stray", "second_call") and _SPOKEN_REPORT.fullmatch(word.text):
            changes[position] = word.respelt(re.sub(r"[^0-9+]", "", word.text))
    return line.changed(changes).parsed_again() if changes else line


def as_frequency(word: LooseWord, state: State) -> LooseWord | None:
    """Respell kilohertz as megahertz, digit for digit. None for any other word, and for a possible time."""
    match = _KILOHERTZ.fullmatch(word.text)
    if not match or word.rule not in _RULES_OF_A_NUMBER or is_possible_time(word.text):
        return None
    number = match["number"].replace(",", ".")
    megahertz = f"{Decimal(number).scaleb(-3):f}"
    is_on_microwaves = word.rule == "frequency" and state.band != "" and band_of(number) == state.band
    if not band_of(megahertz) or is_on_microwaves:
        return None
    return word.respelt(megahertz)


def is_possible_time(text: str) -> bool:
    return len(text) == 4 and clock_seconds(text) is not None


def _with_parks_joined(line: LooseLine) -> LooseLine:
    """Join `us 0001`, which would be a name and a time. `ct 1205` is a state and a time, so most need `p2p`."""
    call = line.call_position
    if call is None:
        return line
    is_between_references = any(word.bare in BETWEEN_REFERENCES for word in line.words)
    changes = {}
    for position in range(call + 1, len(line.words) - 1):
        prefix = line.words[position]
        number = line.words[position + 1]
        is_prefix = is_between_references or prefix.bare == "US" or _FLORA_PREFIX.fullmatch(prefix.bare)
        park = hints.as_reference(prefix.text + number.text)
        is_park = prefix.text.isalpha() and kind_of(park) in ("PARKS", "FLORA")
        if is_prefix and is_park and prefix.bare not in FIRST_NAMES:
            changes[position] = prefix.respelt(park)
            changes[position + 1] = number.written_as("", "reference")
    return line.changed(changes).parsed_again() if changes else line


def _with_real_call(line: LooseLine) -> LooseLine:
    """Respell `p2p` and a grid, which would otherwise be taken for the call or for a second one."""
    candidates = line.positions("call", "second_call", "bare_grid")
    shaped_like_calls = [position for position in candidates if line.words[position].token.kind != "SQUARE"]
    false_calls = [position for position in shaped_like_calls if _may_be_no_call(line.words[position])]
    if false_calls == shaped_like_calls:
        false_calls = false_calls[1:]
    references = line.positions("reference", *(kind.rule for kind in REFERENCE_KINDS))
    has_reference = references or any(hints.as_reference(line.words[position].text) for position in shaped_like_calls)
    changes = {}
    for position in false_calls:
        word = line.words[position]
        if word.token.kind == "GRID_OR_CALL":
            changes[position] = word.respelt(f"#{word.text}")
        elif has_reference:
            changes[position] = word.left_out()
        else:
            changes[position] = word.written_as(f"<{word.text}>", "text", "COMMENT")
    return line.changed(changes).parsed_again() if changes else line


def _may_be_no_call(word: LooseWord) -> bool:
    return word.bare in BETWEEN_REFERENCES or word.token.kind == "GRID_OR_CALL"

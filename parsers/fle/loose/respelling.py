"""Loose spellings that mean the same in and outside contests: broken calls, times, kilohertz and 5x9."""

import re

from qsopad.formats.adif.tables import band_of
from qsopad.formats.qso import typed
from qsopad.formats.qso.record import clock_seconds
from qsopad.parsers.fle.loose import vocabulary, word_lists
from qsopad.parsers.fle.loose.line import LooseLine, LooseWord
from qsopad.parsers.fle.state import State
from qsopad.parsers.fle.syntax import kind_of
from qsopad.parsers.fle.terms import Rule

_KILOHERTZ = re.compile(r"(?i)(?P<number>[1-9][0-9]{3,6}(?:[.,][0-9]{1,3})?)(?:khz)?")
_SPOKEN_REPORT = re.compile(r"(?i)[1-5](?:(?:x|-?by-?|/|-)[1-9])(?:x[1-9]|\+[0-9]{0,2})?")
_REPORT = re.compile(r"[3-5][1-9N][1-9N]?")
_WITH_UNIT = re.compile(r"(?P<number>[0-9]+(?:[.,][0-9]+)?) ?(?P<unit>[KM]HZ|M|METERS|METRES|MTRS)")
_CALL_ENDING = re.compile(r"/(?:[PMA0-9]|MM|AM|QRP|AG|AE)")
_CALL_AND_REPORT = re.compile(r"(?i)([a-z0-9]{1,2}[0-9][a-z]{2,3})([3-5][1-9]9?)")
_CALL_IN_PIECES = re.compile(
    r"(?i)[a-z]{1,2} ?[0-9] ?(?:[a-z]{1,3}|[a-z](?: [a-z]){1,2})(?:/ (?:p|m|qrp|[0-9])|[.:;])?"
)
_MOST_PIECES_OF_A_CALL = 5
_CALL_WITH_LETTER_O = re.compile(r"(?i)([a-z]{1,2}?)o([a-z]{1,3})")
_TIME_WITH_UNIT = re.compile(r"[0-9]{1,2}(?:[:.]?[0-9]{2}(?:UTC|GMT|AM|PM)|H[0-9]{2}|[AP]M)")
_RULES_OF_A_NUMBER: tuple[Rule, ...] = ("time", "report", "frequency", "stray")


def with_whole_call(line: LooseLine) -> LooseLine:
    """Mend a call that is typed in pieces, with the letter O for its zero, or with the report stuck to it."""
    if line.call_position is None:
        line = _with_call_found(line)
    position = line.call_position
    if position is None:
        return line
    call = line.words[position].text
    for count in (2, 3):
        pieces = [word.text for word in line.words[position : position + count]]
        spelt = ["/" if piece.upper() in ("STROKE", "SLASH") else piece for piece in pieces]
        if _CALL_ENDING.fullmatch("".join(spelt[1:]).upper()):
            return line.joined(range(position, position + len(pieces)), "".join(spelt), "call")
    with_report = _CALL_AND_REPORT.fullmatch(call)
    if with_report and not line.after_call("report", "spelt_report"):
        return line.cut(position, with_report.groups())
    return line


def _with_call_found(line: LooseLine) -> LooseLine:
    strays = line.positions("stray")
    if not strays:
        return line
    first = strays[0]
    for count in range(_MOST_PIECES_OF_A_CALL, 0, -1):
        pieces = [word.text for word in line.words[first : first + count]]
        call = "".join(pieces).rstrip(".:;")
        if _CALL_IN_PIECES.fullmatch(" ".join(pieces)) and kind_of(call) == "CALL":
            return line.joined(range(first, first + len(pieces)), call, "call")
    word = line.words[first].text
    is_a_word = word_lists.is_english(word) or word_lists.is_given_name(word) or word.upper() in vocabulary.JARGON
    with_letter = _CALL_WITH_LETTER_O.fullmatch(word)
    if with_letter and not is_a_word and _REPORT.fullmatch(line.said(first + 1)):
        return line.joined([first], "0".join(with_letter.groups()), "call")
    return line


def respell(line: LooseLine, state: State) -> LooseLine:
    """Respell the words of a line, which need not have a call. A number after the call may be many things."""
    line = _with_real_call(_with_plain_time(line))
    line = _with_units_joined(line)
    call = line.call_position
    changes = {}
    for position, word in enumerate(line.words):
        if call is None or position < call:
            frequency = as_frequency(word, state)
            if frequency:
                changes[position] = frequency
            elif call is not None and word.bare in vocabulary.BEFORE_A_CALL and not state.setup.contest:
                changes[position] = word.left_out()
        elif word.rule in ("stray", "second_call", "date") and _SPOKEN_REPORT.fullmatch(word.text.rstrip(",")):
            changes[position] = word.respelt(re.sub(r"[^0-9+]", "", word.text))
    return line.changed(changes).parsed_again() if changes else line


def _with_units_joined(line: LooseLine) -> LooseLine:
    """Respell `40 meters`, `7.2mhz` and `7200 khz`, unless they come late enough to be a part of a remark."""
    last = len(line.words) if line.call_position is None else line.call_position + 1
    for position in line.positions(*_RULES_OF_A_NUMBER):
        for count in (2, 1):
            positions = range(position, min(position + count, len(line.words)))
            match = _WITH_UNIT.fullmatch(" ".join(map(line.said, positions)))
            if not match or position > last or line.said(positions.stop) in vocabulary.AFTER_A_LENGTH:
                continue
            if match["unit"].endswith("HZ"):
                meant = typed.megahertz(match["number"] + match["unit"])
            elif position < last or match["unit"] != "M":  # After a call, `15 m` may be an exchange.
                meant = typed.band(f"{match['number']}m")
            else:
                continue
            if meant:
                return line.joined(positions, meant, "band")
    return line


def _with_plain_time(line: LooseLine) -> LooseLine:
    """Respell `1405utc` and `2:15 pm`. The word `am` by itself is a mode."""
    for position in line.positions("stray", "time", "late_time", "report"):
        is_labelled = line.said(position - 1) == "TIME" and line.rule_at(position - 2) != "stray"
        if is_labelled and is_possible_time(line.said(position)) and position in line.after_call("report"):
            return line.joined([position - 1, position], f"{line.said(position)}z", "time")
        has_unit_apart = line.said(position + 1) in ("UTC", "GMT", "PM")
        positions = [position, position + 1] if has_unit_apart else [position]
        text = "".join(map(line.said, positions))
        time = typed.time_of_day(text) if _TIME_WITH_UNIT.fullmatch(text) else None
        if time and line.call_position is not None and position > line.call_position:
            return line.joined(positions, f"{time.clock}z", "time")
        if time:
            return line.joined(positions, time.clock, "time")
    return line


def as_frequency(word: LooseWord, state: State) -> LooseWord | None:
    """Respell kilohertz as megahertz, digit for digit. None for any other word, and for a possible time."""
    match = _KILOHERTZ.fullmatch(word.text)
    if not match or word.rule not in _RULES_OF_A_NUMBER or is_possible_time(word.text):
        return None
    number = match["number"].replace(",", ".")
    megahertz = typed.megahertz(f"{number}khz")
    is_on_microwaves = word.rule == "frequency" and state.band != "" and band_of(number) == state.band
    if not band_of(megahertz) or is_on_microwaves:
        return None
    return word.respelt(megahertz)


def is_possible_time(text: str) -> bool:
    return len(text) == 4 and clock_seconds(text) is not None


def _with_real_call(line: LooseLine) -> LooseLine:
    """Respell `p2p` and a grid, which would otherwise be taken for the call or for a second one."""
    candidates = line.positions("call", "second_call", "bare_grid")
    shaped_like_calls = [position for position in candidates if line.words[position].token.kind != "SQUARE"]
    false_calls = [position for position in shaped_like_calls if _may_be_no_call(line.words[position])]
    if false_calls == shaped_like_calls:
        false_calls = false_calls[1:]
    changes = {}
    for position in false_calls:
        word = line.words[position]
        if word.token.kind == "GRID_OR_CALL":
            changes[position] = word.respelt(f"#{word.text}")
        else:
            changes[position] = word._replace(token=word.token._replace(kind="UNKNOWN"))
    return line.changed(changes).parsed_again() if changes else line


def _may_be_no_call(word: LooseWord) -> bool:
    return word.bare in vocabulary.BETWEEN_REFERENCES or word.token.kind == "GRID_OR_CALL"

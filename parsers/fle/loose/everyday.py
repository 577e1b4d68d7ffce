"""Reads the loose words of a QSO outside contests: its state, name and town, and a few other things."""

import re
from dataclasses import replace
from typing import NamedTuple

from qsopad.formats.adif.tables import SUBDIVISIONS
from qsopad.formats.qso.modes import Reports, family, report_fits
from qsopad.parsers.fle.escapes import write_field
from qsopad.parsers.fle.loose import vocabulary
from qsopad.parsers.fle.loose.line import LooseLine, LooseWord, Setting, is_name_or_mode
from qsopad.parsers.fle.loose.names import as_name, capitalised, may_be_name
from qsopad.parsers.fle.loose.respelling import is_possible_time
from qsopad.parsers.fle.reading import hints
from qsopad.parsers.fle.syntax import kind_of

_US_ENTITIES = ("291", "6", "110")
"""The states, Alaska and Hawaii. A call stays with its holder from one to another."""
_CANADA = "1"
_MOST_WORDS_OF_A_NAME = 3
_WORDS_LEFT_OUT = (
    vocabulary.COURTESIES | vocabulary.BEFORE_A_NAME | vocabulary.BEFORE_A_TOWN | vocabulary.MODES_THAT_ARE_WORDS
)
_WATTS = re.compile(r"(?P<number>[0-9]{1,4})W")
_SEVERAL_PARKS = re.compile(r"(?:[2-9]|TWO|THREE)-?FER")
_TWO_REPORTS = re.compile(r"([1-5][1-9][1-9]?)/([1-5][1-9][1-9]?)|([3-5][1-9])([3-5][1-9])|([3-5][1-9]9)([3-5][1-9]9)")

# What makes one reading less likely than another.
_COURTESY = 1
_STATE_AS_NAME = 3
_STATE_ACROSS_THE_BORDER = 3


class _Candidate(NamedTuple):
    cost: int
    line: LooseLine


def variants(line: LooseLine, setting: Setting) -> list[LooseLine]:
    """Give the likeliest readings of a line that has a call."""
    line = _with_single_words(line, setting)
    candidates = []
    for modes_as_words in _ways_to_read_modes(line, setting):
        letters = _words_of_letters(line, modes_as_words)
        states = [position for position in letters if _cost_as_state(line, position, setting) is not None]
        for state in [*states, None]:
            candidate = _with_state_at(line, letters, state, setting)
            if candidate:
                candidates.append(candidate)
    if not candidates:
        return [line]
    least = min(candidate.cost for candidate in candidates)
    return [candidate.line for candidate in candidates if candidate.cost == least]


# Words that are told by their shape alone


def _with_single_words(line: LooseLine, setting: Setting) -> LooseLine:
    line = _with_time_before_call(line)
    line = _with_spelt_out_reports(line, setting)
    for position, word in enumerate(line.words):
        meant = _single_word(line, position, setting) if word.rule != "call" else None
        if meant:
            line = line.changed({position: meant})
    return line


def _single_word(line: LooseLine, position: int, setting: Setting) -> LooseWord | None:
    word = line.words[position]
    if word.rule == "bare_grid" or (word.rule == "stray" and word.token.kind == "SQUARE"):
        return word.written_as(f"#{word.text}", "reference", "GRIDSQUARE")
    if position < (line.call_position or 0):
        return None
    if _SEVERAL_PARKS.fullmatch(word.bare):
        return word.left_out()
    if word.rule == "stray" and _is_state_said_again(line, position, setting):
        return word.left_out()
    if word.rule == "second_call":
        park = hints.as_reference(word.text)
        if word.bare == setting.fields["CALL"]:
            return word.written_as("", "call")
        is_reference = kind_of(park) in ("PARKS", "FLORA")
        return word.written_as(park, "reference") if is_reference else None
    if word.rule not in ("stray", "report"):
        return None
    if word.text.isdigit() and word.text in vocabulary.COURTESIES:
        return word.left_out()
    watts = _WATTS.fullmatch(word.bare)
    if watts and "RX_PWR" not in line.explicit_fields():
        return word.written_as(write_field("RX_PWR", watts["number"]), "field", "RX_PWR")
    return _two_reports(word, setting.reports) if line.positions("report", "spelt_report") in ([], [position]) else None


def _is_state_said_again(line: LooseLine, position: int, setting: Setting) -> bool:
    """Tell whether a word is the second of `tx tx`. `al al` may be Al in Alabama."""
    word = line.words[position].bare
    if word != line.words[position - 1].token.text.upper() or word in vocabulary.FIRST_NAMES:
        return False
    return _cost_as_state(line, position, setting) is not None


def _with_spelt_out_reports(line: LooseLine, setting: Setting) -> LooseLine:
    """Join the digits of two reports that are typed one by one, as in `5 9 5 7`."""
    positions = line.positions("report")
    digits = [line.words[position].text for position in positions]
    if len(digits) not in (4, 6) or any(len(digit) != 1 for digit in digits):
        return line
    half = len(digits) // 2
    reports = ["".join(digits[:half]), "".join(digits[half:])]
    if not all(report_fits(report, setting.reports) for report in reports):
        return line
    changes = {position: line.words[position].written_as("", "report") for position in positions}
    changes[positions[0]] = line.words[positions[0]].written_as(" ".join(reports), "report", "RST_SENT", "RST_RCVD")
    return line.changed(changes)


def _two_reports(word: LooseWord, reports: Reports) -> LooseWord | None:
    """Take apart both reports in one word, as in `59/57`."""
    match = _TWO_REPORTS.fullmatch(word.text)
    if not match or reports is Reports.DECIBELS or report_fits(word.text, reports):
        return None
    both = " ".join(report for report in match.groups() if report)
    return word.written_as(both, "report", "RST_SENT", "RST_RCVD")


def _with_time_before_call(line: LooseLine) -> LooseLine:
    """Move a time that is typed after the call, as some paper logs have it, to where the shorthand takes it."""
    times = [position for position in line.positions("report") if is_possible_time(line.words[position].text)]
    if len(times) != 1 or line.positions("time", "late_time") or "TIME_ON" in line.explicit_fields():
        return line
    time = line.words[times[0]]
    return replace(line.changed({times[0]: time.written_as("", "time", "TIME_ON")}), before_call=time.text)


# Words of letters


def _ways_to_read_modes(line: LooseLine, setting: Setting) -> list[list[int]]:
    """List which of the words such as `chip` and `fm` may be no modes: all of them, none, or either."""
    changes = [position for position in line.positions("mode") if line.words[position].bare != setting.state.mode]
    names = [position for position in changes if is_name_or_mode(line, position)]
    small_words = [position for position in changes if _may_be_a_small_word(line, position, setting)]
    if small_words and setting.state.mode:
        return [names + small_words, names]
    if not names or not setting.mode:
        return [[]]
    has_other_mode = len(line.positions("mode")) > len(names)
    if family(setting.mode) == "DIGITAL" and not has_other_mode:
        return [names, []]
    return [names]


def _may_be_a_small_word(line: LooseLine, position: int, setting: Setting) -> bool:
    """Tell whether `fm` or `am` may be a state, as in Brazil, or a part of a phrase, as in `bob fm ct`."""
    word = line.words[position].bare
    is_after_call = position > (line.call_position or 0)
    if word not in vocabulary.MODES_THAT_ARE_WORDS or not is_after_call or line.positions("band", "frequency"):
        return False
    is_between_words = {position - 1, position + 1} <= set(line.positions("stray"))
    return is_between_words or word in SUBDIVISIONS.get(str(setting.station.dxcc), ())


def _words_of_letters(line: LooseLine, modes_as_words: list[int]) -> list[int]:
    """List the words after the call that may be a state, a name or a town."""
    after_call = [position for position in line.positions("stray") if position > (line.call_position or 0)]
    markers = vocabulary.BEFORE_A_NAME
    letters = [each for each in after_call if may_be_name(line.words[each]) or line.words[each].bare in markers]
    return sorted(letters + modes_as_words)


def _cost_as_state(line: LooseLine, position: int, setting: Setting) -> int | None:
    """Say how unlikely it is that a word is the station's state; None if it cannot be."""
    code = line.words[position].bare
    entity = str(setting.station.dxcc)
    if "STATE" in line.explicit_fields() or line.words[position - 1].bare in vocabulary.BEFORE_A_NAME:
        return None
    if code in SUBDIVISIONS.get(entity, ()):
        return 0
    if entity not in (*_US_ENTITIES, _CANADA) or code in vocabulary.FIRST_NAMES:
        return None
    if any(code in SUBDIVISIONS[other] for other in _US_ENTITIES):
        return 0 if entity in _US_ENTITIES else _STATE_ACROSS_THE_BORDER
    return _STATE_ACROSS_THE_BORDER if code in SUBDIVISIONS[_CANADA] else None


def _with_state_at(line: LooseLine, letters: list[int], state: int | None, setting: Setting) -> _Candidate | None:
    """Read the words of letters, with one of them or none as the state. None if they are more like a sentence."""
    cost = 0
    changes = {}
    said = []
    if state is not None:
        code = line.words[state].bare
        cost += _cost_as_state(line, state, setting) or 0
        changes[state] = line.words[state].written_as(write_field("STATE", code), "field", "STATE")
        said.append(f"state {code}")

    others = [position for position in letters if position != state]
    changes |= _town(line, others)
    names = []
    for position in others:
        word = line.words[position]
        is_like_a_state = _cost_as_state(line, position, setting) is not None
        if position in changes:
            if is_like_a_state and _is_last_of_town(changes, position):
                cost += _STATE_AS_NAME
        elif word.bare in _WORDS_LEFT_OUT:
            cost += _COURTESY if is_like_a_state else 0
            changes[position] = word.left_out()
        elif word.bare in vocabulary.COMMENTS:
            cost += _COURTESY if is_like_a_state else 0
            changes[position] = word.written_as(f"<{word.text}>", "text", "COMMENT")
        elif "NAME" not in line.explicit_fields():
            is_first_name = word.bare in vocabulary.FIRST_NAMES and state is not None
            cost += _STATE_AS_NAME if is_like_a_state and not is_first_name else 0
            changes[position] = as_name(word)
            names.append(capitalised(word))
        elif is_like_a_state:
            cost += _STATE_AS_NAME
    if len(names) > _MOST_WORDS_OF_A_NAME * (1 + len(line.other_calls)):
        return None
    if names:
        said.append(f"name {' '.join(names)}")
    modes = [line.words[position].bare for position in line.positions("mode") if position not in changes]
    said += [f"mode {mode}" for mode in modes]
    return _Candidate(cost, replace(line.changed(changes), summary=", ".join(said)))


def _is_last_of_town(changes: dict[int, LooseWord], position: int) -> bool:
    following = changes.get(position + 1)
    return following is None or "QTH" not in following.fields


def _town(line: LooseLine, letters: list[int]) -> dict[int, LooseWord]:
    """Find `qth boston` or `bob in leeds` among these words, and write it as a field."""
    marker = next((position for position in letters if _starts_a_town(line, letters, position)), None)
    if marker is None or "QTH" in line.explicit_fields():
        return {}
    town: list[int] = []
    position = marker + 1
    while position in letters and not _ends_a_town(line, town, position):
        town.append(position)
        position += 1
    if not town:
        return {}
    changes = {each: line.words[each].written_as("", "text", "QTH") for each in town}
    name = " ".join(capitalised(line.words[each]) for each in town)
    changes[marker] = line.words[marker].written_as(write_field("QTH", name), "keyword")
    return changes


def _starts_a_town(line: LooseLine, letters: list[int], position: int) -> bool:
    word = line.words[position].bare
    if position + 1 not in letters or line.words[position + 1].bare in vocabulary.BEFORE_A_TOWN:
        return False
    return word in vocabulary.BEFORE_A_TOWN or (word in ("IN", "FM", "FROM") and position - 1 in letters)


def _ends_a_town(line: LooseLine, town: list[int], position: int) -> bool:
    """Tell whether a word is no longer a part of the town's name."""
    word = line.words[position].bare
    if word in vocabulary.BEFORE_A_NAME | vocabulary.COMMENTS or word in vocabulary.COURTESIES - {"DE"}:
        return True
    if not town:
        return False
    last = line.words[town[-1]]
    if last.text.endswith(","):
        return True
    return word in vocabulary.FIRST_NAMES and last.bare not in vocabulary.STARTS_OF_TOWNS

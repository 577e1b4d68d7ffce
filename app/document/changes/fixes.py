"""The ways to fix a problem. Each is a change of text, so it can be shown before it is made, and undone after."""

from bisect import bisect_left
from collections import Counter
from typing import NamedTuple

from qsopad.app.document.core.document import Document
from qsopad.app.document.live import tidying
from qsopad.app.rules import duplicates
from qsopad.formats.adif.tables import SUBMODES
from qsopad.formats.programmes.catalog import likelier_owner
from qsopad.formats.qso.problem import Problem, quoted
from qsopad.formats.qso.record import HOUR, Qso, moment
from qsopad.parsers.editing import Change

DROP_FULLER = "drop fuller"
"""The method of dropping a duplicate that has fields which its twin lacks."""
FIXED_ONE_BY_ONE = ("near-call", "unlisted-reference", "own-grid")
"""What is doubted here may be right, so each needs a look."""
_FIXED_BY_RULE = {
    "ambiguous-date",
    "unclosed",
    "second-call",
    "missing-field",
    "frequency-unit",
    "frequency-band",
    "submode-mode",
    "wrong-entity",
    "wrong-zone",
    "exchange-zone",
    "old-reference",
}
"""The codes whose suggestions follow from a rule, and are no guess."""
_FIXED_BY_NEAREST = {"not-listed", "fae-data", "fae-type"}
"""The codes whose suggestion is the nearest of a list of words."""
_TITLES_OF_FIELDS = {"STX": "Sent", "STX_STRING": "Sent", "SRX": "Received", "SRX_STRING": "Received"}
TIDY = "tidy"
"""The method of a fix that writes a loosely typed line as Enter would."""
_FIELD_LACKING = {"no-band": "BAND", "no-mode": "MODE", "no-mycall": "STATION_CALLSIGN"}
_FIELDS_OF_ONE_CALLER = frozenset(("NAME", "QSO_DATE"))
"""Not for copying to another caller's line. A second `day +` would add another day."""


class Fix(NamedTuple):
    """One way to fix one problem."""

    title: str
    method: str
    """Equal for fixes that treat different problems of a kind alike. `fix_all` applies those, and no others."""
    change: Change


def loose_fixes(document: Document, index: int) -> list[Fix]:
    """Give a fix for each of the likeliest readings of a loosely typed line."""
    readings = tidying.readings_of(document, index)
    fixes = []
    for reading in readings:
        title = reading.summary if len(readings) > 1 else "Tidy the line, as Enter does"
        for offer in (*reading.received_offers, *reading.sent_offers):
            title += f", with {offer.part} {offer.word} {offer.source}"
        if reading.lines != (document.lines[index],):
            fixes.append(Fix(title, TIDY, Change(index, index + 1, list(reading.lines))))
    return fixes


def fixes_for(document: Document, index: int, problem: Problem) -> list[Fix]:
    """Give the fixes, best first, for a problem as `Document.problems_at` gives it."""
    qso = document.qso_at(index)
    if problem.code == "time-back" and qso:
        return _later_times(document, index, qso)
    if problem.code in _FIELD_LACKING and qso and not qso.fields.get(_FIELD_LACKING[problem.code]):
        from_below = _from_below(document, index, _FIELD_LACKING[problem.code])
        if from_below and not problem.suggestions:
            return from_below
    if problem.code == "second-call" and not problem.suggestions:
        return _for_second_call(document, index, problem)
    if problem.code == "duplicate":
        return [_drop_duplicate(document, index)]
    if problem.code == "own-grid":
        (grid,) = problem.suggestions
        return [Fix(f"Use {grid} as your grid", "grid", document.editing.put_in_force(index, problem.field, grid))]
    if problem.code == "other-programme":
        return _to_other_programme(document, index, problem)
    if problem.code == "exchange-as-report":
        change = document.editing.remove_report(index, problem.field)
        if change:
            return [Fix("Remove the extra number", "remove", change)]
    lines_down, start, end = problem.also or (problem.line, problem.start, problem.end)
    line = index + lines_down
    if not 0 <= line < len(document.lines):
        return []
    if problem.code == "submode-as-mode":
        submode = problem.value.upper()
        title = f"{SUBMODES[submode]}, with {submode} as its submode"
        return [Fix(title, "submode", document.editing.set_submode(line, submode))]

    text = document.lines[line]
    is_for_field = problem.field and not problem.also
    typed = qso.fields.get(problem.field, "") if is_for_field and qso else text[start:end]
    fixes = []
    for rank, suggestion in enumerate(problem.suggestions):
        method = f"{rank} {_method(problem.code, typed, suggestion)}"
        if is_for_field:
            change = document.editing.set_field(index, problem.field, suggestion)
            field_title = _TITLES_OF_FIELDS.get(problem.field, problem.field)
            fixes.append(Fix(f"{field_title} {suggestion}", method, change))
        else:
            fixed = text[:start] + document.editing.as_one_word(suggestion) + text[end:]
            fixes.append(Fix(suggestion, method, Change(line, line + 1, [fixed])))
    return fixes


def _later_times(document: Document, index: int, qso: Qso) -> list[Fix]:
    """Offer to move a QSO whose time goes back into the next hour, where that is enough, or to the next day."""
    fixes = []
    previous = document.totals.lines.qso_above(index)
    previous_time = moment(previous.fields) if previous else None
    time = moment(qso.fields)
    if previous_time and time and previous_time - time <= HOUR:
        change = document.editing.next_hour(index)
        if change:
            fixes.append(Fix("The next hour", "hour", change))
    fixes.append(Fix("The next day", "day", document.editing.after_midnight(index)))
    return fixes


def _from_below(document: Document, index: int, name: str) -> list[Fix]:
    """Offer the first QSOs a band, a mode or an own call that was typed only after them."""
    lines_below = range(index + 1, document.lines_read)
    # The lines without the field come first, so the search can halve them.
    first_with_field = bisect_left(lines_below, True, key=lambda line: name in document.in_force(line))
    if first_with_field == len(lines_below) or not document.has_qso(index):
        return []
    source = lines_below[first_with_field]
    words = document.editing.line_that_gives(name, document.in_force(source))
    first = document.line_of(1)
    if not words or name in document.in_force(first):
        return []
    title = f"Use {quoted(words)} from line {source + 1} for the earlier QSOs too"
    return [Fix(title, "from below", Change(first, first + 1, [words, document.lines[first]]))]


def _for_second_call(document: Document, index: int, problem: Problem) -> list[Fix]:
    """Offer to take a second call as another caller, or as the correction of the first."""
    text = document.lines[index]
    words = [word for word in document.words_at(index) if word.role != "remark"]
    calls = [word for word in words if word.role == "call"]
    if len(calls) != 2 or calls[1].start != problem.start or "{" in text:
        return []
    first, second = calls
    between = text[first.end : second.start].split()
    has_own_time = any(len(word) == 4 and word.isdigit() for word in between)
    if has_own_time:
        return []
    with_first = text[: second.start].rstrip() + text[second.end :]
    call = text[second.start : second.end]
    with_second = with_first[: first.start] + call + with_first[first.end :]

    fixes = []
    is_next_word = not between
    is_shared = all(word.role != "exchange" and _FIELDS_OF_ONE_CALLER.isdisjoint(word.fields) for word in words)
    if is_next_word and is_shared:
        fixes.append(Fix("Two callers", "callers", Change(index, index + 1, [with_first, with_second])))
    if is_next_word or second == words[-1]:
        fixes.append(Fix(f"The call was {call.upper()}", "corrected call", Change(index, index + 1, [with_second])))
    return fixes


def _to_other_programme(document: Document, index: int, problem: Problem) -> list[Fix]:
    programme = likelier_owner(problem.value)
    change = document.editing.move_reference(index, problem.field, problem.value, programme)
    return [Fix(f"Log {problem.value} for {programme.upper()}", programme, change)] if change else []


def _drop_duplicate(document: Document, index: int) -> Fix:
    change = document.editing.drop(index)
    line = document.checked(index)
    if line and isinstance(line.record, Qso):
        original = duplicates.already_logged(line.record.fields, document.totals.line_index.earlier(line))
        lost = duplicates.fields_only_in(line.record, original) if original else ""
        if lost:
            return Fix(f"Delete the duplicate, although only this QSO has {lost}", DROP_FULLER, change)
    return Fix("Delete the duplicate", "drop", change)


def _method(code: str, typed: str, suggestion: str) -> str:
    """Name what a suggestion does to the typed text.

    All suggestions that follow from a rule have one method. A guess shares its method only with guesses that make the
    very same change, such as O to 0, or sbb to ssb.
    """
    if code in _FIXED_BY_RULE:
        return "rule"
    typed = typed.casefold()
    suggestion = suggestion.casefold()
    if typed.replace(".", "").isdigit() and "." in suggestion[1:]:
        return "megahertz"
    if typed.endswith(("k", "kw")) and suggestion.isdigit():
        return "kilowatts"
    if typed and typed in suggestion:
        before, _, after = suggestion.partition(typed)
        if not (before + after).isalpha():
            return f"wrap {before}…{after}"
    if suggestion.isalpha() or code in _FIXED_BY_NEAREST:
        return f"word {suggestion}"
    removed = "".join(sorted(Counter(typed) - Counter(suggestion)))
    added = "".join(sorted(Counter(suggestion) - Counter(typed)))
    return f"replace {removed} with {added}"

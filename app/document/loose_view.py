"""A loosely typed line as its reading would have it, with each problem at the word that is typed for it."""

from typing import NamedTuple

from qsopad.app.document.checked_lines import CheckedLine
from qsopad.app.document.document import Document
from qsopad.formats.problem import Problem
from qsopad.formats.record import Origin, Qso
from qsopad.parsers.callsign.answer import whereabouts
from qsopad.parsers.incremental import Word
from qsopad.parsers.loose_reading import LooseReading

CODES_OF_LOOSE_WORDS = ("unknown-word", "mode-or-name", "third-report", "exchange-as-report", "bad-report")
"""What the strict parser and the checks say of words that a loose reading understands."""


class Draft(NamedTuple):
    checked: CheckedLine
    """The first QSO, or else the line itself."""
    problems: tuple[Problem, ...]
    other_calls: tuple[str, ...]
    """Further callers at the same radio."""
    description: str


def draft_of(document: Document, index: int, reading: LooseReading, lines: list[str]) -> Draft:
    """Check the lines that Enter would write for a reading."""
    drafts = document.drafts(index, lines)
    with_qsos = [position for position, draft in enumerate(drafts) if draft.row.qso]
    own = with_qsos[0] if with_qsos else len(lines) - 1
    checked = drafts[own]
    description = ""
    if checked.row.qso:
        _dim_offers(checked.row.qso, reading)
    else:
        description = document.editing.describe(index, lines[own])
    typed = document.lines[index]
    problems = [_placed(problem, lines[own], typed, reading.words) for problem in checked.problems]
    problems.sort(key=lambda problem: not problem.error)
    other_calls = tuple(drafts[position].call for position in with_qsos[1:] if drafts[position].call)
    return Draft(checked, tuple(problems), other_calls, description)


def in_typing_words(problems: list[Problem], line: CheckedLine | None) -> tuple[Problem, ...]:
    """Reword a half-typed line's missing exchange, and put it first: its parts need no dots, and are no fault yet."""
    if not problems or not line or not line.contest or not line.answer or not line.row.qso:
        return tuple(problems)
    lacking = [problem for problem in problems if problem.code == "exchange-missing" and "SRX" in problem.field]
    others = [problem for problem in problems if problem not in lacking]
    words = line.contest.words(line.row.qso.fields, sent=False)
    parts = line.contest.missing_parts(words, whereabouts(line.answer))
    message = f"Still needed: {', '.join(part.name for part in parts)}"
    return (*(problem._replace(message=message) for problem in lacking), *others)


def _dim_offers(qso: Qso, reading: LooseReading) -> None:
    """Mark an exchange that nobody typed as a default, which the screen shows dimmer."""
    is_typed = any("SRX_STRING" in word.fields for word in reading.words)
    if reading.received_offers and not is_typed:
        qso.origins = {**(qso.origins or {}), "SRX": Origin.DEFAULT, "SRX_STRING": Origin.DEFAULT}


def _placed(problem: Problem, written: str, typed: str, words: tuple[Word, ...]) -> Problem:
    """Move a problem from the line as it would be written to the line as it is typed."""
    at_fault = written[problem.start : problem.end]
    if at_fault:
        found = [word for word in words if typed[word.start : word.end] == at_fault]
    else:
        found = [word for word in words if problem.field in word.fields]
    found = found or [word for word in words if "CALL" in word.fields]
    if not found:
        return problem._replace(start=0, end=0)
    last = found[-1]
    is_in_any_part = last.role == "exchange" and not at_fault
    return problem._replace(start=found[0].start if is_in_any_part else last.start, end=last.end)

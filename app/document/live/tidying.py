"""Writes loosely typed lines as strict shorthand, where Enter has not: pasted lines, lines left behind, whole logs.

Only a line that has a problem is ever changed, so a log that is right stays as it is.
"""

from typing import NamedTuple

from qsopad.app.document.changes import gate
from qsopad.app.document.changes.revising import ChangedText, TextCopy
from qsopad.app.document.core.document import Document
from qsopad.app.document.live.offers import CountriesOnly, WithOffers
from qsopad.formats.qso.problem import plural
from qsopad.parsers.loose_reading import Background, LooseReading

_LINES_READ_AHEAD = 100
_MOST_ROUNDS = 3


class Tidied(NamedTuple):
    """What `tidy` gives. Lines are known by their index in the text as it was."""

    replacements: dict[int, tuple[str, ...]]
    undecided: list[int]
    """Lines with readings that are equally likely."""


def readings_of(document: Document, index: int) -> list[LooseReading]:
    """Give the likeliest readings of one line that has a problem, with whatever Enter would offer."""
    if document.crash or index >= document.lines_read:
        return []
    return _readings(document, index, WithOffers(document, index))


def _readings(document: Document, index: int, background: Background) -> list[LooseReading]:
    line = document.checked(index)
    if line is None or not line.problems or "\0" in document.lines[index]:
        return []
    return document.loose_readings(index, background)


def tidy(text: TextCopy) -> Tidied:
    """Read the selected lines from the top down, each below the lines as they have been tidied."""
    document = Document(list(text.lines), text.kind, text.resources)
    background = CountriesOnly(document)
    tidied = Tidied({}, [])
    added = 0
    for old_index in text.selection:
        index = old_index + added
        if index >= document.lines_read:
            text.tick(old_index, len(text.lines))
            document.read_through(index + _LINES_READ_AHEAD)
        readings = _readings(document, index, background)
        if len(readings) > 1:
            tidied.undecided.append(old_index)
        elif readings:
            count = _write(document, index, readings[0], background, _MOST_ROUNDS)
            tidied.replacements[old_index] = tuple(document.lines[index : index + count])
            added += count - 1
    return tidied


def _write(document: Document, index: int, reading: LooseReading, background: Background, rounds: int) -> int:
    """Write a reading, and count its lines. They are read again: in a jumble, one change may make room for another."""
    document.replace(index, index + 1, list(reading.lines))
    stop = index
    for _ in reading.lines:
        document.read_through(stop)
        again = _readings(document, stop, background) if rounds else []
        stop += _write(document, stop, again[0], background, rounds - 1) if len(again) == 1 else 1
    return stop - index


def tidy_text(text: TextCopy) -> ChangedText:
    """Tidy a text for the editor."""
    tidied = tidy(text)
    lines: list[str] = []
    for index, line in enumerate(text.lines):
        lines += tidied.replacements.get(index, (line,))
    report = f"Tidied {plural(len(tidied.replacements), 'line')}" if tidied.replacements else "No line was tidied"
    if tidied.undecided:
        report += f", and left {plural(len(tidied.undecided), 'line')} that can be read in more than one way"
    document = text.read()
    return ChangedText(lines, report, gate.approve_words(document, gate.whole_text(document, lines), text.tick))

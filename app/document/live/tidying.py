"""Writes loosely typed lines as strict shorthand, where Enter has not: pasted lines, lines left behind, whole logs.

Only a line that has a problem is ever changed, so a log that is right stays as it is.
"""

from typing import NamedTuple

from qsopad.app.convert import reading
from qsopad.app.convert.shorthand import parse_lines
from qsopad.app.document.changes import gate
from qsopad.app.document.changes.revising import ChangedText, TextCopy
from qsopad.app.document.core.document import Document
from qsopad.app.document.live.offers import CountriesOnly, WithOffers
from qsopad.app.rules.review import Checker
from qsopad.formats.qso.problem import plural
from qsopad.formats.qso.record import Order, OrderNote, Qso
from qsopad.parsers.loose_reading import LooseReading

_LINES_BETWEEN_TICKS = 100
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
    line = document.checked(index)
    if line is None or not line.problems or "\0" in document.lines[index]:
        return []
    return document.loose_readings(index, WithOffers(document, index))


def tidy(text: TextCopy) -> Tidied:
    """Read the selected lines from the top down, each below the lines as they have been tidied."""
    tidier = _Tidier(text)
    tidied = Tidied({}, [])
    added = 0
    for old_index in text.selection:
        if old_index % _LINES_BETWEEN_TICKS == 0:
            text.tick(old_index, len(text.lines))
        index = old_index + added
        readings = tidier.readings(index)
        if len(readings) > 1:
            tidied.undecided.append(old_index)
        elif readings:
            count = tidier.write(index, readings[0], _MOST_ROUNDS)
            tidied.replacements[old_index] = tuple(tidier.lines[index : index + count])
            added += count - 1
    return tidied


class _Tidier:
    """A text that is worked on from the top down. Unlike a `Document`, it keeps no dupes, progress or score."""

    def __init__(self, text: TextCopy) -> None:
        self.lines = list(text.lines)
        self._parse = parse_lines(reading.language_for(text.shorthand, text.resources), self.lines, text.tick)
        self._bare_words = reading.editing_for(self._parse).bare_words
        self._background = CountriesOnly(text.resources)
        self._checker = Checker(text.resources)
        self._passed = 0
        """How many lines lie above the one that was last asked about. The next two are as they leave them."""
        self._previous: Qso | None = None
        self._order = Order.OLDEST_FIRST

    def readings(self, index: int) -> list[LooseReading]:
        """Give the likeliest readings of a line, if it has a problem. No line above it may be asked about later."""
        self._go_to(index)
        if not self._bare_words or not self._has_problem(index) or "\0" in self.lines[index]:
            return []
        return self._bare_words.loose_readings(index, self._background)

    def write(self, index: int, chosen: LooseReading, rounds: int) -> int:
        """Write a reading, and count its lines. They are read again: in a jumble, one change may allow another."""
        self._parse.replace(index, index + 1, list(chosen.lines))
        stop = index
        for _ in chosen.lines:
            again = self.readings(stop) if rounds else []
            stop += self.write(stop, again[0], rounds - 1) if len(again) == 1 else 1
        return stop - index

    def _go_to(self, index: int) -> None:
        """Read the lines down to this one again, where a change has reached them."""
        self._parse.work(index + 1 - self._passed, self._passed, index + 1)
        for row in self._parse.rows[self._passed : index]:
            if row.qso and not row.dropped:
                self._previous = row.qso
            elif isinstance(row.extra, OrderNote):
                self._order = row.extra.order
        self._passed = index

    def _has_problem(self, index: int) -> bool:
        """Say whether the parser or a check objects to a line. That it repeats a call is no sign of loose typing."""
        row = self._parse.rows[index]
        if row.problems and self._checker.wanted(row.problems):
            return True
        if not row.qso or row.dropped:
            return False
        return bool(self._checker.check_qso(row.qso, self._previous, self._order, earlier=()))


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

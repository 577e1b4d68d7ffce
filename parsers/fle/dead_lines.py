"""Finds the lines of a sorted text that affect no QSO, since they repeat what is in force or are overruled at once."""

import re
from typing import NamedTuple

from qsopad.formats.qso.record import Fields, Operators, Qtc
from qsopad.parsers.fle.reading.reader import LineReader
from qsopad.parsers.fle.rows import OWN_REFERENCE, TIME_ONLY, UNMARKED, FleRow, state_of
from qsopad.parsers.fle.state import State
from qsopad.parsers.fle.terms import AS_BEFORE

MOST_LINES_ABOVE_A_QSO = 50
_NAMES_OPERATORS = re.compile(r"\s*operators?\s+\S", re.IGNORECASE)
_REMARK_START = re.compile(r"\{|#(?![A-Za-z0-9])")


class _KeptLine(NamedTuple):
    """A line of the old text that stands in the new one."""

    position: int
    before: State
    after: State


class DeadLines:
    """Follows a text as it is written. Lines are read again only where their states give cause for doubt."""

    def __init__(self, reader: LineReader, lines: list[str]) -> None:
        self._reader = reader
        self._lines = lines
        self._kept: list[_KeptLine] = []
        self._dead: set[int] = set()
        self._doubted: list[tuple[range, State]] = []

    def watch_last_line(self, before: State, after: State) -> None:
        """Note a line without a QSO that has just been taken over from the old text."""
        self._kept.append(_KeptLine(len(self._lines) - 1, before, after))

    def end_stretch(self, state: State) -> None:
        """Note that a QSO, a QTC or the end of the text follows the watched lines, and has led to this state."""
        for line in self._kept[-MOST_LINES_ABOVE_A_QSO:]:
            if self._lines[line.position].endswith(AS_BEFORE) or not _leaves_a_trace(line, state):
                self._doubted.append((range(line.position, len(self._lines)), line.before))
                break
        self._kept.clear()

    def living_lines(self) -> list[str]:
        """Give the finished text without its dead lines."""
        for stretch, state in self._doubted:
            self._find_in(stretch, state)
        return [text for position, text in enumerate(self._lines) if position not in self._dead]

    def _find_in(self, stretch: range, state: State) -> None:
        """Leave out each line in turn. It is dead if the lines below it still give the same."""
        wanted = self._outcome(stretch.start, stretch.stop, state)
        for position in stretch:
            row = self._reader.read(self._lines[position], state)
            if self._may_go(position, state, row) and self._outcome(position + 1, stretch.stop, state) == wanted:
                self._dead.add(position)
            else:
                state = state_of(row)

    def _may_go(self, position: int, state: State, row: FleRow) -> bool:
        text = self._words_at(position)
        if isinstance(row.extra, Operators):
            return not row.problems and not may_have_remark(state, text) and self._is_listed_elsewhere(position)
        if row.mark == TIME_ONLY and state.setup.interpolate:
            return False
        return is_mere_setting(state, text, row)

    def _is_listed_elsewhere(self, position: int) -> bool:
        """Tell whether an entry would list a line's operators without it, and in the same order."""
        text = self._words_at(position)
        if any(self._words_at(above) == text and above not in self._dead for above in reversed(range(position))):
            return True
        below = map(self._words_at, range(position + 1, len(self._lines)))
        return text == next(filter(_NAMES_OPERATORS.match, below), None)

    def _words_at(self, position: int) -> str:
        return self._lines[position].removesuffix(AS_BEFORE)

    def _outcome(self, start: int, stop: int, state: State) -> tuple[Fields, State]:
        """Read some lines, and give the fields of their QSO or QTC, if they have one, and the last state."""
        fields: Fields = {}
        for text in self._lines[start:stop]:
            row = self._reader.read(text, state)
            state = state_of(row)
            if row.qso:
                fields = row.qso.fields
            elif isinstance(row.extra, Qtc):
                fields = row.extra.fields
        return fields, state


def _leaves_a_trace(line: _KeptLine, end: State) -> bool:
    """Tell whether something that a line changed is still so in a later state. Each QSO moves time and serial on."""
    before = line.before
    after = line.after
    for name in ("band", "frequency", "mode", "submode", "day"):
        if getattr(before, name) != getattr(after, name) == getattr(end, name):
            return True
    for name in before.setup.held | after.setup.held:
        if before.setup.held.get(name) != after.setup.held.get(name) == end.setup.held.get(name):
            return True
    return False


def is_mere_setting(state: State, text: str, row: FleRow) -> bool:
    """Tell whether nothing but what a line puts in force would be lost with it."""
    is_marked = row.mark not in (UNMARKED, OWN_REFERENCE, TIME_ONLY)
    if row.qso or row.extra or is_marked or row.problems:
        return False
    return bool(text.strip()) and not may_have_remark(state, text)


def may_have_remark(state: State, text: str) -> bool:
    """Tell, without reading it, whether a line that follows a state could hold a remark."""
    return state.in_remark or _REMARK_START.search(text) is not None

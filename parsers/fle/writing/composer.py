"""An FLE text that is being written, and the state that its lines have reached."""

import re
from collections.abc import Callable
from functools import lru_cache, partial

from qsopad.formats.qso.record import Fields
from qsopad.parsers.fle.escapes import write_field
from qsopad.parsers.fle.reading.reader import LineReader
from qsopad.parsers.fle.rows import FleRow, state_of
from qsopad.parsers.fle.state import Setup, State
from qsopad.parsers.fle.syntax import kind_of
from qsopad.parsers.fle.terms import WordKind
from qsopad.parsers.fle.writing.shapes import Shape, shape_of

_LINE_WIDTH = 76
_SHAPES_REMEMBERED = 4096
_WORDS_REMEMBERED = 1024
_ONE_WORD = re.compile(r"[!-;=-Z\\-z|-~]+")
"""Printable ASCII, but for blanks and the brackets that open something."""


class Unwritable(Exception):
    """No text gives the field that this names; in practice, its value is longer than a line may be."""


def longest_field(fields: Fields) -> str:
    """Name the field with the longest value, which is the one to blame for a line that is too long."""
    return max(fields, key=lambda name: len(fields[name]))


@lru_cache(maxsize=_WORDS_REMEMBERED)
def is_word(text: str, *kinds: WordKind) -> bool:
    """Tell whether a text, typed as it is, would be one word of one of these kinds."""
    return _ONE_WORD.fullmatch(text) is not None and kind_of(text) in kinds


def _has_error(row: FleRow) -> bool:
    return bool(row.problems) and any(problem.error for problem in row.problems)


class Composer:
    """Gathers lines, and reads each as it is added."""

    def __init__(
        self, reader: LineReader, state: State, *, is_checked_later: bool = False, is_revising: bool = False
    ) -> None:
        self.is_checked_later = is_checked_later
        """The whole text will be compared with its QSOs, so a `forecast` will do."""
        self.is_revising = is_revising
        """The text is a user's log, so nothing is put in force that no later line can end, such as having no report."""
        self._reader = reader
        self.programmes = reader.programmes
        self._remembered_shape = lru_cache(_SHAPES_REMEMBERED)(partial(shape_of, programmes=self.programmes))
        self._last_shape: tuple[Fields, Setup, Shape] | None = None
        self.state = state
        """After the last line."""
        self.lines: list[str] = []

    def trial(self, line: str) -> FleRow:
        """Read a line as if it came next, without adding it."""
        return self._reader.read(line, self.state)

    def accept(self, line: str, row: FleRow) -> None:
        """Add a line whose `trial` has just given this row."""
        self.add_unread(line, state_of(row))

    def add_unread(self, line: str, state: State) -> None:
        """Add a line that is known to lead to this state."""
        self.lines.append(line)
        self.state = state

    def shape_of(self, fields: Fields) -> Shape:
        """Give the shape of a QSO that would come next."""
        setup = self.state.setup
        if self._last_shape:
            last_fields, last_setup, shape = self._last_shape
            if last_fields is fields and last_setup is setup:
                return shape
        shape = self._remembered_shape(tuple(fields), setup)
        self._last_shape = (fields, setup, shape)
        return shape

    def add(self, line: str, *, is_closed_below: bool = False) -> FleRow:
        """Add a line. `is_closed_below` says that a later line will close a brace that this one leaves open."""
        row = self._reader.read(line, self.state, is_closed_below=is_closed_below)
        self.accept(line, row)
        return row

    def add_foreseen(self, line: str, state: State | None) -> None:
        """Add a line without a QSO. It is read unless its state is foreseen, and the text will be checked later."""
        if state and self.is_checked_later and not state.in_remark:
            self.add_unread(line, state)
        else:
            self.add(line)

    def add_if_sound(self, line: str, test: Callable[[FleRow], bool] | None = None) -> bool:
        """Add a line if it has no error and its row passes the test. Tells whether it did."""
        row = self.trial(line)
        if not line.isprintable() or _has_error(row):
            return False
        if test and not test(row):
            return False
        self.accept(line, row)
        return True

    def add_remarks(self, remarks: list[str], *, leaves_brace_open: bool) -> None:
        """Put remarks at the end of the last line."""
        self.lines[-1] = " ".join([self.lines[-1], *remarks])
        self.state = self.state._replace(in_remark=leaves_brace_open)

    def hold(self, fields: Fields) -> None:
        """Add lines of `<field:value>` that put these fields in force."""
        line = ""
        for name, value in fields.items():
            word = write_field(name, value)
            if line and len(line) + len(word) >= _LINE_WIDTH:
                self.add(line)
                line = ""
            line = f"{line} {word}".lstrip()
        if line and _has_error(self.add(line)):
            raise Unwritable(longest_field(fields))

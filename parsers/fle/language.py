"""FLE as the incremental parser sees it. `incremental.Language` says what each method is for."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache, partial

from qsopad.formats.contests.catalog import Catalog, built_in
from qsopad.formats.io.zeros import DividedLines
from qsopad.formats.programmes import catalog as programme_catalog
from qsopad.formats.qso.record import Fields, TextRange
from qsopad.parsers.fle import highlighting
from qsopad.parsers.fle.reading import amendments, keywords
from qsopad.parsers.fle.reading.fast_path import FastPath
from qsopad.parsers.fle.reading.reader import BraceFinder, LineReader, lines_that_looked_for_a_brace
from qsopad.parsers.fle.rows import Detail, FleRow, state_of
from qsopad.parsers.fle.state import Counting, Setup, State, first_state
from qsopad.parsers.fle.syntax import Syntax, scan
from qsopad.parsers.incremental import Listener, Parse, Word

_FREE_TEXT = re.compile(r"<[^<>]*+>|\[[^\[\]]*+\]|\{[^{}]*+\}|^\s*+#.*|#\s.*")


class Fle:
    """The FLE shorthand, with the options that a text is read under."""

    name = "fle"

    def __init__(
        self,
        *,
        interpolate: bool = False,
        serials: bool = False,
        contest: str = "",
        contest_is_fixed: bool = False,
        contests: Catalog | None = None,
        programmes: programme_catalog.Programmes | None = None,
    ) -> None:
        """The switches and `contest` hold until the text says otherwise; a fixed contest holds even then."""
        self.contests = contests or built_in()
        self.programmes = programmes or programme_catalog.built_in()
        self.reader = LineReader(self.contests, self.programmes, contest_is_fixed=contest_is_fixed)
        # Placing a problem and fixing it ask for the same line's words again and again.
        self._words_of = lru_cache(maxsize=16)(partial(_words_of, programmes=self.programmes))
        setup = Setup(interpolate=interpolate, counting=Counting.ON if serials else Counting.OFF)
        if contest:
            setup = keywords.with_contest(setup, contest, self.contests)
        self.start = first_state(setup)

    def parse(self, lines: list[str], listener: Listener | None = None) -> "FleParse":
        """Start a parse of these lines. None of them is read yet."""
        return FleParse(self, lines, listener)

    def fold(self, lines: list[str], index: int, state: State) -> Iterator[FleRow]:
        fast_path = FastPath()
        braces = BraceFinder(lines)
        for at in range(index, len(lines)):
            text = lines[at]
            row = fast_path.read(text, state)
            if row is None:
                row = self.reader.read(text, state, is_closed_below="{" in text and braces.is_closed_below(at))
                fast_path.learn(text, state, row)
            state = state_of(row)
            yield row

    def reach(self, lines: list[str], index: int, removed: list[str], added: list[str]) -> Iterable[int]:
        had_brace = any("}" in line for line in removed)
        has_brace = any("}" in line for line in added)
        if had_brace == has_brace:
            return ()
        return lines_that_looked_for_a_brace(lines, index)

    def amend(self, rows: list[FleRow], marks: bytearray, start: int, stop: int) -> Iterable[tuple[int, FleRow]]:
        return amendments.amend(rows, marks, start, stop)

    def handed_down(self, state: State) -> Fields:
        return state.handed_down()

    def words(self, lines: list[str], rows: list[FleRow], index: int) -> list[Word]:
        above = rows[index - 1].state if index else None
        in_remark = above is not None and above.in_remark
        return list(self._words_of(lines[index], in_remark=in_remark))

    def locate(self, lines: list[str], rows: list[FleRow], index: int, field: str) -> TextRange:
        words = self.words(lines, rows, index)
        word = highlighting.word_for(field, words) or highlighting.word_for("CALL", words)
        if word:
            return index + 1, word.start, word.end
        return index + 1, 0, len(lines[index])


def _words_of(text: str, programmes: programme_catalog.Programmes, *, in_remark: bool) -> list[Word]:
    return highlighting.words_of(scan(text, in_remark=in_remark, programmes=programmes), programmes)


class FleParse(Parse[State, Detail]):
    """An FLE text and its rows."""

    language: Fle

    def state_after(self, index: int) -> State:
        """Give the state after a line. For -1, and for a line that has not been read, that is the first state."""
        return self.state_before(index + 1) or self.language.start

    def syntax(self, index: int) -> Syntax:
        """Take a line apart."""
        in_remark = self.state_after(index - 1).in_remark
        return scan(self.lines[index], in_remark=in_remark, programmes=self.language.programmes)


def divide_at_zeros(lines: list[str]) -> DividedLines:
    """Divide each line that holds a run of zeros, so that its two sides are not read as one."""
    return DividedLines(lines, _FREE_TEXT)

"""Compares the shorthand that was made of a large log with that log, while the editor is already in use.

Reading each line back as it is written would nearly double the wait for the editor.
"""

from collections import deque

from qsopad.formats.adif.tables import differing
from qsopad.formats.qso.record import Log, with_capital_names
from qsopad.formats.qso.shared_radio import as_typed
from qsopad.parsers.incremental import AnyParse


class ConversionCheck:
    """Reads the text as it was first written, a few lines at a time. Edits that are made meanwhile do not matter."""

    def __init__(self, log: Log, parse: AnyParse) -> None:
        self._wanted = deque(qso.fields for qso in as_typed(log.qsos))
        language = parse.language
        # A converted text has nothing that reaches backwards, so each row is final and need not be kept.
        self._rows = enumerate(language.fold(list(parse.lines), 0, language.start), 1)
        self.line_count = len(parse.lines)
        self.lines_compared = 0
        self.is_done = False
        self.fault = ""
        """Tells of the first difference."""

    def work(self, lines: int) -> None:
        """Compare so many more lines."""
        for _ in range(lines):
            number, row = next(self._rows, (0, None))
            if row is None:
                self._end("the last QSOs are missing" if self._wanted else "")
                return
            self.lines_compared = number
            if not row.qso:
                continue
            wanted = self._wanted.popleft() if self._wanted else {}
            wrong = differing(with_capital_names(wanted), row.qso.fields)
            if wrong:
                self._end(f"line {number} has a different {wrong[0]}")
                return

    def _end(self, fault: str) -> None:
        self.is_done = True
        self.fault = fault
        self._wanted.clear()

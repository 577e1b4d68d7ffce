"""Finds a QSO's field in an ADI file, so that a problem can point at it."""

import re
from functools import cached_property

from qsopad.formats.adif.adi_text import decoded, narrow_chunks
from qsopad.formats.qso.record import Qso, TextRange

_MOST_LINES_IN_A_RECORD = 500
_LONGEST_DECODED_LINE = 10_000
"""In a longer line, such as a whole log without line ends, a column counts bytes. Characters would cost too much."""


class FieldLocator:
    """Splits the file into lines only when the first field is sought."""

    def __init__(self, content: bytes) -> None:
        self._content = content

    @cached_property
    def _lines(self) -> list[str]:
        return b"".join(narrow_chunks([self._content])).decode("latin-1").split("\n")

    def locate(self, qso: Qso, name: str) -> TextRange:
        """Give the place of a field's tag, or the record's start if it has no such field."""
        if name not in qso.fields:
            return qso.line, qso.start, qso.start
        tag = re.compile(f"<{re.escape(name)}:", re.I)
        start = qso.start
        for line in range(qso.line, min(qso.line + _MOST_LINES_IN_A_RECORD, len(self._lines) + 1)):
            text = self._lines[line - 1]
            found = tag.search(text, start)
            if found:
                column = found.start()
                if len(text) <= _LONGEST_DECODED_LINE:
                    column = len(decoded(text[:column]))
                return line, column, column + len("<") + len(name)
            start = 0
        return qso.line, qso.start, qso.start

"""Follows the edits, to know which line is being typed as a new one. Only that line is completed by Enter."""

from enum import Enum, auto

from qsopad.app.document.document import Document
from qsopad.formats.record import Origin, Qso, moment


def has_typed_time(qso: Qso) -> bool:
    return "TIME_ON" in qso.fields and qso.origin("TIME_ON") is Origin.TYPED


class Past(Enum):
    """What has happened to the new line before."""

    NOTHING = auto()
    UNDONE = auto()
    """Enter completed it, and undo took that back."""
    REOPENED = auto()
    """It is the last QSO, being changed after Enter. It gets another timestamp only if it loses its time."""


class NewLine:
    def __init__(self) -> None:
        self.index: int | None = None
        self.past = Past.NOTHING
        self._old_index: int | None = None
        """A line that is being corrected. It stays old even if it is emptied on the way."""
        self._before_enter: tuple[int, list[str]] | None = None
        self._timestamps: set[int] = set()
        """The moments that live mode has written into this log."""

    def entered(self, index: int, text: str) -> None:
        """Note the line as it was before Enter, so that an undo of that key can be recognised."""
        self._before_enter = (index, [text])

    def timestamped(self, when: int) -> None:
        self._timestamps.add(when - when % 60)

    def before_edit(self, document: Document, start: int, stop: int, added: list[str], *, typed: bool) -> None:
        """Take note of lines that are about to replace those from `start` to `stop`."""
        removed = stop - start
        if removed > 1 and (start, added) == self._before_enter:
            self._begin(start, Past.UNDONE)
        elif len(added) == 1 and start != self.index and self._has_last_timestamp(document, start, stop):
            self._begin(start, Past.REOPENED)
        elif removed == 1 and len(added) == 1:
            self._line_changes(document, start, typed=typed)
        else:
            self._old_index = None
            if self.index is not None and stop <= self.index:
                self.index += len(added) - removed
            elif self.index is not None and start <= self.index:
                self.index = None

    def move(self, start: int, count: int) -> None:
        """Follow the lines from `start` on, which have moved down."""
        if self.index is not None and self.index >= start:
            self.index += count
        if self._old_index is not None and self._old_index >= start:
            self._old_index += count

    def _begin(self, index: int, past: Past) -> None:
        self.index = index
        self.past = past

    def _line_changes(self, document: Document, index: int, *, typed: bool) -> None:
        if index in (self.index, self._old_index):
            return
        if document.crash or not document.editing.is_untouched(index):
            self._old_index = index
        elif typed:
            self._begin(index, Past.NOTHING)

    def _has_last_timestamp(self, document: Document, start: int, stop: int) -> bool:
        """Say whether the log's last QSO is among these lines, and has its time from live mode."""
        if document.crash or not self._timestamps:
            return False
        last = document.previous_qso_line(len(document.lines))
        if last is None or not start <= last < stop:
            return False
        qso = document.qso_at(last)
        return qso is not None and has_typed_time(qso) and moment(qso.fields) in self._timestamps

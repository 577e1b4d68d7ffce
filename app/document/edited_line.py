"""Follows the edits and the cursor, to know which line is being changed, whether it is new or old."""

from qsopad.parsers.editing import is_begun


class EditedLine:
    def __init__(self) -> None:
        self._index: int | None = None
        """The line that was last changed by itself."""
        self._cursor_line: int | None = None
        self._is_typed = False
        self._has_been_left = False
        self._old_text = ""

    def before_edit(self, start: int, removed: list[str], added: list[str], *, typed: bool) -> None:
        """Take note of lines that are about to replace others."""
        if len(removed) != 1 or len(added) != 1:
            self._index = None
            return
        if start != self._index:
            self._is_typed = False
        if start != self._index or self._has_been_left:
            self._old_text = removed[0]
        self._index = start
        self._has_been_left = False
        if typed:
            self._is_typed = True
            self._cursor_line = start

    def move(self, start: int, count: int) -> None:
        """Follow the lines from `start` on, which have moved down."""
        if self._index is not None and self._index >= start:
            self._index += count
        if self._cursor_line is not None and self._cursor_line >= start:
            self._cursor_line += count

    def follow_cursor(self, line: int) -> None:
        self._cursor_line = line
        if line != self._index:
            self._has_been_left = True

    @property
    def typed_at_cursor(self) -> int | None:
        """The cursor's line, if that is the one that was last typed on."""
        return self._index if self._is_typed and self._index == self._cursor_line else None

    def has_just_changed(self, index: int) -> bool:
        """Say whether a line has been changed since the cursor came onto it."""
        return index == self._index and not self._has_been_left

    def is_correction(self, index: int) -> bool:
        """Say whether a line has just been changed, and had text before that."""
        return self.has_just_changed(index) and is_begun(self._old_text)

    def is_before_old_text(self, index: int, text: str, column: int) -> bool:
        """Say whether all that precedes a column is new, and was typed at the start of a line that had text."""
        return self.is_correction(index) and column > 0 and text[column:] == self._old_text

"""The text as something to edit: the cursor, the selection, undo, and changes of whole lines.

What qsopad itself writes comes in as `Approved`. `put` and `overwrite` are for the operator's own text.
"""

from textual.widgets.text_area import Selection

from qsopad.app.document.changes.gate import Approved
from qsopad.app.editor.textual_internals import LeanTextArea, Location
from qsopad.formats.qso.problem import InputError
from qsopad.parsers.editing import Change

_LEVEL = "  "


class TextInput(LeanTextArea):
    @property
    def cursor_line(self) -> int:
        return self.cursor_location[0]

    @property
    def visible_lines(self) -> range:
        top = self.scroll_offset.y
        return range(top, min(top + self.size.height, self.document.line_count))

    def chosen_lines(self) -> range | None:
        """Give the lines that a selection touches."""
        if self.selection.is_empty:
            return None
        (top, _), (bottom, column) = sorted(self.selection)
        return range(top, bottom + 1 if column else bottom)

    def go_to(self, index: int, column: int | None = None) -> None:
        """Move the cursor, by default to a line's end. A line that is off the screen comes to its middle."""
        if column is None:
            column = len(self.document[index])
        self.move_cursor((index, column), center=index not in self.visible_lines)

    def point_out(self, index: int, start: int, end: int) -> None:
        """Go to the start of a stretch of a line, with as much of it in view as there is room for.

        A `?` in it stands for what was not copied. That is selected, so that the next key takes its place.
        """
        doubt = self.document[index].find("?", start, end)
        start = max(start, doubt)
        self.pointed_out = Selection((index, start), (index, end))
        self.go_to(index, start)
        if doubt >= 0:
            self.selection = Selection((index, doubt + 1), (index, doubt))

    def show_line(self, index: int) -> None:
        """Go to a line's end or, where that would move its time and call out of view, to its start."""
        self.go_to(index)
        if self.sideways():
            self.go_to(index, 0)

    def go_to_end(self) -> None:
        self.go_to(self.document.line_count - 1)

    def put(self, text: str, start: Location, end: Location) -> None:
        """Replace a stretch of text, and leave the cursor after it."""
        self.replace(text, start, end, maintain_selection_offset=False)

    def overwrite(self, change: Change, cursor: Location | None = None) -> None:
        """Replace whole lines with the operator's own, as one step of undo.

        Unless its place is given, a cursor that is below them or on the last line stays as far from the end as it was.
        Or the next QSO would be typed into the middle of the log.
        """
        lines = self.document.lines
        start, stop, new = change.trimmed(lines)
        line, column = cursor or self.cursor_location
        if cursor is None and line >= min(stop, len(lines) - 1):
            line += len(new) - (stop - start)
        self.history.checkpoint()
        self.replace("\n".join(new), (start, 0), (stop - 1, len(lines[stop - 1])))
        self.move_cursor((min(line, len(lines) - 1), column))

    def apply(self, approved: Approved, cursor: Location | None = None) -> None:
        """Make a change that has passed the gate, as one step of undo."""
        self._require_fit(approved)
        if approved.change.lines != approved.old_lines:
            self.overwrite(approved.change, cursor)

    def apply_keeping_cursor(self, approved: Approved) -> None:
        """Do the same. A cursor that is on or below the lines moves with those that are added or removed."""
        line, column = self.cursor_location
        if line >= approved.change.start:
            line = max(line + approved.change.lines_added, 0)
        self.apply(approved, (line, column))

    def apply_to_setup(self, approved: Approved) -> None:
        """Do the same for a header. A cursor above the first line that differs stays, unless its own is blank."""
        old_lines = self.document.lines
        lines = approved.applied_to(old_lines)
        line, column = self.cursor_location
        if lines[: line + 1] != old_lines[: line + 1] or not old_lines[line].strip():
            line = max(line + approved.change.lines_added, 0)
        self.apply(approved, (line, column))

    def apply_with_last_step(self, approved: Approved, cursor: Location) -> None:
        """Make a change, so that one undo takes it back together with the one before."""
        self._require_fit(approved)
        lines = approved.applied_to(self.document.lines)
        self.undo()
        if lines != self.document.lines:
            self.overwrite(Change(0, self.document.line_count, lines), cursor)

    def apply_as_typing(self, approved: Approved, then: str = "") -> None:
        """Make a change as if it were typed, and `then` after it. The cursor is left behind that."""
        self._require_fit(approved)
        start, stop, lines = approved.change
        self.put("\n".join(lines) + then, (start, 0), (stop - 1, len(self.document[stop - 1])))

    def _require_fit(self, approved: Approved) -> None:
        if not approved.fits(self.document.lines):
            raise InputError("nothing is changed, because the text is no longer what it was")

    def move_level(self, *, outwards: bool) -> None:
        """Indent the chosen lines, or the cursor's, by one level more or less."""
        selection = self.selection
        span = self.chosen_lines() or range(selection.end[0], selection.end[0] + 1)
        old = self.document.lines[span.start : span.stop]
        if outwards:
            new = [line.removeprefix(_LEVEL) for line in old]
        else:
            new = [_LEVEL + line if line or len(old) == 1 else line for line in old]
        if new == old:
            return
        self.overwrite(Change(span.start, span.stop, new))
        ends = []
        for line, column in selection:
            if line in span:
                column += len(new[line - span.start]) - len(old[line - span.start])
            ends.append((line, max(column, 0)))
        self.selection = Selection(*ends)

"""The text as something to edit: the cursor, the selection, undo, and changes of whole lines."""

from textual.widgets.text_area import Selection

from qsopad.app.editor.textual_internals import LeanTextArea, Location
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
        """Go to the start of a stretch of a line, with as much of it in view as there is room for."""
        self.pointed_out = Selection((index, start), (index, end))
        self.go_to(index, start)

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

    def apply(self, change: Change, cursor: Location | None = None) -> None:
        """Replace whole lines, as one step of undo."""
        lines = self.document.lines
        start, stop, new = change.trimmed(lines)
        line, column = cursor or self.cursor_location
        self.history.checkpoint()
        self.replace("\n".join(new), (start, 0), (stop - 1, len(lines[stop - 1])))
        self.move_cursor((min(line, len(lines) - 1), column))

    def apply_keeping_cursor(self, change: Change) -> None:
        """Replace whole lines. A cursor that is on or below them moves with the lines that are added or removed."""
        line, column = self.cursor_location
        if line >= change.start:
            line += change.lines_added
        self.apply(change, (line, column))

    def replace_all_keeping_cursor(self, lines: list[str]) -> None:
        """Take a text in which only a few lines differ. A cursor above all of those stays, unless its line is blank."""
        old_lines = self.document.lines
        if lines == old_lines:
            return
        line, column = self.cursor_location
        if lines[: line + 1] != old_lines[: line + 1] or not old_lines[line].strip():
            line = max(line + len(lines) - len(old_lines), 0)
        self.replace_all(lines, (line, column))

    def replace_all(self, lines: list[str], cursor: Location | None = None) -> None:
        self.apply(Change(0, self.document.line_count, lines), cursor)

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
        self.apply(Change(span.start, span.stop, new))
        ends = []
        for line, column in selection:
            if line in span:
                column += len(new[line - span.start]) - len(old[line - span.start])
            ends.append((line, max(column, 0)))
        self.selection = Selection(*ends)

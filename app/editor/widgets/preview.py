"""The right pane: headings and, for each visible line of the text, a row that says what will be exported."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from textual import events
from textual.message import Message

from qsopad.app.document.views.line_view import View, is_new_entity
from qsopad.app.document.views.listed_references import describe
from qsopad.app.document.views.near_calls import near_call_hint
from qsopad.app.editor.spans import Spans, clipped, sign_of
from qsopad.app.editor.widgets import first_steps
from qsopad.app.editor.widgets.painted import SceneWidget
from qsopad.app.editor.widgets.qso_row import Cells, cells_of, heading_row, layout_for, qso_row

_WHEEL_LINES = 3
_BORDER_WIDTH = 2
_HEADING_ROWS = 1


class Preview(SceneWidget):
    @dataclass
    class LineClicked(Message):
        index: int

    @dataclass
    class Scrolled(Message):
        lines: int

    @dataclass
    class SplitDragged(Message):
        column: int
        """On the screen."""

    class SplitDropped(Message):
        """The line between the panes was let go."""

    _has_dragged = False

    def rows(self, width: int, height: int) -> Sequence[Spans]:
        document = self.scene.document
        if document.crash:
            return self.rows_after_crash(width, height, document.crash)
        width -= _BORDER_WIDTH
        height -= _HEADING_ROWS
        views = self.scene.visible_views()
        qsos = [self._cells(view) for view in views]
        layout = layout_for(width, [cells for cells in qsos if cells])
        rows = [
            qso_row(cells, layout) if cells else self._other_row(view, width)
            for view, cells in zip(views, qsos, strict=True)
        ]
        has_only_faulty_qsos = len(views) == len(document.lines) and not any(qsos)
        if not document.busy and (not document.counts.qsos or has_only_faulty_qsos):
            rows += first_steps.rows(self.scene, width)
        rows += [()] * (height - len(rows))
        heading = (("", "dim underline"), ("│ ", ""), *heading_row(layout))
        return [heading, *self._with_border(rows[:height])]

    def _with_border(self, rows: list[Spans]) -> list[Spans]:
        """Add the line between the panes, which is the scroll bar too, and mark the cursor's row."""
        height = len(rows)
        top = self.scene.top_line
        total = len(self.scene.document.lines)
        thumb = range(top * height // total, math.ceil((top + height) * height / total)) if total > height else ()
        cursor_row = self.scene.cursor_line - top
        bordered: list[Spans] = []
        for y, row in enumerate(rows):
            ground = ("", "cursor_line" if y == cursor_row else "")
            border = ("┃ ", "accent") if y in thumb else ("│ ", "dim")
            bordered.append((ground, border, *row))
        return bordered

    def _cells(self, view: View) -> Cells | None:
        """Give the cells of a line's QSO; None if it has none, or if an error is shown in its place."""
        if not view.qso or not view.checked or (view.problems and view.problems[0].error):
            return None
        document = self.scene.document
        is_settled = not view.provisional and not view.checked.row.dropped
        is_finished = is_settled and self.scene.typist.typing_on != view.index
        return cells_of(
            view,
            is_first_of_entity=is_settled and is_new_entity(document, view.checked),
            is_doubtful=is_finished and near_call_hint(document, view.index) is not None,
        )

    def _other_row(self, view: View, width: int) -> Spans:
        document = self.scene.document
        if view.problems:
            return _problem_row(view, width)
        if view.provisional or view.while_typing or not document.lines[view.index]:
            return ()
        description = view.description or describe(document, view.index)
        return clipped([(description[:300], "dim")], width)

    def on_mouse_down(self, event: events.MouseDown) -> None:
        self._has_dragged = False
        if event.x < _BORDER_WIDTH:
            self.capture_mouse()

    def on_mouse_move(self, event: events.MouseMove) -> None:
        if self.app.mouse_captured is self and event.x:
            self._has_dragged = True
            self.post_message(self.SplitDragged(event.screen_x))

    def on_mouse_up(self) -> None:
        self.release_mouse()
        if self._has_dragged:
            self.post_message(self.SplitDropped())

    def on_click(self, event: events.Click) -> None:
        if self._has_dragged:
            return
        last = len(self.scene.document.lines) - 1
        self.post_message(self.LineClicked(min(self.scene.top_line + max(event.y - _HEADING_ROWS, 0), last)))

    def on_mouse_scroll_down(self) -> None:
        self.post_message(self.Scrolled(_WHEEL_LINES))

    def on_mouse_scroll_up(self) -> None:
        self.post_message(self.Scrolled(-_WHEEL_LINES))


def _problem_row(view: View, width: int) -> Spans:
    """Show a problem in the QSO's place, after the call if there is room for both."""
    problem = view.problems[0]
    text = problem.message
    call = view.qso.fields.get("CALL", "").upper() if view.qso else ""
    if call and len(call) + len(text) + 4 <= width:
        text = f"{call}: {text}"
    sign, _ = sign_of(problem)
    return clipped([(f"{sign} {text}"[:300], problem.severity)], width)

"""A widget that says what its rows hold, and repaints only those that change."""

from collections.abc import Sequence

from textual.geometry import Region, Size
from textual.strip import Strip
from textual.widget import Widget

from qsopad.app.config.crash_reports import record_crash
from qsopad.app.editor.appearance import Inks
from qsopad.app.editor.scene import Scene
from qsopad.app.editor.spans import Spans, paragraph


class Painted(Widget):
    _rows: Sequence[Spans] = ()
    _rows_size = Size(0, 0)
    _rows_inks: Inks | None = None

    @property
    def inks(self) -> Inks:
        raise NotImplementedError

    def rows(self, width: int, height: int) -> Sequence[Spans]:
        raise NotImplementedError

    def before_new_size(self) -> None:
        """Prepare for the first painting, or for one in another size."""

    def rows_after_crash(self, width: int, height: int, crash: str) -> Sequence[Spans]:
        return paragraph(
            f"Nothing can be shown here, because of {crash}. Typing and saving still work.", "error", width
        )

    def sync(self) -> None:
        """Repaint the rows that differ from what is on the screen, or all of them in a new theme."""
        old = self._rows
        has_same_inks = self._rows_inks is self.inks
        self._renew()
        width, height = self._rows_size
        changed = [y for y in range(height) if not has_same_inks or old[y : y + 1] != self._rows[y : y + 1]]
        if changed:
            Widget.refresh(self, *(Region(0, y, width, 1) for y in changed))

    def _renew(self) -> None:
        self._rows_size = self.size
        self._rows_inks = self.inks
        width, height = self._rows_size
        try:
            self._rows = self.rows(width, height) if width and height else ()
        except Exception as error:  # A crash in showing the log must not take the editor, and the log, down.
            self._rows = self.rows_after_crash(width, height, record_crash(error))

    def render_lines(self, crop: Region) -> list[Strip]:
        if self._rows_size != self.size:
            self.before_new_size()
            self._renew()
        return Widget.render_lines(self, crop)

    def render_line(self, y: int) -> Strip:
        row = self._rows[y] if y < len(self._rows) else ()
        return self.inks.strip(row, self._rows_size.width)


class SceneWidget(Painted):
    """A painted part of the main screen."""

    def __init__(self, scene: Scene) -> None:
        super().__init__()
        self.scene = scene

    @property
    def inks(self) -> Inks:
        return self.scene.appearance.inks

    def before_new_size(self) -> None:
        self.scene.start_first_frame()

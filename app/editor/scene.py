"""All that the widgets may read. What several of them need is worked out once for each frame."""

from qsopad.app.document.core.document import Document
from qsopad.app.document.views.line_view import View, view_of
from qsopad.app.editor.appearance import Appearance
from qsopad.app.editor.keys import KeyMap
from qsopad.app.editor.session import Session
from qsopad.app.editor.text_input import TextInput
from qsopad.app.editor.typist import Typist
from qsopad.formats.qso.record import Fields


class Scene:
    def __init__(self, session: Session, text: TextInput, typist: Typist, keys: KeyMap, appearance: Appearance) -> None:
        self.session = session
        self.typist = typist
        self.keys = keys
        self.appearance = appearance
        self._text = text
        self._has_been_painted = False
        self._views: dict[int, View] = {}
        self._visible_views: dict[range, list[View]] = {}
        self._in_force: Fields | None = None

    @property
    def document(self) -> Document:
        return self.session.document

    @property
    def cursor_line(self) -> int:
        return self._text.cursor_line

    @property
    def top_line(self) -> int:
        return self._text.scroll_offset.y

    @property
    def text_width(self) -> int:
        return self._text.size.width

    def start_first_frame(self) -> None:
        """Scroll and read before the very first painting, which would otherwise show the log's top, unread."""
        if not self._has_been_painted and self._text.size.height:
            self._has_been_painted = True
            self._text.bring_cursor_into_view()
            self.start_frame()

    def start_frame(self) -> None:
        """Read the visible lines, and forget whatever an edit may have outdated."""
        document = self.document
        visible = self._text.visible_lines
        self.session.follow_cursor(self.cursor_line)
        document.follow_date()
        document.show(visible.start, visible.stop)
        unchanged = range(visible.start, min(document.take_first_changed_line(), visible.stop))
        self._views = {index: view for index, view in self._views.items() if index in unchanged and view.lasts}
        self._visible_views.clear()
        for index in self.session.live.open_lines:
            self._views.pop(index, None)
        self._in_force = None

    def visible_views(self) -> list[View]:
        visible = self._text.visible_lines
        if visible not in self._visible_views:
            self._visible_views[visible] = self._views_of(visible)
        return self._visible_views[visible]

    def _views_of(self, visible: range) -> list[View]:
        number = self.document.number_of(visible.start)
        views = []
        for index in visible:
            views.append(self.view(index, number))
            if self.document.has_qso(index):
                number += 1
        return views

    def view(self, index: int, number: int = 0) -> View:
        """Give a line as it is shown. Its QSO's `number` saves counting, if the caller knows it."""
        if index not in self._views:
            column = self._text.cursor_location[1] if index == self.typist.typing_on else None
            self._views[index] = view_of(self.document, self.session.live, index, column, number)
        return self._views[index]

    def subject(self) -> int:
        """Give the line that the panel and the fixes are about: the cursor's or, if that is empty, the one above."""
        return self.typist.subject()

    def in_force(self) -> Fields:
        """Give the fields in force at the cursor."""
        if self._in_force is None:
            self._in_force = self.document.in_force(self.cursor_line)
        return self._in_force

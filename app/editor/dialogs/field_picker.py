"""Asks for a field, which may be named in everyday words, by a keyword, or as ADIF does."""

from collections.abc import Collection
from typing import NamedTuple

from qsopad.app.editor.appearance import Inks
from qsopad.app.editor.dialogs.listing import ListDialog
from qsopad.app.editor.spans import Spans, clipped, fit, paragraph
from qsopad.app.rules import field_names, field_search

PLACEHOLDER = "Type a field's name, such as power, my park or TX_PWR"
NO_SUCH_FIELD = "No field has this name. For your own field, use a name like APP_ME_ANYTHING."
_TITLE_WIDTH = 30


class OtherAnswer(NamedTuple):
    """A row that is no field."""

    result: str
    title: str


class FieldPicker(ListDialog[str]):
    """Its result is the field's name."""

    hint = "↑↓ move · Enter chooses · Esc cancels"

    def __init__(
        self,
        title: str,
        inks: Inks,
        *,
        in_use: Collection[str] = (),
        message: str = "",
        start_at: str = "",
        other: OtherAnswer | None = None,
    ) -> None:
        """The fields that are `in_use` come first, in bold."""
        self._in_use = in_use
        self._message = message
        self._other = other
        self._shown: list[str] = []
        self.search("")
        super().__init__(title, inks, placeholder=PLACEHOLDER)
        if start_at in self._shown:
            self.cursor = self._shown.index(start_at)

    def count(self) -> int:
        return len(self._shown)

    def search(self, text: str) -> None:
        self._shown = field_search.matching(text, self._in_use)
        if self._other and self._other.title.lower().startswith(text.lower()):
            self._shown.insert(0, self._other.result)

    def head(self, width: int) -> list[Spans]:
        return [] if self._shown else paragraph(NO_SUCH_FIELD, "dim", width)

    def row(self, at: int, width: int) -> Spans:
        name = self._shown[at]
        if self._other and name == self._other.result:
            return clipped([(self._other.title, "")], width)
        title = fit(field_names.title_of(name), _TITLE_WIDTH)
        return clipped([(f"{title} ", "bold" if name in self._in_use else ""), (name, "dim")], width)

    def foot(self, width: int) -> list[Spans]:
        return paragraph(self._message, "accent", width) if self._message else []

    def choose(self) -> None:
        if self._shown:
            self.finish(self._shown[self.cursor])

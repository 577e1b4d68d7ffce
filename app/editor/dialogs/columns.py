"""Shows how a table's columns were understood, before it is converted."""

from collections.abc import Sequence
from typing import ClassVar, NamedTuple

from rich.text import Text
from textual.binding import BindingType

from qsopad.app.editor.dialogs.choice import Choice
from qsopad.app.editor.spans import fit, plain
from qsopad.formats.tables.layout import Basis, Column
from qsopad.formats.text import one_line

_LETTER_WIDTH = 2
_HEADING_WIDTH = 14
_FIELD_WIDTH = 26
_EXAMPLES_WIDTH = 24
_EXAMPLES = 6
_REMARKS = {Basis.CONTENT: " (guessed)", Basis.UNKNOWN: " (kept as is)"}


class Setting(NamedTuple):
    """A choice about the whole table."""

    label: str
    value: str


def _setting_row(setting: Setting) -> Text:
    return plain(f"{fit(setting.label, _LETTER_WIDTH + 1 + _HEADING_WIDTH)} → {one_line(setting.value)}")


def _column_row(column: Column) -> Text:
    remark = _REMARKS.get(column.basis, "")
    field = fit(column.field, _FIELD_WIDTH - len(remark)).rstrip() + remark
    row = plain(f"{fit(column.letter, _LETTER_WIDTH)} {fit(one_line(column.heading), _HEADING_WIDTH)} → ")
    row.append_text(plain(fit(field, _FIELD_WIDTH) + " "))
    examples = plain(fit(one_line(" · ".join(list(dict.fromkeys(column.cells))[:_EXAMPLES])), _EXAMPLES_WIDTH))
    examples.stylize("italic")
    return row.append_text(examples)


class Columns(Choice):
    """The result is 0 to go on, and else the number of a setting or a column to change, counted from 1."""

    BINDINGS: ClassVar[list[BindingType]] = [("f9", "go_on")]
    hint = "Enter chooses or changes a row · F9 continues · Esc cancels"

    def __init__(
        self, title: str, message: str, go_on: str, settings: Sequence[Setting], columns: Sequence[Column], start: int
    ) -> None:
        first = plain(go_on)
        first.stylize("bold")
        options = [first, *map(_setting_row, settings), *map(_column_row, columns)]
        super().__init__(title, options, message, start=min(start, len(options) - 1))
        self.add_class("columns")

    def action_go_on(self) -> None:
        self.finish(0)

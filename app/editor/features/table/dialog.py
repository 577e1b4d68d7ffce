"""The QSOs as a table of any length: to sort, filter and correct, and to lead back to a line."""

import asyncio
from typing import Protocol

from qsopad.app.editor.appearance import Inks
from qsopad.app.editor.dialogs.listing import ListDialog
from qsopad.app.editor.features.table.filtered_rows import QsoTable, TableRow, readable
from qsopad.app.editor.spans import Span, Spans, clipped, fit, width_of
from qsopad.app.rules.field_names import title_of
from qsopad.app.rules.field_search import word_for
from qsopad.app.rules.qso_filter import CONFIRMED, ENTITY, HEADINGS, WORKED_OUT
from qsopad.formats.qso.problem import InputError, plural

_LINE = ""
"""The first column, which is no field."""
_MORE_KEYS = "F3 finds a field · F12 form · Esc closes"
_WIDEST_COLUMN = 28
_WIDEST_FIRST_COLUMNS = 16
_LEAST_OF_A_COLUMN = 6
_SAMPLED_ROWS = 200
_ROLES = {"QSO_DATE": "time", "TIME_ON": "time", "CALL": "call", "BAND": "band", "FREQ": "band", "MODE": "mode"}
_ROLES |= {"RST_SENT": "report", "RST_RCVD": "report", "NAME": "text", ENTITY: "entity", "GRIDSQUARE": "reference"}
_ROLES |= {CONFIRMED: "good"}


class TableWork(Protocol):
    """What can be done from the table. Each change gives a sentence that says what was done."""

    table: QsoTable

    async def renew(self) -> None:
        """Make `table` anew, if the text has changed."""

    def sign_of(self, row: TableRow) -> Span: ...

    async def edit_cell(self, row: TableRow, name: str) -> str: ...

    async def show_details(self, row: TableRow, name: str) -> str: ...

    async def pick_field(self) -> str: ...

    async def change_all(self, rows: list[TableRow]) -> str: ...

    async def export(self, rows: list[TableRow]) -> str: ...

    async def undo(self) -> str: ...


class TableScreen(ListDialog[TableRow]):
    hint = "Tab sorts · F2 edits · F4 changes all · F9 exports · Enter goes there"

    def __init__(self, title: str, inks: Inks, work: TableWork) -> None:
        self._work = work
        self._shown = work.table.rows
        self._widths = _column_widths(work.table)
        self._column = "CALL"
        """The cursor's."""
        self._sorted_by = _LINE
        self._descending = False
        self._first_column = 1
        self._complaint = ""
        placeholder = "Type to filter: any text, band=20m, call:w1, date>=2024-03"
        super().__init__(title, inks, placeholder=placeholder, classes="full")
        self.keys |= {
            "left": lambda: self._move_sideways(-1),
            "right": lambda: self._move_sideways(1),
            "tab": lambda: self._sort_by(self._column),
            "ctrl+r": lambda: self._sort_by(self._sorted_by),
            "f2": self._edit_cell,
            "f3": lambda: self.work(self._find_field),
            "f12": self._show_details,
            "f4": self._change_all,
            "f9": self._export,
            "ctrl+z": lambda: self.work(work.undo),
            "f6": self.action_leave,
        }

    # Which rows

    def count(self) -> int:
        return len(self._shown)

    def search(self, text: str) -> None:
        self._complaint = ""
        try:
            self._shown = self._work.table.picked_by(text)
        except InputError as error:
            self._shown = []
            self._complaint = f"✗ {error}"

    def _sort_by(self, column: str) -> None:
        """Sort by a column; by the same one again, the other way round."""
        self._descending = column == self._sorted_by and not self._descending
        self._sorted_by = column
        self._work.table.sort(column, descending=self._descending)
        self.search(self.input.value)
        self.cursor = 0

    async def reload(self) -> None:
        before = self._work.table
        await self._work.renew()
        if self._work.table is before:
            return
        await asyncio.to_thread(self._work.table.sort, self._sorted_by, descending=self._descending)
        self._widths = await asyncio.to_thread(_column_widths, self._work.table)
        if self._column not in self._widths:
            self._column = "CALL"
        self.search(self.input.value)
        self.move(0)

    # Which columns

    def _move_sideways(self, step: int) -> None:
        columns = list(self._widths)
        at = columns.index(self._column) + step
        self._column = columns[max(min(at, len(columns) - 1), 0)]

    def _visible_columns(self, width: int) -> list[str]:
        """Scroll sideways as far as is needed to show the cursor's column. The line and the call stay in view."""
        columns = list(self._widths)
        at = max(columns.index(self._column), 1)
        self._first_column = min(self._first_column, at)
        while True:
            kept = [_LINE, "CALL"] if self._first_column > columns.index("CALL") else [_LINE]
            through_cursor = kept + columns[self._first_column : at + 1]
            if self._first_column == at or sum(self._widths[column] + 1 for column in through_cursor) <= width:
                return self._fitting(kept + columns[self._first_column :], width)
            self._first_column += 1

    def _fitting(self, columns: list[str], width: int) -> list[str]:
        """Give the columns of which enough is in view to be worth showing."""
        fitting = []
        for column in columns:
            if width <= min(self._widths[column], _LEAST_OF_A_COLUMN) and column != self._column:
                break
            fitting.append(column)
            width -= self._widths[column] + 1
        return fitting

    # Painting

    def head(self, width: int) -> list[Spans]:
        spans: list[Span] = [(" ", "")]
        for column in self._visible_columns(width):
            heading = _heading_of(column)
            if column == self._sorted_by:
                heading += "↓" if self._descending else "↑"
            role = "accent bold" if column == self._column else "dim"
            spans.append((fit(heading, self._widths[column]) + " ", role))
        return [(("", "underline"), *clipped(spans, width))]

    def row(self, at: int, width: int) -> Spans:
        row = self._shown[at]
        spans = [self._work.sign_of(row)]
        for column in self._visible_columns(width):
            role = "dim" if column == _LINE else _ROLES.get(column, "")
            if at == self.cursor and column == self._column:
                role = "accent reverse"
            spans += [(fit(_cell_text(row, column), self._widths[column]), role), (" ", "")]
        return clipped(spans, width)

    def marked(self, row: Spans, width: int) -> Spans:
        return (("", "cursor_line"), *row)

    def foot(self, width: int) -> list[Spans]:
        spans = [(f"{len(self._shown):,} of {plural(len(self._work.table.rows), 'QSO')}   ", "bold")]
        if self._complaint:
            spans = [(self._complaint, "error")]
        elif self._shown and self._column not in (_LINE, *WORKED_OUT):
            spans += [(f"{self._column} ", "field"), (_cell_text(self._shown[self.cursor], self._column), "")]
        gap = width - width_of(spans) - len(_MORE_KEYS)
        if gap > 2:
            spans.append((" " * gap + _MORE_KEYS, "dim"))
        return [clipped(spans, width)]

    # Acting

    def choose(self) -> None:
        if self._shown:
            self.finish(self._shown[self.cursor])

    def click(self, x: int, at: int, *, is_double: bool) -> None:
        right_edge = 1
        for column in self._visible_columns(self.list_width):
            right_edge += self._widths[column] + 1
            if x < right_edge:
                self._column = column
                break
        if at < 0:
            self._sort_by(self._column)
        else:
            super().click(x, at, is_double=is_double)

    def _edit_cell(self) -> None:
        if self._column in (_LINE, *WORKED_OUT):
            self.complain("This column cannot be edited. Move to another with ← and →.")
        elif self._shown:
            self.work(lambda: self._work.edit_cell(self._shown[self.cursor], self._column))

    async def _find_field(self) -> str:
        """Move to a field's column, and start a word of the filter for it."""
        name = await self._work.pick_field()
        if name in self._widths:
            self._column = name
        self.input.value = f"{self.input.value} {word_for(name)}:".lstrip()
        self.input.action_end()
        return ""

    def _show_details(self) -> None:
        if self._shown:
            self.work(lambda: self._work.show_details(self._shown[self.cursor], self._column))

    def _change_all(self) -> None:
        if self._shown:
            self.work(lambda: self._work.change_all(self._shown))

    def _export(self) -> None:
        if self._shown:
            self.work(lambda: self._work.export(self._shown))


def _heading_of(column: str) -> str:
    return HEADINGS.get(column) or title_of(column) or "Line"


def _cell_text(row: TableRow, column: str) -> str:
    return str(row.index + 1) if column == _LINE else readable(column, row.value(column)[:300])


def _column_widths(table: QsoTable) -> dict[str, int]:
    sample = table.rows[:: max(len(table.rows) // _SAMPLED_ROWS, 1)] + table.rows[-1:]
    widths = {}
    for column in [_LINE, *table.columns]:
        longest = max((len(_cell_text(row, column)) for row in sample), default=0)
        most = _WIDEST_FIRST_COLUMNS if column in HEADINGS else _WIDEST_COLUMN
        widths[column] = min(max(longest, len(_heading_of(column)) + 1), most)
    return widths

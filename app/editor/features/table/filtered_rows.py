"""The open log's QSOs as a table, to sort and filter."""

from collections import Counter
from collections.abc import Iterable, Sequence

from qsopad.app.document.core.document import Document
from qsopad.app.rules.qso_filter import CONFIRMED, ENTITY, HEADINGS, Listed, QsoFilter, size_of
from qsopad.formats.adif.tables import type_of
from qsopad.formats.io.progress import Tick, idle
from qsopad.formats.qso.record import Fields, Qso, clock_seconds, dashed, day_number, hours_minutes

_LINES_PER_TICK = 500


class TableRow(Listed):
    __slots__ = ("index",)

    def __init__(self, index: int, fields: Fields, entity: str) -> None:
        super().__init__(fields, entity)
        self.index = index
        """That of its line."""


class QsoTable:
    """It is slow to make for a large log, so do that on a thread. Sorting and filtering are quick."""

    def __init__(self, document: Document, lines: Iterable[int], tick: Tick = idle) -> None:
        self.rows: list[TableRow] = []
        """In the order of the log."""
        used: Counter[str] = Counter()
        for index in lines:
            if index % _LINES_PER_TICK == 0:
                tick(index, len(document.lines))
            checked = document.checked(index)
            if checked and isinstance(checked.record, Qso):
                row = TableRow(index, checked.record.fields, checked.answer.entity if checked.answer else "")
                row.text()  # Made now, so that the filter's first key need not wait for it.
                self.rows.append(row)
                used.update(row.fields.keys())
        always = {ENTITY, "CALL"}
        if any(row.value(CONFIRMED) for row in self.rows):
            always.add(CONFIRMED)
        self.columns = [name for name in HEADINGS if name in used or name in always]
        self.columns += [name for name, _ in used.most_common() if name not in HEADINGS]
        self._field_names = list(used)
        self._sorted = self.rows

    def sort(self, column: str, *, descending: bool) -> None:
        """Order numbers by size, bands by frequency, then texts, and empty cells last. No column is the log's order."""
        if not column:
            self._sorted = self.rows[::-1] if descending else self.rows
            return
        values = [row.value(column) for row in self.rows]
        in_order = _in_order(column, set(values) - {""})
        rank = {value: at for at, value in enumerate(in_order[::-1] if descending else in_order)}
        rank[""] = len(rank)
        ranks = [rank[value] for value in values]
        self._sorted = [self.rows[at] for at in sorted(range(len(ranks)), key=ranks.__getitem__)]

    def picked_by(self, text: str) -> list[TableRow]:
        """Give the rows that a filter picks, as they are sorted. Raises InputError."""
        return QsoFilter(text, self._field_names).pick(self._sorted)


def _in_order(column: str, values: set[str]) -> Sequence[str]:
    sizes = {value: size_of(column, value) for value in values}
    numbers = {value: size for value, size in sizes.items() if size is not None}
    return sorted(numbers, key=numbers.__getitem__) + sorted(values - numbers.keys(), key=str.upper)


def readable(name: str, value: str) -> str:
    """Put the dashes into a date, and the colons into a time."""
    if type_of(name) == "Date" and day_number(value):
        return dashed(value)
    if type_of(name) == "Time" and clock_seconds(value) is not None:
        return f"{hours_minutes(value)}:{value[4:]}".rstrip(":")
    return value

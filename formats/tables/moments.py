"""Reads a sheet's dates and times, each column by its own habits, and moves a row's start and end to UTC."""

from collections.abc import Mapping
from functools import partial

from qsopad.formats.adif.tables import type_of
from qsopad.formats.io.text import plain_signs
from qsopad.formats.qso.problem import Problem, plural, quoted
from qsopad.formats.qso.record import DAY, Fields, clock_seconds, date_text, day_number, hours_minutes
from qsopad.formats.qso.typed import DateOrder
from qsopad.formats.tables import shapes
from qsopad.formats.tables.dates import HalfConverted, half_converted, lost_zeros, read_date_cell
from qsopad.formats.tables.layout import Column, Layout
from qsopad.formats.tables.times import DatedCell, Habit, Judgement, TimeCell, clock_text, judge_times, read_time_cell
from qsopad.formats.tables.values import PLACEHOLDERS, CellReader

_DATE_OF = {"TIME_OFF": "QSO_DATE_OFF", "TIME_ON": "QSO_DATE"}
"""The end comes first, since it may need the start's date as it was written."""
_TIME_OF = {day: time for time, day in _DATE_OF.items()}


def is_date_field(name: str) -> bool:
    return type_of(name) == "Date"


class MomentReader:
    """Judges each column of dates or times as a whole, and then reads its cells."""

    def __init__(self, layout: Layout, year: str, order: DateOrder) -> None:
        self._layout = layout
        self._year = year
        self._order = order
        self._doubts: list[Problem] = []
        self._moved: list[Problem] = []
        """One for each row whose time lies outside its day."""
        self._time_columns = {name: column for name in _DATE_OF if (column := layout.column_of(name))}
        self._judgements = {name: self._judge_times(column) for name, column in self._time_columns.items()}

    def reader_for(self, name: str) -> CellReader | None:
        """Give the reader for a field's cells, if it is a date or a time."""
        if name in _DATE_OF:
            return partial(self._read_time, name)
        if not is_date_field(name):
            return None
        column = self._layout.column_of(name)
        respelt = self._respelt_dates(column) if column else {}
        return lambda cell: self._read_date(name, respelt.get(cell, cell))

    def has_doubt(self, column: Column) -> bool:
        """Say whether a warning already tells how a column's bare numbers are read."""
        return bool(self._judgements[column.field].doubt)

    def move_to_utc(self, fields: Fields, cells: Mapping[int, str], line: int) -> None:
        """Move a QSO whose time has a zone, or lies outside its day. That takes the date, which is in another cell."""
        for name, column in self._time_columns.items():
            text = cells.get(column.index, "")
            found = self._time_in(name, text)
            if not found or not (found.days or found.time.offset):
                continue
            date_name = _DATE_OF[name]
            written_day = fields.get(date_name) or fields.get("QSO_DATE", "")
            day, fields[name] = _in_utc(written_day, found)
            if day and (date_name in fields or day != written_day):
                fields[date_name] = day
            if found.days and name == "TIME_ON":
                side = "next day" if found.days > 0 else "day before"
                message = f"the time {quoted(text)} is read as {hours_minutes(found.time.clock)} on the {side}"
                self._moved.append(Problem("cell-guess", message, line=line, start=column.index))

    def problems(self) -> list[Problem]:
        """Give one warning for each thing that had to be assumed."""
        if not self._moved:
            return self._doubts
        first, *others = self._moved
        more = f", and likewise in {plural(len(others), 'more row')}" if others else ""
        return [*self._doubts, first._replace(message=f"{first.message}{more}: check the date")]

    def _respelt_dates(self, column: Column) -> dict[str, str]:
        """Undo what a spreadsheet has done to a column's dates."""
        cells = [row.cell(column.index) for row in self._layout.rows]
        mixed = half_converted(cells, self._order)
        if mixed:
            self._doubt(column, mixed.converted, _about_half_converted(mixed))
        return lost_zeros(column.heading, cells) | (mixed.swapped if mixed else {})

    def _judge_times(self, column: Column) -> Judgement:
        dates = self._layout.column_of("QSO_DATE")
        cells = []
        day = ""
        for row in self._layout.rows:
            written_day = row.cell(dates.index) if dates else ""
            if written_day and not shapes.is_ditto(written_day):
                day = written_day
            text = _plain(row.cell(column.index))
            if text[:1].isdigit() or text.startswith((".", ",")):
                cells.append(DatedCell(day, text))
        judgement = judge_times(column.heading, cells)
        found = read_time_cell(judgement.doubt, judgement.habit)
        if found:
            seconds = f":{found.time.clock[4:]}" if judgement.habit is Habit.HHMMSS else ""
            message = f"the time {quoted(judgement.doubt)} is read as {hours_minutes(found.time.clock)}{seconds}"
            self._doubt(column, judgement.doubt, f"{message}, but it may be meant another way: check it")
        return judgement

    def _doubt(self, column: Column, text: str, message: str) -> None:
        line = next(row.line for row in self._layout.rows if _plain(row.cell(column.index)) == _plain(text))
        self._doubts.append(Problem("cell-guess", message, line=line, start=column.index))

    def _read_date(self, name: str, cell: str) -> Fields:
        """Read a date and, for a QSO's start or end, any time after it."""
        found = read_date_cell(plain_signs(cell), self._year, counts_from_1904=self._layout.sheet.counts_from_1904)
        if not found or self._order not in found.readings:
            return {name: cell}
        day = f"{found.readings[self._order]:%Y%m%d}"
        if not found.time or name not in _TIME_OF:
            return {name: day}
        day, clock = _in_utc(day, TimeCell(found.time))
        is_only_a_day = not clock.strip("0") and not self._has_real_times(name)
        return {name: day} if is_only_a_day else {name: day, _TIME_OF[name]: clock}

    def _has_real_times(self, name: str) -> bool:
        """Say whether a column of dates has other times than the midnight that a spreadsheet adds."""
        column = self._layout.column_of(name)
        dates = (read_date_cell(plain_signs(cell)) for cell in (column.cells if column else []))
        return any(found and found.time and found.time.clock.strip("0") for found in dates)

    def _read_time(self, name: str, cell: str) -> Fields:
        """Read a time as it is written, even if its date stands before it."""
        if ":" in cell and shapes.is_date_cell(cell):
            return {name: "0000"} | self._read_date(_DATE_OF[name], cell)
        if _plain(cell) in PLACEHOLDERS:
            return {}
        found = self._time_in(name, cell)
        return {name: found.time.clock if found else cell}

    def _time_in(self, name: str, cell: str) -> TimeCell | None:
        return read_time_cell(_plain(cell), self._judgements[name].habit)


def _plain(cell: str) -> str:
    return plain_signs(cell).removeprefix("'")


def _in_utc(day: str, cell: TimeCell) -> tuple[str, str]:
    """Give the ADIF date and time. The date is empty if `day` is none that can be moved."""
    clock = cell.time.clock
    seconds = (clock_seconds(clock) or 0) + cell.days * DAY - cell.time.offset
    days, rest = divmod(seconds, DAY)
    new_clock = clock_text(rest)[: len(clock)]
    number = day_number(day) if "1900" <= day < "2100" else None
    return date_text(number + days) if number else "", new_clock


def _about_half_converted(mixed: HalfConverted) -> str:
    day = mixed.converted[: len("YYYY-MM-DD")]
    message = f"a spreadsheet has made dates of some cells, but not of {quoted(mixed.left_as_text)}"
    if mixed.swapped:
        return f"{message}. It has swapped day and month, so {day} is read as {mixed.swapped[mixed.converted][:10]}"
    return f"{message}. Check that it has not swapped day and month in {day}"

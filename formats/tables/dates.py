"""Dates in a table. One cell may not say whether its day or its month comes first; the whole column often does."""

import re
from collections.abc import Iterable
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from qsopad.formats.qso.month_names import read_named_date
from qsopad.formats.qso.problem import InputError, quoted
from qsopad.formats.qso.record import full_year
from qsopad.formats.tables.sheet import DateOrder
from qsopad.formats.tables.times import Time, read_part_of_a_day, read_time

_NUMBERS = re.compile(r"([0-9]{1,4}) ?([-/., 年]) ?([0-9]{1,2})(?: ?[-/., 月] ?([0-9]{1,4})日?)?\.?")
_WEEKDAY = re.compile(r"(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*+\.?,? *+|(?:mo|di|mi|do|fr|sa|so)\.?,? ++", re.I)
_DAY_COUNT = re.compile(r"([1-6][0-9]{4})([.,][0-9]+)?")
"""A spreadsheet's own number for a day from 1927 to 2091, perhaps with the part of the day."""
_DAY_ZERO = date(1899, 12, 30)
_BEFORE_A_TIME = re.compile(r",? +(?:at |um |- )?|(?<=[0-9])[T_](?=[0-9])")
_YEARS = range(1900, 2100)
_LONGEST_CELL = 50


class DateCell(NamedTuple):
    """What a cell may mean."""

    readings: dict[DateOrder, date]
    """The day that it is in each order that makes one."""
    time: Time | None = None
    has_dots: bool = False


class AmbiguousDatesError(InputError):
    """Only the user can say in which order the dates are written."""

    def __init__(self, message: str, example: str, readings: dict[DateOrder, date]) -> None:
        super().__init__(message)
        self.example = example
        self.readings = readings


@lru_cache(maxsize=4096)
def read_date_cell(text: str, year: str = "") -> DateCell | None:
    """Read a date, which a time may follow. `year` is for a date that has none."""
    if len(text) > _LONGEST_CELL:
        return None
    weekday = _WEEKDAY.match(text)
    if weekday:
        text = text[weekday.end() :]
    if re.fullmatch(r"[0-9]{12}|[0-9]{14}", text):
        text = f"{text[:8]} {text[8:]}"
    whole = _read_date(text, year)
    if whole:
        return whole
    for gap in reversed(list(_BEFORE_A_TIME.finditer(text))):
        time = read_time(text[gap.end() :])
        found = _read_date(text[: gap.start()], year) if time else None
        if found:
            return found._replace(time=time)
    return None


def _read_date(text: str, year: str) -> DateCell | None:
    day_count = _DAY_COUNT.fullmatch(text)
    if day_count:
        day = _DAY_ZERO + timedelta(days=int(day_count[1]))
        return DateCell(dict.fromkeys(DateOrder, day), read_part_of_a_day(day_count[2] or ""))
    numbers = _NUMBERS.fullmatch(_with_separators(text))
    if numbers:
        first, separator, second, last = numbers.groups("")
        readings = _readings(first, second, last or year) if last or len(first) <= 2 else {}
        return DateCell(readings, has_dots=separator == ".") if readings else None
    named = read_named_date(text)
    found = _day(named.year or year, str(named.month), str(named.day)) if named else None
    return DateCell(dict.fromkeys(DateOrder, found)) if found else None


def _with_separators(text: str) -> str:
    if not re.fullmatch(r"[0-9]{6}|[0-9]{8}", text):
        return text
    if len(text) == len("YYYYMMDD") and _day(text[:4], text[4:6], text[6:]):
        return f"{text[:4]}-{text[4:6]}-{text[6:]}"
    return f"{text[:2]}-{text[2:4]}-{text[4:]}"


def _readings(first: str, second: str, last: str) -> dict[DateOrder, date]:
    year_first = _day(first, second, last) if len(last) <= 2 else None
    if len(first) > 2:
        return dict.fromkeys(DateOrder, year_first) if year_first else {}
    days = {
        DateOrder.DAY_FIRST: _day(last, second, first),
        DateOrder.MONTH_FIRST: _day(last, first, second),
        DateOrder.YEAR_FIRST: year_first,
    }
    return {order: day for order, day in days.items() if day}


def _day(year: str, month: str, day: str) -> date | None:
    if len(year) not in (2, 4) or full_year(year) not in _YEARS:
        return None
    try:
        return date(full_year(year), int(month), int(day))
    except ValueError:
        return None


class PlacedDate(NamedTuple):
    """A cell with a date, and where it first stands."""

    text: str
    line: int
    cell: DateCell


class Verdict(NamedTuple):
    order: DateOrder
    doubt: PlacedDate | None = None
    """A date with a short year, if the column could also be year first."""


def order_of(dates: Iterable[PlacedDate], usual: DateOrder | None = None) -> Verdict:
    """Find the one order that fits every date. `usual` settles a tie. Raises AmbiguousDatesError."""
    doubtful = [each for each in dates if not is_plain(each.cell)]
    if not doubtful:
        return Verdict(DateOrder.YEAR_FIRST)
    fitting = [order for order in DateOrder if all(order in each.cell.readings for each in doubtful)]
    if not fitting:
        raise _contradiction(doubtful)
    if usual in fitting:
        return Verdict(usual)
    if DateOrder.DAY_FIRST in fitting and all(each.cell.has_dots for each in doubtful):
        fitting = [order for order in fitting if order is not DateOrder.MONTH_FIRST]
    first, *others = fitting
    differing = [order for order in others if _first_difference(doubtful, [first, order])]
    if not differing:
        return Verdict(first)
    # Few people put a short year first. But read in the wrong order, days that follow each other lie years apart.
    if differing == [DateOrder.YEAR_FIRST] and _span(doubtful, first) <= _span(doubtful, DateOrder.YEAR_FIRST):
        is_one_day = not _span(doubtful, first) and not _span(doubtful, DateOrder.YEAR_FIRST)
        return Verdict(first, doubtful[0] if is_one_day else None)
    raise _ambiguity(doubtful, [first, *differing])


def is_plain(cell: DateCell) -> bool:
    """Say whether a date is the same in any order."""
    return len(cell.readings) == len(DateOrder) and len(set(cell.readings.values())) == 1


def _first_difference(dates: list[PlacedDate], orders: list[DateOrder]) -> PlacedDate | None:
    return next((each for each in dates if len({each.cell.readings[order] for order in orders}) > 1), None)


def _span(dates: list[PlacedDate], order: DateOrder) -> timedelta:
    days = [each.cell.readings[order] for each in dates]
    return max(days) - min(days)


def _ambiguity(dates: list[PlacedDate], orders: list[DateOrder]) -> AmbiguousDatesError:
    example = _first_difference(dates, orders[:2])
    assert example
    readings = {order: example.cell.readings[order] for order in orders}
    ways = " or ".join(f"{order.flag} for {day}" for order, day in readings.items())
    message = f"no date in the table shows which part comes first, as in {_placed(example)}: use {ways}"
    return AmbiguousDatesError(message, example.text, readings)


def _contradiction(dates: list[PlacedDate]) -> AmbiguousDatesError:
    not_day_first = next(each for each in dates if DateOrder.DAY_FIRST not in each.cell.readings)
    not_month_first = next(each for each in dates if DateOrder.MONTH_FIRST not in each.cell.readings)
    message = f"{_placed(not_day_first)} cannot be day first, and {_placed(not_month_first)} cannot be month first"
    message += ": correct one, or use --day-first or --month-first"
    readings = not_month_first.cell.readings | not_day_first.cell.readings
    return AmbiguousDatesError(message, "", readings)


def _placed(example: PlacedDate) -> str:
    return f"{quoted(example.text)} on line {example.line}"

"""Dates in a table. One cell may not say whether its day or its month comes first; the whole column often does."""

import re
from collections.abc import Iterable
from datetime import date, timedelta
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from qsopad.formats.qso import typed
from qsopad.formats.qso.problem import InputError, quoted
from qsopad.formats.qso.typed import DateOrder, Time
from qsopad.formats.tables.times import read_part_of_a_day, read_time_cell

_WEEKDAY = re.compile(r"(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*+\.?,? *+|(?:mo|di|mi|do|fr|sa|so)\.?,? ++", re.I)
_DAY_COUNT = re.compile(r"([1-6][0-9]{4})([.,][0-9]+)?")
"""A spreadsheet's own number for a day from 1927 to 2091, perhaps with the part of the day."""
_DAY_ZERO = date(1899, 12, 30)
_DAY_ZERO_OF_1904 = date(1904, 1, 1)
_BEFORE_A_TIME = re.compile(r",? +(?:at |um |- )?|(?<=[0-9])[T_](?=[0-9])")
_LONGEST_CELL = 50
_MONTHS_IN_A_YEAR = 12
_CONVERTED = re.compile(r"(?P<year>[0-9]{4})-(?P<month>[0-9]{2})-(?P<day>[0-9]{2})")
"""How a cell starts that a spreadsheet has taken for a date."""
_DAY = "(?:dd?|tt?|jj|gg|дд)"
_MONTH = "(?:mm?|мм)"
_YEAR = "(?:y{1,4}|jj|jjjj|aa|aaaa|rr|rrrr|гг|гггг)"
_DAY_IN_WORDS = "day[-/. ](?:month(?:[-/. ]year)?|first)"
_MONTH_IN_WORDS = "month[-/. ](?:day(?:[-/. ]year)?|first)"
_PATTERNS = {
    DateOrder.YEAR_FIRST: rf"(?!jj.?mm.?jj){_YEAR}[-/. ]?{_MONTH}[-/. ]?{_DAY}|year[-/. ](?:month[-/. ]day|first)",
    DateOrder.DAY_FIRST: rf"{_DAY}[-/. ]?{_MONTH}[-/. ]?{_YEAR}|{_DAY}[-/.]{_MONTH}|{_DAY_IN_WORDS}",
    DateOrder.MONTH_FIRST: rf"{_MONTH}[-/. ]?{_DAY}[-/. ]?{_YEAR}|{_MONTH}[-/.]{_DAY}|{_MONTH_IN_WORDS}",
}
DATE_PATTERN = re.compile(rf"(?<![^\W_])(?:{'|'.join(_PATTERNS.values())})(?![^\W_])", re.I)
"""As a heading may have it: DD/MM/YYYY, M/D/Y, TT.MM.JJ or JJ/MM/AAAA."""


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
def read_date_cell(text: str, year: str = "", *, counts_from_1904: bool = False) -> DateCell | None:
    """Read a date, which a time may follow. `year` is for a date that has none."""
    if len(text) > _LONGEST_CELL:
        return None
    day_count = _DAY_COUNT.fullmatch(text)
    if day_count:
        return _read_day_count(day_count, _DAY_ZERO_OF_1904 if counts_from_1904 else _DAY_ZERO)
    weekday = _WEEKDAY.match(text)
    if weekday:
        text = text[weekday.end() :]
    if re.fullmatch(r"[0-9]{12}|[0-9]{14}", text):
        text = f"{text[:8]} {text[8:]}"
    readings = typed.date_readings(text, year)
    if readings:
        return DateCell(readings, has_dots=typed.has_dots(text))
    for gap in reversed(list(_BEFORE_A_TIME.finditer(text))):
        after = read_time_cell(text[gap.end() :])
        readings = typed.date_readings(text[: gap.start()], year) if after else {}
        if after and readings:
            readings = {order: day + timedelta(days=after.days) for order, day in readings.items()}
            return DateCell(readings, after.time, typed.has_dots(text))
    return None


def _read_day_count(number: re.Match[str], day_zero: date) -> DateCell:
    part = read_part_of_a_day(number[2] or "")
    day = day_zero + timedelta(days=int(number[1]) + (part.days if part else 0))
    return DateCell(dict.fromkeys(DateOrder, day), part.time if part else None)


def order_stated_in(text: str) -> DateOrder | None:
    """Give the order that a heading or a title spells out, as "Date (MM.DD.YYYY)" does."""
    found = DATE_PATTERN.search(text)
    if not found:
        return None
    return next(order for order, pattern in _PATTERNS.items() if re.fullmatch(pattern, found[0], re.I))


def lost_zeros(heading: str, cells: list[str]) -> dict[str, str]:
    """Respell the dates such as 050324 and 05032024 from which a spreadsheet has dropped the first zero."""
    numbers = [cell for cell in cells if cell.isascii() and cell.isdigit()]
    has_six_digits = any(len(number) == 6 for number in numbers) or re.search(r"\b(?:ddmm|mmdd)yy\b", heading, re.I)
    return {number: f"0{number}" for number in numbers if len(number) == 7 or (len(number) == 5 and has_six_digits)}


class HalfConverted(NamedTuple):
    """A column in which a spreadsheet has made dates of the cells that fitted its own order, and left the others."""

    converted: str
    left_as_text: str
    swapped: dict[str, str]
    """Each converted cell with its day and month changed back; empty if the rows fit together better as they are."""


def half_converted(cells: list[str], order: DateOrder) -> HalfConverted | None:
    """Find whether a column has dates only up to the 12th, and texts only from the 13th. `order` is the texts'."""
    days = {text: cell.readings[order] for text in cells if (cell := read_date_cell(text)) and order in cell.readings}
    converted = [text for text in days if _CONVERTED.match(text)]
    texts = [text for text in days if re.match(r"[0-9]{1,2}[-/.][0-9]", text)]
    if any(days[text].day > _MONTHS_IN_A_YEAR for text in converted):
        return None
    in_doubt = [text for text in converted if days[text].day != days[text].month]
    if not in_doubt or not texts or any(days[text].day <= _MONTHS_IN_A_YEAR for text in texts):
        return None
    swapped_days = days | {text: date(days[text].year, days[text].day, days[text].month) for text in in_doubt}
    is_swapped = _way_through(cells, swapped_days) < _way_through(cells, days)
    swapped = {text: _CONVERTED.sub(r"\g<year>-\g<day>-\g<month>", text) for text in in_doubt if is_swapped}
    return HalfConverted(in_doubt[0], texts[0], swapped)


def _way_through(cells: list[str], days: dict[str, date]) -> int:
    """Add up the days between each row and the next."""
    in_rows = [days[text] for text in cells if text in days]
    return sum(abs((later - earlier).days) for earlier, later in pairwise(in_rows))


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

"""Dates as operators type them. Nothing is guessed: a doubtful spelling is a mistake or a warning."""

import re
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from qsopad.formats.io.text import plain_signs
from qsopad.formats.qso.clock import utc_today
from qsopad.formats.qso.problem import quoted
from qsopad.formats.qso.record import full_year
from qsopad.parsers.fle.reading.hints import Mistake

_FIRST_DAY = date(1900, 1, 1)
_LAST_DAY = date(2999, 12, 31)
_PLAUSIBLE_AGE_DAYS = 3 * 365


class TypedDate(NamedTuple):
    """What a typed date is taken to mean."""

    day: int
    """The ordinal."""
    warning: str = ""
    """Set if the spelling can be taken another way."""


@lru_cache(maxsize=4096)
def read_date(text: str) -> TypedDate:
    """Read a date that has its year first or last, or that names its month."""
    if re.search(r"[^\W\d_]{3}", text):
        return _read_month_name(text)
    parts = re.findall(r"[0-9]+", text)
    if len(parts) == 1 and len(text) == len("YYYYMMDD"):
        parts = [text[:4], text[4:6], text[6:]]
    if len(parts) != 3:
        raise Mistake("bad-date", f"{quoted(text)} is not a complete date: type it as 2024-03-01")
    first, middle, last = parts
    if len(last) == 4 and len(first) <= 2:
        return _read_year_last(text, first, middle, year=last)
    if len(first) in (2, 4) and len(last) <= 2:
        return _read_year_first(text, year=first, month=middle, day=last)
    raise Mistake("bad-date", f"{quoted(text)} is not a date: type the year in full, as in 2024-03-01")


def _read_month_name(text: str) -> TypedDate:
    from qsopad.formats.qso.month_names import read_named_date  # Few dates name their month.

    named = read_named_date(plain_signs(text))
    found = None
    if named and named.year:
        found = _calendar_day(year=named.year, month=str(named.month), day=str(named.day))
    return TypedDate(_ordinal(found, text))


def _read_year_last(text: str, first: str, second: str, *, year: str) -> TypedDate:
    """Read 07.03.2024 as day first. With other separators, only one of the two orders may make a date."""
    day_first = _calendar_day(year=year, month=second, day=first)
    month_first = None
    if text.count(".") != 2:
        month_first = _calendar_day(year=year, month=first, day=second)
    if day_first and month_first and day_first != month_first:
        message = f"{quoted(text)} is ambiguous: the day or the month may come first. Type the year first"
        raise Mistake("ambiguous-date", message, [str(day_first), str(month_first)])
    return TypedDate(_ordinal(day_first or month_first, text))


def _read_year_first(text: str, *, year: str, month: str, day: str) -> TypedDate:
    """Read 2024-03-07 or 24-03-07. 24.03.07 and 07-03-24 get a warning, since they may be meant day first."""
    found = _calendar_day(year=year, month=month, day=day)
    warning = ""
    if len(year) == 2 and len(day) == 2 and found:
        day_first = _calendar_day(year=day, month=month, day=year)
        if day_first and day_first != found and ("-" not in text or _is_likelier(day_first, than=found)):
            warning = f"{quoted(text)} is read year first, as {found}. To be sure, type the year with four digits"
    return TypedDate(_ordinal(found, text), warning)


def _is_likelier(other: date, *, than: date) -> bool:
    """Say whether a date is implausibly old for a log, while another reading is later and not in the future."""
    today = date.fromisoformat(utc_today())
    return (today - than).days > _PLAUSIBLE_AGE_DAYS and than < other <= today


def _calendar_day(*, year: str, month: str, day: str) -> date | None:
    """Make a date of these digits; None if there is no such day."""
    try:
        found = date(full_year(year), int(month), int(day))
    except ValueError:
        return None
    return found if _FIRST_DAY <= found <= _LAST_DAY else None


def _ordinal(found: date | None, text: str) -> int:
    if not found:
        raise Mistake("bad-date", f"{quoted(text)} is not a valid date: check the month and the day")
    return found.toordinal()


def add_days(day: int, count: int) -> int:
    """Count on from a day's ordinal, as `day +` does."""
    if not day:
        raise Mistake("no-date", 'there is no date to add days to: type one such as "date 2024-03-01" above')
    if day + count > _LAST_DAY.toordinal():
        raise Mistake("bad-date", "that date is too far in the future")
    return day + count

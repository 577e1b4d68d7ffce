"""Dates that name their month, in a few languages."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from qsopad.formats.io.text import to_ascii

_MONTHS = (
    "january januar jaenner janner janvier enero gennaio janeiro januari styczen stycznia январь января",
    "february februar fevrier febrero febbraio fevereiro februari luty lutego февраль февраля",
    "march marz maerz mrz mars marzo marco maart mrt marzec marca март марта",
    "april avril abril aprile kwiecien kwietnia апрель апреля",
    "may mai mayo maggio maio mei maj maja май мая",
    "june juni juin junio giugno junho czerwiec czerwca июнь июня",
    "july juli juillet julio luglio julho lipiec lipca июль июля",
    "august aout agosto augustus augusti sierpien sierpnia август августа",
    "september septembre septiembre settembre setembro wrzesien wrzesnia сентябрь сентября",
    "october oktober octobre octubre ottobre outubro pazdziernik pazdziernika октябрь октября",
    "november novembre noviembre novembro listopad listopada ноябрь ноября",
    "december dezember decembre diciembre dicembre dezembro grudzien grudnia декабрь декабря",
)
_SHORTEST_NAME = 3
_GAP = r"(?:[\s.,/'-]|\bde\b|\bof\b)*+"
_DAY = r"(?P<day>[0-9]{1,2})(?:st|nd|rd|th|er)?"
_MONTH = r"(?P<month>[^\W\d_]{3,12})"
_YEAR = r"(?<![0-9])(?P<year>(?:19|20)?[0-9]{2})"
_ORDERS = (
    rf"{_DAY}{_GAP}{_MONTH}(?:{_GAP}{_YEAR})?\.?",
    rf"{_MONTH}{_GAP}{_DAY}(?:{_GAP}{_YEAR})?",
    rf"(?P<year>[0-9]{{4}}){_GAP}{_MONTH}{_GAP}{_DAY}",
)


class NamedDate(NamedTuple):
    """The parts of a date, which need not be a day of the calendar."""

    year: str
    """Four digits, two or none."""
    month: int
    day: int


def read_named_date(text: str) -> NamedDate | None:
    """Read a text such as 1 Mar 2024, March 1st, 2024 or 01-Mar-24; None if it is no such date."""
    for order in _patterns():
        match = order.fullmatch(text)
        if match:
            month = month_named(match["month"])
            if month:
                return NamedDate(match["year"] or "", month, int(match["day"]))
    return None


def may_start_with_named_date(text: str) -> bool:
    """Give a quick no for most lines of a log."""
    return any(order.match(text) for order in _patterns())


@cache
def _patterns() -> list[re.Pattern[str]]:
    return [re.compile(order, re.I) for order in _ORDERS]


@lru_cache(maxsize=1024)
def month_named(word: str) -> int | None:
    """Give the number of a month from its name, or from three or more letters that start no other month's."""
    word = word.lower()
    months = _months_by_start().get(word) or _months_by_start().get(to_ascii(word), set())
    return min(months) if len(months) == 1 else None


@cache
def _months_by_start() -> dict[str, set[int]]:
    months: dict[str, set[int]] = {}
    for number, names in enumerate(_MONTHS, 1):
        for name in names.split():
            for length in range(_SHORTEST_NAME, len(name) + 1):
                months.setdefault(name[:length], set()).add(number)
    return months

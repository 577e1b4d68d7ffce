"""Times in a table. A spreadsheet drops zeros and counts on past midnight, so a column is judged as a whole."""

import re
from enum import Enum, auto
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from qsopad.formats.qso import typed
from qsopad.formats.qso.record import DAY, HOUR, MINUTE, clock_seconds
from qsopad.formats.qso.typed import Time

_PART_OF_A_DAY = re.compile(r"[01]?[.,][0-9]+")
_HOURS_POINT_MINUTES = re.compile(r"[0-9]{1,2}[.,][0-9]{1,2}")
_DIGITS = re.compile(r"([0-9]{1,6})(?:[.,]0+)?")
_SHORT_DIGITS = re.compile(r"([0-9]{1,2}) ?(?:z|utc)?", re.I)
_OUTSIDE_THE_DAY = re.compile(r"(?P<sign>-?)(?P<hours>[0-9]{1,2})(?P<rest>(?::[0-5][0-9]){1,2})|2400")
_MOST_HOURS = 47


class Habit(Enum):
    """What a bare number is in a column."""

    HHMM = auto()
    """5 is 00:05."""
    HHMMSS = auto()
    """1230 is 00:12:30."""
    HOURS = auto()
    """14 is 14:00, as among 14.05 and 14.12."""
    PARTS_OF_A_DAY = auto()
    """0.399306 is 09:35."""


class TimeCell(NamedTuple):
    time: Time
    days: int = 0
    """How many days after its row's date it is, as 26:00 is one."""


class DatedCell(NamedTuple):
    """The text of a time, and that of its row's date."""

    day: str
    text: str


class Judgement(NamedTuple):
    habit: Habit
    doubt: str = ""
    """A cell that may as well be meant another way."""


@lru_cache(maxsize=4096)
def read_time_cell(text: str, habit: Habit = Habit.HHMM) -> TimeCell | None:
    """Read a cell of a column of times."""
    if habit is Habit.PARTS_OF_A_DAY and (_PART_OF_A_DAY.fullmatch(text) or text == "1"):
        return _read_days(text)
    spelt = _with_zeros(text, habit)
    time = typed.time_of_day(spelt)
    return TimeCell(time) if time else _read_outside_the_day(spelt)


def _with_zeros(text: str, habit: Habit) -> str:
    """Give a bare number back the zeros that a spreadsheet has dropped."""
    bare = _SHORT_DIGITS.fullmatch(text) or _DIGITS.fullmatch(text)
    if not bare or _HOURS_POINT_MINUTES.fullmatch(text):
        return text
    digits = bare[1]
    if habit is Habit.HOURS and len(digits) <= 2:
        return f"{digits}:00"
    return digits.zfill(6 if habit is Habit.HHMMSS else 4)


def _read_outside_the_day(text: str) -> TimeCell | None:
    """Read 26:00 or -1:30, which come of adding a time zone's hours."""
    match = _OUTSIDE_THE_DAY.fullmatch(text)
    if not match:
        return None
    hours = int(match["hours"] or 24)
    _, minutes, *seconds = (match["rest"] or ":00").split(":")
    total = hours * HOUR + int(minutes) * MINUTE + sum(map(int, seconds))
    return _after_midnight(-total if match["sign"] else total) if hours <= _MOST_HOURS else None


def _read_days(text: str) -> TimeCell:
    return _after_midnight(round(float(text.replace(",", ".")) * DAY))


def _after_midnight(seconds: int) -> TimeCell:
    days, rest = divmod(seconds, DAY)
    return TimeCell(Time(clock_text(rest).removesuffix("00")), days)


def clock_text(seconds: int) -> str:
    """Write the seconds since midnight as HHMMSS."""
    return f"{seconds // HOUR:02}{seconds // MINUTE % 60:02}{seconds % 60:02}"


def read_part_of_a_day(text: str) -> TimeCell | None:
    """Read what follows the whole days in a spreadsheet's own number for a date."""
    return _read_days(text) if text else None


def are_parts_of_a_day(cells: list[str]) -> bool:
    """Say whether a column has a spreadsheet's own numbers for times."""
    parts = [cell for cell in cells if _PART_OF_A_DAY.fullmatch(cell)]
    return len(parts) > len(cells) / 2 and any(len(part) > len("0.35") for part in parts)


def judge_times(heading: str, cells: list[DatedCell]) -> Judgement:
    """Tell a column's habit from its heading and all its cells."""
    texts = [cell.text for cell in cells]
    if are_parts_of_a_day(texts):
        return Judgement(Habit.PARTS_OF_A_DAY)
    if re.search(r"hh[.,]mm", heading, re.I) or any(map(_HOURS_POINT_MINUTES.fullmatch, texts)):
        return Judgement(Habit.HOURS, doubt=_perhaps_decimal(texts))
    numbers = [text for text in texts if text.isascii() and text.isdigit()]
    short = [number for number in numbers if len(number) <= len("HHMM")]
    has_kept_zeros = any(number.startswith("0") and len(number) > 1 for number in numbers)
    if has_kept_zeros or not short:
        return Judgement(Habit.HHMM)
    if "hhmmss" in heading.lower():
        return Judgement(Habit.HHMMSS)
    if len(short) < len(numbers):
        return _judge_mixed_lengths(cells, short, is_mostly_long=2 * len(short) <= len(numbers))
    hours = [number for number in short if len(number) <= 2 and 0 < int(number) < 24]
    may_be_hours = hours and (len(hours) == len(texts) or any(":" in text for text in texts))
    return Judgement(Habit.HHMM, doubt=hours[0] if may_be_hours else "")


def _perhaps_decimal(texts: list[str]) -> str:
    """Give a time such as 14.5, if others such as 14.75 show that it may be half past."""
    decimals = [text for text in texts if re.fullmatch(r"[0-9]{1,2}[.,][0-9]+", text)]
    times = [text for text in decimals if typed.time_of_day(text)]
    has_no_minutes = any(re.search(r"[.,](?:[6-9]|[0-9]{3})", text) for text in decimals)
    return times[0] if times and has_no_minutes else ""


def _judge_mixed_lengths(cells: list[DatedCell], short: list[str], *, is_mostly_long: bool) -> Judgement:
    """Decide whether 1230, among times with seconds, has lost its zeros or never had seconds."""
    habits = [Habit.HHMMSS, Habit.HHMM] if is_mostly_long else [Habit.HHMM, Habit.HHMMSS]
    oddness = {habit: _oddness(cells, habit) for habit in habits}
    likelier = min(habits, key=lambda habit: oddness[habit])
    is_proved = len({each.faults for each in oddness.values()}) > 1
    return Judgement(likelier, doubt="" if is_proved else short[0])


class _Oddness(NamedTuple):
    faults: int
    """Cells that are no times, and steps against the order of the rows."""
    long_pauses: int


def _oddness(cells: list[DatedCell], habit: Habit) -> _Oddness:
    moments = []
    for cell in cells:
        found = read_time_cell(cell.text, habit)
        if found:
            moments.append((cell.day, clock_seconds(found.time.clock) or 0))
    steps = [later - earlier for (day, earlier), (next_day, later) in pairwise(moments) if day == next_day]
    backward = sum(1 for step in steps if step < -MINUTE)
    forward = sum(1 for step in steps if step > MINUTE)
    long_pauses = sum(1 for step in steps if abs(step) > HOUR)
    return _Oddness(len(cells) - len(moments) + min(backward, forward), long_pauses)

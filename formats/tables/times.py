"""Times as people type them and as spreadsheets change them."""

import re
from typing import NamedTuple

from qsopad.formats.qso.record import DAY, HOUR, MINUTE, clock_seconds

_TIME = re.compile(
    r"""
    (?: (?P<hours>[0-9]{1,2}) \s?[:.,h時时]\s? (?P<minutes>[0-9]{1,2}) 分?
        (?: [:.] (?P<seconds>[0-9]{2}) (?:[.,][0-9]+)? )?
      | (?P<digits>[0-9]{1,6}) )
    \s* (?: (?P<half>[ap]) \.?\s?m?\.? )?
    \s* (?: z | utc | gmt | ut | h | uhr )?
    \s* (?P<offset> [+-][0-9]{2} (?::?[0-5][0-9])? )?
    """,
    re.I | re.X,
)
_PART_OF_A_DAY = re.compile(r"0?[.,][0-9]+")


class Time(NamedTuple):
    clock: str
    """As in ADIF."""
    offset: int = 0
    """Seconds ahead of UTC, if the cell says so."""


def read_time(text: str) -> Time | None:
    """Read 9:35, 935, 09.35, 9h35, 9:35 PM or 0935z. A spreadsheet drops leading zeros, so 5 is 00:05."""
    match = _TIME.fullmatch(text)
    if not match:
        return None
    digits = match["digits"]
    if not digits:
        minutes = match["minutes"]
        is_decimal = ":" not in text and "時" not in text  # A spreadsheet shows 9.30 as 9.3.
        minutes = minutes.ljust(2, "0") if is_decimal else minutes.zfill(2)
        clock = match["hours"].zfill(2) + minutes + (match["seconds"] or "")
    elif match["half"] and len(digits) <= 2:
        clock = digits.zfill(2) + "00"
    else:
        clock = digits.zfill(4 if len(digits) <= 4 else 6)
    if match["half"] and int(clock[:2]) <= 12:
        hours = int(clock[:2]) % 12 + (12 if match["half"] in "pP" else 0)
        clock = f"{hours:02}{clock[2:]}"
    if clock_seconds(clock) is None:
        return None
    return Time(clock, _offset_seconds(match["offset"] or "+00"))


def _offset_seconds(text: str) -> int:
    digits = text[1:].replace(":", "")
    seconds = int(digits[:2]) * HOUR + int(digits[2:] or 0) * MINUTE
    return -seconds if text.startswith("-") else seconds


def are_parts_of_a_day(cells: list[str]) -> bool:
    """Say whether a column has a spreadsheet's own numbers for times, as 0.399306 is for 09:35."""
    parts = [cell for cell in cells if _PART_OF_A_DAY.fullmatch(cell)]
    return len(parts) > len(cells) / 2 and any(len(part) > len("0.35") for part in parts)


def read_part_of_a_day(text: str) -> Time | None:
    if not _PART_OF_A_DAY.fullmatch(text):
        return None
    seconds = min(round(float(text.replace(",", ".")) * DAY), DAY - 1)
    clock = f"{seconds // HOUR:02}{seconds // MINUTE % 60:02}{seconds % 60:02}"
    return Time(clock.removesuffix("00"))

"""Times of day and offsets from UTC, as operators type them."""

import re
from functools import lru_cache

from qsopad.formats.qso.problem import quoted
from qsopad.formats.qso.record import DAY, HOUR, MINUTE, clock_seconds, hours_minutes
from qsopad.parsers.fle.reading import hints
from qsopad.parsers.fle.reading.hints import Mistake

_OFFSET = r"(?ia)(?:utc|gmt|z)? ?(?:(?P<sign>[+-]?)(?P<hours>\d\d?)(?::?(?P<minutes>[0-5]\d))?)?"
_MOST_HOURS_FROM_UTC = 14


@lru_cache(maxsize=20_000)
def read_time(word: str, last: str, offset: int) -> str:
    """Read a typed time as the local HHMM or HHMMSS. Bare digits overwrite the right end of the `last` time."""
    digits = word.rstrip("zZ")
    if ":" in digits:
        hours, _, rest = digits.partition(":")
        clock = hours.zfill(2) + rest.replace(":", "")
    else:
        clock = overwritten(last, digits)

    seconds = clock_seconds(clock)
    if seconds is None:
        suggestions = hints.in_megahertz(word) if len(word) == 4 else ()
        raise Mistake("bad-time", f"{quoted(word)} gives {with_colons(clock)}, which is not a time", suggestions)

    is_utc = digits != word and len(digits) > 2  # Z says UTC, whatever the timezone.
    if is_utc and offset:
        local_minutes = (seconds + offset) % DAY // 60
        return f"{local_minutes // 60:02}{local_minutes % 60:02}{clock[4:]}"
    return clock


def overwritten(last: str, digits: str) -> str:
    """Put up to four digits in the place of the last ones of a time. The result may be no time."""
    kept = (last or "0000")[: 4 - len(digits)]
    return kept + digits


def with_colons(clock: str) -> str:
    """Spell HHMM as HH:MM, and HHMMSS as HH:MM:SS."""
    seconds = clock[4:]
    return f"{hours_minutes(clock)}:{seconds}" if seconds else hours_minutes(clock)


def read_offset(text: str) -> int:
    """Read a timezone such as +9 or utc-3:30, as the seconds by which it is ahead of UTC."""
    match = re.fullmatch(_OFFSET, text.replace("−", "-"))
    if not match or int(match["hours"] or 0) > _MOST_HOURS_FROM_UTC:
        raise Mistake("bad-setting", f"{quoted(text)} is not an offset from UTC such as +9 or -3:30")
    seconds = int(match["hours"] or 0) * HOUR + int(match["minutes"] or 0) * MINUTE
    return -seconds if match["sign"] == "-" else seconds

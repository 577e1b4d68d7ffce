"""What the summary tells of one contest entry, besides its score."""

from collections import Counter
from typing import NamedTuple

from qsopad.app.reference.resources import Resources
from qsopad.app.rules.multiplier_lists import MultiplierList, multiplier_lists
from qsopad.app.rules.operating_time import OperatingTime, limit_warnings, operating_time
from qsopad.app.rules.score import Score
from qsopad.formats.adif.tables import band_in
from qsopad.formats.contests.periods import Span
from qsopad.formats.record import HOUR, MINUTE, Log, is_xqso, moment


class Rate(NamedTuple):
    """How fast an entry's QSOs came. Dupes count, since they took their time; an X-QSO does not."""

    hours: dict[int, Counter[str]]
    """For the start of each clock hour that has a QSO, in order: how many there are on each band."""
    best_hour: Span | None
    """The 60 minutes that have the most."""
    best_count: int


class EntryReport(NamedTuple):
    score: Score
    multipliers: list[MultiplierList]
    rate: Rate
    time: OperatingTime
    over_limits: list[str]
    """A message for each limit of its category that the entry goes over."""


def report_on(entry: Log, score: Score, resources: Resources) -> EntryReport:
    """Report on a log that holds only one contest's entry, and has this score."""
    return EntryReport(
        score=score,
        multipliers=multiplier_lists(entry, score.contest, resources),
        rate=rate_of(entry),
        time=operating_time(entry, score.contest),
        over_limits=[f"Line {each.line}: {each.message}" for each in limit_warnings(entry, score.contest)],
    )


def rate_of(entry: Log) -> Rate:
    """Count an entry's QSOs hour by hour."""
    timed = []
    for qso in entry.qsos:
        when = moment(qso.fields)
        if when and not is_xqso(qso.fields):
            timed.append((when - when % MINUTE, band_in(qso.fields) or "none"))
    timed.sort()
    hours: dict[int, Counter[str]] = {}
    for when, band in timed:
        hours.setdefault(when - when % HOUR, Counter())[band] += 1
    best_hour, best_count = _best_hour([when for when, _ in timed])
    return Rate(hours, best_hour, best_count)


def _best_hour(times: list[int]) -> tuple[Span | None, int]:
    best_hour = None
    best_count = 0
    first = 0
    for last, when in enumerate(times):
        while times[first] + HOUR <= when:
            first += 1
        if last - first + 1 > best_count:
            best_count = last - first + 1
            best_hour = Span(times[first], times[first] + HOUR)
    return best_hour, best_count

"""How long an entry operated, its breaks, and where it goes over its category's limits. The score is left alone."""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from qsopad.app.rules.contests.entry_terms import terms_in
from qsopad.formats.adif.tables import band_in
from qsopad.formats.contests.model import USUAL_BREAK_MINUTES, Contest, OperatingLimit
from qsopad.formats.contests.periods import Span
from qsopad.formats.qso.problem import Problem, plural
from qsopad.formats.qso.record import MINUTE, TRANSMITTER, HeaderLine, Log, Qso, is_xqso, moment

_MINUTES_IN_AN_HOUR = 60
_USUAL_CATEGORIES = {"CATEGORY-OPERATOR": "SINGLE-OP"}
"""What an entry is taken to be until its header says otherwise."""


class OperatingTime(NamedTuple):
    """The time from an entry's first QSO to its last, without the breaks."""

    minutes: int
    breaks: list[Span]
    """The minutes without a QSO, where there are enough of them in a row."""
    shortest_break: int
    allowed_hours: int | None
    """None if the entry's category has no limit."""

    def in_words(self) -> str:
        allowed = f" of the {self.allowed_hours} hours allowed" if self.allowed_hours else ""
        breaks = plural(len(self.breaks), "break") if self.breaks else "no break"
        spent = hours_and_minutes(self.minutes)
        return f"Operating time: {spent}{allowed}, with {breaks} of {self.shortest_break} minutes or more."


class _TimedQso(NamedTuple):
    minute: int
    qso: Qso


def hours_and_minutes(minutes: int) -> str:
    return f"{minutes // _MINUTES_IN_AN_HOUR}:{minutes % _MINUTES_IN_AN_HOUR:02}"


def operating_time(log: Log, contest: Contest) -> OperatingTime:
    """Work out the operating time of a log that holds only one contest's entry."""
    timed = _timed_qsos(log, contest)
    with_hours = [limit for limit in _limits_of(log, contest) if limit.hours]
    limit = min(with_hours, key=lambda each: each.hours or 0, default=None)
    shortest_break = limit.shortest_break if limit else USUAL_BREAK_MINUTES
    gaps = [Span((one.minute + 1) * MINUTE, later.minute * MINUTE) for one, later in pairwise(timed)]
    breaks = [gap for gap in gaps if _minutes_of(gap) >= shortest_break]
    if limit and limit.most_breaks is not None:
        breaks = sorted(sorted(breaks, key=_minutes_of, reverse=True)[: limit.most_breaks])
    whole = timed[-1].minute - timed[0].minute + 1 if timed else 0
    return OperatingTime(whole - sum(map(_minutes_of, breaks)), breaks, shortest_break, limit.hours if limit else None)


def limit_warnings(log: Log, contest: Contest) -> list[Problem]:
    """Warn once of each limit that an entry goes over, at the first QSO that does."""
    limits = _limits_of(log, contest)
    if not limits:
        return []
    timed = _timed_qsos(log, contest)
    findings = list(_over_time(timed, operating_time(log, contest)))
    for limit in limits:
        if limit.band_changes_per_hour is not None:
            findings += _too_many_changes(timed, limit.band_changes_per_hour)
        if limit.minutes_on_band:
            findings += _early_changes(timed, limit.minutes_on_band)
    return [log.place(Problem("operating-limit", message, field="TIME_ON"), qso) for qso, message in findings]


def _limits_of(log: Log, contest: Contest) -> list[OperatingLimit]:
    categories = _USUAL_CATEGORIES | dict(terms_in(log.all(HeaderLine)).categories)
    return [limit for limit in contest.limits if all(categories.get(tag) == value for tag, value in limit.when)]


def _timed_qsos(log: Log, contest: Contest) -> list[_TimedQso]:
    """List the QSOs that are claimed, in time order. If any is in the period, those outside it are left out."""
    claimed = [qso for qso in log.qsos if moment(qso.fields) and not is_xqso(qso.fields)]
    in_period = [qso for qso in claimed if contest.is_in_period(qso.fields)]
    if in_period and not terms_in(log.all(HeaderLine)).waives_period:
        claimed = in_period
    timed = [_TimedQso((moment(qso.fields) or 0) // MINUTE, qso) for qso in claimed]
    return sorted(timed, key=lambda each: each.minute)


def _minutes_of(span: Span) -> int:
    return (span.end - span.start) // MINUTE


def _over_time(timed: list[_TimedQso], time: OperatingTime) -> Iterator[tuple[Qso, str]]:
    if not time.allowed_hours or time.minutes <= time.allowed_hours * _MINUTES_IN_AN_HOUR:
        return
    last_allowed = timed[0].minute + time.allowed_hours * _MINUTES_IN_AN_HOUR - 1
    for each in time.breaks:
        if each.start // MINUTE <= last_allowed:
            last_allowed += _minutes_of(each)
    late = [each.qso for each in timed if each.minute > last_allowed]
    spent = hours_and_minutes(time.minutes)
    message = f"the {time.allowed_hours} hours that this category may operate are over: the entry has {spent}"
    yield late[0], f"{message}, and the sponsor may not count the {plural(len(late), 'QSO')} from here on"


def _band_changes(timed: list[_TimedQso]) -> Iterator[tuple[_TimedQso, _TimedQso]]:
    """Give each transmitter's first QSO on a new band, after its first QSO on the band that it leaves."""
    arrivals: dict[str, _TimedQso] = {}
    for each in timed:
        transmitter = each.qso.fields.get(TRANSMITTER, "0")
        arrival = arrivals.setdefault(transmitter, each)
        if band_in(arrival.qso.fields) != band_in(each.qso.fields):
            arrivals[transmitter] = each
            yield arrival, each


def _too_many_changes(timed: list[_TimedQso], most: int) -> Iterator[tuple[Qso, str]]:
    changes: Counter[tuple[str, int]] = Counter()
    first_too_many = []
    for _, change in _band_changes(timed):
        transmitter_and_hour = (change.qso.fields.get(TRANSMITTER, "0"), change.minute // _MINUTES_IN_AN_HOUR)
        changes[transmitter_and_hour] += 1
        if changes[transmitter_and_hour] == most + 1:
            first_too_many.append(change.qso)
    if first_too_many:
        message = f"this category may change band {most} times in a clock hour"
        yield (
            first_too_many[0],
            f"{message}, but the log has more changes in {plural(len(first_too_many), 'hour')}, starting here",
        )


def _early_changes(timed: list[_TimedQso], minutes: int) -> Iterator[tuple[Qso, str]]:
    early = [change.qso for arrival, change in _band_changes(timed) if change.minute - arrival.minute < minutes]
    if early:
        message = f"this category must stay {minutes} minutes on a band"
        yield early[0], f"{message}, but the log changes band too early {plural(len(early), 'time')}, starting here"

"""Chooses one meaning for each word after the call, so that together they make the likeliest exchange."""

from collections.abc import Callable
from typing import NamedTuple

from qsopad.parsers.fle.loose.exchange_uses import MISSING_PART, Fit, Use

_OUT_OF_ORDER = 1
_SECOND_REPORT = 3
_LATE_REPORT = 3
_CORRECTION = 5
_ATTEMPTS_KEPT = 60
"""After each word. It bounds the time for an exchange of many parts, and is far more than the usual ones need."""


class Attempt(NamedTuple):
    """The meanings of the words so far."""

    values: tuple[str, ...]
    """For each part of the exchange; empty while it has none."""
    cost: int = 0
    uses: tuple[Use, ...] = ()
    reports: tuple[str, ...] = ()
    next_part: int = 0
    """The one after the part that was filled last."""
    is_correcting: bool = False
    """The last word has replaced a part. The next may go on with that at no cost."""

    @property
    def fits(self) -> bool:
        return all(use.fit is Fit.GOOD for use in self.uses)


def likeliest(uses_of_words: list[list[Use]], parts: int, count_missing: Callable[[Attempt], int]) -> list[Attempt]:
    """Give the attempts of the least cost. Where a word does not fit at all, nobody is asked to choose among them."""
    attempts = [Attempt(values=("",) * parts)]
    for uses in uses_of_words:
        extended = [_with_use(attempt, use) for attempt in attempts for use in uses]
        attempts = sorted((attempt for attempt in extended if attempt), key=_promise)[:_ATTEMPTS_KEPT]
    attempts = [attempt for attempt in attempts if not _has_half_a_pair(attempt)]
    if not attempts:
        return []
    costs = [attempt.cost + MISSING_PART * count_missing(attempt) for attempt in attempts]
    best = [attempt for attempt, cost in zip(attempts, costs, strict=True) if cost == min(costs)]
    best.sort(key=count_missing)
    return [attempt for attempt in best if attempt.fits] or best[:1]


def _has_half_a_pair(attempt: Attempt) -> bool:
    """Tell whether a single digit is taken for a report without another: that is a zone or a serial."""
    return [len(report) for report in attempt.reports].count(1) == 1


def _promise(attempt: Attempt) -> int:
    return attempt.cost + MISSING_PART * attempt.values.count("")


def _with_use(attempt: Attempt, use: Use) -> Attempt | None:
    """Take one more word; None if its part is taken and it is no correction, or if there are two reports already."""
    cost = attempt.cost + use.cost
    reports = attempt.reports
    if use.report:
        if len(reports) == 2:
            return None
        if reports:
            cost += _SECOND_REPORT
        if any(attempt.values):
            cost += _LATE_REPORT
        reports += (use.report,)

    values = list(attempt.values)
    next_part = attempt.next_part
    is_correcting = any(values[part] for part, _ in use.fills)
    if is_correcting and not (use.may_replace and attempt.fits):
        return None
    if is_correcting and not (attempt.is_correcting and use.fills[0].part == next_part):
        cost += _CORRECTION
    for part, value in use.fills:
        if part != next_part:
            cost += _OUT_OF_ORDER
        values[part] = value
        next_part = part + 1
    return Attempt(tuple(values), cost, (*attempt.uses, use), reports, next_part, is_correcting)

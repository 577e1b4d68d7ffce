"""The warnings about an entry as a whole, which are given when it is scored or written."""

from qsopad.app.rules.contests.entry_terms import period_in_words
from qsopad.app.rules.contests.operating_time import limit_warnings
from qsopad.app.rules.contests.score import Score
from qsopad.formats.qso.problem import Problem
from qsopad.formats.qso.record import Log


def entry_warnings(log: Log, score: Score) -> list[Problem]:
    """Give the warnings for a log that holds only one contest's entry, and has this score."""
    problems = limit_warnings(log, score.contest)
    if score.misses_period:
        first = log.qsos[0]
        message = f"no QSO is in {period_in_words(score.contest, first.fields)}, so all are scored: is the date right?"
        problems.insert(0, log.place(Problem("contest-period", message, field="QSO_DATE"), first))
    return problems

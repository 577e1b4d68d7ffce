"""When a contest is held."""

import pytest

from qsopad.formats.contests.periods import read_period
from qsopad.formats.io.descriptions import Table
from qsopad.formats.qso.problem import InputError
from qsopad.formats.qso.record import moment


def period(days, times="0000 to 2400"):
    return read_period(Table({"days": days, "times": times}, "club.toml"))


def at(day, time="0000"):
    return moment({"QSO_DATE": day.replace("-", ""), "TIME_ON": time})


@pytest.mark.parametrize(
    ("days", "first"),
    [
        ("2nd full weekend of February", "2026-02-14"),
        ("last full weekend of October", "2026-10-24"),
        ("last Saturday of October", "2026-10-31"),
        ("4th Sunday of December", "2026-12-27"),
        ("5th Saturday of February", None),
        ("1st Tuesday of every month", "2026-01-06"),
        ("every Wednesday", "2026-01-07"),
        ("every Wednesday from February to July", "2026-02-04"),
        ("1 July", "2026-07-01"),
        ("2026-04-11", "2026-04-11"),
        ("Saturday after 1 January", "2026-01-03"),
        ("Saturday before last full weekend of November", "2026-11-21"),
    ],
)
def test_the_days_are_given_in_words(days, first):
    session = period(days).next_session(at("2026-01-01"))
    assert (session and session.start) == (first and at(first))


def test_a_weekday_of_some_months_ends_with_the_last_of_them():
    mondays = period("every Monday from February to July")
    assert mondays.session_at(at("2026-07-27"))
    assert mondays.next_session(at("2026-07-28")).start == at("2027-02-01")


@pytest.mark.parametrize("months", ["July to February", "Spring to July"])
def test_months_that_make_no_range_are_refused(months):
    with pytest.raises(InputError, match="days"):
        period(f"every Monday from {months}")


@pytest.mark.parametrize(
    ("times", "in_words"),
    [
        ("Fri 2200 to Sun 1600", "2026-02-13 2200 to 2026-02-15 1559"),
        ("Sat 2100 to Mon 0300", "2026-02-14 2100 to 2026-02-16 0259"),
        ("Sun 1300 to 2400", "2026-02-15 1300 to 2359"),
        ("1400 to 0200", "2026-02-14 1400 to 2026-02-15 0159"),
    ],
)
def test_the_times_may_reach_to_the_days_around(times, in_words):
    assert period("2nd full weekend of February", times).next_session(at("2026-01-01")).in_words() == in_words


def test_the_last_minute_is_inside_and_the_end_is_not():
    held = period("31 December", "2300 to 0100")
    assert held.session_at(at("2027-01-01", "0059"))
    assert not held.session_at(at("2027-01-01", "0100"))


def test_the_next_session_is_the_one_that_is_running():
    assert period("1 July").next_session(at("2026-07-01", "1200")).start == at("2026-07-01")


@pytest.mark.parametrize("day", ["0001-01-01", "9999-12-31"])
def test_the_ends_of_the_calendar_are_in_no_period(day):
    assert period("every Monday").session_at(at(day)) is None


@pytest.mark.parametrize(
    ("days", "times"), [("second weekend of May", "0000 to 2400"), ("2026-02-30", "0000 to 2400"), ("1 July", "12-24")]
)
def test_a_faulty_period_is_told_how_to_be_written(days, times):
    with pytest.raises(InputError, match=r"club\.toml: (days|times) cannot contain .*: write it as"):
        period(days, times)

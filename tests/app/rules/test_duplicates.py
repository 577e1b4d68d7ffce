"""Where the meanings of "duplicate" differ. Merging is in test_merging_logs.py."""

import pytest
from documents import opened, problems_in

HEAD = ["mycall k1abc", "date 2025-03-01", "20m cw"]


def last_is_dupe(*lines):
    document = opened(*HEAD, *lines)
    last = document.checked(len(document.lines) - 1)
    return document.totals.dupe_of(last) is not None


def codes(*lines):
    return [problem.code for problem in problems_in(opened(*HEAD, *lines))]


def test_a_contact_is_logged_twice_within_half_an_hour():
    assert codes("1200 w1aw", "1230 w1aw") == ["duplicate"]


@pytest.mark.parametrize("second", ["1231 w1aw", "1201 w1aw us-0001", "40m 1201 w1aw", "ssb 1201 w1aw"])
def test_a_later_or_different_contact_is_not_logged_twice(second):
    assert codes("1200 w1aw", second) == []


@pytest.mark.parametrize(
    ("lines", "is_twice"),
    [
        (["1200 k2rr #fn31", "1201 k2rr #fn32"], False),
        (["1200 k2rr #fn31", "1201 k2rr #fn31pr"], True),
        (["1200 k2rr #fn31aa", "1201 k2rr #fn31pr"], True),
        (["2m 1200 k2rr #fn31aa", "1201 k2rr #fn31pr"], False),
        (["mygrid fn42", "2m 1200 k2rr", "mygrid fn43", "1201 k2rr"], False),
    ],
)
def test_a_station_in_another_grid_is_not_logged_twice(lines, is_twice):
    assert ("duplicate" in codes(*lines)) == is_twice


def test_a_contests_dupe_is_marked_but_gets_no_warning():
    lines = ["contest cq-ww-cw", "1200 dl1abc ,5 .14", "1201 dl1abc .14"]
    assert last_is_dupe(*lines)
    assert codes(*lines) == []


def test_a_contest_tells_modes_apart_by_their_family():
    assert last_is_dupe("contest arrl-fd", "rtty 1200 w1aw ,1a,ema .2a.ct", "ft8 w1aw .2a.ct")


def test_an_x_qso_makes_no_later_one_a_dupe():
    assert not last_is_dupe("contest cq-ww-cw", "1200 dl1abc ,5 .14 xqso", "1201 dl1abc .14")


def test_a_programme_tells_digital_modes_apart():
    assert not last_is_dupe("mypota us-0001", "rtty 1200 w1aw", "ft8 w1aw")


def test_a_qso_that_brings_one_new_park_is_no_dupe():
    assert not last_is_dupe("mypota us-0001", "1200 w1aw us-0002", "1300 w1aw us-0002 us-0003")


def test_outside_both_a_call_is_a_dupe_all_day():
    assert last_is_dupe("0100 w1aw", "2300 w1aw")


@pytest.mark.parametrize("later", [["day +", "0100 w1aw"], ["2300 w1aw us-0001"]])
def test_outside_both_a_call_is_new_on_another_day_or_in_a_park(later):
    assert not last_is_dupe("0100 w1aw", *later)

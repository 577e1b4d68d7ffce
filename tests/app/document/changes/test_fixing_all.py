"""The short ways of a change to many QSOs give what the long ways do."""

from unittest import mock

from documents import opened, problems_by_line
from hypothesis import assume, example, given
from hypothesis import strategies as st

from qsopad.app.document.changes import fixing_all
from qsopad.app.document.changes.bulk_changes import set_field
from qsopad.app.document.changes.fixes import fixes_for
from qsopad.app.document.changes.revising import TextCopy
from qsopad.formats.qso.problem import Problem

HEAD = ["mycall k1abc", "date 2024-03-01", "20m cw", "1200 w1aw"]
LINES = [
    *("dl1abc <cqz:5>", "g4abc <cqz:40> <ituz:1>", "ja1abc", "<cqz:5>", "<cqz:>", "40m"),
    *("w2aw <mode:PSK31>", "<mode:PSK63>", "w3aw fn31", "w4aw k-0001", "w5aw sbb", "w6aw <oops", "1159 w1aw"),
]


@given(st.lists(st.sampled_from(LINES), min_size=1, max_size=8))
def test_fixes_made_at_once_are_those_made_one_by_one(lines):
    document = opened(*HEAD, *lines)
    offers = [(problem, fix) for index, problem in _problems(document) for fix in fixes_for(document, index, problem)]
    assume(offers)
    problem, fix = offers[0]
    at_once = fixing_all.fix_all(document, problem, fix.method)
    with mock.patch.object(fixing_all, "_fixed_own_lines", return_value={}):
        one_by_one = fixing_all.fix_all(document, problem, fix.method)
    assert at_once.document.lines == one_by_one.document.lines
    assert at_once.problems_fixed == one_by_one.problems_fixed
    assert document.lines == [*HEAD, *lines]


REPEATS = ["1200 w1aw", "1220 w1aw", "1225 w1aw", "1250 w1aw", "w1aw", "w1aw @Bob", "w2aw", "40m w1aw", "drop", ",1"]


@given(
    st.lists(st.sampled_from(REPEATS), min_size=1, max_size=8),
    st.sampled_from(["drop", "drop?", "drop fuller?"]),
)
@example(["1220 w1aw", "1225 w1aw", "1250 w1aw"], "drop?")
@example([",1", "w2aw", "w2aw", "w2aw", "w3aw"], "drop")
def test_duplicates_that_are_dropped_at_once_are_those_dropped_one_by_one(lines, method):
    document = opened(*HEAD, *lines)
    like = Problem("duplicate", "", field="CALL")
    at_once = fixing_all.fix_all(document, like, method)
    with mock.patch.object(fixing_all, "_fixed_own_lines", return_value={}):
        one_by_one = fixing_all.fix_all(document, like, method)
    assert at_once.document.lines == one_by_one.document.lines
    assert at_once.problems_fixed == one_by_one.problems_fixed


def test_a_qso_that_repeats_only_dropped_duplicates_stays():
    document = opened(*HEAD, "1220 w1aw", "1225 w1aw", "1250 w1aw")
    fixed = fixing_all.fix_all(document, Problem("duplicate", "", field="CALL"), "drop?")
    assert [qso.fields["TIME_ON"] for qso in fixed.document.qsos()] == ["1200", "1250"]


def _problems(document):
    return [(index, problem) for index in document.problem_lines() for problem in document.problems_at(index)]


def test_a_log_that_takes_over_the_check_of_a_change_goes_on_as_a_fresh_one():
    document = opened(*HEAD, *[f"w{number}a" for number in range(3100)])
    whole = range(len(document.lines))
    changed = set_field(TextCopy(list(document.lines), "fle", document.resources, whole, document=document), "AGE", "9")
    document.read_ahead = changed.approved.read_ahead
    document.replace(0, len(whole), changed.lines)
    assert not document.busy
    document.replace(3, 4, ["40m", "1200 dl1abc <cqz:5>"])
    fresh = opened(*document.lines)
    assert problems_by_line(document.finish()) == problems_by_line(fresh)
    assert [qso.fields for qso in document.qsos()] == [qso.fields for qso in fresh.qsos()]


def test_a_text_other_than_the_one_read_ahead_is_read_anew():
    document = opened(*HEAD, *["w2aw"] * 3100)
    document.read_ahead = opened(*HEAD, "w3aw")
    document.replace(0, len(document.lines), [*HEAD, "w4aw"])
    assert document.finish().qsos()[-1].fields["CALL"] == "W4AW"

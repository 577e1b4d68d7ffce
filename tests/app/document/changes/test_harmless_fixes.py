"""A fix does no harm."""

import pytest
from documents import opened
from hypothesis import given
from hypothesis import strategies as st

from qsopad.app.document.changes import fixes, fixing_all
from qsopad.parsers import fle

HEAD = ["mycall k1abc", "date 2024-03-01", "20m cw"]
SLIPS = {
    "state": ["ga", "ct", "ny"],
    "name": ["tom", "sam", "bob", "dave"],
    "ssb": ["sbb"],
    "rtty": ["rty"],
    "kilohertz": ["14062", "14030"],
}


def suggestions(line):
    (problem,) = fle.parse("\n".join([*HEAD, "1200", line])).problems
    return problem.suggestions


@pytest.mark.parametrize("name", ["tom", "sam", "pam", "bob", "ron", "rob", "pat", "dave", "ray", "oliver", "Thea"])
def test_a_name_after_the_call_is_offered_only_as_a_name(name):
    assert suggestions(f"n3xyz {name}") == (f"@{name.capitalize()}",)


@pytest.mark.parametrize("line", ["tom n3xyz", "bob n3xyz", "dave n3xyz", "pat", "oliver"])
def test_a_name_elsewhere_is_offered_no_mode_keyword_or_second_call(line):
    assert suggestions(line) == ()


@pytest.mark.parametrize(
    ("line", "meant"),
    [("sbb", "ssb"), ("n3xyz ubs", "usb"), ("mycal", "mycall"), ("oliiva", "olivia"), ("dat", "date")],
)
def test_a_real_slip_is_still_offered_its_word(line, meant):
    assert suggestions(line)[0] == meant


@pytest.mark.parametrize("name", ["chip", "Thor"])
def test_a_mode_that_is_also_a_name_is_warned_of_after_a_call(name):
    assert suggestions(f"w1aw {name}") == (f"@{name.capitalize()}",)


def test_such_a_mode_before_the_call_is_no_problem():
    assert fle.parse("\n".join([*HEAD, "1200 thor w1aw"])).problems == []


KINDS_AND_WORDS = [(kind, word) for kind, words in SLIPS.items() for word in words]


@given(st.lists(st.sampled_from(KINDS_AND_WORDS), min_size=1, max_size=8))
def test_fixing_all_changes_only_the_problems_of_the_kind_shown(slips):
    qsos = [f"12{number:02} w{number}aw {word}" for number, (_, word) in enumerate(slips)]
    document = opened(*HEAD, *qsos)
    problem = document.problems_at(len(HEAD))[0]
    shown = fixes.fixes_for(document, len(HEAD), problem)[0]
    lines = fixing_all.fix_all(document, problem, shown.method).document.lines
    changed = [old != new for old, new in zip(qsos, lines[len(HEAD) :], strict=True)]
    kind_shown, _ = slips[0]
    assert changed == [kind == kind_shown for kind, _ in slips]

"""Descriptions that are written from the answers of a form."""

import json

import pytest

from qsopad.formats.contests.simple_rules import Scope, SentItem, SimpleRules, as_description, rules_in
from qsopad.formats.qso.problem import InputError

LOG = """mycall k1abc
contest dash
2025-03-01 40m cw ,#,ma
1200 w1aw .1.ct
w1aw .2.ct
ssb w1aw .3.ct
20m w1aw .4.ct
g4abc .1.dx
"""
DASH = SimpleRules("Dash", parts=(SentItem.SERIAL, SentItem.STATE))


@pytest.fixture
def score(configure, run, tmp_path):
    def scored(rules, log=LOG):
        configure("contests/dash.toml", as_description(rules))
        (tmp_path / "work" / "log.fle").write_text(log)
        return json.loads(run("score", "log.fle", "--json").out)["score"]

    return scored


@pytest.mark.parametrize(
    ("answers", "total"),
    [
        ({}, 3),
        ({"stations_count": Scope.CONTEST}, 2),
        ({"stations_count": Scope.BAND_AND_MODE, "points": "CW: 2, phone: 1"}, 5),
        ({"multiplier": SentItem.STATE}, 3),
        ({"multiplier": SentItem.STATE, "multipliers_count": Scope.BAND}, 6),
        ({"multiplier": "country", "points": "2"}, 12),
    ],
)
def test_the_answers_give_the_score(score, answers, total):
    assert score(DASH._replace(**answers)) == total


def test_points_may_be_kilometres(score):
    log = "mycall oz1xyz\ncontest dash\n2025-03-01 2m ssb ,jo55ww\n1200 oz1abc .jo65fr"
    assert score(SimpleRules("Dash", parts=(SentItem.GRID,), points="km", multiplier="grid"), log) == 44


@pytest.mark.parametrize("item", SentItem)
def test_each_part_makes_a_sound_description(configure, run, item):
    configure("contests/dash.toml", as_description(SimpleRules('Dash "é" \\', parts=(item,), multiplier=item)))
    result = run("contests", "dash")
    assert (result.code, result.err) == (0, "")
    assert "DASH-E" in result.out


@pytest.mark.parametrize(
    "answers",
    [{"title": "?"}, {"parts": ()}, {"points": "two"}, {"points": "km"}, {"points": "cw 2 x"}, {"multiplier": "name"}],
)
def test_answers_that_make_no_contest_are_refused(answers):
    with pytest.raises(InputError):
        as_description(DASH._replace(**answers))


def test_the_answers_come_back_unless_the_file_was_changed_by_hand():
    assert rules_in(as_description(DASH)) == DASH
    assert rules_in(as_description(DASH) + "least_multipliers = 1\n") is None
    assert rules_in('name = "DASH"') is None

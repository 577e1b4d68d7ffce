"""What the checks remember or pass over changes none of their warnings."""

import random

import pytest

from qsopad.app.reference.resources import Resources
from qsopad.app.rules import review
from qsopad.app.rules.check_registry import QsoInLog
from qsopad.formats.contests.model import Contest
from qsopad.parsers import fle

CALLS = ["w1aw", "kl7ra", "ve3abc", "dl1abc", "ja1abc", "f5abc/mm", "q1x", "k1abc", "w1aw599", "dl\u00f8abc"]
SETTINGS = ["40m", "30m", "ssb", "ft4", "cw", "7.030", "mycall dl2xyz", "mycall k1abc", "mypota k-0001", "day +"]
EXCHANGES = {
    "arrl-ss-cw": ["a.99.ct", "1.a.99.ct", "2.q.05.gta", "0.a.99.ct", "3.x.99.ct", "4.a.99"],
    "cq-ww-cw": ["5", "14", "41", "1"],
    "naqp-cw": ["bob.ct", "bob", "ann.on", "ann.xx"],
    "": [],
}
OTHER_WORDS = ["", "", "5 7", "-10 -12", "us-0002", "k-0002", "<state:CT> <dxcc:1>", "<freq:14.1>", "xqso"]


def made_up_log(contest):
    pick = random.Random(1)
    lines = ["mycall k1abc", "date 2024-11-03 20m cw 1200", f"contest {contest}", "exchange on"]
    for _ in range(300):
        words = [pick.choice(CALLS), pick.choice(OTHER_WORDS)]
        if contest:
            words.append("." + pick.choice(EXCHANGES[contest]))
            if pick.random() < 0.2:
                words.append("," + pick.choice(EXCHANGES[contest]).replace(".", ","))
        lines.append(pick.choice(SETTINGS) if pick.random() < 0.15 else " ".join(words))
    return fle.parse("\n".join(lines))


@pytest.mark.parametrize("contest", EXCHANGES)
def test_the_warnings_are_those_of_checking_everything_anew(contest, monkeypatch):
    resources = Resources()
    log = made_up_log(contest)
    by_short_ways = review.review_log(log, resources)
    monkeypatch.setattr(Contest, "suits_anyone", lambda *_, sent: False)
    monkeypatch.setattr(QsoInLog, "last_sound_exchange", property(lambda _: (), lambda *_: None))
    monkeypatch.setattr(
        review.Checker, "_add_plan", lambda _, fields: review._make_plan(tuple(fields), has_lists=False)
    )
    monkeypatch.setattr(review, "is_ordinary", lambda *_: False)
    monkeypatch.setattr(review.Checker, "_last_fields", property(lambda _: None, lambda *_: None), raising=False)
    assert len(by_short_ways) > 50
    assert by_short_ways == review.review_log(log, resources)

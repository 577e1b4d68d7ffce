"""Each scored contest gives the points and multipliers of its rules."""

from pathlib import Path

import pytest

from qsopad.formats.contests.released_form import FLAGS
from qsopad.formats.contests.sources import wpx_prefix

TOWN_RULES = """
[[exchange]]
name = "town"
values = ["ELY", "RYE"]

[score]
points = [{ points = 5 }]
multipliers = [{ count = "town" }]
"""


@pytest.fixture
def score(run):
    """Write log.fle, and give what `qsopad score --json` says of it."""

    def command(contest, *lines, mycall="k1abc"):
        head = [f"mycall {mycall}", f"contest {contest}", "2024-03-01 1200 20m cw"]
        Path("log.fle").write_text("\n".join([*head, *lines]))
        return run("score", "log.fle", "--json").json

    return command


def sums(result):
    return result["points"], result["multipliers"], result["score"]


def test_cq_ww_counts_zones_and_starred_countries_on_each_band(score):
    result = score(
        "cq-ww-cw",
        ",5",
        "w1aw .5",
        "ve3abc .4",
        "dl1abc .14",
        "dl1abc .14",
        "it9abc .15",
        "i2abc .15",
        "g4abc/mm .8",
        "ja1abc .25 xqso",
        "40m dl1abc .14",
    )
    assert sums(result) == (17, 12, 204)


def test_a_qso_outside_the_contests_bands_scores_nothing(score):
    result = score("cq-ww-cw", ",14", "dl1abc .14", "30m f5abc .14", mycall="g4abc")
    assert sums(result) == (1, 2, 2)


def test_wpx_doubles_points_on_low_bands_and_counts_a_prefix_once(score):
    result = score("cq-wpx-cw", "w1aw .1", "ve3abc .1", "dl1abc .1", "40m w1aw .2", "ve3abc .2", "dl1xyz .2")
    assert sums(result) == (17, 3, 51)


def test_in_arrl_dx_a_home_station_scores_only_with_dx(score):
    result = score("arrl-dx-cw", ",ma", "dl1abc .kw", "kh6abc .100", "ve3abc .on", "40m dl2abc .5")
    assert sums(result) == (9, 3, 27)


def test_in_arrl_dx_a_dx_station_counts_states_and_provinces(score):
    lines = [",100", "w1aw .ct", "k1abc .ct", "ve3abc .on", "g4abc .100", "vo1abc .nf"]
    assert sums(score("arrl-dx-cw", *lines, mycall="dl1abc")) == (12, 3, 36)


def test_iaru_counts_zones_and_headquarters_stations(score):
    result = score("iaru-hf", ",8", "w1aw .arrl", "k2abc .08", "w6abc .6", "dl1abc .28", "ssb dl1abc .28")
    assert sums(result) == (15, 4, 60)


def test_field_day_counts_each_family_of_modes_and_has_a_power_factor(score):
    result = score(
        "arrl-fd",
        "cabrillo category-power low",
        ",1a,ema",
        "w1aw .2a.ct",
        "ssb w1aw .2a.ct",
        "fm w1aw .2a.ct",
        "ft8 w1aw .2a.ct",
    )
    assert sums(result) == (5, 0, 10)


def test_naqp_tells_hawaii_from_the_dominican_republic(score):
    lines = [",al,ma", "kh6abc .bo.hi", "hi3abc .jo.hi", "dl1abc .ed", "ve3abc .di.on", "40m ve3abc .di.on"]
    assert sums(score("naqp-cw", *lines)) == (5, 4, 20)


def test_sweepstakes_counts_a_station_once_on_any_band(score):
    lines = [",a,99,ema", "w1aw .1.a.38.ct", "w2aw .1.a.38.ct", "40m w1aw .2.a.38.ct", "w6abc .1.b.70.sv"]
    assert sums(score("arrl-ss-cw", *lines)) == (6, 2, 12)


def test_wae_weighs_call_areas_by_band_and_counts_qtcs(score):
    lines = ["w1aw .1", "k1abc .1", "w2aw .1", "g4abc .1", "80m ua9abc .1", "qtc from w1aw 1/1", "qtc 1100 g4abc 7"]
    assert sums(score("wae-cw", *lines, mycall="dl1abc")) == (5, 8, 40)


@pytest.mark.parametrize(
    ("call", "prefix"),
    [
        ("WD8ABC", "WD8"),
        ("HG19A", "HG19"),
        ("LY1000", "LY1000"),
        ("N8BJQ/KH9", "KH9"),
        ("PA/N8BJQ", "PA0"),
        ("RAEM", "RA0"),
        ("K1TEO/8", "K8"),
        ("K1A/QRP", "K1"),
        ("9A1A/P", "9A1"),
    ],
)
def test_a_wpx_prefix_is_that_of_where_the_station_is(call, prefix):
    assert wpx_prefix(call) == prefix


def test_a_contest_without_scoring_rules_has_no_score_and_says_so(score, run):
    assert score("cq-m", "ua3aa ,1 .1")["score"] is None
    assert "no score is claimed" in run("score", "log.fle").out


def test_an_entry_of_a_contest_without_scoring_rules_claims_nothing(score, run):
    score("cq-m", "ua3aa ,1 .1")
    assert "CLAIMED-SCORE" not in run("export", "log.fle", "--to", "cabrillo").out


@pytest.mark.parametrize("name", ["CLUB", "CQ-WW-CW"])
def test_a_users_description_adds_a_contest_or_replaces_one(score, configure, name):
    configure("contests/mine.toml", f'name = "{name}"' + TOWN_RULES)
    assert score(name.lower(), "w1aw ,ely .rye", "w2aw .ely")["score"] == 20


def test_a_bad_description_is_named_and_costs_no_other(configure, run):
    configure("contests/club.toml", 'name = "CLUB"' + TOWN_RULES)
    configure("contests/bad.toml", 'name = "BAD"\nbands = ["21m"]')
    listing = run("contests")
    assert 'bad.toml: bands cannot contain "21m"' in listing.err
    assert "BAD" not in listing.out
    assert "\nCLUB " in listing.out


@pytest.mark.parametrize("condition", FLAGS)
def test_a_condition_or_else_its_reverse_holds(score, configure, condition):
    points = f'[{{ when = ["{condition}"], points = 1 }}, {{ when = ["not-{condition}"], points = 1 }}]'
    configure("contests/club.toml", f'name = "CLUB"\n[score]\npoints = {points}')
    assert score("club", "w1aw")["score"] == 1


@pytest.mark.parametrize(
    ("part", "change"),
    [
        ("band", "40m"),
        ("mode", "ssb"),
        ("exchange", ",rye"),
        ("hour", "1300"),
        ("four-hours", "1600"),
        ("day", "day +"),
    ],
)
def test_a_call_counts_again_when_a_part_of_the_dupe_rule_changes(score, configure, part, change):
    configure("contests/club.toml", f'name = "CLUB"\ndupe = ["{part}"]' + TOWN_RULES)
    result = score("club", "w1aw ,ely .rye", "1259 w1aw .rye", change, "w1aw .rye")
    assert (result["qsos"], result["dupes"]) == (2, 1)

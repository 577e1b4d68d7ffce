"""Warnings of what POTA, SOTA, WWFF and LoTW would not take, and what is put right on export."""

import json

import pytest
from documents import opened, problems_in

HEAD = ["mycall k1abc", "date 2025-03-01", "20m cw", "1200"]


def problems(*lines):
    return problems_in(opened(*HEAD, *lines))


def codes_and_fixes(found):
    """Give each problem's code, followed by its suggestions."""
    return [(problem.code, *problem.suggestions) for problem in found]


@pytest.mark.parametrize(
    ("line", "suggestions"),
    [
        ("dl1abc da-0001", ["DE-0001"]),
        ("vk2abc vk-0001", ["AU-0001"]),
        ("ja1abc ja-0001", ["JP-0001"]),
        ("f5abc f-0001", ["FR-0001"]),
        ("ve3abc ve-0001", ["CA-0001"]),
        ("pa/dl1abc pa-0001", ["NL-0001"]),
        ("w1aw us-0002 k-0001", ["US-0002,US-0001"]),
        ("dl1abc <sig_info:DA-0001>", ["DE-0001"]),
        ("gm4abc gm-0001", []),
        ("w1aw ud-0001", []),
        ("ok1abc okx-0001", []),
    ],
)
def test_an_old_park_prefix_is_warned_of(line, suggestions):
    assert codes_and_fixes(problems(line)) == [("old-reference", *suggestions)]


@pytest.mark.parametrize(
    "line",
    [
        "yv5abc ve-0001",
        "hp1abc pa-0001",
        "dl1abc de-0001",
        "kp4abc pr-0001",
        "ea1abc es-0001",
        "2023-03-01 dl1abc da-0001",
    ],
)
def test_a_park_prefix_that_holds_is_not_warned_of(line):
    assert problems(line) == []


def test_the_own_old_park_is_warned_of_once():
    assert codes_and_fixes(problems("mycall ve3abc", "mypota ve-0001", "w1aw", "w2aw", "w3aw")) == [
        ("old-reference", "CA-0001")
    ]


@pytest.mark.parametrize("line", ["mycall hiram", "operator hiram", "<owner_callsign:Bob Smith>"])
def test_a_name_as_the_own_call_or_operator_is_warned_of_once(line):
    assert codes_and_fixes(problems(line, "w1aw", "w2aw")) == [("bad-call",)]


@pytest.mark.parametrize("lines", [["k1abc"], ["k1abc/p"], ["operator n1aa", "n1aa"]])
def test_a_qso_with_oneself_is_warned_of(lines):
    assert codes_and_fixes(problems(*lines)) == [("own-call",)]


def test_a_call_that_only_contains_the_own_is_another_station():
    assert problems("kk1abc", "k1abcd") == []


def test_a_qso_with_oneself_scores_nothing(run, export):
    lines = [*HEAD, "contest cq-wpx-cw", "dl1abc .1", "k1abc .2"]
    export("\n".join(lines))
    assert run("score", "log.fle", "--json").json["score"] == 3


def test_a_repeater_qso_gets_one_warning_that_names_its_programmes():
    (problem,) = problems("mypota us-0001", "mysota w1/cr-001", "w1aw <prop_mode:rpt>")
    assert problem.message == "a QSO through a repeater (PROP_MODE RPT) does not count for POTA or SOTA"


def test_outside_a_programme_an_echolink_qso_is_no_mistake():
    assert problems("w1aw <prop_mode:ECH>") == []


@pytest.mark.parametrize("line", ["8m w1aw", "w1aw <band_rx:5m>", "vara hf w1aw", "w1aw <prop_mode:LOS>"])
def test_what_is_not_in_lotws_lists_is_warned_of(line):
    assert codes_and_fixes(problems(line)) == [("lotw",)]


@pytest.mark.parametrize(
    ("name", "meant"),
    [("so50", "SO-50"), ("AO-07", "AO-7"), ("ISS", "ARISS"), ("Fox-1B", "AO-91"), ("QO 100", "QO-100")],
)
def test_a_satellites_listed_name_is_offered(name, meant):
    assert codes_and_fixes(problems(f"w1aw <prop_mode:SAT> <sat_name:{name}>")) == [("lotw", meant)]


@pytest.mark.parametrize("name", ["so-50", "IO-117"])
def test_a_listed_or_later_satellite_is_not_warned_of(name):
    assert problems(f"w1aw <prop_mode:sat> <sat_name:{name}>") == []


def test_a_band_in_force_that_lotw_lacks_is_warned_of_once():
    assert codes_and_fixes(problems("8m", "w1aw", "w2aw", "w3aw")) == [("lotw",)]


SATELLITE_LOG = "\n".join(
    [*HEAD, "mypota us-0001", "w1aw <prop_mode:sat> <sat_name:so-50>", "w2aw <prop_mode:es> @René"]
)


@pytest.mark.parametrize("target", ["adi", "adx", "pota"])
def test_lotw_gets_capitals(export, target):
    out = export(SATELLITE_LOG, target).out
    assert [value for value in (">SAT", ">SO-50", ">ES") if value not in out] == []


@pytest.mark.parametrize("target", ["json", "fle"])
def test_json_and_shorthand_keep_the_letter_case(export, target):
    assert "so-50" in export(SATELLITE_LOG, target).out


SLASHED_ZEROS = [
    "<station_callsign:KØABC> <operator:nøaa>",
    "mypota us-0001",
    "mywwff kff-0001",
    "mysota w0c/fr-001",
    "contest cq-wpx-cw",
    "cabrillo operators NØAA",
    "<call:WØABC> .1 <qsl_via:via DLØXYZ> <contacted_op:W∅OP>",
]


@pytest.mark.parametrize(
    "target", ["adi", "adx", "cabrillo", "pota", "wwff", "sota", "csv", "json", "geojson", "fle", "fae"]
)
def test_a_slashed_zero_is_exported_as_the_digit(export, target):
    result = export("\n".join([*HEAD, *SLASHED_ZEROS]), target)
    out = result.out.upper()
    assert "W0ABC" in out
    assert "K0ABC" in out
    assert [text for text in ("Ø", "∅", "\\U00D8", "NOAA", "DLOXYZ") if text in out] == []
    assert '"WØABC" has a slashed zero, so it is exported as "W0ABC"' in result.err


def test_a_name_keeps_its_slashed_letter(export):
    (qso,) = json.loads(export("\n".join([*HEAD, "oz1abc @SØREN <qsl_via:Bjørn>"])).out)
    assert (qso["NAME"], qso["QSL_VIA"]) == ("SØREN", "Bjørn")


def test_a_call_with_a_slashed_zero_gets_one_warning_with_the_fix():
    assert codes_and_fixes(problems("<call:WØABC>")) == [("slashed-zero", "W0ABC")]

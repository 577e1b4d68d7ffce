import json
from pathlib import Path

import pytest


def test_calls_are_taken_from_standard_input_and_from_the_arguments(run, stdin):
    stdin("dl1abc 2001-02-03", "", "W1-AW")
    answers = run("lookup", "-", "KH6ABC", "--json").json
    assert [(each["dxcc"], each["rule"]) for each in answers] == [(230, "prefix"), (0, "malformed"), (110, "prefix")]


def test_an_answer_has_the_entity_the_path_and_the_reason(run):
    facts, reason = run("lookup", "dl1abc", "--grid", "jo51").out.splitlines()
    assert facts == "DL1ABC  Fed. Rep. of Germany  DXCC 230  EU  CQ 14  ITU 28  89 km 232°"
    assert reason.startswith("    prefix DL")


@pytest.mark.parametrize("option", [["--date", "x"], ["--cty", "none"]])
def test_a_bad_option_is_bad_usage(run, option):
    assert run("lookup", "w1aw", *option).code == 2


def test_a_bad_date_stops_only_its_own_look_up(run, stdin):
    stdin("dl1abc", "", "w1aw 2024-02-30", "g4abc 2024-03-01")
    result = run("lookup", "-")
    assert result.code == 1
    assert result.err == 'qsopad: error: <stdin>:3: "2024-02-30" is not a date as YYYY-MM-DD\n'
    assert [line.split()[0] for line in result.out.splitlines()[::2]] == ["DL1ABC", "G4ABC"]


def test_a_line_with_a_bad_date_keeps_its_place_in_the_json_list(run, stdin):
    stdin("dl1abc", "w1aw yesterday", "g4abc")
    answers = json.loads(run("lookup", "-", "--json").out)
    assert [(each["call"], each["dxcc"]) for each in answers] == [("DL1ABC", 230), ("W1AW", 0), ("G4ABC", 223)]


def test_a_line_with_a_bad_date_has_the_usual_keys_and_an_error(run, stdin):
    stdin("dl1abc", "w1aw yesterday")
    good, bad = json.loads(run("lookup", "-", "--json").out)
    assert set(bad) - set(good) == {"error"}
    assert set(good) <= set(bad)
    assert bad["date"] is None
    assert bad["cq_zone"] is None
    assert bad["error"].startswith("<stdin>:2:")


@pytest.mark.parametrize(
    ("call", "is_uncertain"), [("k8r", True), ("n5j/p", True), ("kh8/k8r", False), ("k8rr", False), ("g5w", False)]
)
def test_the_entity_of_a_one_by_one_call_is_uncertain(run, call, is_uncertain):
    assert run("lookup", call, "--json").json[0]["uncertain"] is is_uncertain
    assert ("(uncertain)" in run("lookup", call).out) is is_uncertain


def test_data_with_dates_leaves_no_doubt_about_a_one_by_one_call(run):
    club_log = Path(__file__).parents[2] / "parsers" / "callsign" / "cty.xml"
    (answer,) = run("lookup", "k8r", "--json", "--cty", club_log).json
    assert (answer["dxcc"], answer["uncertain"]) == (291, False)

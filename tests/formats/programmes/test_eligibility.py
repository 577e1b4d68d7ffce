"""Which QSOs a programme takes, and how they are counted."""

import pytest

from qsopad.app.reference.resources import Resources
from qsopad.formats.programmes import uploads
from qsopad.formats.programmes.activations import Activation, Contribution, Progress, Site, activations
from qsopad.formats.programmes.eligibility import Eligibility, refusals
from qsopad.formats.qso.clock import utc_today
from qsopad.parsers import fle

QSO = {
    "CALL": "W1AW",
    "STATION_CALLSIGN": "K1ABC",
    "QSO_DATE": "20240601",
    "TIME_ON": "1200",
    "BAND": "20m",
    "MODE": "CW",
    "MY_POTA_REF": "US-0001",
    "MY_SOTA_REF": "W1/CR-001",
    "MY_WWFF_REF": "KFF-0001",
}
NOT_COUNTED = [
    {"CALL": "W1AW?"},
    {"CALL": "K1ABC"},
    {"TIME_ON": "2561"},
    {"QSO_DATE": "29990101"},
    {"MODE": "DATA"},
    {"PROP_MODE": "RPT"},
    {"OPERATOR": "Bob"},
    {"POTA_REF": "x"},
]


def programme(name):
    return Resources().programmes.get(name)


def refused_fields(name, **changes):
    problems = refusals(programme(name), QSO | changes)
    assert all(problem.error for problem in problems)
    return [problem.field for problem in problems]


def upload(name, *lines):
    return uploads.write(fle.parse("\n".join(["mycall k1abc", *lines])), programme(name))


@pytest.mark.parametrize("name", ["pota", "sota", "wwff"])
def test_a_qso_of_today_is_taken(name):
    assert refused_fields(name, QSO_DATE=utc_today()) == []


def test_each_programme_takes_its_own_bands():
    assert refused_fields("pota", BAND="8m") == []
    assert refused_fields("sota", BAND="8m") == ["BAND"]


def test_the_operator_matters_only_where_the_upload_has_it():
    assert refused_fields("pota", OPERATOR="Bob") == ["OPERATOR"]
    assert refused_fields("sota", OPERATOR="Bob") == []


def test_a_malformed_reference_is_an_error():
    assert refused_fields("pota", POTA_REF="x") == ["POTA_REF"]


@pytest.mark.parametrize("changes", NOT_COUNTED, ids=str)
def test_a_qso_that_no_upload_would_hold_is_not_counted_even_after_a_good_one(changes):
    eligibility = Eligibility(programme("pota"))
    counted = [eligibility.is_counted(fields) for fields in (QSO, QSO, QSO | changes)]
    assert counted == [True, True, False]


def test_a_park_counts_day_by_day_and_a_reserve_over_all_visits():
    assert [each.day for each in activations(programme("pota"), QSO)] == ["20240601"]
    assert [each.day for each in activations(programme("wwff"), QSO)] == [""]


def test_a_call_counts_until_its_last_qso_is_removed():
    activation = Activation(Site("POTA", "K1ABC", "US-0001"), "20240601", "US-MI")
    qso = Contribution(activation, [("W1AW",)], [("W1AW",)], is_between_references=True)
    progress = Progress()
    standings = []
    for step in (progress.add, progress.add, progress.remove, progress.remove):
        step(qso)
        standings.append(progress.standing(activation))
    assert standings == [(1, 1), (1, 1), (1, 1), (0, 0)]
    assert progress.locations.known(activation._replace(location="")) == []


def test_qsos_with_and_without_the_only_state_count_together(document):
    log = document("mycall k1abc\nmypota us-0001\n2024-06-01 20m cw\n1200 w1aw\nmystate mi\nw2aw\nw3aw")
    (activation,) = activations(programme("pota"), log.qsos()[0].fields)
    assert log.progress.standing(activation).counted == 3


@pytest.mark.parametrize(("park", "codes"), [("k-0001", ["old-reference"]), ("us-0001", [])])
def test_an_earlier_activation_is_warned_of_only_if_its_park_was_renamed(park, codes):
    output = upload("pota", f"mypota {park}", "2022-06-01 20m cw 1200 w1aw")
    assert [problem.code for problem in output.problems] == codes


def test_sota_gets_a_time_without_its_seconds():
    output = upload("sota", "mysota w1/cr-001", "2024-06-01 20m cw 12:00:45 w1aw")
    assert b",01/06/24,1200,14MHz," in output.files[""]


def test_only_a_programme_that_the_log_names_is_called_for():
    log = fle.parse("mypota us-0001\n2024-06-01 20m cw 1200 w1aw")
    assert [uploads.is_called_for(programme(name), log) for name in ("pota", "wwff")] == [True, False]


@pytest.mark.parametrize(("lines", "written"), [(["mypota us-0001@us-mi us-0002"], b">US-0001@US-MI "), (["mypota us-0001 us-0002", "mystate mi"], b">US-0001 ")])  # fmt: skip
def test_each_file_has_its_own_park_as_it_was_logged(lines, written):
    files = upload("pota", *lines, "2024-06-01 20m cw 1200 w1aw").files
    (content,) = [content for name, content in files.items() if "US-0001" in name]
    assert written in content.partition(b"<MY_POTA_REF")[2][:24]


@pytest.mark.parametrize(("comment", "codes"), [("Grüße", ["not-ascii"]), ("hello", [])])
def test_sota_is_warned_of_only_a_comment_that_had_to_change(comment, codes):
    output = upload("sota", "mysota w1/cr-001", f"2024-06-01 20m cw 1200 w1aw <{comment}>")
    assert [problem.code for problem in output.problems] == codes

"""Several activators share a radio, and each QSO is logged for each of them."""

from pathlib import Path

import pytest
from documents import merged, opened, problems_in
from fle_logs import column, qsos, read

from qsopad.app.document.changes.bulk_changes import set_field, shift_times, sort_by_time
from qsopad.app.document.changes.revising import TextCopy
from qsopad.app.document.views.gauges import progress_in_force
from qsopad.app.reference.resources import Resources
from qsopad.app.rules.summary import summarise
from qsopad.formats.qso.problem import InputError
from qsopad.parsers import fle

BOTH = "mycall k1abc k1xyz"
HEAD = [BOTH, "mypota us-0001", "date 2024-03-01", "20m cw"]


def pairs(records):
    return [f"{fields['STATION_CALLSIGN']}>{fields['CALL']}" for fields in records]


def parsed(*lines):
    return fle.parse("\n".join(lines))


def text(*lines):
    return TextCopy([*HEAD, *lines], "fle", Resources(), range(len(HEAD) + len(lines)))


def gauges(*lines):
    document = opened(*HEAD, *lines)
    (progress,) = progress_in_force(document, document.in_force(len(document.lines) - 1))
    return [(gauge.label, gauge.counted) for gauge in progress.gauges]


@pytest.mark.parametrize("line", [BOTH, "mycall k1abc,k1xyz", "MYCALL K1ABC, K1XYZ # us"])
def test_each_record_is_what_that_call_alone_would_log(line):
    lines = ["1200 w1aw @Bo", "w2aw"]
    first = qsos("mycall k1abc", *lines)
    second = qsos("mycall k1xyz", *lines)
    assert qsos(line, *lines) == [first[0], second[0], first[1], second[1]]


@pytest.mark.parametrize("ending", ["mycall k1xyz", "<station_callsign:K1XYZ>"])
def test_one_call_ends_the_sharing(ending):
    assert pairs(qsos(BOTH, ending, "1200 w1aw")) == ["K1XYZ>W1AW"]


@pytest.mark.parametrize("values", ["k1abc bob", "k1abc fn42", "k1abc fn42ab", "k1abc 20m", "k1abc /p", "k1abc K1ABC"])
def test_a_second_word_that_is_no_other_call_is_an_error(values):
    (problem,) = read(f"mycall {values}").problems
    assert problem.error and problem.start == len("mycall k1abc ")


def test_a_qso_that_names_its_own_call_is_for_that_call_alone():
    records = qsos(BOTH, "operator k1abc", "1200 w1aw <station_callsign:K1XYZ>", "w2aw")
    assert pairs(records) == ["K1XYZ>W1AW", "K1ABC>W2AW", "K1XYZ>W2AW"]
    assert column(records, "OPERATOR") == [None, "K1ABC", None]


@pytest.mark.parametrize(
    ("operator", "expected"), [("k1abc", ["K1ABC", None]), ("k1xyz", [None, "K1XYZ"]), ("n1op", ["N1OP", None])]
)
def test_the_operator_is_in_one_activators_records(operator, expected):
    assert column(qsos("mycall k1abc/p k1xyz/p", f"operator {operator}", "1200 w1aw"), "OPERATOR") == expected


def test_a_qso_with_one_activator_is_logged_for_the_other_without_a_warning(export):
    result = export([*HEAD, "1200 k1xyz/p", "k1abc"])
    assert pairs(result.json) == ["K1ABC>K1XYZ/P", "K1XYZ>K1ABC"]
    assert result.err == ""


def test_each_warning_is_given_once(export):
    lines = [*HEAD, "1200 w1aw", "1100 w2aw", "w2aw"]
    assert export(lines).err.count("warning") == 2
    assert [problem.code for problem in problems_in(opened(*lines))] == ["time-back", "duplicate"]


def test_a_station_that_only_one_has_worked_is_no_duplicate():
    document = opened(*HEAD, "mycall k1abc", "1200 w1aw", BOTH, "w1aw", "w1aw")
    assert document.problem_lines() == [8]
    assert [bool(document.totals.dupe_of(document.checked(index))) for index in (7, 8)] == [False, True]


def test_each_activator_has_an_upload(export):
    export([*HEAD, "1200 w1aw", "k1abc"], "pota", "-o", "out")
    counts = {path.name: path.read_text().count("<EOR>") for path in Path("out").iterdir()}
    assert counts == {"K1ABC@US-0001-20240301.adi": 1, "K1XYZ@US-0001-20240301.adi": 2}


def test_the_bar_has_one_gauge_while_the_counts_are_equal():
    assert gauges("1200 w1aw", "w2aw") == [("POTA each", 2)]


def test_the_bar_has_a_gauge_for_each_call_where_they_differ():
    assert gauges("1200 w1aw", "k1abc") == [("POTA K1ABC", 1), ("POTA K1XYZ", 2)]


def test_the_totals_count_the_records_that_an_export_has():
    totals = opened(*HEAD, "1200 w1aw", "w2aw", "k1abc", "w3aw drop").totals
    assert totals.qsos == 3
    assert totals.further_records == 2


def test_the_summary_counts_a_qso_once_and_an_activation_for_each():
    summary = summarise(parsed(*HEAD, "1200 w1aw", "k1abc"), Resources())
    assert summary.qsos == summary.bands["20m"] == 2
    assert summary.logged_for == {"K1ABC": 1, "K1XYZ": 2}
    assert len(summary.activations) == 2


def test_shorthand_is_written_with_each_qso_once(export):
    lines = [*HEAD, "operator k1xyz", "1200 w1aw", "k1abc", "mycall k1abc", "w2aw", BOTH, "w3aw"]
    written = export(lines, "fle").out
    assert written.count(BOTH) == 2 and written.count("w1aw") == 1
    assert export(written).json == export(lines).json


@pytest.mark.parametrize("kind", ["adi", "adx", "fae"])
def test_other_formats_have_a_record_for_each_call(export, kind):
    lines = [*HEAD, "1200 w1aw"]
    assert export(export(lines, kind).out, name=f"log.{kind}").json == export(lines).json


def test_a_contest_entry_is_that_of_the_first_call(export):
    lines = [*HEAD, "contest cq-ww-cw", ",5", "1200 dl1abc .14", "k1abc .5", "ja1abc .25"]
    result = export(lines, "cabrillo")
    assert result.out.count("QSO:") == 2 and "K1XYZ" not in result.out
    assert result.err.count("the QSOs of K1XYZ are left out") == 1
    document = opened(*lines)
    assert f"CLAIMED-SCORE: {document.score(document.contest_at(6))}\r" in result.out


def test_times_are_shifted_on_the_typed_lines():
    assert shift_times(text("1200 w1aw"), "+1h").lines == [*HEAD, "1300 w1aw"]


def test_sorting_keeps_each_qsos_calls():
    lines = sort_by_time(text("1300 w1aw", "mycall k1abc", "1200 w2aw")).lines
    assert pairs(qso.fields for qso in parsed(*lines).qsos) == ["K1ABC>W2AW", "K1ABC>W1AW", "K1XYZ>W1AW"]


def test_setting_one_own_call_is_refused():
    with pytest.raises(InputError, match="line 5 is logged for several calls"):
        set_field(text("1200 w1aw"), "station_callsign", "N1NEW")


def test_a_merge_adds_only_the_records_that_are_missing():
    other = parsed(*HEAD, "1200 w1aw", "w2aw", "w3aw")
    lines = merged(opened(*HEAD, "1200 w1aw", "mycall k1abc", "w2aw"), other).lines
    assert lines[len(HEAD) + 3 :] == ["mycall k1xyz", "00 w2aw", BOTH, "00 w3aw", "mycall k1abc"]

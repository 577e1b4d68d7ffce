"""Another program's order is no mistake, and a typed slip still is."""

from pathlib import Path

import pytest
from documents import append, insert_below, merged, opened, problems_by_line, read_afresh
from hypothesis import given
from hypothesis import strategies as st

from qsopad.app.convert import reading
from qsopad.app.document.changes import bulk_changes
from qsopad.app.document.changes.revising import TextCopy
from qsopad.app.document.saving.opening import open_log
from qsopad.app.reference.resources import Resources
from qsopad.app.rules.review import review_log

HEAD = ["mycall k1abc", "date 2024-03-01", "20m cw"]
CONVERTED_BY_0_1 = ["# Converted from log.adi, which is not changed.", "", *HEAD]
NEWEST_FIRST = range(59, 0, -2)
SHUFFLED = [5, 40, 12, 13, 7, 55, 20, 19, 18, 44]
ONE_STEP_BACK = [*range(10, 25), 5, *range(26, 40)]


def call(number):
    """Make a different call of each number."""
    return f"w{number % 10}a{chr(97 + number // 10)}"


def adi(minutes):
    """Write another program's file, with a QSO at each of these minutes past noon."""
    shared = "<STATION_CALLSIGN:5>K1ABC<QSO_DATE:8>20240301<BAND:3>20m<MODE:2>CW"
    return "".join(f"<CALL:4>{call(at)}<TIME_ON:4>12{minute:02}{shared}<EOR>\n" for at, minute in enumerate(minutes))


def qso_lines(minutes):
    return [f"12{minute:02} {call(at)}" for at, minute in enumerate(minutes)]


def converted(minutes):
    Path("log.adi").write_text(adi(minutes))
    return open_log(Path("log.adi"), Resources()).document.finish()


def warned(document):
    """Give each problem's code, and the text of its line."""
    return [(problem.code, document.lines[index]) for index, problem in problems_by_line(document)]


def whole_text(lines):
    return TextCopy(lines, "fle", Resources(), range(len(lines)))


@pytest.mark.parametrize("minutes", [NEWEST_FIRST, SHUFFLED, ONE_STEP_BACK])
@pytest.mark.parametrize("kind", ["adx", "fle", "fae"])
def test_no_order_is_a_mistake_in_another_programs_file_or_in_what_is_made_from_it(export, run, minutes, kind):
    result = export(adi(minutes), kind, "-o", f"made.{kind}", name="log.adi")
    assert "warning" not in result.err
    assert run("check", f"made.{kind}").err == ""


def test_the_order_of_a_cabrillo_file_is_no_mistake(export):
    lines = [
        "START-OF-LOG: 3.0",
        "QSO: 14025 CW 2024-11-23 1300 K1ABC 599 05 DL1ABC 599 14",
        "QSO:  7010 CW 2024-11-23 1200 K1ABC 599 05 DL2ABC 599 14",
        "END-OF-LOG:",
    ]
    assert "time" not in export("\n".join(lines), name="entry.log").err


def test_the_remarks_survive_a_change_of_shorthand(export, run):
    export(adi(NEWEST_FIRST), "fle", "-o", "made.fle", name="log.adi")
    run("export", "made.fle", "--to", "fae", "-o", "made.fae")
    assert run("check", "made.fae").err == ""


def test_a_typed_slip_survives_a_change_of_shorthand(export, run):
    export("\n".join([*HEAD, "1300 w1aw", "1200 w2aw"]), "fae", "-o", "made.fae")
    assert "[time-back]" in run("check", "made.fae").err


def test_a_log_in_time_order_gets_no_remark_about_it():
    assert not any("Order" in line for line in converted(range(10)).lines)


@pytest.mark.parametrize("minutes", [NEWEST_FIRST, SHUFFLED, ONE_STEP_BACK, range(10)])
def test_a_slip_typed_at_the_end_of_a_converted_log_is_warned_of(minutes):
    document = converted(minutes)
    assert warned(document) == []
    append(document, "1100 k9zz")
    assert warned(document) == [("time-back", "1100 k9zz")]


def test_a_slip_typed_among_qsos_that_run_newest_first_is_warned_of():
    document = converted(NEWEST_FIRST)
    insert_below(document, 20, "1340 k9zz")
    assert warned(document) == [("time-forward", "1340 k9zz")]


def test_one_step_back_excuses_no_other_part_of_the_log():
    document = converted(ONE_STEP_BACK)
    insert_below(document, 10, "1201 k9zz")
    assert warned(document) == [("time-back", "1201 k9zz")]


def test_a_log_that_version_0_1_converted_newest_first_gets_one_warning():
    document = opened(*CONVERTED_BY_0_1, *qso_lines(NEWEST_FIRST))
    assert warned(document) == [("time-back", "1257 w1aa")]


def test_slips_typed_into_a_log_that_version_0_1_converted_are_warned_of():
    document = opened(*CONVERTED_BY_0_1, *qso_lines(NEWEST_FIRST))
    append(document, "1400 k1zz", "1350 k2zz", "1405 k3zz", "1355 k4zz")
    assert warned(document)[1:] == [("time-back", "1350 k2zz"), ("time-back", "1355 k4zz")]


def test_sorting_removes_the_remarks_that_no_longer_hold():
    lines = converted(NEWEST_FIRST).lines
    changed = bulk_changes.sort_by_time(whole_text(lines))
    assert warned(opened(*changed.lines)) == []
    assert changed.lines[0] == lines[0]


def test_a_log_that_is_merged_in_arrives_in_time_order():
    lines = [*HEAD, "1100 k9zz", ""]
    other = reading.read(adi(NEWEST_FIRST).encode(), "other.adi", Resources())
    assert warned(merged(opened(*lines), other)) == []


NOTES = ["# Order: any", "# order: newest first", "# Order: oldest first", CONVERTED_BY_0_1[0], ""]
LINES = st.sampled_from([*NOTES, *qso_lines(range(0, 60, 4))])


@given(st.lists(LINES, min_size=1, max_size=30), st.lists(st.tuples(st.integers(0), LINES), max_size=5))
def test_the_editor_warns_as_the_command_line_does_after_any_edits(lines, edits):
    document = opened(*HEAD, *lines)
    for place, line in edits:
        index = len(HEAD) + place % len(lines)
        document.replace(index, index + 1, [line])
        document.finish()
    fresh = review_log(read_afresh(document), document.resources)
    assert sorted(warned(document)) == sorted((problem.code, document.lines[problem.line - 1]) for problem in fresh)


@pytest.mark.parametrize("day", ["20230301", "20240201", "20250301", "20520301"])
def test_a_lone_date_far_from_its_ordered_neighbours_gets_one_doubtful_warning(run, day):
    records = adi(range(10, 30)).splitlines()
    records[9] = records[9].replace("20240301", day)
    Path("log.adi").write_text("\n".join(records))
    assert run("check", "log.adi").err.count(f"{day[:4]}-{day[4:6]}-01") == 1
    document = open_log(Path("log.adi"), Resources()).document.finish()
    assert [problem.is_sure for _, problem in problems_by_line(document)] == [False]


def test_an_old_qso_that_was_entered_late_is_no_slip(run):
    records = adi(range(10, 30)).splitlines()
    records[9] = records[9].replace("20240301", "20190717")
    Path("log.adi").write_text("\n".join(records))
    assert run("check", "log.adi").err == ""

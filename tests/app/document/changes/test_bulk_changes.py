"""A bulk change alters what it should, and keeps the operator's other words."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import long_lists

from qsopad.app.document.changes.bulk_changes import (
    give_own_call,
    replace_text,
    set_field,
    shift_times,
    sort_by_time,
)
from qsopad.app.document.changes.revising import TextCopy
from qsopad.app.reference.resources import Resources
from qsopad.formats.qso.problem import InputError
from qsopad.parsers import fle

HEAD = ["mycall k1abc", "date 2024-03-01", "20m cw"]
BEFORE_MIDNIGHT = ["2340 W1AW  @Bo # hi", "50 w2aw", "55 w3aw", "w4aw"]
IN_A_PARK = ["mypota us-0001", "1200 w1aw", "w2aw @Bo", "w3aw"]
FAE = ["TX_PWR 5 2024-03-01 20m CW", "  - 1205 W1AW // first", "    NAME Bo", "  - 1200 W2AW", ""]


def fle_text(*lines, selected=None):
    """Put lines below HEAD. `selected` is a range of them."""
    whole = [*HEAD, *lines]
    if selected is None:
        selection = range(len(whole))
    else:
        selection = range(len(HEAD) + selected.start, len(HEAD) + selected.stop)
    return TextCopy(whole, "fle", Resources(), selection)


def fae_text():
    return TextCopy(list(FAE), "fae", Resources(), range(len(FAE)))


def below_head(changed):
    return changed.lines[len(HEAD) :]


def parsed(lines):
    return fle.parse("\n".join(lines))


def test_nothing_is_changed_while_the_log_has_errors():
    with pytest.raises(InputError, match="line 5 first"):
        sort_by_time(fle_text("1200 w1aw", "oops"))


# Shifting


def test_a_shift_over_midnight_keeps_the_operators_words():
    changed = shift_times(fle_text(*BEFORE_MIDNIGHT), "+15m")
    assert below_head(changed) == ["2355 W1AW  @Bo # hi", "date 2024-03-02", "0005 w2aw", "10 w3aw", "w4aw"]


def test_a_shift_of_a_selection_keeps_the_meaning_of_the_rest():
    changed = shift_times(fle_text(*BEFORE_MIDNIGHT, selected=range(1, 2)), "-1:00")
    assert below_head(changed) == ["2340 W1AW  @Bo # hi", "2250 w2aw", "2355 w3aw", "w4aw"]


def test_a_shift_moves_the_end_too_and_leaves_interpolated_lines_alone():
    changed = shift_times(fle_text("interpolate on", "1200 w1aw <time_off:1201>", "w2aw", "1210 w3aw"), "1h")
    assert below_head(changed) == ["interpolate on", "1300 w1aw <time_off:1301>", "w2aw", "10 w3aw"]


def test_a_shift_refuses_a_time_that_it_cannot_read():
    with pytest.raises(InputError, match="on line 5 first"):
        shift_times(fle_text("1200 w1aw", "w2aw <time_on:00:35>"), "+1h")


def test_a_shift_reports_the_qsos_without_a_time():
    changed = shift_times(fle_text("1200 w1aw", "w2aw <time_on:>"), "+1h")
    assert "not the 1 without a time" in changed.report


@pytest.mark.parametrize("offset", ["1", "+25:61", "9999999d", "٣h"])
def test_a_bad_offset_is_refused(offset):
    with pytest.raises(InputError, match="not an offset"):
        shift_times(fle_text("1200 w1aw"), offset)


# Setting a field


def test_a_field_is_set_in_the_selected_qsos_only():
    changed = set_field(fle_text(*IN_A_PARK, selected=range(2, 3)), "tx_pwr", "5")
    assert below_head(changed) == ["mypota us-0001", "1200 w1aw", "<tx_pwr:5>", "w2aw @Bo", "<tx_pwr:>", "w3aw"]


def test_an_empty_value_removes_the_field():
    changed = set_field(fle_text(*IN_A_PARK), "name", "")
    assert below_head(changed) == ["mypota us-0001", "1200 w1aw", "00 w2aw", "w3aw"]


def test_a_misspelt_field_is_refused():
    with pytest.raises(InputError, match="Did you mean TX_PWR"):
        set_field(fle_text(*IN_A_PARK), "tx_pwer", "5")


def test_in_fae_a_new_field_is_declared():
    assert set_field(fae_text(), "app_x_1", "y").lines[0] == 'field "APP_X_1" S'


def test_in_fae_an_inherited_field_cannot_be_removed():
    with pytest.raises(InputError, match="inherits TX_PWR from line 1"):
        set_field(fae_text(), "tx_pwr", "")


# Sorting


def test_a_sort_moves_a_qso_with_its_comment():
    changed = sort_by_time(fle_text("1210 w1aw <a>", "1200 w2aw", "1220 w3aw"))
    assert below_head(changed) == ["1200 w2aw", "1210 w1aw <a>", "1220 w3aw"]


def test_a_sort_keeps_the_time_of_a_dropped_qso():
    changed = sort_by_time(fle_text("1300 w1aw", "05 w2aw drop", "1200 w3aw"))
    assert below_head(changed) == ["1200 w3aw", "1305 w2aw drop", "1300 w1aw"]


def test_in_fae_a_sort_keeps_remarks_and_continued_records():
    assert sort_by_time(fae_text()).lines == [FAE[0], "  // first", "  - 1200 W2AW", "  - 1205 W1AW NAME Bo", ""]


# Replacing


def test_find_and_replace_takes_both_texts_as_they_are():
    text = fle_text("1200 w1aw <A.c>", "w2aw <abc>", "w3aw <a.c>", selected=range(0, 2))
    assert below_head(replace_text(text, "a.c", r"\1")) == [r"1200 w1aw <\1>", "w2aw <abc>", "w3aw <a.c>"]


# Any log

PIECES = [
    ["1200 w1aw"],
    ["2359 w2aw 5 @Bo # r"],
    ["30 w3aw { a", "b } w5aw"],
    ["w6aw <tx_pwr:5>"],
    ["w7aw drop"],
    ["w8aw", "delete"],
    ["40m ssb"],
    ["7.1 w9aw"],
    ["day +"],
    ["interpolate on"],
    ["timezone +2"],
    ["serial on"],
    ["k1aa ,#,x .3"],
    ["mypota us-0001"],
    ["<qth:Ely>"],
    ["contest cq-ww-cw"],
    ["k2aa ,5 .5"],
    ["1100"],
    ["k3aa"],
]


@settings(max_examples=100)
@given(pieces=long_lists(st.sampled_from(PIECES), runs=2), data=st.data())
def test_any_log_can_be_shifted_sorted_and_changed_in_part(pieces, data):
    """Each change checks its own result against a fresh parse, so this holds that none has to give up."""
    lines = ["0100", *(line for piece in pieces for line in piece)]
    start = data.draw(st.integers(0, len(pieces)), label="first selected line")
    stop = data.draw(st.integers(start + 1, len(pieces) + 1), label="end of the selection")
    shift_times(fle_text(*lines, selected=range(start, stop)), "-2h")
    set_field(fle_text(*lines, selected=range(start, stop)), "my_rig", "x")
    qsos = parsed(sort_by_time(fle_text(*lines)).lines).qsos
    times = [(qso.fields["QSO_DATE"], qso.fields["TIME_ON"]) for qso in qsos]
    assert times == sorted(times)


@pytest.mark.parametrize(("zone", "date", "time"), [("-5", "00010101", "0000"), ("+9", "99991231", "2359")])
def test_a_qso_whose_local_time_is_off_the_calendar_keeps_its_date(zone, date, time):
    text = fle_text(f"timezone {zone}", f"w1aw <qso_date:{date}> <time_on:{time}>")
    log = parsed(set_field(text, "NAME", "Bo").lines)
    assert [log.qsos[0].fields[name] for name in ("QSO_DATE", "TIME_ON", "NAME")] == [date, time, "Bo"]


def test_a_signed_number_shifts_by_hours():
    assert below_head(shift_times(fle_text("1200 w1aw"), "+5")) == ["1700 w1aw"]


def test_a_field_is_set_by_its_keyword():
    changed = set_field(fle_text("1200 w1aw"), "mypota", "us-0001")
    assert fle.parse("\n".join(changed.lines)).qsos[0].fields["MY_POTA_REF"] == "US-0001"


def test_the_own_call_goes_below_the_first_remarks_in_spite_of_an_error():
    lines = ["# Field day", "2024-03-01 20m cw", "1200 w1aw", "20n"]
    changed = give_own_call(TextCopy(lines, "fle", Resources(), range(len(lines))), "K1ABC")
    assert changed.lines == [lines[0], "mycall k1abc", *lines[1:]]


def test_the_own_call_is_given_only_to_qsos_that_have_none():
    lines = ["2024-03-01 20m cw", "1200 w1aw", "1201 w2aw <operator:K2OP>", "mycall k3abc", "1202 w3aw"]
    changed = give_own_call(TextCopy(lines, "fle", Resources(), range(len(lines))), "K1ABC")
    calls = [qso.fields.get("STATION_CALLSIGN") for qso in fle.parse("\n".join(changed.lines)).qsos]
    assert calls == ["K1ABC", None, "K3ABC"]


def test_the_own_call_goes_into_the_factor_in_fae():
    assert give_own_call(fae_text(), "K1ABC").lines == [f"STATION_CALLSIGN K1ABC {FAE[0]}", *FAE[1:]]


def test_the_own_call_goes_into_each_record_where_no_one_factor_holds_them_all():
    lines = ["2024-03-01 20m CW", "  - 1200 W1AW", "2024-03-02 40m CW", "  - 1200 W2AW"]
    changed = give_own_call(TextCopy(lines, "fae", Resources(), range(len(lines))), "K1ABC")
    assert ["K1ABC" in line for line in changed.lines] == [False, True, False, True]

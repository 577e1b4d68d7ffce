"""The fast path gives what the full reader gives."""

from itertools import product
from unittest import mock

from hypothesis import given, settings
from hypothesis import strategies as st

from qsopad.parsers.fle.language import Fle
from qsopad.parsers.fle.reading.fast_path import FastPath
from qsopad.parsers.fle.reading.reader import LineReader
from qsopad.parsers.fle.syntax import has_shape, is_call

SETTINGS = [
    *("40m", "ssb", "7.1", "day +", "1300", "serial on", "serial off", "interpolate on", "timezone +2", "timezone 0"),
    *("<time_on:1200>", "<call:>", "<band:>", "mypota us-0001", "contest cq-ww-cw", ",5", "{", "}", "delete", ""),
    *("ft8", "<mode:SSB>", "<rst_sent:57>", "contest naqp-cw", ",bob,ma", ",14", "contest"),
    *("mypota us-0003", "mypota", "<my_rig:K3>", "<rst_sent:44>", "<state:MA>", "<qso_date:20240101>", "14.06", "cw"),
]
CONTESTS = [[], [], [], ["contest cq-ww-cw", ",5"], ["contest naqp-cw", "exchange on", ",bob,ma"]]
TIMES = ["", "", "5 ", "40 ", "77 ", "1200 ", "2359 ", "2400 ", "12:00:30 ", " ", "12345 "]
GOOD_CALLS = ["w1aw", "DL1ABC", "kh6/k1a/p"]
OTHER_WORDS = ["jo50ab", "jt6m", "k1?", "20m", "ft8", "k1a\xa0", "x"]
TAILS = [
    *("", " ", " 5 7", " @Bo", " 1200z", " 12:00", " 20m", " cw", " 14.06", " .14", " ,5", " day +", " drop", " {x}"),
    *(" {", " }", " <hi>", " <time_on:1200>", " <call:W1AW>", " us-0002", " xqso", " tx1", " # note", " w2aw"),
    *(" <state:CT>", " <state:CT> @Bo", " <rst_sent:57>", " <mode:SSB>", ' <"call":K1A>', " ＜rst_rcvd:3>", " @Bo 44"),
    *(" .bob.ct", " .w1aw.bob.ct", " .599.14", " <my_rig:K2>", " <band:>"),
]
REPORTS = [["", "", " 5"], [""], [" 5 7", " 59 44", " -10 +3", " 579 5nn", " 1234 5", " 5 7 9"]]
LINES_IN_A_LOG = 60


@st.composite
def logs(draw):
    """Draw a log with few tails and mostly good calls, so that many lines are like earlier ones."""
    tails = draw(st.lists(st.sampled_from(TAILS), min_size=2, max_size=2))
    calls = GOOD_CALLS * 4 + OTHER_WORDS
    reports = draw(st.sampled_from(REPORTS))
    qsos = ["".join(words) for words in product(TIMES, calls, reports, tails)]
    # One draw for each line is much quicker than one for each word. None lets a line shrink away.
    line_or_none = st.sampled_from([None, *qsos, *SETTINGS * len(reports)])
    drawn = draw(st.tuples(*[line_or_none] * LINES_IN_A_LOG))
    return ["date 2024-03-01 20m cw", *draw(st.sampled_from(CONTESTS)), *(line for line in drawn if line is not None)]


def rows_of(lines):
    return Fle().parse(lines).finish().rows


def field_order(rows):
    return [list(row.qso.fields) for row in rows if row.qso]


def test_the_fast_path_changes_no_result():
    lines_on_the_fast_path = []

    @settings(max_examples=300)
    @given(logs())
    def compare(lines):
        with mock.patch.object(LineReader, "read", autospec=True, side_effect=LineReader.read) as read_in_full:
            fast = rows_of(lines)
        with mock.patch.object(FastPath, "read", return_value=None):
            full = rows_of(lines)
        assert fast == full
        assert field_order(fast) == field_order(full)
        lines_on_the_fast_path.append(len(lines) - read_in_full.call_count)

    compare()
    assert sum(lines_on_the_fast_path) > 600, "the fast path was hardly tried"


def test_a_tail_is_not_read_again_in_another_park():
    lines = ["date 2024-03-01 14.06 cw 1200"]
    for park in range(1, 6):
        lines += ["day + 7.03" if park % 2 else "day + 14.06", f"mypota us-000{park}", "1200 k1a us-0009"]
        lines += ["1201 w1aw 5 7 <state:CT> @Bo", "1202 w2aw <hi>"]
    with mock.patch.object(LineReader, "read", autospec=True, side_effect=LineReader.read) as read_in_full:
        fast = rows_of(lines)
    with mock.patch.object(FastPath, "read", return_value=None):
        full = rows_of(lines)
    assert fast == full
    assert field_order(fast) == field_order(full)
    assert read_in_full.call_count == len(lines) - 8


def test_a_held_frequency_and_a_typed_one_each_keep_their_place_among_the_fields():
    lines = ["date 2024-03-01 20m cw 1200", "<freq:14.06>", "w1aw @Bo", "14.06", "w2aw", "w3aw @Bo"]
    *_, with_other_tail, last = field_order(rows_of(lines))
    assert last == [*with_other_tail, "NAME"]


@given(st.from_regex(r"[A-Za-z]{1,3}[0-9]{1,2}[A-Za-z]{0,5}", fullmatch=True))
def test_a_call_is_what_the_grammar_takes_for_one(word):
    if is_call(word):
        assert has_shape(word, "CALL")
        assert not has_shape(word, "GRID_OR_CALL")

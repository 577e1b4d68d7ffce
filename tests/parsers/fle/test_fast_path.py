"""The fast path gives what the full reader gives."""

from unittest import mock

from hypothesis import given, settings
from hypothesis import strategies as st

from qsopad.parsers.fle.language import Fle
from qsopad.parsers.fle.reading.fast_path import FastPath
from qsopad.parsers.fle.reading.reader import LineReader

SETTINGS = [
    *("40m", "ssb", "7.1", "day +", "1300", "serial on", "serial off", "interpolate on", "timezone +2", "timezone 0"),
    *("<time_on:1200>", "<call:>", "<band:>", "mypota us-0001", "contest cq-ww-cw", ",5", "{", "}", "delete", ""),
]
TIMES = ["", "", "5 ", "40 ", "77 ", "1200 ", "2359 ", "2400 ", "12:00:30 ", " ", "12345 "]
GOOD_CALLS = ["w1aw", "DL1ABC", "kh6/k1a/p"]
OTHER_WORDS = ["jo50ab", "jt6m", "k1?", "20m", "ft8", "k1a\xa0", "x"]
TAILS = [
    *("", " ", " 5 7", " @Bo", " 1200z", " 12:00", " 20m", " cw", " 14.06", " .14", " ,5", " day +", " drop", " {x}"),
    *(" {", " }", " <hi>", " <time_on:1200>", " <call:W1AW>", " us-0002", " xqso", " tx1", " # note", " w2aw"),
]
LINES_IN_A_LOG = 60


@st.composite
def logs(draw):
    """Draw a log with few tails and mostly good calls, so that many lines are like earlier ones."""
    tails = draw(st.lists(st.sampled_from(TAILS), min_size=2, max_size=2))
    calls = GOOD_CALLS * 4 + OTHER_WORDS
    qsos = [time + call + tail for time in TIMES for call in calls for tail in tails]
    # One draw for each line is much quicker than one for each word. None lets a line shrink away.
    line_or_none = st.sampled_from([None, *qsos, *SETTINGS, *SETTINGS])
    drawn = draw(st.tuples(*[line_or_none] * LINES_IN_A_LOG))
    return ["date 2024-03-01 20m cw", *(line for line in drawn if line is not None)]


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

"""Splitting a line simply gives what scanning it gives."""

from unittest import mock

from hypothesis import given, settings
from hypothesis import strategies as st

from qsopad.formats.adif.tables import FIELDS
from qsopad.parsers.fle.language import Fle
from qsopad.parsers.fle.reading import reader
from qsopad.parsers.fle.syntax import scan, split_simply

SETTINGS = ["", "contest cq-ww-cw", "<cqz:> <mode:FT4>", "mycall k1a k2b", "{", "serial on", "<band:>"]
HEADS = [*["1200 w1aw", "w1aw 5 7 #fn31", "w1aw .14 ,5", "w1aw us-0001"] * 3, "", "40m", "qslmsg", "<call:K1A>", "x"]
PLAIN_FIELDS = [
    *("<cqz:14>", "<cqz:15>", "<cqz:99>", "<dxcc:230>", "<name: Mary Ann >", "<name:>", "<qth:Cádiz>", "<mode:SSB>"),
    *("<submode:FT4>", "<time_on:0930>", "<srx:5>", "<pota_ref:US-0002>", "<station_callsign:K2B>", "<notes:a\\nb>"),
    *('<"seq (s)":7>', "<app_x_y:{>", "<notes:a # b>", "<notes:[a]>", "<band:>", "<rst_sent:>", "<notes:a］>"),
]
OTHER_WORDS = [
    *("<my_rig:K2>", "<tx_pwr:5>", "<call:K1A>", "<hi>", "<nmae:Bo>", "<NAME:Bo>", "<notes:a <cqz:1>", "<notes:a\\>"),
    *("<notes:a\\\\>", "<notes:a\xa0b>", "<notes:a>b>", '<"a:b":c>', "<cqz:1><ituz:2>", "<", "[", "{", "{a}", "#"),
    *("［a", "", "@José", "drop", "date", "pota", "w2aw", "<notes:a\\", "<name>"),
    *(
        "#fn31",
        "#x",
        "a#",
        "@Bo<hi>",
        "[73 <b>]",
        "<a\tb>",
        "\t",
        "\xa0",
        "\x1a",
        "\x1c",
        "\u200b",
        "＜a＞",
        "}",
        ">",
        "59",
    ),
    *("us-0001", "wca dl-02335", "olivia 8/250", "mycall", "1mar2024", "1 mar 2024", "wøaw", ".a,b", ".", "day", "+"),
]
WORDS = st.sampled_from(PLAIN_FIELDS * 3 + OTHER_WORDS)
LINES = st.builds(lambda head, words: " ".join([head, *words]), st.sampled_from(HEADS), st.lists(WORDS, max_size=5))


def rows_of(lines):
    return Fle().parse(["date 2024-03-01 20m cw 1100", *lines]).finish().rows


def assert_same_as_scanned(lines):
    short = rows_of(lines)
    with mock.patch.object(reader, "split_simply", return_value=None):
        full = rows_of(lines)
    assert short == full
    assert [list(row.qso.fields) for row in short if row.qso] == [list(row.qso.fields) for row in full if row.qso]


def test_splitting_simply_changes_no_result():
    simple_lines = []

    @settings(max_examples=200)
    @given(st.sampled_from(SETTINGS), st.tuples(*[LINES] * 6))
    def compare(setting, lines):
        assert_same_as_scanned([setting, *lines])
        simple_lines.extend(filter(split_simply, lines))

    compare()
    assert len(simple_lines) > 300, "splitting was hardly tried"


def test_no_field_of_adif_means_more_when_it_is_scanned():
    for name in FIELDS:
        assert_same_as_scanned([f"w1aw <{name.lower()}:1>", "w2aw"])


def test_a_simple_line_is_not_scanned_even_for_a_warning():
    with mock.patch("qsopad.parsers.fle.reading.reader.scan", side_effect=scan) as scanning:
        _, row = rows_of(["w1aw <cqz:99> <qth:Cádiz>"])
    assert [(problem.code, problem.start, problem.end) for problem in row.problems] == [("out-of-range", 5, 13)]
    scanning.assert_not_called()

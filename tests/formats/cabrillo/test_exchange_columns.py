"""No word is missing from a QSO line, and none is there twice."""

from pathlib import Path

import pytest

HEAD = ["mycall k1abc", "date 2024-03-01", "20m cw", "1200"]


@pytest.fixture
def lines(export, contact_lines):
    """Export a contest's QSOs, and give the words of each line after the time."""

    def written(contest, *qsos):
        result = export([*HEAD, f"contest {contest}", *qsos], "cabrillo")
        assert result.code == 0, result.err
        return [" ".join(line.split()[5:]) for line in contact_lines(result.out)]

    return written


@pytest.mark.parametrize(
    ("contest", "qso", "expected"),
    [
        ("cq-ww-cw", "dl1abc ,599,5 .5nn.14", "K1ABC 599 05 DL1ABC 599 14"),
        ("cq-ww-cw", "dl1abc ,5 .579.14", "K1ABC 599 05 DL1ABC 579 14"),
        ("cq-ww-cw", "dl1abc 599 449 ,5 .449.14", "K1ABC 599 05 DL1ABC 449 14"),
        ("cq-ww-cw", "dl1abc ,5 <srx_string:599> <cqz:14>", "K1ABC 599 05 DL1ABC 599 14"),
        ("iaru-hf", "ssb dl1abc ,59,8 .59.28", "K1ABC 59 08 DL1ABC 59 28"),
        ("cq-wpx-cw", "dl1abc ,599,# .599.599", "K1ABC 599 0001 DL1ABC 599 0599"),
        ("cq-wpx-cw", "dl1abc <srx_string:599> <srx:7>", "K1ABC 599 0001 DL1ABC 599 0007"),
        ("rsgb-iota", "g4abc .599.12", "K1ABC 599 001 ------ G4ABC 599 012 ------"),
        ("rsgb-iota", "g4abc <srx_string:599 EU-005> <srx:12>", "K1ABC 599 001 ------ G4ABC 599 012 EU-005"),
        ("cq-ww-rtty", "rtty dl1abc ,599,5,ma .599.14", "K1ABC 599 05 MA DL1ABC 599 14 DX"),
        ("ww-digi", "ft8 w1aw ,fn42 <srx_string:-12 FN31>", "K1ABC FN42 W1AW FN31"),
        ("arrl-ss-cw", "w1aw/4 ,a,k1abc,99,ema .12.b.w1aw.38.ct", "K1ABC 0001 A 99 EMA W1AW/4 0012 B 38 CT"),
        ("na-sprint-cw", "w1aw ,al,ma .k1abc.w1aw.3.bo.ct", "K1ABC 1 AL MA W1AW 3 BO CT"),
        ("club", "w1aw ,599,ely .599.rye", "K1ABC 599 ELY W1AW 599 RYE"),
    ],
)
def test_a_report_or_call_inside_the_exchange_is_written_once(lines, contest, qso, expected):
    assert lines(contest, qso) == [expected]


@pytest.mark.parametrize(
    ("contest", "qso", "expected"),
    [
        ("rsgb-iota", "g4abc .599.eu-005", "G4ABC 599 599 EU-005"),
        ("arrl-ss-cw", "w1aw ,a,99,ema .599.b.38.ct", "W1AW 0599 B 38 CT"),
        ("iaru-hf", "ssb vk2abc ,8 <srx_string:59>", "VK2ABC 59 59"),
        ("naqp-cw", "kp4/w1aw ,al,ma .bo.kp4", "KP4/W1AW BO KP4"),
    ],
)
def test_a_part_that_only_looks_like_a_report_or_call_is_kept(lines, contest, qso, expected):
    assert lines(contest, qso)[0].endswith(expected)


def test_without_a_description_one_exchange_that_starts_like_its_report_is_kept(lines):
    assert lines("club", "w1aw ,ely .598.rye", "w2aw .599.rye")[1].endswith("W2AW 599 599 RYE")


def test_a_report_inside_the_exchange_is_neither_scored_nor_warned_of(export, run):
    result = export([*HEAD, "contest cq-ww-cw", "dl1abc ,599,5 .599.14", "40m dl1abc .14"])
    assert result.err == ""
    assert result.json[0]["CQZ"] == "14"
    assert run("score", "log.fle", "--json").json["multipliers"] == 4


def test_another_stations_call_inside_the_exchange_is_warned_of(export):
    assert "[exchange-bad]" in export([*HEAD, "contest arrl-ss-cw", "w1aw ,a,99,ema .12.b.w1av.38.ct"]).err


def test_an_entry_that_repeats_the_calls_is_read_with_the_right_one(export):
    entry = ["CONTEST: ARRL-SS-CW", "QSO: 14000 CW 2024-11-02 2100 K1ABC 1 A K1ABC 99 EMA W1AW 12 B W1AW 38 CT"]
    (qso,) = export(entry, name="entry.log").json
    assert qso["CALL"] == "W1AW"
    assert qso["ARRL_SECT"] == "CT"


def test_a_line_without_reports_among_others_is_read_with_its_exchange(export):
    with_reports = ["QSO: 14000 CW 2024-11-23 1200 K1ABC 599 5 G4ABC 599 14"] * 9
    entry = ["CONTEST: CQ-WW-CW", *with_reports, "QSO: 14000 CW 2024-11-23 1201 K1ABC 5 DL1ABC 14"]
    assert export(entry, name="entry.log").json[-1]["CQZ"] == "14"


@pytest.mark.parametrize(
    ("contest", "qso", "expected"),
    [
        ("cq-wpx-cw", "w1aw .2 <rst_sent:> <rst_rcvd:>", "K1ABC 599 0001 W1AW 599 0002"),
        ("cq-wpx-ssb", "ssb w1aw .2 <rst_sent:> <rst_rcvd:59 +10>", "K1ABC 59 0001 W1AW 59+10 0002"),
        ("naqp-cw", "tx1 w1aw ,al,ma .bob", "K1ABC AL MA W1AW BOB - 1"),
        ("arrl-ss-cw", "w1aw ,a,99,ema .12.b.ct", "K1ABC 0001 A 99 EMA W1AW 0012 B - CT"),
        ("cq-ww-cw", "dl1abc xqso", "K1ABC 599 - DL1ABC 599 -"),
    ],
)
def test_no_column_is_left_empty(lines, contest, qso, expected):
    assert lines(contest, qso) == [expected]


@pytest.mark.parametrize(
    ("contest", "qso", "expected"),
    [
        ("naqp-cw", "k1abc ,uwe .bob.ma", "DL1ABC UWE DX K1ABC BOB MA"),
        ("arrl-160", "160m k1abc .ema", "DL1ABC 599 DX K1ABC 599 EMA"),
    ],
)
def test_an_entrant_from_elsewhere_has_dx_for_a_location(lines, contest, qso, expected):
    assert lines(contest, "mycall dl1abc", qso) == [expected]


def test_missing_reports_get_one_warning(export):
    result = export([*HEAD, "contest cq-wpx-cw", "<rst_sent:> <rst_rcvd:>", "w1aw .2", "w2aw .3"], "cabrillo")
    assert result.err.count("[filled-column]") == 1
    assert "missing report of 2 QSOs" in result.err


@pytest.mark.parametrize(("call", "warns"), [("w1aw", True), ("xe1abc", True), ("dl1abc", False)])
def test_only_a_station_that_must_send_a_location_lacks_one(export, call, warns):
    result = export([*HEAD, "contest naqp-cw", f"{call} ,al,ma .bob"])
    assert ("no received location" in result.err) == warns


def test_leaving_out_dx_is_no_change_of_exchange(export):
    assert export([*HEAD, "contest naqp-cw", "dl1abc ,al,ma .uwe.dx", "40m dl1abc .uwe"]).err == ""


def test_the_part_that_is_missing_from_the_middle_is_named_also_after_reopening(export):
    result = export([*HEAD, "contest arrl-ss-cw", "w1aw ,a,99,ema .12.b.ct"], "cabrillo")
    assert "no received check" in result.err
    assert "no received check" in export(export(result.out, "fle", name="entry.log").out).err


def test_a_home_entrant_without_a_location_is_not_entered_as_dx(export):
    result = export([*HEAD, "contest naqp-cw", "w1aw ,al .bob.ct"], "cabrillo")
    assert result.out == ""
    assert "error: NAQP-CW needs the sent exchange: type ,LOCATION" in result.err


def test_an_optional_part_without_a_blank_is_filled_only_where_it_would_shift(lines, configure):
    configure("contests/club.toml", 'name = "CLUB"\n[[exchange]]\nname = "member"\noptional = true')
    assert lines("club", "w1aw") == ["K1ABC 599 - W1AW 599"]


def test_without_a_description_a_short_sent_exchange_is_filled_with_a_warning(lines, run):
    assert lines("club", "w1aw ,al,ma .1", "w2aw .2", "w3aw ,al .3")[2] == "K1ABC 599 AL - W3AW 599 3"
    assert "[filled-column]" in run("export", "log.fle", "--to", "cabrillo").err


def test_a_layout_without_a_report_column_keeps_the_report_in_the_exchange(export):
    Path("cabrillo.fmt").write_text("[own]\nQSO=EXC_S,6;HISCALL,6;EXCH,6")
    result = export([*HEAD, "contest cq-ww-cw", "dl1abc ,599,5 .599.14"], "cabrillo", "--layout", "own")
    assert "QSO: 599 05 DL1ABC 599 14" in result.out


@pytest.mark.parametrize(
    ("contest", "qso", "warns"),
    [
        ("cq-ww-cw", "dl1abc 14 ,5 .14", True),
        ("cq-ww-cw", "dl1abc 599 14 ,5 .14", True),
        ("cq-ww-cw", "cn8abc 33 ,5 .33", True),
        ("cq-ww-cw", "w4aw 4 ,5 .4", True),
        ("cq-ww-ssb", "ssb ja1abc 25 ,5 .25", True),
        ("cq-wpx-cw", "dl1abc 327", True),
        ("club", "dl1abc 14 ,5 .14", True),
        ("cq-ww-cw", "dl1abc 579 449 ,5 .14", False),
        ("cq-wpx-ssb", "ssb dl1abc 59 .59", False),
        ("ww-digi", "ft8 w1aw -14 -3 ,fn42 .fn31", False),
    ],
)
def test_an_exchange_typed_where_a_report_goes_is_warned_of(export, contest, qso, warns):
    assert ("[exchange-as-report]" in export([*HEAD, f"contest {contest}", qso]).err) == warns

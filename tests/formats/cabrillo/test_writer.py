import pytest

from qsopad.formats.version import VERSION

HEAD = ["mycall k1abc", "date 2024-03-01", "20m cw"]
CATEGORIES = ["cabrillo category-operator single-op", "cabrillo category-power low", "cabrillo location ema"]
WAE = [
    *HEAD,
    *CATEGORIES,
    "contest wae-cw",
    "date 2024-08-10",
    "1200 g4abc .7",
    "01 dl1abc .9",
    "02",
    "qtc to dl1abc 1/1",
    "qtc 1200 g4abc 7",
]
SWEEPSTAKES = [
    *HEAD,
    *CATEGORIES,
    "contest arrl-ss-cw",
    "2100 w1aw ,a,99,ema .1.b.38.ct",
    "01 k6aa .1.q.05.scv",
    "02 w9aa .7.a.05.il",
    "03 w8aa ,#,b,99,ema .8.a.05.oh",
]
TWO_CONTESTS = [
    *HEAD,
    "contest cq-ww-cw",
    "1200 dl1abc ,5 .14",
    "contest cq-wpx-cw",
    "1300 g4abc ,- ,++ .9",
]


def sent_serials(entry):
    return [int(line.split()[6]) for line in entry.splitlines() if line.startswith("QSO:")]


def test_an_entry_has_its_header_in_the_usual_order_and_its_qsos_in_time_order(export):
    log = [
        *HEAD,
        "contest cq-ww-cw",
        "operators k1abc k2def @k3ghi",
        "cabrillo category-transmitter one",
        "cabrillo category-transmitter two",
        f"cabrillo soapbox <Très bien\\nEND-OF-LOG: {'long ' * 14}>",
        "tx1 14.0259 1205 dl1abc ,5 .14",
        "tx0 40m 1200 ja1abc .25 xqso",
    ]
    assert export(log, "cabrillo").out.split("\r\n") == [
        "START-OF-LOG: 3.0",
        f"CREATED-BY: qsopad {VERSION}",
        "CONTEST: CQ-WW-CW",
        "CALLSIGN: K1ABC",
        "CATEGORY-TRANSMITTER: TWO",
        "CLAIMED-SCORE: 6",
        "OPERATORS: K1ABC K2DEF @K3GHI",
        "SOAPBOX: Tres bien END-OF-LOG:" + " long" * 9,
        "SOAPBOX:" + " long" * 5,
        "X-QSO:  7000 CW 2024-03-01 1200 K1ABC         599 05     JA1ABC        599 25     0",
        "QSO: 14025 CW 2024-03-01 1205 K1ABC         599 05     DL1ABC        599 14     1",
        "END-OF-LOG:",
        "",
    ]


@pytest.mark.parametrize(
    ("typed", "columns"),
    [
        ("50.125 lsb", ["50", "PH"]),
        ("446.0 fm", ["432", "FM"]),
        ("2400.1 rtty", ["2.3G", "RY"]),
        ("160m psk31", ["1800", "DG"]),
    ],
)
def test_the_frequency_and_the_mode_get_cabrillos_words(export, contact_lines, typed, columns):
    (line,) = contact_lines(export([*HEAD, f"1200 {typed} w1aw"], "cabrillo").out)
    assert line.split()[1:3] == columns


@pytest.mark.parametrize(
    ("log", "words"),
    [
        ([*HEAD, "contest cq-ww-cw", "1200 dl1abc .14"], ",ZONE"),
        (["2024-03-01 20m cw 1200 w1aw"], "mycall"),
    ],
)
def test_what_an_entry_cannot_do_without_gets_one_error_that_says_what_to_type(export, log, words):
    result = export(log, "cabrillo")
    assert result.code == 1
    assert result.out == ""
    assert result.err.count(": error: ") == 1
    assert ": warning: " not in result.err
    assert words in result.err


def test_one_contest_of_several_must_be_chosen(export):
    assert "--contest" in export(TWO_CONTESTS, "cabrillo").err


def test_the_chosen_contest_leaves_out_the_qsos_of_the_others(export, contact_lines):
    result = export(TWO_CONTESTS, "cabrillo", "--contest", "cq-wpx-cw")
    assert [line.split()[8] for line in contact_lines(result.out)] == ["G4ABC"]
    assert "1 QSO left out" in result.err


def test_a_qtc_is_written_and_scored(export, contact_lines):
    result = export(WAE, "cabrillo")
    qtc_line = contact_lines(result.out)[2]
    assert qtc_line == "QTC: 14000 CW 2024-08-10 1202 DL1ABC          1/1      K1ABC         1200 G4ABC            7"
    assert "CLAIMED-SCORE: 12\r" in result.out
    assert result.err == ""


def test_a_qtc_is_read_back(export):
    shorthand = export(export(WAE, "cabrillo").out, "fle", name="entry.log").out
    assert shorthand.splitlines()[-3:] == WAE[-3:]


@pytest.mark.parametrize(("call", "serials_left"), [("k6aa", [1, 3, 4]), ("w9aa", [1, 2, 4])])
def test_taking_a_qso_from_a_reopened_entry_renumbers_no_other(export, call, serials_left):
    reopened = export(export(SWEEPSTAKES, "cabrillo").out, "fle").out
    without_the_qso = [line for line in reopened.splitlines() if call not in line]
    assert sent_serials(export(without_the_qso, "cabrillo").out) == serials_left


def test_a_mistyped_call_keeps_its_serial_and_is_said_to_be_left_out(export):
    log = [line.replace("k6aa", "kaa") for line in SWEEPSTAKES]
    result = export(log, "cabrillo", "--skip-errors")
    assert sent_serials(result.out) == [1, 3, 4]
    assert "left out 1 line with errors" in result.err


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["contest arrl-ss-cw", "2100 w1aw .1.b.38.ct"], "error: ARRL-SS-CW needs the sent exchange"),
        (["contest cq-ww-cw", "1200 g4a ,5 .14"], "no CATEGORY-OPERATOR or CATEGORY-POWER"),
        (["contest cq-ww-cw", "1200 g4a ,5 .14", "2024-11-23 g5a .14"], "from 2024-03-01 to 2024-11-23"),
        (["contest wae-cw", "1200 g4a .7", "qtc to dl1a 1/2", "qtc 1200 g4a 7"], "1/2 with DL1A has only 1 QTC"),
    ],
)
def test_what_is_wrong_with_an_entry_as_a_whole_is_reported(export, lines, message):
    assert message in export(HEAD + lines, "cabrillo").err


def test_a_format_without_qtcs_says_that_it_leaves_them_out(export):
    assert "1 QTC left out" in export(WAE, "adi").err

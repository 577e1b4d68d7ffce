"""Entries and logs as other programs write them."""

import pytest

CATEGORIES = ["CATEGORY-OPERATOR: SINGLE-OP", "CATEGORY-POWER: LOW", "LOCATION: MA"]
RECORD = {"CALL": "VE7ABC", "QSO_DATE": "20241103", "TIME_ON": "0400", "BAND": "20m", "MODE": "CW"}
SWEEPSTAKES = RECORD | {"STATION_CALLSIGN": "K1ABC", "CONTEST_ID": "SSCW", "STX_STRING": "1 A 99 EMA"}


@pytest.fixture
def again(export):
    def read_and_write(contest, *lines):
        entry = ["START-OF-LOG: 3.0", f"CONTEST: {contest}", *CATEGORIES, *lines, "END-OF-LOG:"]
        return export(entry, "cabrillo", name="entry.log")

    return read_and_write


@pytest.fixture
def line_of(export, contact_lines):
    def write(fields):
        record = "".join(f"<{name}:{len(value)}>{value}" for name, value in fields.items())
        (line,) = contact_lines(export(f"{record}<EOR>", "cabrillo", name="log.adi").out)
        return " ".join(line.split())

    return write


@pytest.mark.parametrize("contest", ["CQP", "ARRL-SS-CW", "CQ-WW-CW", "ARRL-FD", "CWT", "WW-DIGI"])
def test_lines_that_do_not_fit_their_contest_keep_every_word(again, contact_lines, contest):
    line = "QSO: 7030 CW 2024-04-18 1900 G4ABC 599 X1 ANN 41 F5ABC 579 LUC 42 X9"
    result = again(contest, line)
    assert contact_lines(result.out)[0].split() == line.split()
    assert "written as they stand" in result.err
    assert "CLAIMED-SCORE" not in result.out


def test_one_odd_line_keeps_what_only_looks_like_a_report(again):
    start = "QSO: 7030 CW 2024-10-05 1900 K1ABC"
    assert "579 LUC 42" in " ".join(again("CQP", f"{start} 1 MA W6AA 579 LUC 42").out.split())


def test_a_report_for_which_the_contest_has_no_column_is_not_left_out_in_silence(again):
    result = again("ARRL-FD", "QSO: 7030 CW 2024-06-22 1900 K1ABC 599 1D EMA W1AW 599 2A CT")
    assert "the report in the exchange of 1 QSO is left out" in result.err


def test_separate_fields_that_fit_beat_a_string_that_does_not(line_of):
    separate = {"SRX": "205", "PRECEDENCE": "U", "CHECK": "61", "ARRL_SECT": "BC"}
    assert line_of(SWEEPSTAKES | separate | {"SRX_STRING": "BC 61 205U"}).endswith("VE7ABC 0205 U 61 BC")
    assert line_of(SWEEPSTAKES | separate | {"SRX_STRING": "205 U 62 BC"}).endswith("VE7ABC 0205 U 62 BC")
    assert line_of(SWEEPSTAKES | separate | {"SRX_STRING": "205 U 61 BC QRP"}).endswith("0205 U 61 BC QRP")


@pytest.mark.parametrize(
    ("mark", "tag"),
    [
        ({"APP_TR4W_CLAIMEDQSO": "0"}, "X-QSO:"),
        ({"APP_TR4W_CLAIMEDQSO": "1"}, "QSO:"),
        ({"APP_DXLOG_XQSO": "Y"}, "X-QSO:"),
        ({"APP_DXLOG_XQSO": "N"}, "QSO:"),
    ],
)
def test_other_programs_marks_for_an_unclaimed_qso_count(line_of, mark, tag):
    assert line_of(SWEEPSTAKES | {"SRX_STRING": "205 U 61 BC"} | mark).startswith(tag)


@pytest.mark.parametrize(("category", "fitting"), [("MODE: SSB", "mode cw"), ("BAND: 40M", "band 20m")])
def test_a_category_that_leaves_out_most_qsos_is_warned_of(again, category, fitting):
    contest, line = "IARU-HF", "QSO: 14040 CW 2025-07-12 1500 K1ABC 599 8 G4ABC 599 27"
    if "BAND" in category:
        contest, line = "CQ-WW-CW", "QSO: 14040 CW 2025-11-29 1500 K1ABC 599 5 G4ABC 599 14"
    result = again(contest, f"CATEGORY-{category}", line)
    assert "leaves 1 of 1 QSO out of the score" in result.err
    assert f'"cabrillo category-{fitting}"' in result.err


def test_the_nearest_contest_is_suggested_for_an_unknown_name(again):
    result = again("TEXES QSO PARTY", "QSO: 14040 CW 2025-09-20 1500 K1ABC 599 MA N5AA 599 HARR")
    assert "Did you mean txqp?" in result.err


def test_decibels_without_a_sign_are_reports(again):
    start = "QSO: 14074 RY 2025-09-20 1500 K5ABC"
    result = again("TXQP", f"{start} +22 HARR W5AA 06 FBEN", f"{start} 16 HARR K0AA 9 MN")
    assert "CLAIMED-SCORE: 12" in result.out
    assert "K5ABC 16 HARR K0AA 9 MN" in " ".join(result.out.split())

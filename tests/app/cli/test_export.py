from pathlib import Path

import pytest

HEAD = ["mycall k1abc", "date 2024-03-01", "20m cw"]
GOOD = [*HEAD, "1200 w1aw @René"]
WITH_AN_ERROR = [
    *HEAD,
    "1200 w1aw",
    "w2aw 20n",
    "w3aw",
]
ADI_WITHOUT_A_TIME = "<CALL:4>W1AW<QSO_DATE:8>20240301<BAND:3>20m<MODE:2>CW<STATION_CALLSIGN:3>K1A<EOR>"


def test_an_error_blocks_the_export(export):
    result = export(WITH_AN_ERROR, "adi", "-o", "out.adi")
    assert result.code == 1
    assert result.out == ""
    assert not Path("out.adi").exists()
    assert result.err.startswith('log.fle:5:6: error: unknown word "20n". Did you mean 20m? [unknown-word]\n')


def test_skipping_errors_writes_the_other_qsos(export):
    result = export(WITH_AN_ERROR, "json", "--skip-errors")
    assert [qso["CALL"] for qso in result.json] == ["W1AW", "W3AW"]
    assert "left out 1 QSO" in result.err


def test_a_file_is_not_overwritten_unasked(export):
    Path("out.adi").write_text("old")
    assert export(GOOD, "adi", "-o", "out.adi").code == 2
    assert Path("out.adi").read_text() == "old"


def test_force_overwrites_a_file(export):
    Path("out.adi").write_text("old")
    assert export(GOOD, "adi", "-o", "out.adi", "--force").code == 0
    assert "W1AW" in Path("out.adi").read_text()


def test_not_even_force_overwrites_the_log_itself(export):
    assert "the log itself" in export(GOOD, "adi", "-o", "./log.fle", "--force").err
    assert Path("log.fle").read_bytes() == "\n".join(GOOD).encode()


def test_a_dash_reads_standard_input(run, stdin):
    stdin("- 2024-03-01 1200 20m CW W1AW")
    assert run("export", "-", "--from", "fae", "--to", "adi").out.endswith("<CALL:4>W1AW <EOR>\r\n")


@pytest.mark.parametrize(("target", "code"), [("adi", 0), ("cabrillo", 1)])
def test_a_field_that_another_program_left_out_blocks_only_a_target_that_needs_it(export, target, code):
    assert export(ADI_WITHOUT_A_TIME, target, name="a.adi").code == code


def test_dxcc_adds_what_is_not_typed(export):
    log = [
        *HEAD,
        "1200 dl1abc",
        "dl2abc <cqz:15>",
        "k8r <dxcc:9>",
    ]
    qsos = export(log, "json", "--dxcc").json
    assert [(qso["DXCC"], qso["CQZ"], qso["CONT"]) for qso in qsos] == [
        ("230", "14", "EU"),
        ("230", "15", "EU"),
        ("9", "32", "OC"),
    ]


def test_a_mistyped_format_gets_the_nearest_name(export):
    assert "Did you mean cabrillo?" in export(HEAD, "cabrilo").err


def test_a_mistyped_contest_gets_the_nearest_name(export):
    assert "Did you mean cq-ww-cw" in export(GOOD, "cabrillo", "--contest", "cq-ww-c").err


@pytest.mark.parametrize(
    ("to", "site"), [("pota", "pota.app"), ("sota", "sotadata.org.uk"), ("wwff", "coordinator"), ("adi", "clublog.org")]
)
def test_the_last_line_says_where_a_file_goes(export, to, site):
    head = ["mycall k1abc", "operator k1abc", "mypota us-0001", "mysota w1/am-001", "mywwff kff-0001"]
    result = export([*head, "2024-03-01 14.062 cw 1200 w1aw"], to, "-o", "out")
    assert site in result.err.splitlines()[-1]

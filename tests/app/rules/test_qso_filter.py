import pytest

from qsopad.app.reference.resources import Resources
from qsopad.app.rules.qso_filter import filtered
from qsopad.formats.qso.problem import InputError
from qsopad.parsers import fle

LOG = [
    "mycall k1abc",
    "2024-03-01 20m cw",
    "1235 w1aw <name:Hiram Maxim> <cqz:05>",
    '1240 dl1abc <"wind":4>',
    "2024-04-02 7.047 ft4",
    "09:05:30 g4abc <cqz:14>",
]


@pytest.mark.parametrize(
    ("words", "calls"),
    [
        ("confirmed", "W1AW W2AW"),
        ("confirmed:", "W1AW W2AW"),
        ("confirmed=lotw", "W1AW"),
        ("confirmed=card,qrz", "W1AW W2AW"),
        ("confirmed=no", "W3AW"),
        ("confirmed!=lotw", "W2AW W3AW"),
    ],
)
def test_qsos_are_picked_by_how_they_are_confirmed(words, calls):
    lines = ["1200 w1aw <lotw_qsl_rcvd:Y> <qsl_rcvd:y>", "w2aw <app_qrzlog_status:C>", "w3aw <lotw_qsl_rcvd:N>"]
    log = filtered(fle.parse("\n".join(["2024-03-01 20m cw", *lines])), words, Resources())
    assert " ".join(qso.fields["CALL"] for qso in log.qsos) == calls


def picked(words):
    log = filtered(fle.parse("\n".join(LOG)), words, Resources())
    return " ".join(qso.fields["CALL"] for qso in log.qsos)


@pytest.mark.parametrize(
    ("words", "calls"),
    [
        ("", "W1AW DL1ABC G4ABC"),
        ("germany", "DL1ABC"),
        ('"hiram max"', "W1AW"),
        ("12:4", "DL1ABC"),
        ("band=20m call:abc", "DL1ABC"),
        ("band=40,80", "G4ABC"),
        ("band<20m", "G4ABC"),
        ("mode=ft4", "G4ABC"),
        ("mode=mfsk", "G4ABC"),
        ("mode!=ft4", "W1AW DL1ABC"),
        ("name=", "DL1ABC G4ABC"),
        ("name:", "W1AW"),
        ("call!:abc", "W1AW"),
        ("cqz=5", "W1AW"),
        ("cqz>5", "G4ABC"),
        ("date=2024-03", "W1AW DL1ABC"),
        ("date<=2024-03 time>12:35", "DL1ABC"),
        ("utc=0905", "G4ABC"),
        ("time<9:30", "G4ABC"),
        ("time>930", "W1AW DL1ABC"),
        ("time>9", "W1AW DL1ABC"),
        ("time=9.05,12:40", "DL1ABC G4ABC"),
        ("date=2024-3", "W1AW DL1ABC"),
        ("date>=2024/4/2", "G4ABC"),
        ("date=20240402", "G4ABC"),
        ("date=2024-0", "W1AW DL1ABC G4ABC"),
        ("mhz<10,1", "G4ABC"),
        ("time>=12:35:00", "W1AW DL1ABC"),
        ("time=12:35:00", "W1AW"),
        ("time<12:4", "G4ABC"),
        ("time<1pm time>9:05:29", "W1AW DL1ABC G4ABC"),
        ("date>=13/03/2024", "G4ABC"),
        ("freq=7047", "G4ABC"),
        ("freq=7,047", "G4ABC"),
        ("freq>7100", ""),
        ("khz<8000", "G4ABC"),
        ("freq<10mhz", "G4ABC"),
        ("band=14", "W1AW DL1ABC"),
        ("mycall=k1abc cqzone=5", "W1AW"),
        ("park:", ""),
        ("entity=england", "G4ABC"),
        ("wind=4", "DL1ABC"),
    ],
)
def test_the_words_pick_their_qsos(words, calls):
    assert picked(words) == calls


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("date>=03/02/2024", "put the year first"),
        ("date>=03022024", "put the year first"),
        ("date<march", "not a date"),
        ("time<noon", "not a time"),
        ("mhz>hf", "not a number"),
        ("freq<14400", "needs its unit"),
        ("tx_pwr>1,000", "not a number"),
        ("power>1,500", "not a number"),
        ("band>hf", "not a band"),
    ],
)
def test_a_limit_that_cannot_be_compared_is_refused(words, cause):
    with pytest.raises(InputError, match=cause):
        picked(words)


def test_a_mistyped_name_is_refused():
    with pytest.raises(InputError, match="Did you mean band"):
        picked("bnad=20m")


def test_export_takes_the_filter(export):
    result = export(LOG, "json", "--filter", "band=20m", "--filter", "call:dl")
    assert [qso["CALL"] for qso in result.json] == ["DL1ABC"]
    assert "the filter matches 1 of 3 QSOs" in result.err


def test_check_leaves_out_the_warnings_of_other_qsos_but_no_error(run, tmp_path):
    log = tmp_path / "log.fle"
    log.write_text("\n".join([*LOG, "1300 w2aw <cqz:99>", "1301 w3aw 20n"]))
    result = run("check", log, "--filter", "band=20m")
    assert "20n" in result.err
    assert "CQZ" not in result.err


def test_a_qtc_goes_with_its_qso(export):
    log = ["mycall k1abc", "contest darc-waedc-cw", "2024-08-10 20m cw", "0001 g4abc .1", "02 dl1abc .4"]
    log += ["qtc to dl1abc 1/1", "qtc 0001 g4abc 1"]
    assert "QTC:" in export(log, "cabrillo", "--filter", "call=dl1abc").out
    assert "QTC:" not in export(log, "cabrillo", "--filter", "call=g4abc").out

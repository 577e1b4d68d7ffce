import pytest

from qsopad.formats.contests.catalog import built_in
from qsopad.formats.edi import reader
from qsopad.formats.edi.bands import BAND_NAMES, read_band
from qsopad.formats.qso.record import EdiLine, Remark

QSO = "250301;1500;OZ1ABC;1;59;001;57;012;;JO65FR;44;;N;N;"


def edi(*records, header=(), count=None):
    lines = ["[REG1TEST;1]", "TDate=20250301;20250301", "PCall=OZ1XYZ", "PWWLo=JO55WW", "PBand=145 MHz", *header]
    return "\r\n".join([*lines, f"[QSORecords;{count or len(records)}]", *records, ""])


def read(text):
    return reader.read(text, built_in())


def codes(log):
    return [problem.code for problem in log.problems]


def records_in(text):
    return [line.split(";")[:10] for line in text.splitlines() if line[:6].isdigit()]


@pytest.fixture
def round_trip(export):
    def through_shorthand(text, *flags):
        shorthand = export(text, "fle", name="log.edi")
        assert shorthand.code == 0, shorthand.err
        return export(shorthand.out, "edi", *flags)

    return through_shorthand


def test_a_record_and_the_header_give_a_whole_qso():
    assert read(edi(QSO)).qsos[0].fields == {
        "CALL": "OZ1ABC",
        "QSO_DATE": "20250301",
        "TIME_ON": "1500",
        "BAND": "2m",
        "MODE": "SSB",
        "RST_SENT": "59",
        "RST_RCVD": "57",
        "STX": "1",
        "STX_STRING": "1 JO55WW",
        "MY_GRIDSQUARE": "JO55WW",
        "SRX": "12",
        "SRX_STRING": "12 JO65FR",
        "GRIDSQUARE": "JO65FR",
        "STATION_CALLSIGN": "OZ1XYZ",
        "CONTEST_ID": "IARU-R1-VHF",
    }


@pytest.mark.parametrize(
    ("name", "band"),
    [
        *[(name, band) for band, name in BAND_NAMES.items()],
        *[("144", "2m"), ("432MHz", "70cm"), ("1296 mhz", "23cm"), ("1.2 GHz", "23cm"), ("1,3", "23cm")],
        *[("2 m", "2m"), ("70cm", "70cm"), ("144-146 MHz", "2m"), ("122 GHz", "2.5mm"), ("VHF", ""), ("999", "")],
    ],
)
def test_a_band_is_known_by_its_usual_names(name, band):
    assert read_band(name) == band


@pytest.mark.parametrize(
    "record",
    [
        "250301;1500 ;oz1abc;1;59;0001 ;57;12;;jo65fr ;44;;;",
        "20250301;1500;OZ1ABC;1;59;001;57;012;;JO65FR;44;;;;;",
        "> 250301;15:00;OZ1ABC;1;59;001;57;012;;JO65FR",
    ],
)
def test_programs_ways_of_writing_a_record_mean_the_same(record):
    log = read(edi(record))
    assert log.qsos[0].fields == read(edi(QSO)).qsos[0].fields
    assert log.problems == []


def test_mail_around_the_log_is_kept_as_remarks(export):
    text = "\ufeffDear manager,\n\n" + edi(QSO).replace("REG1", "REGI") + "[END; Logger 1]\n73"
    shorthand = export(text, "fle", name="mail.txt").out
    assert shorthand.startswith("# Dear manager,\n# Created by Logger 1\n# 73\n")


def test_the_century_comes_from_the_header():
    text = edi(QSO).replace("20250301", "19650301").replace("250301;1500", "650301;1500")
    assert read(text).qsos[0].fields["QSO_DATE"] == "19650301"


def test_the_files_own_points_are_not_trusted(run, tmp_path):
    path = tmp_path / "log.edi"
    path.write_text(edi(QSO.replace(";44;", ";9999;"), header=["TName=Cup of Nowhere", "CToSc=9999"]))
    assert run("score", path, "--json").json["score"] == 44


@pytest.mark.parametrize(
    ("name", "contest"),
    [("NAC 144 MHz, March", "NAC"), ("IARU Region 1 145 MHz", "IARU-R1-145MHZ"), ("CQ WW CW", "IARU-R1-VHF")],
)
def test_tname_chooses_the_contest_only_if_that_has_locators(name, contest):
    assert read(edi(QSO, header=[f"TName={name}"])).qsos[0].event == contest


def test_a_file_without_serials_scores(round_trip):
    assert "CToSc=44" in round_trip(edi("250301;1500;OZ1ABC;1;59;;57;;;JO65FR;1;;;;")).out


@pytest.mark.parametrize(
    "record",
    [
        "250301;1501;DL1ABC;0;599;002;599;003;;JO62QM",
        "250301;1501;DL1ABC;3;59;002;599;003;;JO62QM",
        "250301;1501;DL1ABC;4;599;002;59;003;;JO62QM",
        "250301;1501;DL1ABC;7;-10;002;+03;003;;JO62QM",
        "250301;1501;DL1ABC;9;59;002;59;003;;JO62QM",
        "250301;1501;DL1ABC;2;53A;002;55S;059;B12;JO62QM",
        "250301;1501;DL1ABC;1;59;059;59;059;;N62QM",
        "250301;1501;DL1ABC;1;;002;;;;",
        "250301;1501;DL1ABC;1;59;;59;;;JO62",
        "250301;1501;DL1ABC;1;59;002;59;0?3;;JO62QM",
        "250301;1501;DL1ABC;1;59;002;59;1234;;",
        "250301;1501;ERROR;;;002;;;;",
    ],
)
def test_a_record_comes_back_from_shorthand_as_it_was(round_trip, record):
    text = edi(QSO, record, "250301;1502;SM7ABC;1;59;003;59;001;;JO76DJ")
    assert records_in(round_trip(text).out) == records_in(text)


def test_the_header_comes_back_from_shorthand(round_trip):
    header = ["TName=Cup #1 {May}", "PSect=A. Single", "RName=Jørn", "MOpe1=OZ1A;OZ2B", "SAntH=;110 m", "OwnKey=1"]
    header += ["TDate=20250301;20250302", "PBand=144 MHz", "CQSOs=1;2", "CToSc=87", "[Remarks]", "<one>", "two; a=b"]
    assert set(header) <= set(round_trip(edi(QSO, header=header), "--utf8").out.splitlines())


def test_joined_files_keep_a_header_for_each_band():
    low = edi(QSO, header=["RName=Jan", "SPowe=100"])
    high = edi(QSO, header=["RName=Jan", "SPowe=50"]).replace("145", "435")
    assert read(low + high).all(EdiLine) == [
        EdiLine("RName", "Jan"),
        EdiLine("SPowe", "100", "2m"),
        EdiLine("SPowe", "50", "70cm"),
    ]


def test_a_first_qso_that_is_marked_as_a_dupe_claims_nothing(round_trip):
    assert ";JO65FR;0;" in round_trip(edi("250301;1500;OZ1ABC;1;59;001;57;012;;JO65FR;0;;;;D")).out


def test_a_missing_mode_is_assumed_with_one_warning():
    log = read(edi(QSO.replace(";1;59;", ";;59;"), QSO.replace(";1;59;", ";;599;")))
    assert [qso.fields["MODE"] for qso in log.qsos] == ["SSB", "CW"]
    assert codes(log) == ["assumed-mode"]


def test_a_locator_in_the_serials_column_is_moved_with_a_warning():
    log = read(edi("250301;1500;OZ1ABC;1;59;001;57;012 JO65FR;;;44;;;;"))
    assert log.qsos[0].fields["SRX_STRING"] == "12 JO65FR"
    assert codes(log) == ["column-guess"]


def test_a_cut_off_file_keeps_its_last_piece_as_a_remark():
    log = read(edi(QSO, "250301;1501;DL1A", count=3))
    assert log.all(Remark) == [Remark("250301;1501;DL1A")]
    assert codes(log) == ["unread-text", "cut-off"]


def test_a_record_that_zeros_have_cut_is_left_out():
    log = read(edi(QSO, "250301;1501;DL1ABC;1;59;002;59;003;;JO62\0\0\0\0", QSO))
    assert [qso.line for qso in log.qsos] == [7, 9]
    assert "JO62" in log.problems[0].message


def test_an_unknown_band_is_reported_at_its_line():
    (problem,) = read(edi(QSO).replace("145 MHz", "VHF")).problems
    assert (problem.code, problem.line) == ("edi-header", 5)


def test_the_shorthand_has_a_locator_only_once(export):
    assert export(edi(QSO), "fle", name="log.edi").out.endswith(" .12.jo65fr\n")

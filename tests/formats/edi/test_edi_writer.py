from pathlib import Path

import pytest

STATION = ["mycall oz1xyz", "mygrid jo55ww", "edi psect SINGLE"]
HEAD = [*STATION, "contest iaru-r1-vhf", "exchange on", "date 2025-03-01", "2m ssb"]
QSO = "1500 oz1abc .12.jo65fr"


def lines_of(result):
    assert result.code == 0, result.err
    return result.out.split("\r\n")


def test_a_file_has_every_key_in_order_and_then_the_records(export):
    result = export([*HEAD, "edi remarks Rain", QSO], "edi")
    lines = lines_of(result)
    keys = (
        "TName TDate PCall PWWLo PExch PAdr1 PAdr2 PSect PBand PClub RName RCall RAdr1 RAdr2 RPoCo RCity RCoun RPhon "
    )
    keys += (
        "RHBBS MOpe1 MOpe2 STXEq SPowe SRXEq SAnte SAntH CQSOs CQSOP CWWLs CWWLB CExcs CExcB CDXCs CDXCB CToSc CODXC"
    )
    assert [line.partition("=")[0] for line in lines[:37]] == ["[REG1TEST;1]", *keys.split()]
    assert lines[37:] == [
        "[Remarks]",
        "Rain",
        "[QSORecords;1]",
        "250301;1500;OZ1ABC;1;59;001;59;012;;JO65FR;44;;N;N;",
        "",
    ]
    assert result.err == ""


def test_the_claims_count_only_what_scores(export):
    qsos = [QSO, "cw oz1abc .13.jo65fr", "dl1abc .1.jo62qm", "dl2abc", "g4abc .2.io91aa xqso", "oz2abc .3.jo55ww"]
    lines = lines_of(export([*HEAD, *qsos], "edi"))
    claims = {"CQSOs=3;1", "CQSOP=438", "CWWLs=3;0;1", "CDXCs=2;0;1", "CToSc=438", "CODXC=DL1ABC;JO62QM;393"}
    assert claims <= set(lines)
    assert [line.split(";", 10)[10] for line in lines[-7:-1]] == [
        "44;;N;N;",
        "0;;;;D",
        "393;;N;N;",
        "0;;;;",
        "0;;;;",
        "1;;N;;",
    ]


def test_a_square_is_new_only_if_its_first_four_characters_are(export):
    lines = lines_of(export([*HEAD, QSO, "oz2abc .13.jo65aa"], "edi"))
    assert "CWWLs=1;0;1" in lines
    assert [line.split(";")[12] for line in lines[-3:-1]] == ["N", ""]


def test_each_band_has_a_file_and_together_they_claim_the_score(export, run):
    assert export([*HEAD, QSO, "edi 23cm psect MULTI", "23cm oz1abc .1.jo65fr"], "edi", "-o", "entry").code == 0
    assert {"PSect=SINGLE", "CToSc=44"} <= set(Path("entry/OZ1XYZ_145MHz.edi").read_text().splitlines())
    assert {"PSect=MULTI", "PBand=1,3 GHz", "CToSc=44"} <= set(Path("entry/OZ1XYZ_1.3GHz.edi").read_text().splitlines())
    assert run("score", "log.fle", "--json").json["score"] == 88


def test_several_bands_need_a_folder(export):
    assert "name a folder" in export([*HEAD, QSO, "70cm oz1abc .1.jo65fr"], "edi").err


def test_one_band_may_go_into_a_folder_too(export):
    export([*HEAD, QSO], "edi", "-o", ".")
    assert Path("OZ1XYZ_145MHz.edi").is_file()


def test_the_bonus_for_squares_comes_from_the_description(export):
    lines = lines_of(export([*STATION, "contest nac", "exchange on", "2025-03-04 2m ssb 1900 oz1abc .jo65fr"], "edi"))
    assert {"TName=Nordic Activity Contest", "CWWLs=1;500;1", "CWWLB=500", "CToSc=544"} <= set(lines)


def test_a_sponsors_factors_are_applied_with_a_warning(export):
    result = export([*HEAD, "edi cqsos 0;4", "edi cwwls 0;100", QSO], "edi")
    assert {"CQSOs=1;4", "CQSOP=176", "CWWLB=100", "CToSc=276"} <= set(lines_of(result))
    assert "2m scores 44, but claims 276" in result.err


def test_a_typed_score_is_kept_with_a_warning(export):
    result = export([*HEAD, "edi ctosc 50", QSO], "edi")
    assert "CToSc=50" in lines_of(result)
    assert "but 2m scores 44" in result.err


@pytest.mark.parametrize("qso", ["1500 oz1abc ,1 .12.jo65fr", "1500 oz1abc ,1 .12 #jo65fr"])
def test_a_contest_without_a_description_scores_by_distance(export, qso):
    lines = lines_of(export([*STATION, "contest town-cup", "2025-03-01 2m fm", qso], "edi"))
    assert {"TName=TOWN-CUP", "250301;1500;OZ1ABC;6;59;001;59;012;;JO65FR;44;;N;N;"} <= set(lines)


def test_the_operators_are_listed(export):
    assert "MOpe1=OZ1A;OZ2B" in lines_of(export(["ops oz1a oz2b", *HEAD, QSO], "edi"))


def test_one_contests_name_does_not_reach_the_next(export):
    log = [
        *HEAD,
        "edi tname March",
        "edi spowe 10",
        QSO,
        "contest nac",
        "2025-03-04 1900 oz1abc .jo65fr",
        "edi pclub A",
    ]
    assert {"TName=Nordic Activity Contest", "SPowe=10"} <= set(lines_of(export(log, "edi", "--contest", "nac")))
    assert {"TName=March", "PClub="} <= set(lines_of(export(log, "edi", "--contest", "iaru-r1-vhf")))


def test_the_header_stays_out_of_cabrillo(export):
    assert "SINGLE" not in export([*HEAD, QSO], "cabrillo").out


@pytest.mark.parametrize(
    ("log", "words"),
    [
        ([line for line in HEAD if "mygrid" not in line] + [QSO], '"mygrid jo55ww"'),
        ([*HEAD, "20m " + QSO], 'no name for "20m"'),
        (HEAD, "no QSO"),
        ([*HEAD, "edi", QSO], "a header key must follow"),
    ],
)
def test_what_stands_in_the_way_is_named(export, log, words):
    result = export(log, "edi")
    assert result.out == ""
    assert words in result.err


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("edi psetc A", "Did you mean psect?"),
        ("edi psect", "no section"),
        ("edi tdate March", "TDate is the first and the last day"),
        ("edi tdate 20250401;20250402", 'but the "edi tdate" line'),
        ("edi rname Jørn", '"RName=Jorn"'),
        ("mygrid jo65aa", "one call and one locator"),
        ("date 2025-04-01", "one round of a contest"),
    ],
)
def test_what_a_sponsor_would_hold_against_the_file_gets_a_warning(export, line, words):
    result = export([*HEAD, QSO, line, "oz2abc .1.jo65fr"], "edi")
    assert result.code == 0
    assert words in result.err


def test_a_users_text_cannot_make_a_line_or_a_column(export):
    log = [*HEAD, r"edi rname <a\nCToSc=1>", "edi remarks <[END]>", f"{QSO} <app_qsopad_edi_exch:a;b>"]
    lines = lines_of(export(log, "edi"))
    assert {"RName=a CToSc=1", "- [END]"} <= set(lines)
    assert lines[-2].count(";") == 14


@pytest.mark.parametrize(("name", "is_warned"), [("Cupa Napoca", False), ("IARU Region 1 145 MHz", True)])
def test_the_claim_of_an_unknown_contests_file_stands_without_a_warning(export, name, is_warned):
    lines = ["[REG1TEST;1]", f"TName={name}", "PCall=OZ1XYZ", "PWWLo=JO55WW", "PSect=SINGLE", "PBand=144 MHz"]
    lines += ["CToSc=880", "[QSORecords;1]", "260905;1500;OZ2ABC;1;59;001;59;002;;JO65FR;880;;;;"]
    result = export(lines, "edi", name="log.edi")
    assert "CToSc=880" in result.out
    assert ("claimed-score" in result.err) == is_warned

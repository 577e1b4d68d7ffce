"""The files that `qsopad export` makes for each programme."""

from pathlib import Path

import pytest

from qsopad.formats import adif

HEAD = ["mycall k1abc/p", "date 2024-03-01", "20m cw"]
BOTA = r"""
name = 'BOTA'
reference = 'B/[A-Z./]+-\d{4}'
threshold = 2
dupe = ['call']
file = '{reference} {date}.adi'
"""
BOTA_LOG = [
    *HEAD,
    "<my_sig:BOTA> <my_sig_info:B/../G-0001>",
    "1200 w1aw",
    "40m w1aw",
]


def written(*names):
    """Give, for each file in the folder "out", these fields of each record."""
    files = {}
    for path in Path("out").iterdir():
        qsos, _ = adif.read_from_file(path)
        files[path.name] = [" ".join(qso.get(name, "-") for name in names) for qso in qsos]
    return files


def test_pota_gets_a_file_for_each_park_and_a_record_for_each_of_theirs(export):
    log = [
        *HEAD,
        "mypota us-0001@us-ct us-0002",
        "mywwff kff-0001",
        "1200 w1aw us-1111 us-2222",
        "w2aw kff-0002",
        "mypota us-0002",
        "day +",
        "w3aw",
        "mypota",
        "w4aw",
    ]
    assert "1 QSO left out, starting here: not made from a POTA reference" in export(log, "pota", "-o", "out").err
    assert written("CALL", "MY_SIG", "MY_SIG_INFO", "SIG_INFO", "MY_STATE") == {
        "K1ABC-P@US-0001-20240301.adi": [
            "W1AW POTA US-0001 US-1111 CT",
            "W1AW POTA US-0001 US-2222 CT",
            "W2AW POTA US-0001 - CT",
        ],
        "K1ABC-P@US-0002-20240301.adi": [
            "W1AW POTA US-0002 US-1111 -",
            "W1AW POTA US-0002 US-2222 -",
            "W2AW POTA US-0002 - -",
            "W3AW POTA US-0002 - -",
        ],
    }


def test_wwff_gets_the_home_call_as_operator(export):
    export([*HEAD, "mywwff kff-0001", "1200 w1aw us-1111 dlff-0002"], "wwff", "-o", "out")
    assert written("OPERATOR", "MY_SIG", "SIG", "SIG_INFO") == {
        "K1ABC-P@KFF-0001 20240301.adi": ["K1ABC WWFF WWFF DLFF-0002"]
    }


def test_sota_gets_activators_and_chasers_rows_in_time_order(export):
    log = [
        *HEAD,
        "0900 w9aw g/ld-001",
        "mysota w1/cr-001",
        "1210 w1aw <weak, but fine>",
        "4m fm 1205 g4abc g/ld-008",
        "day +",
        "2190m cw w2aw [=tnx]",
    ]
    result = export(log, "sota")
    assert result.out.split("\r\n") == [
        "V2,K1ABC/P,,01/03/24,0900,14MHz,CW,W9AW,G/LD-001",
        "V2,K1ABC/P,W1/CR-001,01/03/24,1205,70MHz,FM,G4ABC,G/LD-008",
        "V2,K1ABC/P,W1/CR-001,01/03/24,1210,14MHz,CW,W1AW,,weak; but fine",
        "V2,K1ABC/P,W1/CR-001,02/03/24,1205,VLF,CW,W2AW,,'=tnx",
        "",
    ]
    assert "a separate file" in result.err


@pytest.mark.parametrize(
    ("log", "words"),
    [
        ([*HEAD, "1200 w1aw"], 'type "mypota us-0001"'),
        (["mypota us-0001", "2024-03-01 20m cw 1200 w1aw"], '"mycall k1abc"'),
        ([*HEAD, "mypota us-0001", "2999-01-01 1200 w1aw"], "future"),
        ([*HEAD, "<my_pota_ref:../../x>", "1200 w1aw"], "not a POTA reference"),
        ([*HEAD, "mypota us-0001", "<station_callsign:..\\..>", "1200 w1aw"], "only letters, digits and /"),
    ],
)
def test_an_upload_that_would_be_refused_is_not_written(export, log, words):
    result = export(log, "pota", "-o", "out")
    assert result.code == 1
    assert words in result.err
    assert not Path("out").exists()


def test_a_users_own_programme_can_be_exported_to(export, configure):
    configure("programmes/bota.toml", BOTA)
    assert export(BOTA_LOG, "bota", "-o", "out").code == 0
    assert written("MY_SIG") == {"B----G-0001 20240301.adi": ["BOTA", "BOTA"]}


def test_a_users_own_programme_is_counted_by_its_own_rule_for_duplicates(configure, document):
    configure("programmes/bota.toml", BOTA)
    totals = document("\n".join(BOTA_LOG)).totals
    activation = totals.lines[-1].contributions[0].activation
    assert totals.progress.standing(activation).counted == 1
    assert totals.dupe_of(totals.lines[-1])

"""Contests' names as entrants and other programs write them."""

from pathlib import Path

import pytest

from qsopad.formats.contests import names
from qsopad.formats.contests.catalog import built_in


def qso(mode, date="20250615"):
    return {"MODE": mode, "QSO_DATE": date, "TIME_ON": "0100"}


@pytest.mark.parametrize(
    ("name", "mode", "meant"),
    [
        ("Texas QSO Party", "CW", "TXQP"),
        ("TXQP 2025", "CW", "TXQP"),
        ("2025-texas-qsoparty", "SSB", "TXQP"),
        ("TXQP2025", "CW", "TXQP"),
        ("QSOPARTY NY", "CW", "NY-QSO-PARTY"),
        ("NYQP", "CW", "NY-QSO-PARTY"),
        ("NRAU-BALTIC", "SSB", "NRAU-BALTIC-SSB"),
        ("NRAU-PH", "SSB", "NRAU-BALTIC-SSB"),
        ("SSCW", "CW", "ARRL-SS-CW"),
        ("SSSSB", "SSB", "ARRL-SS-SSB"),
        ("FD", "FT8", "ARRL-FD"),
        ("SPRINTCW", "CW", "NA-SPRINT-CW"),
        ("CQWW", "CW", "CQ-WW-CW"),
        ("CQWW", "SSB", "CQ-WW-SSB"),
        ("CQ WW Contest", "RTTY", "CQ-WW-RTTY"),
        ("Worked All Europe", "CW", "DARC-WAEDC-CW"),
        ("CWops Test", "CW", "CW-OPS"),
        ("ARRL VHF", "SSB", "ARRL-VHF-JUN"),
        ("CQ-WW-CW", "SSB", "CQ-WW-CW"),
    ],
)
def test_a_contest_is_known_by_a_loose_name_and_its_qsos(name, mode, meant):
    assert built_in().recognise(name, [qso(mode)]).name == meant
    assert built_in().of(qso(mode) | {"CONTEST_ID": name}).name == meant


@pytest.mark.parametrize("name", ["SPRINT", "SP-DX-RTTY", "NRAU-BALTIC", "2025", "CLUB TEXAS QSO PARTY"])
def test_a_name_that_may_be_another_contests_stays_unknown(name):
    assert not built_in().recognise(name, [qso("RTTY")]).title


def test_each_of_the_other_names_leads_to_a_contest():
    lines = Path(names.__file__).with_name("other_names.txt").read_text(encoding="ascii").splitlines()
    listed = [name for line in lines if not line.startswith("#") for name in line.split()]
    assert [name for name in listed if not built_in().meanings_of(name)] == []


def test_a_loose_name_in_shorthand_is_scored_but_changes_no_qso(export):
    lines = ["mycall k1abc", "exchange on", "contest texas qso party", "2025-09-20 20m cw ,ma", "1500 n5aa .harr"]
    as_adi = export(lines, "adi")
    assert "<CONTEST_ID:15>TEXAS QSO PARTY" in as_adi.out
    assert "Did you mean txqp?" in as_adi.err
    entry = export(lines, "cabrillo").out
    assert "CONTEST: TXQP" in entry
    assert "CLAIMED-SCORE: 3" in entry

"""Radios' and loggers' names for modes mean what ADIF's names do."""

from pathlib import Path

import pytest

from qsopad.formats.adif.tables import MODES, SUBMODES
from qsopad.formats.qso.modes import adif_mode, family

FIELD_DAY = ["mycall k1abc", "contest arrl-fd", "date 2024-06-22", "20m cw ,1a,ema"]


@pytest.mark.parametrize(
    ("name", "submode", "expected"),
    [
        ("CW-R", "", ("CW", "")),
        ("cwr", "", ("CW", "")),
        ("RTTY-R", "", ("RTTY", "")),
        ("FM-N", "", ("FM", "")),
        ("D-Star", "", ("DIGITALVOICE", "DSTAR")),
        ("BPSK 31", "", ("PSK", "PSK31")),
        ("FT2", "", ("MFSK", "FT2")),
        ("mfsk", "ft4", ("MFSK", "FT4")),
        ("MFSK", "FT99", ("MFSK", "FT99")),
        ("CW", "CW-R", ("CW", "")),
        ("DATA", "FT8", ("FT8", "")),
        ("", "USB", ("SSB", "USB")),
        ("PHONE", "", None),
        ("DATA", "", None),
        ("XYZ", "", None),
        ("", "", None),
    ],
)
def test_a_name_gives_adifs_mode_and_submode(name, submode, expected):
    assert adif_mode(name, submode) == expected


def test_adifs_own_names_keep_their_meaning():
    assert {adif_mode(mode) for mode in MODES} == {(mode, "") for mode in MODES}
    assert {submode: adif_mode(submode) for submode in SUBMODES} == {
        submode: (mode, submode) for submode, mode in SUBMODES.items()
    }


@pytest.mark.parametrize(
    ("name", "expected", "word", "points"),
    [
        ("CW-R", "CW", "CW", 2),
        ("PHONE", "PHONE", "PH", 1),
        ("ph", "PHONE", "PH", 1),
        ("FM-N", "PHONE", "FM", 1),
        ("DV", "PHONE", "PH", 1),
        ("RTTY-R", "DIGITAL", "RY", 2),
        ("DATA", "DIGITAL", "DG", 2),
        ("USB-D", "DIGITAL", "DG", 2),
    ],
)
def test_a_name_has_its_family_its_cabrillo_word_and_its_points(export, name, expected, word, points):
    entry = export([*FIELD_DAY, f"1900 w1aw .2a.ct <mode:{name}>"], "cabrillo").out
    assert family(name) == expected
    assert f"QSO: 14000 {word} " in entry
    assert f"CLAIMED-SCORE: {points}\r" in entry


def test_another_name_for_the_same_mode_makes_a_dupe(run):
    Path("log.fle").write_text("\n".join([*FIELD_DAY, "1900 w1aw .2a.ct", "01 w1aw .2a.ct <mode:CW-R>"]))
    assert run("score", "log.fle", "--json").json["dupes"] == 1


@pytest.mark.parametrize(("name", "counts"), [("RTTY-R", True), ("DATA", True), ("PSK31", False), ("PHONE", False)])
def test_a_contest_of_one_mode_takes_the_names_that_may_mean_it(export, name, counts):
    result = export(["mycall k1abc", "contest cq-wpx-rtty", f"2024-02-10 20m rtty 1200 w1aw .1 <mode:{name}>"])
    assert ("[contest-mode]" not in result.err) == counts


def test_an_unknown_mode_scores_nothing_and_says_so(export, run):
    assert "does not count in ARRL-FD" in export([*FIELD_DAY, "1900 w1aw .2a.ct <mode:XYZ>"]).err
    assert run("score", "log.fle", "--json").json["points"] == 0


def test_an_unknown_mode_is_not_entered_as_digital(export):
    result = export([*FIELD_DAY, "1900 w1aw .2a.ct <mode:XYZ>"], "cabrillo")
    assert result.out == ""
    assert 'error: Cabrillo has no word for the mode "XYZ"' in result.err


@pytest.mark.parametrize(("word", "mode"), [("CW-R", "CW"), ("PHONE", "SSB"), ("CW/Digital", "FT8"), ("XYZ", "XYZ")])
def test_the_mode_column_of_an_entry_is_read_by_any_name(export, word, mode):
    entry = ["START-OF-LOG: 3.0", f"QSO: 14000 {word} 2024-06-22 1900 K1ABC 1A EMA W1AW 2A CT", "END-OF-LOG:"]
    assert export(entry, name="entry.log").json[0]["MODE"] == mode


def test_the_warning_offers_adifs_name(export):
    assert "Did you mean FM?" in export(["mycall k1abc", "2024-03-01 2m fm 1200 w1aw <mode:NFM>"]).err

"""The index of earlier logs: what it knows, and how it keeps up with the files."""

import gzip
import os
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from earlier_logs import Indexing, indexed, settings_for, write_log

from qsopad.app.config.settings import Settings
from qsopad.app.history.history import History
from qsopad.app.history.sources import index_path
from qsopad.formats.programmes.catalog import built_in

MARCH = ("mycall k1abc", "2024-03-01 20m cw", "1200 w1aw @Hiram <state:CT> <qth:Newington>", "1210 g4abc us-0001")
GERMANY = 230
ENGLAND = 223


def test_the_name_and_place_are_those_last_given():
    write_log("march.fle", *MARCH)
    write_log("2023/may.fle", "2023-05-01 40m ssb 1200 w1aw @Percy <state:MA>")
    write_log("june.fle", "2024-06-01 15m ft8 1200 w1aw")
    caller = indexed().caller("W1AW")
    assert (caller.name, caller.placed.place, caller.likely_state) == ("Hiram", "Newington CT", "CT")
    assert (caller.last.date, caller.last.band, caller.last.mode, caller.qso_count) == ("2024-06-01", "15m", "FT8", 3)


def test_a_portable_station_keeps_its_name_but_not_its_place():
    write_log("march.fle", *MARCH)
    caller = indexed().caller("VE3/W1AW")
    assert (caller.name, caller.placed, caller.likely_state) == ("Hiram", None, "")


def test_a_state_is_likely_only_from_the_same_park_or_from_none():
    write_log("march.fle", *MARCH, "1300 w1aw us-0002 <state:TN>")
    history = indexed()
    assert [history.caller("W1AW", park).likely_state for park in ("", "US-0002", "US-0003")] == ["CT", "TN", ""]


@pytest.mark.parametrize(("kind", "name"), [("adi", "a.ADI"), ("adx", "a.adx"), ("csv", "a.csv"), ("fae", "a.fae")])
def test_any_format_is_read(export, kind, name):
    write_log(name, export(list(MARCH), kind).out)
    assert indexed().caller("W1AW").name == "Hiram"


def test_a_packed_log_and_one_named_txt_are_read():
    write_log("a.txt", "2024-03-01 20m cw 1200 g4abc")
    Path("logs/b.fle.gz").write_bytes(gzip.compress(b"2024-03-01 20m cw 1200 g4xyz"))
    assert indexed().calls_starting_with("G4", 8) == ["G4ABC", "G4XYZ"]


def test_a_qso_in_a_log_and_in_its_export_counts_once(export):
    write_log("march.fle", *MARCH)
    write_log("march.adi", export(list(MARCH), "adi").out)
    assert indexed().caller("W1AW").qso_count == 1


def test_the_open_log_is_left_out():
    path = write_log("march.fle", *MARCH)
    write_log("june.fle", "2024-06-01 15m ft8 1200 dl1abc")
    history = indexed(open_log=os.path.relpath(path))
    assert not history.has_worked_call("W1AW")
    assert history.is_new_entity(ENGLAND)


def test_an_entity_is_new_until_its_first_qso():
    write_log("march.fle", *MARCH)
    history = indexed()
    assert history.is_new_entity(GERMANY)
    assert history.is_new_entity(ENGLAND, "202403011210")
    assert not history.is_new_entity(ENGLAND, "202403011211")


def test_a_park_is_the_same_under_its_old_prefix_and_with_a_state():
    write_log("old.adi", "<call:4>W1AW<qso_date:8>20220301<sig:4>POTA<sig_info:6>K-0001<eor>")
    history = indexed()
    assert not history.is_new_reference(built_in()["pota"], "US-0001@US-ME")
    assert history.is_new_reference(built_in()["pota"], "US-0002")


def test_nothing_is_new_before_there_is_a_whole_index():
    write_log("march.fle", *MARCH)
    history = History()
    history.use(settings_for(), Path("open.fle"))
    assert not history.is_new_entity(GERMANY)
    indexed()
    history.use(Settings(history=(*settings_for().history, "more")), Path("open.fle"))
    assert not history.is_new_entity(GERMANY)


def test_only_a_file_that_has_changed_is_read_again():
    write_log("march.fle", *MARCH)
    write_log("june.fle", "2024-06-01 15m ft8 1200 dl1abc")
    indexing = Indexing()
    indexing.history()
    indexing.history()
    assert (indexing.updater.files_read, len(indexing.changes)) == (0, 1)
    write_log("june.fle", "2024-06-01 15m ft8 1200 dl1abcd")
    assert indexing.history().calls_starting_with("DL", 8) == ["DL1ABCD"]
    assert (indexing.updater.files_read, len(indexing.changes)) == (1, 2)


def test_the_logs_are_only_read():
    path = write_log("old.adi", "<call:4>W1AW<qso_date:8>20220301<eor>")
    before = path.stat().st_mtime_ns
    assert indexed().has_worked_call("w1aw/p")
    assert list(path.parent.iterdir()) == [path]
    assert path.stat().st_mtime_ns == before


def test_a_deleted_log_is_forgotten():
    path = write_log("march.fle", *MARCH)
    indexing = Indexing()
    indexing.history()
    path.unlink()
    assert not indexing.history().has_worked_call("W1AW")


def test_a_folder_that_is_away_is_remembered_and_named_once():
    write_log("march.fle", *MARCH)
    indexing = Indexing()
    indexing.history()
    Path("logs").rename("away")
    indexing.history()
    assert indexing.history().has_worked_call("W1AW")
    (complaint,) = indexing.complaints
    assert complaint.startswith(f"The history setting names {Path('logs').resolve()}: ")


def test_a_folder_that_is_no_longer_named_is_forgotten():
    write_log("march.fle", *MARCH)
    indexed()
    assert not Indexing(Settings(history=("other",))).history().has_worked_call("W1AW")


def test_a_file_that_is_no_log_costs_no_other():
    write_log("march.fle", *MARCH)
    Path("logs/broken.zip").write_bytes(b"PK\x03\x04 and no more")
    overview = indexed().overview()
    assert (overview.logs, [each.path.name for each in overview.unread]) == (1, ["broken.zip"])


@pytest.mark.parametrize("kept_bytes", [0, 100, 5000])
def test_a_damaged_index_knows_nothing_and_is_made_again(kept_bytes):
    write_log("march.fle", *MARCH)
    indexing = Indexing()
    history = indexing.history()
    content = index_path().read_bytes()
    index_path().write_bytes(content[:kept_bytes].ljust(len(content), b"x"))
    assert history.caller("W1AW") is None
    assert not history.is_new_entity(GERMANY)
    assert indexing.history().caller("W1AW").name == "Hiram"
    assert indexing.complaints == []


def test_an_index_answers_while_another_editor_writes_it():
    write_log("march.fle", *MARCH)
    history = indexed()
    with closing(sqlite3.connect(index_path())) as other:
        other.execute("DELETE FROM qsos")
        assert history.caller("W1AW").name == "Hiram"


def test_a_locked_index_knows_nothing_until_it_is_free(monkeypatch):
    monkeypatch.setattr("qsopad.app.history.database._WAIT_SECONDS", 0)
    write_log("march.fle", *MARCH)
    indexing = Indexing()
    history = indexing.history()
    with closing(sqlite3.connect(index_path())) as other:
        other.executescript("PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE")
        assert history.caller("W1AW") is None
        assert not indexing.updater.update()
    assert history.caller("W1AW").name == "Hiram"
    assert indexing.complaints == []


def test_an_index_that_cannot_be_written_is_one_notice(home):
    write_log("march.fle", *MARCH)
    indexing = Indexing()
    index_path().mkdir(parents=True)
    indexing.history()
    assert indexing.history().caller("W1AW") is None
    assert ["cannot be indexed" in complaint for complaint in indexing.complaints] == [True]


def test_a_log_is_read_again_if_only_its_time_has_changed():
    path = write_log("a.fle", "2024-03-01 20m cw 1200 w1aw @Ann")
    assert indexed().caller("W1AW").name == "Ann"
    written = path.stat().st_mtime
    write_log("a.fle", "2024-03-01 20m cw 1200 w1aw @Bob")
    os.utime(path, (written + 60, written + 60))
    assert indexed().caller("W1AW").name == "Bob"


def test_the_logs_are_read_again_when_the_user_adds_a_programme(configure):
    write_log("a.fle", "2024-03-01 20m cw 1200 w1aw <sig:PONDS> <sig_info:POND-001>")
    assert indexed().caller("W1AW").last.references == ""
    description = 'name = "PONDS"\ntitle = "ponds"\nreference = "POND-[0-9]{3}"\nexample = "pond-001"\nthreshold = 5\n'
    configure("programmes/ponds.toml", description)
    assert indexed().caller("W1AW").last.references == "POND-001"

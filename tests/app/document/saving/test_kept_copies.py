"""Earlier versions, recovery files and half-written files: what is kept, and what is cleared away."""

import hashlib
import io
import os
import tempfile
from pathlib import Path

import pytest

from qsopad.app.document.saving import store, versions
from qsopad.app.document.saving.opening import open_log
from qsopad.app.reference.resources import Resources
from qsopad.formats.io import files, folders
from qsopad.formats.qso.problem import InputError

LOG = Path("log.fle")
LONG_LINE = "x" * 500


@pytest.fixture
def saver():
    """A log that has been saved once, so that no earlier version is due for some minutes."""
    LOG.write_text("first")
    opened = open_log(LOG, Resources()).store
    opened.save_now([LONG_LINE], 1)
    return opened


def earlier():
    return [copy.lines() for copy in versions.earlier_versions(LOG)]


def test_a_small_change_keeps_no_version(saver):
    saver.save_soon([LONG_LINE[:-3]], 2)
    saver.save_now([LONG_LINE[:-6]], 3)
    assert earlier() == [["first"]]


def test_the_text_before_a_sweeping_change_is_kept_though_it_was_still_waiting(saver, monkeypatch):
    with monkeypatch.context() as held_up:
        held_up.setattr(store, "_start_thread", lambda _: None)
        saver.save_soon([LONG_LINE, "typed"], 2)
        saver.save_soon([LONG_LINE, "sorted"], 3, sweeping=True)
    saver.save_now([LONG_LINE, "sorted"], 3)
    assert earlier()[0] == [LONG_LINE, "typed"]


def test_a_log_that_was_never_saved_has_not_been_changed_by_anyone():
    assert not open_log(LOG, Resources()).store.look_for_change()


def test_an_untouched_file_stays_unchanged_at_every_look(saver):
    assert [saver.look_for_change() for _ in range(3)] == [False] * 3


def test_a_bug_in_saving_is_a_failure_that_keeps_the_text(saver, monkeypatch):
    monkeypatch.setattr(store, "write_atomically", lambda *_: 1 / 0)
    assert saver.save_now(["second"], 2).failure
    assert [copy.lines() for copy in versions.unsaved_copies()] == [["second"]]


def test_only_this_logs_old_half_written_files_are_swept(saver):
    old = Path(f".log.fle.0001{files.TEMPORARY_SUFFIX}")
    being_written = Path(f".log.fle.0002{files.TEMPORARY_SUFFIX}")
    of_another_log = Path(f".other.fle.0003{files.TEMPORARY_SUFFIX}")
    for path in (old, being_written, of_another_log):
        path.touch()
    for path in (old, of_another_log):
        os.utime(path, (1e9, 1e9))
    saver.sweep()
    assert set(Path().glob(".*")) == {being_written, of_another_log}


def test_versions_beyond_the_size_limit_go_oldest_first(monkeypatch):
    versions.keep_version(LOG, b"one")
    size = versions.earlier_versions(LOG)[0].file.stat().st_size
    monkeypatch.setattr(versions, "KEPT_BYTES", 2 * size)
    versions.keep_version(LOG, b"two")
    versions.keep_version(LOG, b"six")
    assert earlier() == [["six"], ["two"]]


def test_a_version_in_utf_8_is_not_read_in_the_logs_code_page():
    versions.keep_version(LOG, "Jürgen".encode())
    assert versions.earlier_versions(LOG)[0].lines("cp1251") == ["Jürgen"]


def test_recovery_files_are_listed_newest_first_and_other_files_not_at_all():
    paths = [versions.keep_unsaved(LOG, [text], editor=text) for text in ("b", "c", "a")]
    for age, path in enumerate(paths):
        os.utime(path, (1e9 - age, 1e9 - age))
    paths[0].with_name("notes.txt").write_text("no recovery file")
    assert [copy.lines() for copy in versions.unsaved_copies()] == [["b"], ["c"], ["a"]]


def test_unsaved_text_goes_to_the_temporary_folder_when_the_usual_one_fails(tmp_path, monkeypatch):
    (tmp_path / "no folder").touch()
    monkeypatch.delenv("QSOPAD_HOME")
    monkeypatch.setattr(folders, "state", lambda: tmp_path / "no folder")
    monkeypatch.setattr(tempfile, "gettempdir", lambda: str(tmp_path))
    assert versions.keep_unsaved(LOG, ["text"], "editor").parent.parent == tmp_path
    assert [copy.lines() for copy in versions.unsaved_copies()] == [["text"]]


def test_the_lines_that_a_restoring_would_lose_are_counted():
    assert versions.lines_only_in(["a", "b", "b", "", "c "], ["b", "c", "d"]) == 2


def test_a_pipe_is_read_up_to_the_limit_and_no_further():
    assert len(files.read_stream(io.BytesIO(bytes(2_000_000)), "-", limit=2_000_000)) == 2_000_000
    with pytest.raises(InputError, match="limit of 2 MB"):
        files.read_stream(io.BytesIO(bytes(2_000_001)), "-", limit=2_000_000)


def test_the_folder_of_a_logs_versions_keeps_the_name_that_earlier_releases_gave_it():
    assert versions.key_of(LOG) == hashlib.sha256(os.fsencode(LOG.resolve())).hexdigest()[:20]

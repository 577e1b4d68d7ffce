import errno
import os
import shutil
import threading
from pathlib import Path

import pytest

from qsopad.app.document.saving import store, versions
from qsopad.app.document.saving.opening import open_log
from qsopad.app.document.saving.store import SaveFailure
from qsopad.app.reference.resources import Resources
from qsopad.formats.qso.problem import InputError

LOG = Path("log.fle")


def opened(content=b"one\n"):
    LOG.write_bytes(content)
    return open_log(LOG, Resources()).store


def earlier():
    return [copy.lines() for copy in versions.earlier_versions(LOG)]


def test_a_file_keeps_its_encoding_until_a_character_does_not_fit():
    saver = opened("é\r\n".encode("cp1252"))
    assert (saver.save_now(["é", "€"], 1).notice, LOG.read_bytes()) == ("", b"\xe9\r\n\x80")
    assert "now UTF-8" in saver.save_now(["é", "Ł"], 2).notice
    assert LOG.read_bytes() == "é\r\nŁ".encode()


def test_two_editors_never_overwrite_each_other_in_silence():
    first, second = opened(), open_log(LOG, Resources()).store
    assert first.save_now(["first"], 1).failure is None
    assert (second.save_now(["second"], 1).failure, LOG.read_text()) == (SaveFailure.CONFLICT, "first")
    assert [copy.lines() for copy in versions.unsaved_copies()] == [["second"]]
    assert (second.save_now(["second"], 1, overwrite=True).failure, LOG.read_text()) == (None, "second")
    assert (earlier()[0], versions.unsaved_copies()) == (["first"], [])


@pytest.mark.parametrize("number", [errno.ENOSPC, errno.EROFS, errno.ENOENT])
def test_a_failed_save_keeps_the_text_elsewhere_until_it_is_mended(monkeypatch, number):
    def fail(*_):
        raise OSError(number, "Cause")

    saver = opened()
    with monkeypatch.context() as broken:
        broken.setattr(store, "write_atomically", fail)
        status = saver.save_now(["two"], 1)
    assert (status.cause, status.revision, LOG.read_text()) == ("cause", 0, "one\n")
    assert [(copy.log.name, copy.lines()) for copy in versions.unsaved_copies()] == [("log.fle", ["two"])]
    assert (saver.save_now(["two"], 1).failure, LOG.read_text(), versions.unsaved_copies()) == (None, "two", [])


def unsaved():
    return [copy.lines() for copy in versions.unsaved_copies()]


@pytest.mark.skipif(os.name == "nt", reason="Windows does not let the working folder be removed")
def test_a_log_whose_working_folder_has_gone_is_kept_and_saved_when_that_is_back():
    folder = Path.cwd()
    saver = opened()
    shutil.rmtree(folder)
    assert (saver.save_now(["two"], 1).failure, unsaved()) == (SaveFailure.NO_FOLDER, [["two"]])
    with pytest.raises(InputError, match="folder that you are in is gone"):
        open_log(None, Resources())
    folder.mkdir()
    assert (saver.save_now(["two"], 1).failure, (folder / LOG).read_text(), unsaved()) == (None, "two", [])


@pytest.mark.parametrize("error", [ValueError, MemoryError, RecursionError])
def test_any_error_is_shown_even_if_the_recovery_file_fails_too(monkeypatch, error):
    def fail(*_):
        raise error

    saver = opened()
    monkeypatch.setattr(store, "write_atomically", fail)
    assert (saver.save_now(["two"], 1).failure, unsaved()) == (SaveFailure.BUG, [["two"]])
    monkeypatch.setattr(versions, "keep_unsaved", fail)
    status = saver.save_now(["three"], 2)
    assert (status.failure, status.recovery) == (SaveFailure.BUG, None)


def test_a_drive_that_hangs_is_a_failure_until_it_answers(monkeypatch):
    answers = threading.Event()
    is_saved = threading.Event()

    def write_slowly(path, content):
        answers.wait()
        path.write_bytes(content)

    saver = opened()
    saver.changed = lambda: saver.status.revision == 2 and is_saved.set()
    monkeypatch.setattr(store, "PATIENCE_SECONDS", 0.05)
    monkeypatch.setattr(store, "write_atomically", write_slowly)
    assert saver.save_now(["two"], 1).failure is SaveFailure.NO_ANSWER
    assert (saver.save_now(["three"], 2).failure, unsaved()) == (SaveFailure.NO_ANSWER, [["three"]])
    answers.set()
    saver.save_soon(["three"], 2)
    assert is_saved.wait(30)
    assert (saver.status.failure, LOG.read_text(), unsaved()) == (None, "three", [])


def test_a_log_is_saved_when_the_system_has_no_thread_to_give(monkeypatch):
    def refuse(_):
        raise RuntimeError

    saver = opened()
    monkeypatch.setattr(threading.Thread, "start", refuse)
    saver.save_soon(["two"], 1)
    assert LOG.read_text() == "two"


def test_recovery_has_a_second_place(home):
    home.mkdir()
    (home / "state").touch()
    assert versions.keep_unsaved(LOG, ["text"], "a").parent.parent.name == "cache"
    assert versions.unsaved_copies()[0].lines() == ["text"]


def test_earlier_versions_are_kept_at_first_and_before_a_slip_and_are_bounded(monkeypatch):
    saver = opened()
    for revision, text in enumerate(["one two", "one two three", "x"], 1):
        saver.save_now([text], revision)
    assert earlier() == [["one two three"], ["one", ""]]
    monkeypatch.setattr(versions, "KEPT_VERSIONS", 3)
    for revision in range(4, 10):
        saver.save_now([str(revision)], revision, sweeping=True)
    assert earlier() == [["8"], ["7"], ["6"]]


def test_another_programs_file_opens_as_a_new_file_and_nothing_is_overwritten():
    original = b"<CALL:9>W1AW<QSO_DATE:8>20240301<TIME_ON:4>1200<BAND:3>20m<MODE:2>CW<EOR>"
    Path("log.adi").write_bytes(original)
    LOG.write_text("mine")
    result = open_log(Path("log.adi"), Resources())
    assert (result.store.path.name, LOG.read_text(), Path("log.adi").read_bytes()) == ("log-2.fle", "mine", original)
    assert "# log.adi:1: CALL is shorter than its stated length" in result.store.path.read_text()
    assert (result.document.finish().counts.qsos, "repaired" in result.notice) == (1, True)


def test_a_new_log_starts_from_the_settings_and_is_not_written_yet(configure):
    configure("settings.toml", 'call = "K1ABC"\ngrid = "FN42"')
    assert (open_log(None, Resources()).document.lines, list(Path().iterdir())) == (
        ["mycall k1abc", "mygrid fn42", ""],
        [],
    )
    for name in ("typo.adi", "none/log.fle"):
        with pytest.raises(InputError, match="no such"):
            open_log(Path(name), Resources())


def test_a_log_that_is_rubbed_out_letter_by_letter_is_kept():
    saver, text = opened(b"mycall k1abc\n"), "mycall k1abc\n" + "1200 w1aw\n" * 8
    for revision, length in enumerate(range(len(text), 20, -3), 1):
        saver.save_now(text[:length].split("\n"), revision)
    assert earlier() == [text.split("\n"), ["mycall k1abc", ""]]

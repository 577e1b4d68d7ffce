"""The text survives what other programs, and a full disk, do to the file."""

import errno
import gc
import os
import shutil
import weakref
from pathlib import Path

import pytest

from qsopad.app.document.saving import store, versions
from qsopad.app.editor import autosave

HEAD = "mycall k1abc\ndate 2024-03-01\n20m cw\n"
LOG = Path("log.fle")


@pytest.fixture(autouse=True)
def watch_closely(monkeypatch):
    monkeypatch.setattr(autosave, "WATCH_SECONDS", 0.02)


def no_space(*_):
    raise OSError(errno.ENOSPC, "No space left on device")


async def test_an_older_copy_is_noticed_while_idle_and_our_text_kept(edit):
    async with edit(HEAD + "1200 w1aw\n") as user:
        LOG.write_text(HEAD)
        await user.sees("NOT SAVED: changed by another program")
        assert [copy.lines() for copy in versions.unsaved_copies()] == [user.text.split("\n")]
        assert LOG.read_text() == HEAD


async def test_a_file_that_is_only_touched_is_left_alone(edit):
    async with edit(b"mycall k1abc\r\n20m\n") as user:
        LOG.touch()
        assert not user.app.session.store.look_for_change()


async def test_a_deleted_file_is_written_again_with_a_notice(edit):
    async with edit(HEAD) as user:
        LOG.unlink()
        await user.sees("has been saved again")
        assert LOG.read_text() == HEAD


@pytest.mark.skipif(os.name == "nt", reason="Windows does not let the working folder be removed")
async def test_a_log_whose_folder_has_gone_can_be_saved_at_home(edit, tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    async with edit(HEAD) as user:
        shutil.rmtree(Path.cwd())
        await user.type("1200 w1aw\n")
        await user.sees("NOT SAVED: its folder is gone")
        await user.press("ctrl+s")
        await user.sees("Save as")
        await user.press("enter")
        await user.sees("Now saving to")
        assert ((tmp_path / LOG).read_text(), versions.unsaved_copies()) == (HEAD + "1200 w1aw\n", [])


async def test_exporting_asks_when_the_file_has_changed(edit, monkeypatch):
    monkeypatch.setattr(autosave, "WATCH_SECONDS", 3600)
    async with edit(HEAD + "1200 w1aw\n") as user:
        LOG.write_text(HEAD + "1200 w1aw\n01 w2aw\n")
        await user.press("f9")
        await user.sees("ADI, for")
        await user.press("enter")
        await user.sees("Export the text that is on the screen")


async def test_a_text_restored_on_a_full_disk_is_not_offered_again(edit, monkeypatch):
    LOG.write_text(HEAD)
    versions.keep_unsaved(LOG, [*HEAD.splitlines(), "1200 w1aw", ""], "first")
    async with edit() as user:
        await user.sees("Restore the unsaved text")
        with monkeypatch.context() as full_disk:
            full_disk.setattr(store, "write_atomically", no_space)
            full_disk.setattr(versions, "write_atomically", no_space)
            await user.press("enter")
            await user.sees("NOT SAVED")
            await user.type("01 w2aw\n")
        await user.press("ctrl+q")
    assert LOG.read_text() == HEAD + "1200 w1aw\n01 w2aw\n"
    assert versions.unsaved_copies() == []


async def test_a_file_that_has_gone_further_is_the_first_choice(edit):
    versions.keep_unsaved(LOG, [*HEAD.splitlines(), "1200 w1aw", ""], "first")
    async with edit(HEAD + "1200 w1aw\n01 w2aw\n") as user:
        await user.sees("Unsaved text")
        await user.press("enter")
        await user.sees("2 QSOs")
        assert "w2aw" in user.text


async def test_no_timer_outlives_the_editor(edit):
    async with edit(HEAD) as user:
        await user.type("1200")
    assert user.app.session.autosave._timer is None
    assert user.app.session.autosave._watch.cancelled()


async def test_a_large_log_leaves_memory_when_another_is_opened(edit):
    async with edit(HEAD + "1200 w1aw drop\n" * 5100) as user:
        await user.until(lambda: not user.app.session.document.busy)
        parse = weakref.ref(user.app.session.document.parse)
        await user.press("ctrl+n")
        await user.sees("0 QSOs")
        gc.collect()
        assert parse() is None


async def test_a_changed_logs_new_rows_are_frozen_at_once_and_its_old_ones_go(edit):
    async with edit(HEAD + "".join(f"1200 w{number}a\n" for number in range(5100))) as user:
        document = user.app.session.document
        await user.until(lambda: not document.busy)
        old_parse = weakref.ref(document.parse)
        await user.command("Shift times")
        await user.sees("Offset")
        await user.type("+1h\n")
        await user.agrees_to("Time")
        await user.sees("undoes it all")
        last_row = document.parse.rows[-2]
        assert not any(each is last_row for each in gc.get_objects())
        gc.collect()
        assert old_parse() is None


async def test_a_change_that_is_kept_compressed_is_undone_and_redone(edit, monkeypatch):
    monkeypatch.setattr("qsopad.app.editor.textual_internals._MOST_UNPACKED_CHARACTERS", 5)
    before = HEAD + "1200 w1aw @Åke\n1201 w2aw\n"
    async with edit(before) as user:
        await user.command("Shift times")
        await user.sees("Offset")
        await user.type("+1h\n")
        await user.agrees_to("Time")
        await user.sees("undoes it all")
        after = user.text
        assert "1300 w1aw @Åke" in after
        for _ in range(2):
            await user.press("ctrl+z")
            await user.until(lambda: user.text == before)
            await user.press("ctrl+y")
            await user.until(lambda: user.text == after)


async def test_closed_dialogs_leave_memory_although_a_large_log_is_frozen(edit):
    async with edit(HEAD + "1200 w1aw drop\n" * 5100) as user:
        await user.until(lambda: not user.app.session.document.busy)
        assert gc.get_freeze_count() > 5100
        dialogs = []
        for _ in range(3):
            await user.press("ctrl+g")
            await user.sees("Go to line")
            dialogs.append(weakref.ref(user.app.screen))
            await user.press("escape")
            await user.type("1")
        gc.collect()
        assert dialogs[0]() is None

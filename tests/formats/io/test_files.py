import errno
import os
import stat
from contextlib import suppress
from pathlib import Path
from types import SimpleNamespace

import pytest

from qsopad.formats.io import files

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX links, permissions and folders")


@pytest.fixture
def seen_at_each_flush(monkeypatch):
    """Write over the file "a", and give what it held whenever something was flushed to the disk."""
    Path("a").write_text("old")
    seen = []
    monkeypatch.setattr(os, "fsync", lambda _: seen.append(Path("a").read_text()))
    files.write_atomically(Path("a"), b"new")
    return seen


def test_a_failed_write_changes_no_file_and_leaves_none():
    Path("a").write_text("old")
    with pytest.raises(FileNotFoundError):
        files.write_together({Path("a"): b"new", Path("missing/b"): b"new"})
    assert list(Path().iterdir()) == [Path("a")]
    assert Path("a").read_text() == "old"


def test_the_bytes_are_flushed_before_they_replace_the_file(seen_at_each_flush):
    assert seen_at_each_flush[0] == "old"


@posix_only
def test_the_folder_is_flushed_after_the_file_is_replaced(seen_at_each_flush):
    assert seen_at_each_flush == ["old", "new"]


@posix_only
def test_a_link_is_followed_and_the_permissions_are_kept():
    Path("real").touch(0o640)
    Path("link").symlink_to("real")
    files.write_atomically(Path("link"), b"new")
    assert Path("link").is_symlink()
    assert Path("real").read_text() == "new"
    assert stat.S_IMODE(Path("real").stat().st_mode) == 0o640


@pytest.fixture
def other_program(monkeypatch):
    """Hold the file "a" open. On other systems, that is made to lock it as it does on Windows."""
    Path("a").write_text("old")
    replace = Path.replace

    def replace_unless_open(source, target):
        if not file.closed:
            raise PermissionError(errno.EACCES, "Access is denied")
        return replace(source, target)

    if os.name != "nt":
        monkeypatch.setattr(files, "_OPEN_FILES_ARE_LOCKED", True)
        monkeypatch.setattr(Path, "replace", replace_unless_open)
    with Path("a").open() as file:
        yield file


def test_a_file_that_is_locked_for_a_moment_is_written(other_program, monkeypatch):
    monkeypatch.setattr(files, "time", SimpleNamespace(sleep=lambda _: other_program.close()))
    files.write_atomically(Path("a"), b"new")
    assert Path("a").read_text() == "new"


def test_a_file_that_stays_locked_is_kept_and_the_cause_is_named(other_program):
    with pytest.raises(PermissionError, match="another program has it open"):
        files.write_atomically(Path("a"), b"new")
    assert list(Path().iterdir()) == [Path("a")]
    assert Path("a").read_text() == "old"


@pytest.mark.skipif(os.name != "nt", reason="elsewhere, the folder's permissions decide whether a file is replaced")
def test_a_read_only_file_leaves_no_copy_beside_it():
    Path("a").write_text("old")
    Path("a").chmod(stat.S_IREAD)
    with suppress(PermissionError):
        files.write_atomically(Path("a"), b"new")
    assert list(Path().iterdir()) == [Path("a")]

"""Saves one log: atomically, off the editor's thread, and never over what someone else has written."""

import errno
import os
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from qsopad.app.config.crash_reports import record_crash
from qsopad.app.document.saving import versions
from qsopad.formats.io import folders
from qsopad.formats.io.encoding import Encoding
from qsopad.formats.io.files import TEMPORARY_SUFFIX, cause, write_atomically

VERSION_SECONDS = 600
"""While a log is being changed, an earlier version is kept this often; and before any sweeping change."""
CONFLICT = "changed by another program"
_SWEEPING_BYTES = 200
_DELETED_BYTES = 20


class Status(NamedTuple):
    revision: int = 0
    """The document's revision that is on the disk."""
    failure: str = ""
    recovery: Path | None = None
    """While saving fails: where the text is instead."""
    notice: str = ""


class _Job(NamedTuple):
    lines: list[str]
    revision: int
    sweeping: bool
    overwrite: bool


def _remove(path: Path | None) -> None:
    if path:
        with suppress(OSError):
            path.unlink()


class Store:
    def __init__(self, path: Path, encoding: Encoding, content: bytes | None) -> None:
        """`content` is what the file held when it was read; None if there is no file yet."""
        self.path = path
        self.encoding = encoding
        self.status = Status()
        self.changed: Callable[[], object] = lambda: None
        """Called on the saving thread, after each attempt."""
        self._on_disk = content
        self._intact_signature: tuple[int, ...] = ()
        self._superseded: list[versions.Copy] = []
        self._version_due = 0.0
        self._before_shrinking: bytes | None = None
        """While each save is shorter than the last: the text before them, or nothing once that has been kept."""
        self._identity = os.urandom(4).hex()
        self._jobs: list[_Job] = []
        # Both locks are re-entrant, since a signal handler may come in on top.
        self._queue = threading.RLock()
        self._saving = threading.RLock()

    @property
    def exists(self) -> bool:
        return self._on_disk is not None

    def save_soon(self, lines: list[str], revision: int, *, sweeping: bool = False) -> None:
        """Save a copy of the lines on a thread. Of several that wait only the last is saved, unless it is sweeping."""
        with self._queue:
            if self._jobs and not sweeping:
                sweeping = self._jobs.pop().sweeping
            self._jobs.append(_Job(lines, revision, sweeping, overwrite=False))
        threading.Thread(target=self._save_waiting, name="save").start()

    def save_now(self, lines: list[str], revision: int, *, sweeping: bool = False, overwrite: bool = False) -> Status:
        """Save, and wait. With `overwrite`, another program's change gives way, and is kept as an earlier version."""
        with self._saving:
            self._drain()
            if revision != self.status.revision or self.status.failure or not self.is_intact():
                self._attempt(_Job(lines, revision, sweeping, overwrite))
            return self.status

    def is_intact(self) -> bool:
        """Whether the file still holds what was last read or saved: another program may have removed or changed it."""
        try:
            return self.path.read_bytes() == self._on_disk
        except OSError:
            return False

    def look_for_change(self) -> bool:
        """Say whether another program has changed or removed the file. It is read only if its times have moved."""
        with self._saving:
            if not self.exists or self.status.failure:
                return False
            try:
                status = self.path.stat()
            except OSError:
                return True
            signature = (status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns)
            if signature == self._intact_signature:
                return False
            if not self.is_intact():
                return True
            self._intact_signature = signature
            return False

    def supersede(self, copy: versions.Copy) -> None:
        """Stop offering a recovery file as soon as a text that was restored from it is safe."""
        with self._queue:
            self._superseded.append(copy)

    def _save_waiting(self) -> None:
        with self._saving:
            self._drain()
        self.changed()

    def _drain(self) -> None:
        with self._queue:
            jobs = self._jobs
            self._jobs = []
        for job in jobs:
            self._attempt(job)

    def _attempt(self, job: _Job) -> None:
        before = self.status
        try:
            self.status = Status(job.revision, notice=self._write(job) or before.notice)
            _remove(before.recovery)
        except Exception as error:
            failure = cause(error) if isinstance(error, OSError) else record_crash(error)
            recovery = versions.keep_unsaved(self.path, job.lines, self._identity)
            self.status = before._replace(failure=failure, recovery=recovery)
        if not self.status.failure or self.status.recovery:
            self._superseded = [copy for copy in self._superseded if not versions.retire(copy, self.path)]

    def abandon(self) -> None:
        """Save no more, and drop the recovery file: the text is safe elsewhere."""
        with self._saving, self._queue:
            self._jobs = []
            _remove(self.status.recovery)

    def _write(self, job: _Job) -> str:
        """Write the file, and give anything that the user should be told. Raises OSError."""
        encoding = self.encoding
        notice = ""
        try:
            content = encoding.encode(job.lines)
        except UnicodeEncodeError as error:
            notice = f'"{error.object[error.start]}" cannot be saved in {encoding.codec}, so the file is now UTF-8'
            encoding = Encoding(newline=encoding.newline)
            content = encoding.newline.join(job.lines).encode("utf-8", "replace")
        with self._exclusive():
            current = self.path.read_bytes() if self.path.exists() else None
            if current not in (None, self._on_disk, content) and not job.overwrite:
                raise OSError(errno.EBUSY, CONFLICT)
            if current is not None and not os.access(self.path, os.W_OK):
                raise OSError(errno.EACCES, "the file is read-only")
            if current is None and self.exists:
                notice = notice or f"{self.path.name} was missing from its folder, so it has been saved again."
            if current != content:
                self._keep_version(current, content, job)
                write_atomically(self.path, content)
        self._on_disk = content
        self.encoding = encoding
        return notice

    def _keep_version(self, current: bytes | None, content: bytes, job: _Job) -> None:
        if not current:
            return
        shrinks = len(current) - len(content) > min(_SWEEPING_BYTES, len(current) // 2)
        self._keep_before_deletions(current, content)
        if job.overwrite:
            versions.keep_version(self.path, current)  # If this fails, the other program's text must stay.
        elif job.sweeping or shrinks or time.monotonic() >= self._version_due:
            self._version_due = time.monotonic() + VERSION_SECONDS
            with suppress(OSError):
                versions.keep_version(self.path, current)

    def _keep_before_deletions(self, current: bytes, content: bytes) -> None:
        """Keep what stood before a run of small deletions, such as a held Backspace makes."""
        if len(content) >= len(current):
            self._before_shrinking = None
        elif self._before_shrinking is None:
            self._before_shrinking = current
        if self._before_shrinking and len(self._before_shrinking) - len(content) > _DELETED_BYTES:
            with suppress(OSError):
                versions.keep_version(self.path, self._before_shrinking)
            self._before_shrinking = b""

    @contextmanager
    def _exclusive(self) -> Iterator[None]:
        """Keeps another qsopad from saving between our look at the file and our replacing it."""
        from filelock import FileLock, Timeout

        with ExitStack() as stack:
            try:
                locks = folders.state() / "locks"
                locks.mkdir(parents=True, exist_ok=True)
                stack.enter_context(FileLock(locks / versions.key_of(self.path), timeout=5))
            except Timeout:
                raise OSError(errno.EBUSY, "another editor is saving it") from None
            except (OSError, NotImplementedError):
                pass  # With no place for a lock, the comparison still catches all but the narrowest race.
            yield

    def sweep(self) -> None:
        """Remove half-written copies that a crash left beside the log."""
        target = Path(os.path.realpath(self.path))
        with suppress(OSError):
            for file in target.parent.glob(f".*{TEMPORARY_SUFFIX}"):
                if file.name.startswith(f".{target.name[:60]}.") and time.time() - file.stat().st_mtime > 60:
                    file.unlink()

"""The logs that the editor has had open, in recent.json. The list is only a convenience, so nothing here raises."""

import json
import os
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import cached_property
from pathlib import Path

from qsopad.formats.io import folders
from qsopad.formats.io.files import read_bytes, write_atomically
from qsopad.formats.io.limits import DESCRIPTION_BYTES
from qsopad.formats.qso.problem import InputError

FORMAT_VERSION = 1
KEPT_LOGS = 10


class RecentLogs:
    def __init__(self) -> None:
        self._file = folders.state() / "recent.json"
        self._last_noted: Path | None = None
        self._writer = ThreadPoolExecutor(max_workers=1, thread_name_prefix="recent")

    def note(self, log: Path) -> None:
        """Put a log first. The list is written on a thread, so that a slow disk holds up no key."""
        if log != self._last_noted:
            self._last_noted = log
            self._writer.submit(self._put_first, log.absolute())

    @cached_property
    def had_any(self) -> bool:
        """Whether any log was listed when this was first asked."""
        return bool(self._read())

    def other_than(self, open_log: Path) -> list[Path]:
        """List the logs that are still there, the latest first."""
        listed = self._writer.submit(self._read).result()  # After whatever waits to be written.
        own = _real(open_log)
        return [log for log in listed if log != own and os.path.isfile(log)]  # noqa: PTH113 - Path's may raise.

    def _read(self) -> list[Path]:
        try:
            stored = json.loads(read_bytes(self._file, DESCRIPTION_BYTES))
            return [Path(name) for name in stored["logs"][:KEPT_LOGS]]
        except (InputError, ValueError, TypeError, KeyError, RecursionError):
            return []

    def _put_first(self, log: Path) -> None:
        before = self._read()
        logs = list(dict.fromkeys([_real(log), *before]))[:KEPT_LOGS]
        if logs == before:
            return
        stored = {"version": FORMAT_VERSION, "logs": [str(each) for each in logs]}
        with suppress(OSError):
            self._file.parent.mkdir(parents=True, exist_ok=True)
            write_atomically(self._file, json.dumps(stored, indent=1).encode())


def _real(log: Path) -> Path:
    return Path(os.path.realpath(log))

"""The logs that the editor has had open, and when each was last live, in recent.json.

The list is only a convenience, so nothing here raises.
"""

import json
import os
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from datetime import datetime, timedelta
from functools import cached_property
from pathlib import Path

from qsopad.formats.io import folders
from qsopad.formats.io.files import read_bytes, write_atomically
from qsopad.formats.io.limits import DESCRIPTION_BYTES
from qsopad.formats.qso.problem import InputError

FORMAT_VERSION = 1
KEPT_LOGS = 10
_STAYS_LIVE = timedelta(days=1, hours=1)
"""A day, and the hour to which the time is rounded down so that the file is seldom written."""

_LastLive = dict[Path, str]
"""For each log, the latest first: when it was last live, or nothing."""


class RecentLogs:
    def __init__(self) -> None:
        self._file = folders.state() / "recent.json"
        self._last_noted: tuple[Path, str] | None = None
        self._writer = ThreadPoolExecutor(max_workers=1, thread_name_prefix="recent")

    def note(self, log: Path, live_at: datetime | None = None) -> None:
        """Put a log first. The list is written on a thread, so that a slow disk holds up no key.

        `live_at` is the present time, if the log is live.
        """
        hour = live_at.replace(minute=0, second=0, microsecond=0).isoformat() if live_at else ""
        if (log, hour) != self._last_noted:
            self._last_noted = (log, hour)
            self._writer.submit(self._put_first, log.absolute(), hour)

    @cached_property
    def had_any(self) -> bool:
        """Whether any log was listed when this was first asked."""
        return bool(self._read())

    def other_than(self, open_log: Path) -> list[Path]:
        """List the logs that are still there, the latest first."""
        own = _real(open_log)
        return [log for log in self._listed() if log != own and os.path.isfile(log)]  # noqa: PTH113 - Path's may raise.

    def was_left_live(self, log: Path, now: datetime) -> bool:
        """Say whether a log was live when it was last open, at most a day ago. A clock that has gone back says yes."""
        try:
            return now - datetime.fromisoformat(self._listed().get(_real(log), "")) < _STAYS_LIVE
        except (ValueError, TypeError):
            return False

    def _listed(self) -> _LastLive:
        """Read the list, after whatever waits to be written."""
        return self._writer.submit(self._read).result()

    def _read(self) -> _LastLive:
        try:
            stored = json.loads(read_bytes(self._file, DESCRIPTION_BYTES))
            names = stored["logs"][:KEPT_LOGS]
            live = dict(stored.get("live", {}))
            return {Path(name): live.get(name, "") for name in names}
        except (InputError, ValueError, TypeError, KeyError, RecursionError):
            return {}

    def _put_first(self, log: Path, live_at: str) -> None:
        before = self._read()
        others = [(each, hour) for each, hour in before.items() if each != _real(log)]
        logs = [(_real(log), live_at), *others][:KEPT_LOGS]
        if logs == list(before.items()):
            return
        stored = {
            "version": FORMAT_VERSION,
            "logs": [str(each) for each, _ in logs],
            "live": {str(each): hour for each, hour in logs if hour},
        }
        with suppress(OSError):
            self._file.parent.mkdir(parents=True, exist_ok=True)
            write_atomically(self._file, json.dumps(stored, indent=1).encode())


def _real(log: Path) -> Path:
    return Path(os.path.realpath(log))

"""What the index answers with."""

from pathlib import Path
from typing import NamedTuple

from qsopad.app.history.records import PastQso


class Caller(NamedTuple):
    """What is remembered of a station."""

    name: str
    """The one last given or, if none ever was, that of a call note."""
    notes: tuple[str, ...]
    last: PastQso | None = None
    qso_count: int = 0
    """A QSO that is in several files counts once."""
    placed: PastQso | None = None
    """The last QSO in which this very call, with the same prefix and ending, gave a place."""
    likely_state: str = ""
    """The state last given from the same park or summit, or from none."""


class Found(NamedTuple):
    """A QSO, and the log that holds it."""

    qso: PastQso
    log: Path


class Unread(NamedTuple):
    """A file that could not be read."""

    path: Path
    cause: str


class Overview(NamedTuple):
    logs: int = 0
    unread: tuple[Unread, ...] = ()


class IndexUnusable(Exception):
    """The index is missing, locked or damaged."""

    def __init__(self, *, is_damaged: bool = False, is_locked: bool = False) -> None:
        self.is_damaged = is_damaged
        self.is_locked = is_locked

"""What a format's reader and its writer are given."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from qsopad.app.convert.flag import Flag
from qsopad.app.reference.resources import Resources
from qsopad.formats.io.progress import Tick, idle
from qsopad.formats.qso.record import Log


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """What the user has said about how to read a file."""

    kind: str = ""
    """The format's name; empty to have it detected."""
    encoding: str = ""
    """The codec's name; empty to have it detected or guessed."""
    contest: str = ""
    flags: Mapping[Flag, str] = field(default_factory=dict)
    """The formats' own flags that were given, each with its value. That of a switch is empty."""


class ReadRequest(NamedTuple):
    """One file to read."""

    content: bytes
    options: ReadOptions
    resources: Resources
    tick: Tick


@dataclass(frozen=True, kw_only=True)
class WriteOptions:
    """What the user has said about how to export."""

    contest: str = ""
    layout: str = ""
    dxcc: bool = False
    utf8: bool = False
    keeps_letters: bool = False
    """Even Cabrillo's header keeps them, as the file did that is being written again."""
    skip_errors: bool = False
    folder: Path = field(default_factory=Path)
    """Where the log is, and so where a cabrillo.fmt is sought first."""
    every_column: bool = False


class WriteRequest(NamedTuple):
    """One log to write."""

    log: Log
    options: WriteOptions
    resources: Resources
    tick: Tick = idle
    is_checked_later: bool = False
    """The caller will compare what is written with the log, so a shorthand's writer need not read each line back."""

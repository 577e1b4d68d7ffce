"""What a format says about itself: its names, how it is recognised, its reader and its writer.

Each command loads every format's module, so these import anything slow inside the function that needs it.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from qsopad.app.convert.flag import Flag
    from qsopad.app.convert.requests import ReadOptions, ReadRequest, WriteRequest
    from qsopad.app.reference.resources import Resources
    from qsopad.formats.io.output import Output
    from qsopad.formats.io.zeros import DividedLines
    from qsopad.formats.qso.record import Log
    from qsopad.parsers.editing import Editing
    from qsopad.parsers.incremental import AnyLanguage, AnyParse


class Format(NamedTuple):
    """One kind of file. A format that is only read has no `target`, and one that is only written has no `read`."""

    name: str
    """What `--from` and `--to` take, in lower case."""
    title: str
    """What people call it."""
    suffixes: tuple[str, ...] = ()
    """The endings of file names that mean this format and no other, in lower case."""
    recognition: Recognition | None = None
    read: Callable[[ReadRequest], Log] | None = None
    """Raises InputError for a file that is no log at all. Anything less is a problem in the `Log`."""
    read_flags: tuple[Flag, ...] = ()
    record_ends: tuple[bytes, ...] = (b"\n",)
    """What comes once for each QSO, by which the memory for a file is judged before it is read."""
    is_table: bool = False
    """The editor shows how its columns were understood, before it converts it."""
    target: Target | None = None
    shorthand: Shorthand | None = None
    """Set if the editor edits such a file as it is. It converts any other."""


class Target(NamedTuple):
    """A format as something to export to."""

    title: str
    """Its line in the export dialog."""
    suffix: str
    """Ends the file name that the editor offers. Empty for a target that names its own files, in a folder."""
    write: Callable[[WriteRequest], Output]
    handles_qtcs: bool = False
    """The writer keeps QTCs, or says itself that it does not. For any other, the export warns that they are lost."""
    is_contest_entry: bool = False
    """The QSOs are held to the contest's rules, even those from another program."""
    next_step: str = ""
    """The last line of the export's report, for a file that the user must send: where it goes."""


class Shorthand(NamedTuple):
    """What the editor needs in order to hold a format as text."""

    remark_sign: str
    language: Callable[[Resources, ReadOptions], AnyLanguage]
    editing: Callable[[AnyParse], Editing]
    divide_at_zeros: Callable[[list[str]], DividedLines]
    """Divides the lines so that the two sides of any zeros from a power cut do not run together."""


class Sample(NamedTuple):
    """What there is to recognise a file by."""

    content: bytes
    head: str
    """The file's start as text. Empty for a binary file."""
    text: str
    """`head` without the remarks of any shorthand."""
    named: Format | None
    """The format that the file's name claims."""


class Sign(NamedTuple):
    """A place in `Sample.text` that looks like a format."""

    position: int
    format: Format


class Recognition(NamedTuple):
    """How a format is told by a file's content. Most need only `sign`. Detection tries the four in this order."""

    is_certain: Callable[[Sample], bool] | None = None
    """For a start that no other format can have. A binary format is recognised by this alone."""
    sign: str = ""
    """A regular expression, sought in `Sample.text` in any letter case, with ^ and $ at each line.

    Any format may quote another in a comment, so the sign that comes first in the file counts.
    """
    outweighs: Callable[[Sample, Sign | None], bool] | None = None
    """For a format whose marks are too weak for a sign: whether they count for more than the first sign, if any."""
    is_likely: Callable[[Sample], bool] | None = None
    """For a file without any sign: whether to take it for this format, whatever its name."""


REGISTERED: list[Format] = []
"""Importing the package formats/ fills this. Other code asks registry.py."""


def register(described: Format) -> None:
    """Make a format known to the command line, to detection and to the editor."""
    REGISTERED.append(described)

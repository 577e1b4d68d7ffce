"""A table as rows of text, before any cell has a meaning, and what the user may say about its meaning."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from string import ascii_uppercase
from typing import NamedTuple

from qsopad.formats.qso.problem import Problem
from qsopad.formats.qso.typed import DateOrder


class SheetRow(NamedTuple):
    line: int
    """Where it starts in the file, or its number in the sheet; counted from 1."""
    cells: list[str]

    def cell(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""

    def text(self) -> str:
        """Give all that the row says, on one line."""
        return ", ".join(" ".join(cell.split()) for cell in self.cells if cell)


class FixedLayout(NamedTuple):
    """The columns of a program's file that has no headings."""

    fields: tuple[str, ...]
    """Empty for a column that only marks the kind of file."""
    date_order: DateOrder | None = None


@dataclass
class Sheet:
    """The rows that are not empty. Only in our own CSV do cells keep the blanks around them."""

    rows: list[SheetRow]
    name: str = ""
    problems: list[Problem] = field(default_factory=list)
    fixed: FixedLayout | None = None
    is_our_csv: bool = False
    merged: dict[int, dict[int, str]] = field(default_factory=dict)
    """By line and column: the text that a merged cell shows there, below its first row."""
    counts_from_1904: bool = False
    """Whether its numbers for days are those of the calendar that Excel for the Mac began with."""


@dataclass(frozen=True, kw_only=True)
class Choices:
    """What the user has said about a table."""

    date_order: DateOrder | None = None
    fields: Mapping[str, str] = field(default_factory=dict)
    """For a column's heading, letter or `Sheet!letter`: its field, or KEEP."""
    sheet: str = ""
    """Empty for every sheet that holds a log."""


KEEP = "keep"
"""In the place of a field: the column is kept under its own name."""


def column_letter(index: int) -> str:
    """Name a column as a spreadsheet does: A for 0, AA for 26."""
    above, rest = divmod(index, len(ascii_uppercase))
    return (column_letter(above - 1) if above else "") + ascii_uppercase[rest]

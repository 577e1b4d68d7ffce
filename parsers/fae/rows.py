"""What FAE keeps for each line of a text: the state that the next line starts from, and details for the editor."""

from dataclasses import dataclass
from typing import Protocol

from qsopad.parsers.fae.field_list import Assignment, FieldList
from qsopad.parsers.fae.lexer import LexedLine
from qsopad.parsers.incremental import Row


@dataclass(slots=True)
class StatementState:
    """What a statement starts from. It is never changed."""

    scopes: tuple[FieldList, ...]
    """For each level, the list that a statement there inherits."""
    next_index: int
    """Scopes remember where things were written, so lines that come or go above must change the state."""
    has_statements: bool
    """A record or factor has been seen, so no more fields can be declared."""


class StatementDetail(Protocol):
    """What the editor may ask about a line of a statement."""

    @property
    def line(self) -> LexedLine | None:
        """The line itself; None for a line of a block."""

    @property
    def fields(self) -> FieldList:
        """The list of the whole statement."""

    @property
    def first(self) -> int:
        """The index of the statement's first line."""


@dataclass(slots=True)
class LineDetail:
    """The `StatementDetail` of a line that has been read in full."""

    line: LexedLine | None
    fields: FieldList
    first: int


FaeRow = Row[StatementState, StatementDetail]


def detail_of(row: FaeRow) -> StatementDetail:
    """Give the detail of a row that is known to belong to a statement."""
    assert row.detail
    return row.detail


def written_within(detail: StatementDetail, name: str) -> Assignment | None:
    """Find where a field got its value, if that is within this statement: not in a factor or an alias above."""
    written = detail.fields.written.get(name)
    if written and written.line.index >= detail.first:
        return written
    return None

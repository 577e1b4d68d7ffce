"""The row that a line of FLE gives, and the marks by which amendments.py finds rows again."""

from typing import NamedTuple

from qsopad.formats.qso.problem import Problem
from qsopad.parsers.fle.state import State
from qsopad.parsers.incremental import Row

# The values of `Row.mark`. They are letters, so that a pattern can match them. A deleted QSO's is in upper case.
UNMARKED = 0
TIMED_QSO = ord("q")
UNTIMED_QSO = ord("u")
FLOATING_QSO = ord("f")
"""An untimed QSO whose time is to be interpolated."""
TIME_ONLY = ord("t")
"""A typed time, with no QSO or a dropped one."""
DELETE = ord("d")
IDLE_DELETE = ord("i")
"""A `delete` with no QSO left above it."""
OWN_REFERENCE = ord("r")
"""A line such as `mypota`."""


class OwnReference(NamedTuple):
    """What a line such as `mypota` puts in force."""

    field: str
    value: str
    """Empty if the line ends the reference."""
    may_be_several: bool
    start: int
    end: int
    """`start` and `end` slice the references from the line's text."""


class Detail(NamedTuple):
    """What a row keeps for the amendments, which change rows after they are read."""

    original: "FleRow | None" = None
    """On a row that was changed: the row as it was read."""
    nothing_to_delete: Problem | None = None
    """On a `delete` line: its error, should there be no QSO above."""
    own_reference: OwnReference | None = None


FleRow = Row[State, Detail]


def state_of(row: FleRow) -> State:
    """Give the state after a line that has been read. In FLE every such row has one."""
    assert row.state
    return row.state

"""The row that a line of FLE gives, and the marks by which `delete` and interpolation find rows again."""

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


class Detail(NamedTuple):
    """What a row keeps for `delete` and interpolation, which change rows after they are read."""

    original: "FleRow | None" = None
    """On a row that was changed: the row as it was read."""
    nothing_to_delete: Problem | None = None
    """On a `delete` line: its error, should there be no QSO above."""


FleRow = Row[State, Detail]


def state_of(row: FleRow) -> State:
    """Give the state after a line that has been read. In FLE every such row has one."""
    assert row.state
    return row.state

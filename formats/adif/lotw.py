"""What LoTW's converter takes, by the lists that scripts/build_service_tables.py derives from TrustedQSL."""

import json
import re
from collections.abc import Iterable
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from qsopad.formats.qso.problem import nearest

CASE_SENSITIVE_FIELDS = ("PROP_MODE", "SAT_NAME")
"""ADIF gives their letter case no meaning, but LoTW takes only its own spelling."""
_OSCAR_NAME = re.compile(r"[A-Z]O-([0-9]{1,3})")
_COMMON_NAMES = {"ISS": "ARISS"}


class Lists(NamedTuple):
    """The values that LoTW knows."""

    year: int
    """When the lists were made. LoTW adds to them."""
    modes: list[str]
    """What it takes as MODE or as SUBMODE."""
    bands: list[str]
    paths: list[str]
    """The values of PROP_MODE."""
    satellites: dict[str, str]
    """From the name to a description."""


@cache
def lists() -> Lists:
    """Load the lists, once."""
    return Lists(**json.loads(Path(__file__).with_name("lotw.json").read_bytes()))


@lru_cache(maxsize=256)
def spelling(value: str) -> str:
    """Spell a PROP_MODE or a SAT_NAME as LoTW does: in capitals, but for the odd satellite such as Arsene."""
    capitals = value.upper()
    return next((name for name in lists().satellites if name.upper() == capitals), capitals)


def is_later_satellite(name: str) -> bool:
    """Say whether a name has an OSCAR number above any in the list. Those are given out in turn, so it is no slip."""
    match = _OSCAR_NAME.fullmatch(name)
    if not match:
        return False
    listed_matches = [_OSCAR_NAME.fullmatch(listed) for listed in lists().satellites]
    highest = max(int(listed[1]) for listed in listed_matches if listed)
    return int(match[1]) > highest


def likely_satellites(name: str) -> tuple[str, ...]:
    """Give the listed name for what was typed or, failing that, those that are one slip from it."""
    listed = listed_as(name)
    return (listed,) if listed else nearest(name, lists().satellites, count=2, slips=1)


def listed_as(name: str) -> str:
    """Give LoTW's name for a satellite: SO-50 for SO50, AO-7 for AO-07, AO-91 for Fox-1B. Empty if it has none."""
    bare = _bare(_COMMON_NAMES.get(name, name))
    for listed, description in lists().satellites.items():
        nicknames = re.split(r"[()/]", description)
        if bare and bare in map(_bare, [listed, *nicknames]):
            return listed
    return ""


def _bare(name: str) -> str:
    """Strip a name of its separators, and of zeros that lead its number."""
    return re.sub(r"[\s_-]+0*", "", name.upper())


def may_be_in_state(grids: Iterable[str], state: str) -> bool:
    """Say whether each grid's square reaches into a state. True for any but the contiguous United States."""
    squares = _state_grids().get(state)
    return squares is None or all(grid[:4].upper() in squares for grid in grids)


@cache
def _state_grids() -> dict[str, str]:
    """The squares of each state, with blanks between them. scripts/build_state_grids.py makes the file."""
    table: dict[str, str] = json.loads(Path(__file__).with_name("state_grids.json").read_bytes())
    return table

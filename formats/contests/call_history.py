"""Reads N1MM's call-history files: what each station is known to send in a contest."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from qsopad.formats.io.encoding import decode
from qsopad.formats.io.files import read_bytes
from qsopad.formats.io.limits import CALL_HISTORY_BYTES
from qsopad.formats.io.progress import Tick, idle
from qsopad.formats.io.text import split_lines
from qsopad.formats.qso.calls import is_call, split_call
from qsopad.formats.qso.problem import InputError, errors_naming, quoted

Known = dict[str, str]
"""What a file has of one station, by its columns' names. Both are in upper case, and no value is empty."""

_USUAL_ORDER = (
    *("CALL", "NAME", "LOC1", "LOC2", "SECT", "STATE", "CK", "BIRTHDATE"),
    *("EXCH1", "MISC", "POWER", "CQZONE", "ITUZONE", "USERTEXT"),
)
_USED_COLUMNS = frozenset({"NAME", "LOC1", "SECT", "STATE", "CK", "EXCH1", "POWER", "CQZONE", "ITUZONE"})
_ONTARIO_SECTIONS = frozenset({"GH", "GTA", "ONE", "ONN", "ONS"})
_LINES_PER_TICK = 50
_LONGEST_CONTEST_NAME = 32
_DIVIDER = re.compile(r"[,;]")


@dataclass
class CallHistory:
    """One file. It is only a hint, so a line that makes no sense is passed over."""

    stations: dict[str, Known] = field(default_factory=dict)
    remarks: set[str] = field(default_factory=set)
    """The short comments, in upper case. One that is a contest's name ties the file to it."""
    directives: set[str] = field(default_factory=set)
    skipped: list[int] = field(default_factory=list)
    """The numbers of the lines that have no call."""

    def of(self, call: str) -> Known:
        """Give what is known of a call. Of a station that is away from its listed place, only the name holds."""
        known = self.stations.get(call)
        if known is None:
            parts = split_call(call)
            variants = (parts.home, f"{parts.home}/M", f"{parts.home}/P", f"{parts.home}/R")
            known = next((self.stations[each] for each in variants if each in self.stations), {})
            if parts.location or parts.area or parts.mobile:
                known = {column: value for column, value in known.items() if column == "NAME"}
        return self._as_directed(dict(known))

    def _as_directed(self, known: Known) -> Known:
        if "MAPSTATETOSECT" in self.directives and "STATE" in known:
            known.setdefault("SECT", known["STATE"])
        if "FOURCHARGRIDSQ" in self.directives and "LOC1" in known:
            known["LOC1"] = known["LOC1"][:4]
        if "MAPONSECTION" in self.directives and known.get("SECT") in _ONTARIO_SECTIONS:
            known.setdefault("STATE", "ON")
        return known


def read_call_history(path: Path, tick: Tick = idle) -> CallHistory:
    """Read a file. Raises InputError, which names it."""
    content = read_bytes(path, CALL_HISTORY_BYTES)
    with errors_naming(path):
        return parse_call_history(content, tick)


def parse_call_history(content: bytes, tick: Tick = idle) -> CallHistory:
    """Read a file's content. Raises InputError if it is something else."""
    history = CallHistory()
    lines = split_lines(decode(content)[0])
    order: tuple[str, ...] = _USUAL_ORDER
    station_lines = 0
    for number, text in enumerate(lines, 1):
        if number % _LINES_PER_TICK == 0:
            tick(number, len(lines))
        line = text.strip().upper()
        if line.startswith("#"):
            if len(line) <= _LONGEST_CONTEST_NAME:
                history.remarks.add(line.lstrip("# "))
        elif line.startswith("!!ORDER!!"):
            order = _order_in(line, number)
        elif line.startswith("!!"):
            history.directives.add(line.strip("!,; "))
        elif _take_station(history, order, line):
            station_lines += 1
        elif line.strip(",; "):
            history.skipped.append(number)
    if len(history.skipped) > station_lines:
        first = history.skipped[0]
        raise InputError(
            f"this is not a call history: line {first} should have a call, but has {quoted(lines[first - 1])}"
        )
    if not any(history.stations.values()):
        raise InputError('this is not a call history: no line has a call and its exchange, as in "W1AW,Hiram"')
    return history


def _cells(line: str) -> list[str]:
    return [cell.strip() for cell in _DIVIDER.split(line)]


def _order_in(line: str, number: int) -> tuple[str, ...]:
    names = _cells(line.removeprefix("!!ORDER!!").lstrip(",; "))
    if "CALL" not in names:
        raise InputError(f"line {number}: !!Order!! has no column named Call")
    return tuple(names)


def _take_station(history: CallHistory, order: tuple[str, ...], line: str) -> bool:
    """Add a line to what is known of its call, and say whether it has one. A later line's values win."""
    values = dict(zip(order, _cells(line), strict=False))
    call = values.get("CALL", "")
    if not is_call(call):
        return False
    known = history.stations.setdefault(call, {})
    known.update({column: value for column, value in values.items() if value and column in _USED_COLUMNS})
    return True

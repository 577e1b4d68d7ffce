"""Finds the lines that have a key, such as a call, in log order while lines come and go."""

from bisect import bisect_left, bisect_right, insort
from collections.abc import Hashable, Iterable
from operator import attrgetter
from typing import Generic, Protocol, TypeVar


class Positioned(Protocol):
    """A line of a log. One that is further down has a greater position."""

    @property
    def position(self) -> int: ...


LineT = TypeVar("LineT", bound=Positioned)
_POSITION = attrgetter("position")


class KeyIndex(Generic[LineT]):
    """The lines of each key, from the top down. Their positions may change, as long as their order does not."""

    def __init__(self) -> None:
        self._lines: dict[Hashable, list[LineT]] = {}

    def add(self, key: Hashable, line: LineT) -> None:
        lines = self._lines.get(key)
        if lines is None:
            self._lines[key] = [line]
        elif lines[-1].position < line.position:
            lines.append(line)
        else:
            insort(lines, line, key=_POSITION)

    def remove(self, key: Hashable, line: LineT) -> None:
        """Undo an `add`."""
        lines = self._lines[key]
        if len(lines) == 1:
            del self._lines[key]
        else:
            del lines[bisect_left(lines, line.position, key=_POSITION)]

    def all_keys(self) -> Iterable[Hashable]:
        return self._lines.keys()

    def lines(self, key: Hashable) -> list[LineT]:
        """Give all lines that have a key."""
        return self._lines.get(key, [])

    def first(self, key: Hashable) -> LineT | None:
        """Give the topmost line that has a key."""
        lines = self._lines.get(key)
        return lines[0] if lines else None

    def first_above(self, key: Hashable, position: int) -> LineT | None:
        """Give the topmost line that has a key, if that is above a position."""
        first = self.first(key)
        return first if first and first.position < position else None

    def above(self, key: Hashable, position: int, most: int) -> list[LineT]:
        """Give the nearest lines with a key above a position."""
        lines = self._lines.get(key)
        if lines is None:
            return []
        stop = bisect_left(lines, position, key=_POSITION)
        return lines[max(stop - most, 0) : stop]

    def below(self, key: Hashable, position: int, most: int) -> list[LineT]:
        """Give the nearest lines with a key below a position."""
        lines = self._lines.get(key)
        if lines is None or lines[-1].position <= position:
            return []
        start = bisect_right(lines, position, key=_POSITION)
        return lines[start : start + most]

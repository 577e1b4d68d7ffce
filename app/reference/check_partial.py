"""Super Check Partial: the calls that are active in contests, for completing a call and for spotting a slip in one."""

import re
from bisect import bisect_left
from pathlib import Path

from qsopad.formats.io.encoding import decode
from qsopad.formats.io.files import read_bytes
from qsopad.formats.io.limits import COUNTRY_DATA_BYTES
from qsopad.formats.qso.problem import InputError, errors_naming

_CALL = re.compile(r"(?=.*\d)(?=.*[A-Z])[A-Z0-9/]{3,16}")
_LEAST_SHARE_OF_CALLS = 0.9
"""A file with more lines than that which are no calls is something else."""


class CheckPartial:
    """A list of calls that can be searched by any part of one."""

    def __init__(self, calls: list[str]) -> None:
        self.calls = sorted(calls)
        self._known = set(calls)
        self._text = "\n".join(["", *self.calls, ""])
        """All calls, each between line breaks: one search of this is far quicker than one of each call."""

    @classmethod
    def parse(cls, content: bytes) -> "CheckPartial":
        """Read the text of a MASTER.SCP. Raises InputError."""
        text = decode(content)[0].upper()
        lines = [line.strip() for line in text.splitlines()]
        lines = [line for line in lines if line and not line.startswith(("#", "!!"))]
        calls = [line for line in lines if _CALL.fullmatch(line)]
        if len(calls) <= len(lines) * _LEAST_SHARE_OF_CALLS:
            raise InputError("it is not a list of calls, one on each line")
        return cls(calls)

    @classmethod
    def read(cls, path: Path) -> "CheckPartial":
        """Read a MASTER.SCP file. Raises InputError, which names it."""
        content = read_bytes(path, COUNTRY_DATA_BYTES)
        with errors_naming(path):
            return cls.parse(content)

    def __contains__(self, call: str) -> bool:
        return call in self._known

    def matching(self, part: str, most: int) -> list[str]:
        """Give the calls that start with `part`, and then those that have it further on."""
        first = bisect_left(self.calls, part)
        found = [call for call in self.calls[first : first + most] if call.startswith(part)]
        end = 0
        while len(found) < most:
            hit = self._text.find(part, end)
            if hit < 0:
                break
            start = self._text.rfind("\n", 0, hit) + 1
            end = self._text.find("\n", hit)
            if start != hit:
                found.append(self._text[start:end])
        return found

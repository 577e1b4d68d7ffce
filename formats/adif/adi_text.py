"""An ADI file as text, a window at a time.

The bytes are viewed as Latin-1, so that a position in the text is a position in the file and nothing is translated.
Only `decoded` gives the characters that were meant.
"""

import codecs
import re
from collections.abc import Iterable, Iterator
from itertools import chain

from qsopad.formats.io.encoding import decode_narrow, realigned, sniff

WINDOW_BYTES = 1 << 18
"""How much text is kept ahead of the record being read, unless one record needs more."""
_SNIFFED_BYTES = 4096
_END_OF_RECORD = re.compile(r"<[Ee][Oo][Rr]>")
_GAP = "\0" * len("<EOR>")
"""So many zeros can hide the end of a record. Fewer may be a program's padding."""


class WindowTooSmallError(Exception):
    """The record runs past the text that has been read so far."""


class Window:
    """The part of a file that is being read. Positions are in `text`, and change when it is refilled."""

    def __init__(self, chunks: Iterable[bytes]) -> None:
        self._chunks = narrow_chunks(chunks)
        self.text = ""
        self.at = 0
        """Where the next record starts."""
        self.reaches_end = False
        """Whether the text goes to the end of the file."""
        self.counted = 0
        """The position up to which lines have been counted."""
        self._line = 1
        self._line_start = 0
        self._next_end = -1
        self._next_gap = -1

    def refill(self, size: int) -> None:
        """Drop the text that has been read, and add about `size` bytes."""
        self.place(self.at)
        pieces = [self.text[self.at :]]
        self._line_start -= self.at
        self.at = 0
        self.counted = 0
        self._next_end = -1
        self._next_gap = -1
        while size > 0:
            chunk = next(self._chunks, None)
            if chunk is None:
                self.reaches_end = True
                break
            pieces.append(chunk.decode("latin-1"))
            size -= len(chunk)
        self.text = "".join(pieces)

    def place(self, position: int) -> tuple[int, int]:
        """Give the line and column of a position. Positions must be asked for in order."""
        breaks = self.text.count("\n", self.counted, position)
        if breaks:
            self._line += breaks
            self._line_start = self.text.rfind("\n", self.counted, position) + 1
        self.counted = position
        return self._line, position - self._line_start

    def next_end_of_record(self) -> int:
        """Find the next <EOR>, or else the end of the text."""
        if self._next_end < self.at:
            found = _END_OF_RECORD.search(self.text, self.at)
            self._next_end = found.start() if found else len(self.text)
        return self._next_end

    def next_gap(self) -> int:
        """Find the next gap of zeros, or else the end of the text."""
        if self._next_gap < self.at:
            found = self.text.find(_GAP, self.at)
            self._next_gap = found if found >= 0 else len(self.text)
        return self._next_gap


def decoded(raw: str) -> str:
    """Read a piece of the Latin-1 view as UTF-8 or, if it is not that, as Windows-1252."""
    if raw.isascii():
        return raw
    text, _ = decode_narrow(raw.encode("latin-1"))
    return text


def narrow_chunks(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """Give a file without its byte-order mark, and as UTF-8 if it was UTF-16 or UTF-32. Raises InputError."""
    rest = iter(chunks)
    leading_zeros, head = _take_head(rest)
    encoding = sniff(head)
    zeros = (bytes(min(WINDOW_BYTES, leading_zeros - at)) for at in range(0, leading_zeros, WINDOW_BYTES))
    whole = chain(zeros, [head[len(encoding.mark) :]], rest)
    if encoding.codec == "utf-8":
        return whole
    texts = codecs.iterdecode(realigned(whole, encoding.codec), encoding.codec, "replace")
    return (text.encode() for text in texts)


def _take_head(chunks: Iterator[bytes]) -> tuple[int, bytes]:
    """Take enough of a file to tell its encoding. Zeros before that are only counted, as there may be any amount."""
    head = b""
    leading_zeros = 0
    for chunk in chunks:
        head += chunk
        if len(head) > _SNIFFED_BYTES and head.count(0) == len(head):
            surplus = (len(head) - 8) // 4 * 4  # A multiple of 4 keeps wide characters in step.
            leading_zeros += surplus
            head = head[surplus:]
        if len(head) - head.count(0) >= _SNIFFED_BYTES or len(head) > 100 * WINDOW_BYTES:
            break
    return leading_zeros, head

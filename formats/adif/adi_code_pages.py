"""Turns an ADI file in a code page into UTF-8, with lengths that still fit their values."""

import re
from collections.abc import Callable

from qsopad.formats.io.code_pages import WINDOWS, decode_in
from qsopad.formats.io.encoding import decode, sniff
from qsopad.formats.qso.problem import Problem

_TAG_BEFORE_A_HIGH_BYTE = re.compile(rb"(<[^<>:\r\n]{1,100}:)([0-9]{1,6})((?::\w?)?>)(?=[^<\x80-\xff]*+[\x80-\xff])")
_END_OF_A_VALUE = re.compile(rb"\s{0,200}(?:<|//|\Z)")


def for_the_reader(content: bytes, named: str = "") -> tuple[bytes, list[Problem]]:
    """Give bytes that the ADI reader understands, and the warning for a guess. `named` is the user's word for it."""
    if (content.isascii() and not named) or sniff(content).codec != "utf-8":
        return content, []
    text, encoding = decode(content, named)
    guess = encoding.guess
    if guess:
        is_understood = guess.code_page == WINDOWS and not guess.is_mixed
        return content if is_understood else _in_utf_8(content, guess.decode), encoding.warnings()
    if encoding.codec == "utf-8":
        return content, []
    if encoding.codec.startswith("utf"):
        return text.encode(), []
    return _in_utf_8(content, lambda data: decode_in(data, encoding.codec)), []


def _in_utf_8(content: bytes, read: Callable[[bytes], str]) -> bytes:
    def recounted(tag: re.Match[bytes]) -> bytes:
        """Count a value's new bytes. A length that does not count its old ones is left for the reader to judge."""
        end = tag.end() + int(tag[2])
        if not _END_OF_A_VALUE.match(content, end):
            return tag[0]
        length = len(read(content[tag.end() : end]).encode())
        return b"%b%d%b" % (tag[1], length, tag[3])

    return read(_TAG_BEFORE_A_HIGH_BYTE.sub(recounted, content)).encode()

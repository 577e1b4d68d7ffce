"""Turns ADI that we have written in UTF-8 into the encoding of another program's file, with that program's lengths."""

import re
from collections.abc import Callable

from qsopad.formats.io.encoding import Encoding

_TAG = re.compile(r"(<[^<>:]+:)([0-9]+)((?::\w)?>)")
_FIELD_OUTSIDE_ASCII = re.compile(r"<[^<>:\r\n]{1,100}:([0-9]{1,6})(?::\w?)?>([^<\x80-\U0010ffff]*+[^<\0-\x7f][^<]*)")


def counts_bytes(text: str, encoding: Encoding) -> bool:
    """Say whether a file's lengths count bytes. Programs differ, and each misreads the other's letters."""
    if encoding.codec.startswith(("utf-16", "utf-32")):
        return False
    votes = 0
    for length, rest in _FIELD_OUTSIDE_ASCII.findall(text):
        value = rest.rstrip()
        votes += int(length) == len(value.encode(encoding.codec, "replace"))
        votes -= int(length) == len(value)
    return votes > 0


def with_lengths(text: str, length_of: Callable[[str], int]) -> str:
    """Count each value of a text anew. Its lengths must count characters, as those of our writer do."""
    pieces = []
    position = 0
    while tag := _TAG.search(text, position):
        end = tag.end() + int(tag[2])
        value = text[tag.end() : end]
        pieces += [text[position : tag.start()], tag[1], str(length_of(value)), tag[3], value]
        position = end
    return "".join([*pieces, text[position:]])

import pytest

from qsopad.formats.io.encoding import decode
from qsopad.formats.io.text import split_lines

LINES = ["mycall f5abc", "@René €\x0c", ""]

pytestmark = [
    pytest.mark.parametrize("codec", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"]),
    pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"]),
]


def test_any_encoding_and_line_end_gives_the_same_lines(codec, newline):
    text, _ = decode(newline.join(LINES).encode(codec))
    assert split_lines(text) == LINES


def test_lines_are_saved_back_as_they_came(codec, newline):
    content = newline.join(LINES).encode(codec)
    _, encoding = decode(content)
    assert encoding.encode(LINES) == content

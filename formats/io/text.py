"""Text split into lines, freed of a phone's typography, and made safe to show, to send as ASCII, or to name a file."""

import re

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u200b-\u200f\u2028-\u202e\u2060-\u2069\ufeff\ud800-\udfff]")
_CONTROL_PICTURES = 0x2400
"""Where Unicode has a sign, such as ␛, for each of ASCII's control characters."""
_LONGEST_NAME_PART = 40
_FULL_WIDTH_OFFSET = 0xFEE0
_TO_ASCII = str.maketrans(
    {chr(code + _FULL_WIDTH_OFFSET): chr(code) for code in range(ord("!"), ord("~") + 1)}
    | dict.fromkeys("‐‑‒–—―−ー", "-")
    | dict.fromkeys("\xa0\u2009\u202f\u3000", " ")
    | {"。": ".", "、": ","}
)
_TO_ZERO = str.maketrans(dict.fromkeys("Øø∅⌀", "0"))


def split_lines(text: str) -> list[str]:
    """Split at LF, CRLF and CR only; `str.splitlines` would also break at form feeds and the like."""
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    return text.split("\n")


def printable(text: str) -> str:
    """Put a sign in the place of each character that a terminal would obey. The length stays the same."""
    return text if text.isprintable() else _UNPRINTABLE.sub(_sign_for, text)


def _sign_for(match: re.Match[str]) -> str:
    character = match[0]
    if character == "\t":
        return " "
    if character < " ":
        return chr(_CONTROL_PICTURES + ord(character))
    return "\ufffd"


def one_line(text: str) -> str:
    """Turn line breaks, tabs and other control characters into spaces."""
    return text if text.isprintable() else _UNPRINTABLE.sub(" ", text.replace("\r\n", " "))


def to_ascii(text: str) -> str:
    """Spell a text in the nearest ASCII: René becomes Rene."""
    if text.isascii():
        return text
    from anyascii import anyascii  # Most texts are ASCII already.

    return str(anyascii(text))


def safe_file_name(text: str) -> str:
    """Make a call or a reference into part of a file name that can name no folder, on any system."""
    return re.sub(r"[^A-Za-z0-9]", "-", to_ascii(text))[:_LONGEST_NAME_PART]


def plain_signs(text: str) -> str:
    """Write dashes as hyphens, and full-width letters, digits and signs as ASCII. The length stays the same."""
    return text if text.isascii() else text.translate(_TO_ASCII)


def plain_code(text: str) -> str:
    """Do as `plain_signs`, and write Ø as zero: for a call, a grid or a reference, and never for a name."""
    return text if text.isascii() else text.translate(_TO_ASCII).translate(_TO_ZERO)

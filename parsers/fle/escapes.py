r"""`<field:value>`, and the backslash escapes that let it hold any text. Plain `<text>` and `[text]` have none.

    \>  \\  \"   that character       \n  \r  \t   line feed, return, tab
    \s           a blank at an edge   \u{a0}       any character by its number

A backslash before anything else is an ordinary character.
"""

import re
import sys
from functools import lru_cache
from typing import NamedTuple

from qsopad.formats.adif.tables import FIELDS

_CHARACTER_OF_LETTER = {"n": "\n", "r": "\r", "t": "\t", "s": " ", ">": ">", "\\": "\\", '"': '"'}
_ESCAPE_OF_CHARACTER = {"\n": "\\n", "\r": "\\r", "\t": "\\t", ">": "\\>", "\\": "\\\\"}
_ESCAPE = re.compile(r'\\(?:(?P<letter>[nrts>\\"])|u\{(?P<number>[0-9a-fA-F]{1,6})\})')
_FIELD = re.compile(r'<(?:"(?P<quoted_name>(?:\\.|[^"\\])+)"|(?P<bare_name>[a-z0-9_]+)):(?P<value>.*)>', re.S)
_BARE_APPLICATION_FIELD = re.compile(r"APP_[A-Z0-9_]+")
_LAST_CODE_POINT = 0x10FFFF
_SURROGATES = range(0xD800, 0xE000)


class NamedValue(NamedTuple):
    """What `<name:value>` says."""

    name: str
    value: str


def unescape(text: str) -> str:
    """Give the text that an escaped value stands for. Blanks at its edges do not count."""
    text = text.strip(" ")
    if "\\" not in text:
        return text
    return _ESCAPE.sub(_unescape_one, text)


def _unescape_one(match: re.Match[str]) -> str:
    if match["letter"]:
        return _CHARACTER_OF_LETTER[match["letter"]]
    code = int(match["number"], 16)
    if code > _LAST_CODE_POINT or code in _SURROGATES:
        return match[0]
    return chr(code)


def escape(value: str) -> str:
    """Spell any text so that it can stand between angle brackets."""
    if not value.isprintable() or "\\" in value or ">" in value:
        value = "".join(map(_escape_one, value))
    if value.startswith(" "):
        value = "\\s" + value[1:]
    if value.endswith(" "):
        value = value[:-1] + "\\s"
    return value


def _escape_one(character: str) -> str:
    if character in _ESCAPE_OF_CHARACTER:
        return _ESCAPE_OF_CHARACTER[character]
    if character.isprintable():
        return character
    return f"\\u{{{ord(character):x}}}"


def read_field(word: str) -> NamedValue | None:
    """Read `<name:value>`; None if no field has that name, which makes the word a comment.

    All QSOs share one copy of each name.
    """
    match = _FIELD.fullmatch(word)
    if not match:
        return None
    if match["quoted_name"]:
        name = unescape(match["quoted_name"]).upper()
        is_field = name != ""
    else:
        name = match["bare_name"].upper()
        is_field = _needs_no_quotes(name)
    return NamedValue(sys.intern(name), unescape(match["value"])) if is_field else None


@lru_cache(maxsize=20_000)
def write_field(name: str, value: str) -> str:
    """Spell any field as `<name:value>`."""
    if _needs_no_quotes(name):
        return f"<{name.lower()}:{escape(value)}>"
    if name.isascii():
        name = name.lower()
    spelt = escape(name).replace('"', '\\"')
    return f'<"{spelt}":{escape(value)}>'


@lru_cache(maxsize=4096)
def _needs_no_quotes(name: str) -> bool:
    return name in FIELDS or bool(_BARE_APPLICATION_FIELD.fullmatch(name))

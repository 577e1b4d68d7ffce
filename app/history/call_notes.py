"""Reads the call-notes files of Ham2K PoLo: on each line a call, blanks, and a note."""

import re
from typing import NamedTuple

from qsopad.formats.io.encoding import decode
from qsopad.formats.io.text import one_line, split_lines
from qsopad.formats.qso.calls import home_call, is_call
from qsopad.formats.qso.problem import InputError

_LONGEST_LINE = 400
_MOST_WORDS_IN_A_NAME = 2
_LINK = re.compile(r"\[([^\[\]]*)\]\([^()]*\)")
_EMPHASIS = re.compile(r"[*`]+|~~|\b_+|_+\b")
_FIRST_PHRASE = re.compile(r"\W*(?P<words>\w+(?:[ '’-]\w+)*)")


class CallNote(NamedTuple):
    home_call: str
    text: str
    """Without Markdown's signs."""
    name: str
    """Empty unless the note starts with something like a name."""


def read_call_notes(content: bytes) -> list[CallNote]:
    """Give a file's notes, in order. A line without a call is skipped. Raises InputError if all are such."""
    text, _ = decode(content)
    lines = [one_line(line[:_LONGEST_LINE]).strip() for line in split_lines(text)]
    lines = [line for line in lines if line and not line.startswith("#")]
    notes = []
    for line in lines:
        call, *words = line.split()
        note = _without_markdown(" ".join(words))
        if note and is_call(call):
            notes.append(CallNote(home_call(call), note, _name_in(note)))
    if lines and not notes:
        raise InputError("no line has a call and then a note, such as K1ABC Ann")
    return notes


def _without_markdown(note: str) -> str:
    return _EMPHASIS.sub("", _LINK.sub(r"\1", note)).strip()


def _name_in(note: str) -> str:
    """Give Ann for "Ann, of the club", after any emoji; nothing for "always QRP"."""
    phrase = _FIRST_PHRASE.match(note)
    if not phrase:
        return ""
    words = phrase["words"].split()
    if len(words) > _MOST_WORDS_IN_A_NAME or not all(map(_is_like_a_name, words)):
        return ""
    return phrase["words"]


def _is_like_a_name(word: str) -> bool:
    has_digit = any(character.isdigit() for character in word)
    return word[0].isupper() and not word.isupper() and not has_digit

"""Which words may be a person's or a town's name, and how they are written."""

import re

from qsopad.formats.programmes.catalog import built_in
from qsopad.parsers.fle.loose.line import LooseWord
from qsopad.parsers.fle.reading import hints
from qsopad.parsers.fle.syntax import KEYWORDS

_LETTERS = re.compile(r"[^\W\d_]+(?:['’-][^\W\d_]+)*")
_PROGRAMMES_THAT_ARE_NAMES = ("ELA", "HEMA")
"""Any other programme's name, without a reference of its shape, most likely stands before a mistyped one."""
_KEYWORDS_THAT_ARE_NAMES = ("EDI",)
_LONGEST_CODE = 2
"""A state's or a pair of initials. Too many of these are one slip from `cw` or `am`."""


def may_be_name(word: LooseWord) -> bool:
    """Tell whether a word is of letters, and is neither the shorthand's own nor most likely a slip for one of those."""
    if len(word.bare) < 2 or not _LETTERS.fullmatch(word.bare):
        return False
    if word.bare in _KEYWORDS_THAT_ARE_NAMES:
        return True
    is_programme = word.bare.lower() in built_in() and word.bare not in _PROGRAMMES_THAT_ARE_NAMES
    if word.token.kind not in ("UNKNOWN", "MODE") or is_programme:
        return False
    if word.token.kind == "MODE" or len(word.bare) <= _LONGEST_CODE:
        return True
    meant = hints.near_words(word.bare)
    return not meant or meant[0] in KEYWORDS


def capitalised(word: LooseWord) -> str:
    """Spell a name with its capitals, unless it was typed with them."""
    text = word.text.rstrip(",.;:!")
    return text.title() if text.islower() or text.isupper() else text


def as_name(word: LooseWord) -> LooseWord:
    return word.written_as(f"@{capitalised(word)}", "text", "NAME")

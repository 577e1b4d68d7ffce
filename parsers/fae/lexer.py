"""A line of FAE to its tokens. What a word is depends on the declarations in scope, so each scope has a lexer."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import cast

from qsopad.formats.adif.tables import FIELDS, FieldSpec
from qsopad.parsers.fae.syntax import HEADS, FaeToken, Head, LineSlice, Terminal, pattern

_ELEMENT = pattern("COMMENT", "POP", "OPENER", "NOP", "TAGGED", "QUOTED", "UNCLOSED", "PLAIN")
_SYMBOL = pattern("COMMENT", "WORD", "PUNCTUATION", "PLAIN")
_FIELD_NAME = pattern("COMMENT", "BARE_FIELD_NAME", "QUOTED_FIELD_NAME", "QUOTED", "ANY_WORD")
_FIELD_TYPE = pattern("COMMENT", "ANY_WORD")
_FIELD_LIMIT = pattern("COMMENT", "TAGGED", "QUOTED", "UNCLOSED", "PLAIN")
_FIRST_TOKENS: dict[Head | None, tuple[re.Pattern[str], ...]] = {
    None: (),
    "DASH": (HEADS["DASH"],),
    "CLOSER": (HEADS["CLOSER"],),
    "ALIAS_WORD": (HEADS["ALIAS_WORD"], _SYMBOL),
    "FIELD_WORD": (HEADS["FIELD_WORD"], _FIELD_NAME, _FIELD_TYPE),
}
"""What a line starts with, before its elements or a field's limits."""

_BLANKS = " \t\xa0"
_NOT_BLANK = re.compile(f"[^{_BLANKS}]")
_USER_NAMES = (pattern("PLAIN"), re.compile(r"[A-Za-z_]+"))
"""A user's field is a whole word, as APP_N1MM_ID, or all the letters before its datum, as in Wind3."""
_ADIF_NAME = re.compile(r"[A-Z_]{3,30}")
_LONGEST_NAME = 200

_NEEDS_ITS_LINE = re.compile(r"[^ -~]|//|(?<![ :][0-9]{2}):")
"""An unusual character, a comment, or a colon that is not part of a time."""
_QUOTED_OR_WORD = re.compile(r'(?<![^ ])"[^"]*"(?![^ ])|[^ ]+')
_NO_ADIF_NAME = re.compile(r"[A-Za-z]{0,2}[0-9][A-Za-z0-9/]*")
_DASH = FaeToken("DASH", "-", 0)


@dataclass(slots=True)
class LexedLine:
    """A line and how to lex it. Columns are wanted only for problems and colours, so they are found on demand."""

    index: int
    text: str
    start: int
    """Where the indentation ends."""
    head: Head | None
    lexer: "Lexer"
    _tokens: list[FaeToken] | None = None

    def tokens(self) -> list[FaeToken]:
        """Give every token, with its true column."""
        if self._tokens is None:
            self._tokens = self.lexer.scan(self.text, self.start, self.head)
        return self._tokens

    def quick_tokens(self) -> list[FaeToken]:
        """Give the tokens without any comment, and perhaps without their true columns."""
        if self.head is None:
            words = split_words(self.text[self.start :])
            tokens = []
        elif self.head == "DASH":
            words = split_words(self.text[self.start + 1 :])
            tokens = [_DASH]
        else:
            words = None
        if words is None:
            tokens = self.lexer.scan(self.text, self.start, self.head)
            if tokens and tokens[-1].kind == "COMMENT":
                tokens.pop()
            return tokens
        for word in words:
            tokens += self.lexer.tokens_of(word)
        return tokens

    def place_of(self, ordinal: int) -> LineSlice:
        """Find one of the line's tokens, counted from 0."""
        token = self.tokens()[ordinal]
        return LineSlice(self.index, token.start, token.end)


@dataclass(slots=True)
class Element:
    """A token of a field list or of an alias, with where it was written."""

    token: FaeToken
    line: LexedLine
    ordinal: int
    block: list[str] | None = None
    """For dots that open a block: its lines."""

    def place(self) -> LineSlice:
        return self.line.place_of(self.ordinal)


class Lexer:
    """Finds tokens, given the user's fields and the aliases in scope. A declaration makes a new lexer."""

    def __init__(self, fields: Mapping[str, FieldSpec], aliases: Mapping[str, tuple[Element, ...]]) -> None:
        self.fields = fields
        self.aliases = aliases
        self.tokens_of = lru_cache(maxsize=4096)(self._tokens_of)
        """Lex one word of those that `split_words` gives. Logs have few distinct words."""

    def scan(self, text: str, start: int = 0, head: Head | None = None) -> list[FaeToken]:
        """Lex a line from a column on."""
        tokens: list[FaeToken] = []
        first_tokens = _FIRST_TOKENS[head]
        found = _NOT_BLANK.search(text, start)
        while found:
            column = found.start()
            if len(tokens) < len(first_tokens):
                token = _token(first_tokens[len(tokens)], text, column)
            elif head == "FIELD_WORD":
                token = _token(_FIELD_LIMIT, text, column)
            else:
                token = self._element(text, column)
            tokens.append(token)
            found = _NOT_BLANK.search(text, column + len(token.text))
        return tokens

    def _tokens_of(self, word: str) -> tuple[FaeToken, ...]:
        if not self.aliases and not self.fields and _NO_ADIF_NAME.fullmatch(word):
            return (FaeToken("PLAIN", word, 0),)  # Most new words are calls.
        return tuple(self.scan(word + " "))

    def _element(self, text: str, column: int) -> FaeToken:
        ahead = text[column : column + _LONGEST_NAME]  # A word may be thousands of names run together.
        if self.aliases:
            symbol = _SYMBOL.match(ahead)
            if symbol and symbol[0] in self.aliases:
                return FaeToken("ALIAS", symbol[0], column)
        name = self._name_at_start(ahead)
        if name:
            following = ahead[len(name) : len(name) + 1]
            return FaeToken("NAME", name, column, runs_on=following.isalpha())
        return _token(_ELEMENT, text, column)

    def _name_at_start(self, text: str) -> str:
        if self.fields:
            for shape in _USER_NAMES:
                word = shape.match(text)
                if word and word[0] in self.fields:
                    return word[0]
        return adif_name_at_start(text)


def _token(terminals: re.Pattern[str], text: str, column: int) -> FaeToken:
    match = terminals.match(text, column)
    assert match  # A head was seen before it is asked for, and every other pattern takes any word.
    return FaeToken(cast(Terminal, match.lastgroup), match[0], column)


def adif_name_at_start(text: str) -> str:
    """Find the longest ADIF field name that a text starts with; empty if there is none."""
    capitals = _ADIF_NAME.match(text)
    name = capitals[0] if capitals else ""
    while name and name not in FIELDS:
        name = name[:-1]
    return name


def split_words(text: str) -> list[str] | None:
    """Split a text into words that can each be lexed alone; None if one of them may depend on the rest of the line."""
    if text.endswith(".") or not text.isascii():
        return None
    is_simple = text.replace(" ", "").isalnum()  # Much faster than the search, and true of most lines.
    if not is_simple and _NEEDS_ITS_LINE.search(text):
        return None
    if '"' not in text:
        return text.split()
    words: list[str] = _QUOTED_OR_WORD.findall(text)
    for word in words:
        if '"' in word and not (word[0] == word[-1] == '"' and word.count('"') == 2):
            return None
    return words

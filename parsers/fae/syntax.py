"""FAE's grammar as Python sees it: tokens, the patterns that find them, and the mistakes that it has rules for."""

import re
from dataclasses import dataclass
from functools import lru_cache
from operator import attrgetter
from pathlib import Path
from typing import Literal, NamedTuple

from qsopad.parsers.grammar import Grammar

Head = Literal["DASH", "CLOSER", "ALIAS_WORD", "FIELD_WORD"]
"""A terminal that only starts lines."""
Terminal = (
    Head
    | Literal["WORD", "PUNCTUATION", "BARE_FIELD_NAME", "QUOTED_FIELD_NAME", "ANY_WORD"]
    | Literal["ALIAS", "NAME", "POP", "NOP", "OPENER", "TAGGED", "QUOTED", "UNCLOSED", "PLAIN", "COMMENT"]
)

FaeRule = Literal[
    "start",
    "record",
    "empty_record",
    "alias_declaration",
    "empty_alias",
    "symbol",
    "lone_symbol",
    "bad_symbol",
    "field_declaration",
    "unfinished_field",
    "bad_field_name",
    "unclosed",
]
"""The rules of fae.lark that take a token."""

GRAMMAR = Grammar[FaeRule](Path(__file__).with_name("fae.lark"))

_MISTAKES: dict[FaeRule, str] = {
    "empty_record": "a record needs at least one field after its dash",
    "unclosed": 'this " is not closed on its line',
    "empty_alias": "an alias needs a symbol and its meaning, as in: alias @ NAME",
    "lone_symbol": "an alias needs its meaning after its symbol, as in: alias @ NAME",
    "bad_symbol": "an alias is a word of two or more characters, or one punctuation mark other than - , ; : .",
}
"""What to say of a token that one of these rules takes. declarations.py words the mistakes in declaring a field."""


@dataclass(slots=True)
class FaeToken:
    kind: Terminal
    text: str
    start: int
    runs_on: bool = False
    """This is a name, and a letter follows it with no blank between."""

    @property
    def end(self) -> int:
        return self.start + len(self.text)

    @property
    def value(self) -> str:
        """The text, without the quotes or the colon that mark it."""
        if self.kind in ("QUOTED", "QUOTED_FIELD_NAME"):
            return self.text[1:-1]
        if self.kind in ("TAGGED", "UNCLOSED"):
            return self.text[1:].strip(" \t")
        return self.text


class LineSlice(NamedTuple):
    """A part of a line, which is counted from 0."""

    line: int
    start: int
    end: int


def pattern(*terminals: Terminal) -> re.Pattern[str]:
    """Compile a pattern for any of some terminals. `lastgroup` names the one that matched."""
    return GRAMMAR.pattern(terminals)


HEADS: dict[Head, re.Pattern[str]] = {
    "DASH": pattern("DASH"),
    "CLOSER": pattern("CLOSER"),
    "ALIAS_WORD": pattern("ALIAS_WORD"),
    "FIELD_WORD": pattern("FIELD_WORD"),
}
FIELD_NAME = pattern("BARE_FIELD_NAME", "QUOTED_FIELD_NAME")


_kind_of = attrgetter("kind")


class BadToken(NamedTuple):
    ordinal: int
    message: str


def rules_of(tokens: list[FaeToken]) -> tuple[FaeRule, ...]:
    """Parse a line's tokens, and name the rule that takes each."""
    return GRAMMAR.rules(tuple(map(_kind_of, tokens)))


@lru_cache(maxsize=4096)
def bad_tokens(rules: tuple[FaeRule, ...]) -> tuple[BadToken, ...]:
    """List the tokens of a line that are taken by the rule for a mistake."""
    return tuple(BadToken(ordinal, _MISTAKES[rule]) for ordinal, rule in enumerate(rules) if rule in _MISTAKES)

"""Splits a line into words, and finds the rule of fle.lark that takes each. No word's meaning matters here.

A word's *kind* is the name of the terminal that matches it, such as NUMBER. Its *rule* depends on its place in the
line: a NUMBER is a `time` before the call and a `report` after it.
"""

import re
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple, cast

from qsopad.formats.adif.tables import BANDS, MODES, SUBMODES
from qsopad.formats.io.text import plain_signs
from qsopad.formats.programmes import BEST_KNOWN, built_in_names
from qsopad.formats.programmes.catalog import Programmes, built_in
from qsopad.parsers.fle import spellings
from qsopad.parsers.fle.references import is_users_reference, typed_references
from qsopad.parsers.fle.terms import Rule, WordKind
from qsopad.parsers.grammar import Grammar

_OTHER_PROGRAMMES = [name for name in built_in_names() if name not in BEST_KNOWN]
KEYWORDS = (
    *("mycall", "operator", "op", "ops", "operators", "mygrid", "mystate", "mycounty", "mycity", "myaltitude"),
    *("mylat", "mylon", "qslmsg", "nickname", "mysota", "mywwff", "mypota", "timezone", "interpolate", "serial"),
    *("contest", "exchange", "cabrillo", "edi", "qtc", "userdef", "sat"),
    *(f"my{name}" for name in _OTHER_PROGRAMMES),
)
"""The words that start a line of their own. reading/keywords.py gives each its meaning.

The user's own programmes add theirs, but only `scan` knows those.
"""
CALL_KINDS: tuple[WordKind, ...] = ("CALL", "GRID_OR_CALL")

_GRAMMAR = Grammar[Rule](Path(__file__).with_name("fle.lark"))
_REMARK_KINDS = ("REMARK", "OPEN_REMARK")
_BRACKETED_KINDS = (*_REMARK_KINDS, "CALL_FIELD", "FIELD", "COMMENT", "MESSAGE", "UNCLOSED")
_PIECE_KINDS = ("COMMENT", "MESSAGE", "UNCLOSED", "OPEN_REMARK", "UNKNOWN")
"""Between them, these take all but the blanks of a line."""
_TOKEN = _GRAMMAR.pattern([*_BRACKETED_KINDS, "UNKNOWN"])
_WORD = _GRAMMAR.pattern(set(_GRAMMAR.terminals) - set(_BRACKETED_KINDS))

_USUAL_CALL = re.compile(r"[A-Za-z]{1,2}[0-9][A-Za-z]{1,4}")
"""Nine calls in ten. Whatever has this shape is a CALL to the grammar too, which takes four times as long to say so."""
_PIECE = re.compile("|".join(_GRAMMAR.terminals[kind] for kind in _PIECE_KINDS), re.ASCII)

_NEEDS_SCAN: WordKind = "NEEDS_SCAN"
"""In the place of a kind: the piece is a remark, or may not be a word as it stands."""
_MAY_MOVE_A_BRACKET = re.compile(r"\\>|[＜［]")
_BLANK = re.compile(r"[\s\x1a\u200b\u2060\ufeff]")
_LONG_MODES = {name for name in SUBMODES if " " in name}
"""The submodes of two or three words: OLIVIA 8/250, VARA FM 1200. The first word's kind is MODE_HEAD."""
_KIND_AFTER_NAME: dict[WordKind, WordKind] = {"POTA_WORD": "PARKS", "SOTA_WORD": "SUMMIT"}
"""After "pota", even a lake's reference is a park."""
_CACHED_WORDS = 20_000

_LISTED_KINDS: dict[str, WordKind] = {
    **dict.fromkeys(BANDS, "BAND"),
    **dict.fromkeys(KEYWORDS, "KEYWORD"),
    **{mode.lower(): "MODE" for mode in (*MODES, *SUBMODES)},
    **{mode.split()[0].lower(): "MODE_HEAD" for mode in _LONG_MODES},
}


def kind_of(word: str) -> WordKind:
    """Give the kind of one word without brackets."""
    if _USUAL_CALL.fullmatch(word) and word.lower() not in _LISTED_KINDS:
        return "CALL"
    return _kind_in_grammar(word)


@lru_cache(maxsize=4096)
def _kind_in_grammar(word: str) -> WordKind:
    listed = _LISTED_KINDS.get(word.lower())
    if listed and word.isascii():
        return listed
    match = _WORD.fullmatch(word)
    return _kind_matched(match) if match else "UNKNOWN"


def _kind_matched(match: re.Match[str]) -> WordKind:
    return cast(WordKind, match.lastgroup)


class _PieceKinds(dict[str, WordKind]):
    """The kind of each piece of a line. Unlike `lru_cache`, it can leave out what seldom comes again."""

    def __missing__(self, piece: str) -> WordKind:
        if piece[0] in "<[{" or piece == "#":
            kind = _kind_of_bracketed(piece)
        elif not (piece.isascii() and piece.isprintable()):
            kind = _NEEDS_SCAN
        elif piece[0] in ".,":
            return "EXCHANGE"
        else:
            kind = kind_of(piece)
        if kind != "CALL":
            if len(self) > _CACHED_WORDS:
                self.clear()
            self[piece] = kind
        return kind


def _kind_of_bracketed(piece: str) -> WordKind:
    match = _TOKEN.fullmatch(piece)
    kind = _kind_matched(match) if match else None
    if not kind or kind in _REMARK_KINDS or not piece.isprintable() or _MAY_MOVE_A_BRACKET.search(piece):
        return _NEEDS_SCAN
    return kind


_kind_of_piece = _PieceKinds().__getitem__


def has_shape(word: str, kind: WordKind) -> bool:
    """Tell whether a word fits a terminal, even if another terminal would take it first."""
    return bool(re.fullmatch(_GRAMMAR.terminals[kind], word, re.ASCII))


def is_call(word: str) -> bool:
    """Tell whether a word's kind is CALL."""
    return kind_of(word) == "CALL"


class Token(NamedTuple):
    """A word, a bracketed text or a remark, with its place in the line."""

    text: str
    start: int
    kind: WordKind

    @property
    def end(self) -> int:
        return self.start + len(self.text)


class Syntax(NamedTuple):
    """A line, taken apart."""

    tokens: list[Token]
    """All but the remarks."""
    rules: tuple[Rule, ...]
    """The rule that takes each of the tokens."""
    remarks: list[Token]
    """The last may be an OPEN_REMARK, which goes on in the next line."""

    @property
    def starts_with_keyword(self) -> bool:
        return self.rules[:1] == ("keyword",)

    def by_rule(self) -> dict[Rule, Token]:
        """Give the last token that each rule takes."""
        return dict(zip(self.rules, self.tokens, strict=True))


def split_simply(text: str) -> tuple[list[str], tuple[Rule, ...]] | None:
    """Give the words and rules of a line in which each word stands for itself, as in most; None if it needs `scan`."""
    has_brackets = "<" in text or "[" in text or "{" in text
    words = _PIECE.findall(text) if has_brackets else text.split()
    rules = _rules_of_simple_line(tuple(map(_kind_of_piece, words)))
    return (words, rules) if rules else None


@lru_cache(maxsize=4096)
def _rules_of_simple_line(kinds: tuple[WordKind, ...]) -> tuple[Rule, ...] | None:
    may_be_remark = not kinds or kinds[0] == "GRID"
    if may_be_remark or _NEEDS_SCAN in kinds or "KEYWORD" in kinds or "MODE_HEAD" in kinds:
        return None
    if _may_name_a_month(kinds) or _may_name_a_programme(kinds):
        return None
    # A converted log ends its lines in any number of fields. They are spared Lark, since they change no other rule.
    end = len(kinds)
    while end > 1 and kinds[end - 1] == "FIELD":
        end -= 1
    field: tuple[Rule, ...] = ("field",)
    return _GRAMMAR.rules(kinds[:end]) + field * (len(kinds) - end)


def rules_of(kinds: list[WordKind]) -> tuple[Rule, ...]:
    """Name the rule that takes each word of a line that is no keyword's, from the words' kinds."""
    no_keywords: list[WordKind] = ["UNKNOWN" if kind == "KEYWORD" else kind for kind in kinds]
    return _GRAMMAR.rules(tuple(no_keywords))


def scan(text: str, *, in_remark: bool = False, programmes: Programmes | None = None) -> Syntax:
    """Take any line apart. `in_remark` says that a brace above it is still open. `programmes` adds the user's own."""
    if not (text.isascii() and text.isprintable()):
        text = _BLANK.sub(" ", text)
    tokens: list[Token] = []
    remarks: list[Token] = []
    start = 0
    if in_remark:
        start = text.find("}") + 1
        if not start:
            return Syntax([], (), [Token(text, 0, "OPEN_REMARK")])
        remarks.append(Token(text[:start], 0, "REMARK"))
    elif text.lstrip().startswith("#"):
        return Syntax([], (), [Token(text, 0, "REMARK")])

    if "＜" in text or "［" in text:
        text = text[:start] + _with_plain_brackets(text[start:])
    for match in _TOKEN.finditer(text, start):
        kind = _kind_matched(match)
        if kind == "UNKNOWN":  # Any word without brackets.
            tokens.append(Token(match[0], match.start(), kind_of(match[0])))
        elif kind in _REMARK_KINDS:
            remarks.append(Token(match[0], match.start(), kind))
        else:
            tokens.append(Token(match[0], match.start(), kind))

    if not text.isascii():
        tokens = _in_plain_letters(tokens)
        text = _with_tokens(text, tokens)
    kinds = [token.kind for token in tokens]
    if _may_name_a_programme(kinds) and kinds[0] != "KEYWORD":
        tokens = _with_programmes(tokens, text, programmes or built_in())
        kinds = [token.kind for token in tokens]
    if kinds and kinds[0] == "KEYWORD":
        kinds[1:] = ["VALUE"] * (len(kinds) - 1)
    elif "MODE_HEAD" in kinds or _may_name_a_month(kinds):
        tokens = _join_named_date(_join_long_modes(tokens, text), text)
        kinds = [token.kind for token in tokens]
    return Syntax(tokens, _GRAMMAR.rules(tuple(kinds)), remarks)


def _may_name_a_programme(kinds: Sequence[WordKind]) -> bool:
    if "UNKNOWN" in kinds:
        return True
    return "REFERENCE" in kinds and any(kind in _KIND_AFTER_NAME for kind in kinds)


def _with_programmes(tokens: list[Token], text: str, programmes: Programmes) -> list[Token]:
    """Find the programmes' words among those that would be unknown. So no programme can take a word's meaning away."""
    first = tokens[0].text.lower()
    if tokens[0].kind == "UNKNOWN" and first.startswith("my") and first.removeprefix("my") in programmes:
        return [tokens[0]._replace(kind="KEYWORD"), *tokens[1:]]
    found: list[Token] = []
    position = 0
    while position < len(tokens):
        token = tokens[position]
        word_count = 1
        if token.kind == "UNKNOWN" and token.text.lower() in programmes:
            token, word_count = _named_reference(tokens[position : position + 3], text, programmes)
        elif token.kind == "UNKNOWN" and is_users_reference(token.text, programmes):
            token = token._replace(kind="REFERENCE")
        if token.kind == "REFERENCE" and word_count == 1 and found and found[-1].kind in _KIND_AFTER_NAME:
            token = token._replace(kind=_KIND_AFTER_NAME[found[-1].kind])
        found.append(token)
        position += word_count
    return found


def _named_reference(tokens: list[Token], text: str, programmes: Programmes) -> tuple[Token, int]:
    """Make a token of a programme's name and the reference after it, and count the tokens that it stands for."""
    name = tokens[0]
    for count in range(2, len(tokens) + 1):
        typed = text[name.start : tokens[count - 1].end]
        is_plain_text = not any(sign in typed for sign in "<[{")
        if is_plain_text and typed_references(programmes[name.text.lower()], typed[len(name.text) :]):
            return Token(typed, name.start, "REFERENCE"), count
    return name, 1


def _with_plain_brackets(text: str) -> str:
    first_word, *_ = text.split() or [""]
    return text if kind_of(plain_signs(first_word)) == "KEYWORD" else spellings.with_plain_brackets(text)


def _in_plain_letters(tokens: list[Token]) -> list[Token]:
    """Respell the words that are not ASCII, as spellings.py allows."""
    keyword = plain_signs(tokens[0].text) if tokens else ""
    is_setting = kind_of(keyword) == "KEYWORD"
    has_call = any(kind_of(plain_signs(token.text)) in CALL_KINDS for token in tokens)
    respelt = []
    for token in tokens:
        if token.text.isascii() or token.kind in _BRACKETED_KINDS:
            respelt.append(token)
            continue
        if is_setting and respelt:
            word = spellings.plain_value(keyword, token.text)
        else:
            word = spellings.plain_word(token.text, kind_of, line_has_call=has_call)
        respelt.append(Token(word, token.start, kind_of(word)))
    return respelt


def _with_tokens(text: str, tokens: list[Token]) -> str:
    """Put respelt words into their line, for the tokens that are made of several."""
    characters = list(text)
    for token in tokens:
        characters[token.start : token.end] = token.text
    return "".join(characters)


def _may_name_a_month(kinds: Sequence[WordKind]) -> bool:
    """A month's name is an unknown word. Only 1mar2024 has the shape of a call."""
    return "UNKNOWN" in kinds or ("DATE_WORD" in kinds and "DATE" not in kinds)


def _join_named_date(tokens: list[Token], text: str) -> list[Token]:
    """Make one token of a date with its month's name, if it starts the line or follows `date`."""
    kinds = [token.kind for token in tokens]
    after_date_word = "DATE_WORD" in kinds
    first = kinds.index("DATE_WORD") + 1 if after_date_word else 0
    if not after_date_word and kinds[0] in CALL_KINDS:
        return tokens
    words = [token.text for token in tokens[first:]]
    count = spellings.words_in_named_date(words, after_date_word=after_date_word)
    if not count:
        return tokens
    start = tokens[first].start
    date = Token(text[start : tokens[first + count - 1].end], start, "DATE")
    return [*tokens[:first], date, *tokens[first + count :]]


def _join_long_modes(tokens: list[Token], text: str) -> list[Token]:
    """Make one token of each submode that is several words."""
    joined = []
    position = 0
    while position < len(tokens):
        token = tokens[position]
        word_count = 1
        if token.kind == "MODE_HEAD":
            token, word_count = _longest_mode(tokens[position : position + 3], text)
        joined.append(token)
        position += word_count
    return joined


def _longest_mode(tokens: list[Token], text: str) -> tuple[Token, int]:
    """Make a token of the longest mode that these tokens start with, and count the tokens that it stands for."""
    head = tokens[0]
    for count in range(len(tokens), 1, -1):
        typed = text[head.start : tokens[count - 1].end]
        if " ".join(typed.upper().split()) in _LONG_MODES:
            return Token(typed, head.start, "MODE"), count
    name = head.text.upper()
    kind: WordKind = "MODE" if name in MODES or name in SUBMODES else "UNKNOWN"
    return head._replace(kind=kind), 1

"""A fast path for the commonest statement: a record on one line, of nothing but data and names with their data.

It gives up at anything else, and at any problem, and statement.py then reads the record in full. A test holds the
two ways to the same results.
"""

import re
from functools import lru_cache
from typing import NamedTuple

from qsopad.formats.adif.tables import FIELDS, MODES, SUBMODES, band_of
from qsopad.formats.adif.validate import check_value
from qsopad.formats.qso.record import Fields, Origin, Qso
from qsopad.parsers.fae import values
from qsopad.parsers.fae.field_list import FieldList
from qsopad.parsers.fae.inference import SIMPLE_CALL
from qsopad.parsers.fae.lexer import Element, LexedLine, split_words
from qsopad.parsers.fae.options import POST_PROCESSORS
from qsopad.parsers.fae.reading import records
from qsopad.parsers.fae.rows import LineDetail

_TIME_CALL_AND_TAIL = re.compile(rf" ((?:[01][0-9]|2[0-3])[0-5][0-9]) ({SIMPLE_CALL.pattern})( .*|)")


class _Inheritance(NamedTuple):
    """The fields of a record that adds none."""

    fields: Fields
    origins: dict[str, Origin]


def read(body: str, scope: FieldList) -> Qso | None:
    """Read the text after a record's dash; None if that needs the full reader."""
    match = _TIME_CALL_AND_TAIL.fullmatch(body)
    if match:
        time, call, tail = match.groups()
        template = None if call in MODES or call in SUBMODES else _template(tail, scope)
        if template:
            fields = template.fields.copy()
            fields["TIME_ON"] = time
            fields["CALL"] = call
            return Qso(fields, template.origins)
    return _read_words(body, scope)


@lru_cache(maxsize=1024)
def _template(tail: str, scope: FieldList) -> Qso | None:
    """Read a tail after a made-up time and call, unless a declaration or rule could read the real ones otherwise."""
    if scope.lexer.aliases or scope.lexer.fields or not scope.options.inference.is_default:
        return None
    if "CALL" in tail or "TIME_ON" in tail:
        return None
    return _read_words(f" 0000 K0A{tail}", scope)


def _read_words(body: str, scope: FieldList) -> Qso | None:
    inherited = _inheritance(scope)
    words = split_words(body)
    if not inherited or not words:
        return None
    fields = inherited.fields.copy()
    origins = inherited.origins.copy()
    tokens_of = scope.lexer.tokens_of
    first_unused = scope.options.inference.first_unused
    used_rules: set[int] = set()
    waiting_name = ""
    for word in words:
        tokens = tokens_of(word)
        if len(tokens) != 1:
            return None
        kind = tokens[0].kind
        if kind == "PLAIN":
            text = word
        elif kind == "QUOTED":
            text = tokens[0].value
        elif kind == "NAME" and not waiting_name:
            waiting_name = word
            continue
        else:
            return None

        if waiting_name:
            name = waiting_name
            value = _sound_value(name, text)
            waiting_name = ""
        else:
            guess = first_unused(text, used_rules)
            if not guess or guess.trap:
                return None
            used_rules.add(guess.rule)
            name = guess.name
            value = guess.value

        if value is None or name == "SUBMODE" or (name == "MODE" and "SUBMODE" in fields):
            return None
        fields[name] = value
        origins[name] = Origin.TYPED
        if name == "FREQ":
            band = band_of(value)
            if not band:
                return None
            fields["BAND"] = band
            origins["BAND"] = Origin.DERIVED
    if waiting_name or not fields.keys() >= records.REQUIRED_NAMES:
        return None
    return Qso(fields, origins)


@lru_cache(maxsize=16)
def _inheritance(scope: FieldList) -> _Inheritance | None:
    """Give what a scope's records start with; None if their own fields could still change how that turns out."""
    if scope.options.post_processors != POST_PROCESSORS or scope.options.validators is not None:
        return None
    if scope.broken or scope.waiting or "" in scope.table.values():
        return None
    if "FREQ" in scope.table and not band_of(scope.table["FREQ"]):
        return None
    empty_record = scope.child()
    origins = records.post_process(empty_record)
    if records.submode_complaint(empty_record.table):
        return None
    return _Inheritance(empty_record.table, origins)


@lru_cache(maxsize=10_000)
def _sound_value(name: str, text: str) -> str | None:
    """Convert a datum for one of ADIF's fields; None if it earns any problem."""
    value = values.convert(FIELDS[name], text) if name in FIELDS else None
    if value is None or value[0] in values.CURLY_QUOTES or check_value(name, value):
        return None
    return value


class PlainDetail:
    """The `Detail` of a plain record, which is worked out only if somebody asks."""

    __slots__ = ("_full", "_scope", "_text", "first")

    def __init__(self, text: str, index: int, scope: FieldList) -> None:
        self.first = index
        self._text = text
        self._scope = scope
        self._full: LineDetail | None = None

    @property
    def line(self) -> LexedLine | None:
        return self._read_in_full().line

    @property
    def fields(self) -> FieldList:
        return self._read_in_full().fields

    def _read_in_full(self) -> LineDetail:
        if not self._full:
            record = self._scope.child()
            line = LexedLine(self.first, self._text, self._text.index("-"), "DASH", record.lexer)
            _, *tokens = line.quick_tokens()
            for ordinal, token in enumerate(tokens, 1):
                record.take(Element(token, line, ordinal))
            records.post_process(record)
            self._full = LineDetail(line, record, self.first)
        return self._full

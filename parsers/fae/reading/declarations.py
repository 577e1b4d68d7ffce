"""Reads `field` and `alias` declarations. Each gives a new lexer, which knows one word more."""

from collections.abc import Iterable
from typing import NamedTuple

from qsopad.formats.adif.tables import NUMBER, TYPE_LETTERS, FieldSpec
from qsopad.formats.adif.validate import spec_of
from qsopad.formats.io.limits import FAE_ALIAS_ELEMENTS
from qsopad.formats.qso.problem import quoted
from qsopad.formats.qso.record import Declaration
from qsopad.parsers.fae.field_list import FieldList
from qsopad.parsers.fae.lexer import Element, LexedLine, Lexer, adif_name_at_start
from qsopad.parsers.fae.syntax import FaeToken, LineSlice, rules_of

_TYPE_LETTERS = {spelling: letter for letter in "DTSMNE" for spelling in (letter, TYPE_LETTERS[letter])}
"""ADIF's letter for each way to spell a type: N for N and for Number."""
_LIMITS_TAKEN = {"E": "one or more values", "N": "nothing, or its lowest and highest value"}
# The tokens after the keyword.
_NAME = 1
_TYPE = 2


class UserField(NamedTuple):
    declaration: Declaration
    spec: FieldSpec


def read_field(line: LexedLine, rest: list[Element], statement: FieldList) -> UserField | None:
    """Read `field NAME TYPE ...`, given what follows the type. Reports only the first mistake."""
    tokens = line.quick_tokens()
    rules = rules_of(tokens)
    if "field_declaration" not in rules:
        whole_line = LineSlice(line.index, 0, len(line.text))
        statement.error("fae-syntax", "a field is declared as: field NAME TYPE", whole_line)
        return None
    name = tokens[_NAME]
    if rules[_NAME] == "bad_field_name":
        complaint = "a field's name has only letters and _; in quotes, digits too"
    else:
        complaint = _why_taken(name, line.lexer)
    if complaint:
        statement.error("fae-syntax", complaint, line.place_of(_NAME))
        return None
    letter = _TYPE_LETTERS.get(tokens[_TYPE].text)
    if not letter:
        statement.error("fae-syntax", f"a field's type is one of {', '.join(_TYPE_LETTERS)}", line.place_of(_TYPE))
        return None
    limits = [element.token.value.upper() for element in rest]
    if not _limits_fit(letter, limits):
        wanted = _LIMITS_TAKEN.get(letter, "nothing")
        statement.error("fae-syntax", f"this type takes {wanted} after it", line.place_of(_TYPE))
        return None
    return _user_field(name.value, letter, limits)


def _why_taken(name: FaeToken, lexer: Lexer) -> str:
    """Say why a new field cannot have a name; empty if it can. Only in quotes may it start with one of ADIF's."""
    adif_name = adif_name_at_start(name.value)
    in_capitals = name.value.upper()
    is_adifs = adif_name_at_start(in_capitals) == in_capitals
    if is_adifs or (adif_name and name.kind == "BARE_FIELD_NAME"):
        return f"a field's name must not start with ADIF's {adif_name or in_capitals}"
    if any(known.upper() == in_capitals for known in lexer.fields):
        return f"{quoted(name.value)} is already declared"
    return ""


def _limits_fit(letter: str, limits: list[str]) -> bool:
    if letter == "E":
        return bool(limits) and all(limits)
    if letter == "N" and len(limits) == 2:
        low, high = limits
        return bool(NUMBER.fullmatch(low) and NUMBER.fullmatch(high)) and float(low) <= float(high)
    return not limits


def _user_field(name: str, letter: str, limits: list[str]) -> UserField:
    if letter == "E":  # A value may hold a comma, which the declaration's own text could not tell from a separator.
        declaration = Declaration(name, letter, "{" + ",".join(limits) + "}")
        return UserField(declaration, FieldSpec("Enumeration", choices=tuple(limits)))
    declaration = Declaration(name, letter, "{" + ":".join(limits) + "}" if limits else "")
    return UserField(declaration, spec_of(declaration))


def expanded(elements: Iterable[Element]) -> list[Element]:
    """List the elements with each alias replaced by its own. It stops once it is past the limit."""
    kept: list[Element] = []
    for element in elements:
        if len(kept) > FAE_ALIAS_ELEMENTS:
            break
        if element.token.kind == "ALIAS":
            kept += element.line.lexer.aliases[element.token.text]
        else:
            kept.append(element)
    return kept


def declare_alias(line: LexedLine, elements: list[Element], factor: FieldList) -> None:
    """Let the symbol of an `alias` line stand for some elements, in the rest of a factor and in its body."""
    symbol = line.tokens()[_NAME].text
    place = line.place_of(_NAME)
    lexer = factor.lexer
    if symbol == "alias":
        factor.error("fae-syntax", '"alias" itself cannot be an alias', place)
        return
    if symbol in lexer.aliases or symbol in lexer.fields:
        factor.error("fae-syntax", f"{quoted(symbol)} is already declared", place)
        return
    if len(elements) > FAE_ALIAS_ELEMENTS:
        factor.error(
            "fae-limit", f"this alias expands to more than the limit of {FAE_ALIAS_ELEMENTS:,} elements", place
        )
        elements = []
    factor.lexer = Lexer(lexer.fields, {**lexer.aliases, symbol: tuple(elements)})

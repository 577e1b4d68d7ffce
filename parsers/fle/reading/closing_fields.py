"""A short way through the `<field:value>` words that close a QSO's line. A converted log has a dozen on each.

They are split off in one step, and only the words before them go through the grammar. A test holds this to the results
of reading every word.
"""

import re
from functools import lru_cache
from typing import NamedTuple

from qsopad.formats.adif.validate import check_value
from qsopad.formats.qso.problem import Problem
from qsopad.formats.qso.record import Fields
from qsopad.parsers.fle.escapes import read_field, unescape
from qsopad.parsers.fle.state import stays_in_force
from qsopad.parsers.fle.syntax import Syntax, has_shape

_OPENER = " <"
_MAY_HIDE_AN_OPEN_BRACKET = re.compile(r"\\>|[＜［]")
_MOST_WORDS_REMEMBERED = 30_000


class ClosingFields(NamedTuple):
    """A line, divided where its closing fields begin."""

    head: str
    fields: Fields
    problems: list[Problem]
    """Of their values, each with its place in the line."""


_Meaning = tuple[str, str, Problem | None]
"""A field's name, its value, and the warning that this earns."""
_OTHER_WORD: _Meaning = ("", "", None)


class _Meanings(dict[str, _Meaning]):
    """What each word means, by its text after the `<`. Most come again and again, and QSOs then share their values."""

    def __missing__(self, word: str) -> _Meaning:
        spelt_name, colon, rest = word.partition(":")
        typed_value, closer, after = rest.partition(">")
        if not colon or not closer or after or typed_value.endswith("\\") or not word.isprintable():
            return _OTHER_WORD
        name = _name_for_one_qso(spelt_name)
        if not name:
            return _OTHER_WORD
        value = unescape(typed_value)
        meaning = (name, value, check_value(name, value) if value else None)
        if len(self) >= _MOST_WORDS_REMEMBERED:
            self.clear()
        self[word] = meaning
        return meaning


@lru_cache(maxsize=4096)
def _name_for_one_qso(spelt_name: str) -> str:
    """Give the field that is spelt so; empty if there is none, or if it does more than give its QSO a value."""
    word = f"<{spelt_name}:>"
    field = read_field(word) if has_shape(word, "FIELD") else None
    if not field or field.name == "CALL" or stays_in_force(field.name):
        return ""
    return field.name


_MEANINGS = _Meanings()


def split_off(text: str) -> ClosingFields | None:
    """Divide a line before its last run of fields; None if it does not end in one."""
    head, *words = text.split(_OPENER)
    fields: Fields = {}
    has_problems = False
    for word in words:
        name, value, problem = _MEANINGS[word]
        if not name or name in fields:
            fields.clear()  # The run starts after this word, if at all.
            continue
        fields[name] = value
        if problem:
            has_problems = True
    if not fields:
        return None
    if len(fields) < len(words):
        head = _OPENER.join([head, *words[: -len(fields)]])
    problems = _placed_problems(words[-len(fields) :], start=len(head)) if has_problems else []
    return ClosingFields(head, fields, problems)


def _placed_problems(words: list[str], start: int) -> list[Problem]:
    problems = []
    for word in words:
        end = start + len(_OPENER) + len(word)
        _, _, problem = _MEANINGS[word]
        if problem:
            problems.append(problem._replace(start=start + len(" "), end=end))
        start = end
    return problems


def is_whole(head: str, syntax: Syntax) -> bool:
    """Tell whether the words before the closing fields leave no bracket or remark open that would take those in."""
    if syntax.remarks or _MAY_HIDE_AN_OPEN_BRACKET.search(head):
        return False
    return "unclosed" not in syntax.rules

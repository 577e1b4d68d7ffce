"""Finds the field that is meant: by everyday words, by the shorthand's keywords, or by ADIF's names.

The form, the table, the filter, the bulk changes and a spreadsheet's columns all find a field here.
"""

import re
from collections.abc import Collection, Iterable
from enum import IntEnum, auto
from functools import cache

from qsopad.app.rules.field_names import TITLES, title_of
from qsopad.formats.adif.tables import FIELDS
from qsopad.formats.programmes.catalog import built_in
from qsopad.formats.qso.problem import InputError, did_you_mean, nearest, quoted
from qsopad.formats.qso.record import REPORT_FIELDS
from qsopad.formats.tables.headings import REPORT, field_for
from qsopad.parsers.fle.reading.field_keywords import FIELD_KEYWORDS

_OWN_FIELD = re.compile(r"APP_\w+", re.A)
_MOST_SUGGESTIONS = 3


class _Fit(IntEnum):
    """How well a field fits what was typed, the best first."""

    MEANT = auto()
    WORD = auto()
    START = auto()
    START_OF_A_WORD = auto()
    INSIDE = auto()


def word_for(name: str) -> str:
    """Give the one word by which a field is best typed, as in a filter."""
    word = _squeezed(title_of(name))
    return word if _meant_by(word, ()) == name else name.lower()


def field_named(typed: str, in_use: Collection[str] = ()) -> str:
    """Give the field that a name means. `in_use` are the log's fields, with any of its own. Raises InputError."""
    name = _meant_by(typed, in_use)
    if name:
        return name
    likely = matching(typed, in_use)[:_MOST_SUGGESTIONS] if typed.strip() else []
    words = likely if typed.isupper() or "_" in typed else map(word_for, likely)
    raise InputError(f"{quoted(typed)} is not a field{did_you_mean(tuple(words))}")


def matching(typed: str, in_use: Collection[str] = ()) -> list[str]:
    """List the fields that a name or a part of one may mean: the likeliest first, and else those of the log."""
    current = (name for name, spec in FIELDS.items() if not spec.import_only)
    usual_in_use = [name for name in TITLES if name in in_use]
    names = list(dict.fromkeys([*usual_in_use, *in_use, *TITLES, *current]))
    text = _squeezed(typed)
    if not text:
        return names
    fits = {name: fit for name in names if (fit := _fit_of(name, text))}
    meant = _meant_by(typed, in_use)
    if meant:
        fits[meant] = _Fit.MEANT
    if field_for(typed) == REPORT:
        fits |= dict.fromkeys(REPORT_FIELDS, _Fit.MEANT)
    return sorted(fits, key=fits.__getitem__) or _near(text, names)


def _meant_by(typed: str, in_use: Collection[str]) -> str:
    name = typed.strip().upper()
    if name in FIELDS:
        return name
    spellings = {field.upper(): field for field in in_use}
    if name in spellings:
        return spellings[name]
    if _OWN_FIELD.fullmatch(name):
        return name
    text = _squeezed(typed)
    found = _fields_by_word().get(text) or field_for(typed.strip()) or _reference_field(text)
    return "" if found == REPORT else found


@cache
def _fields_by_word() -> dict[str, str]:
    titles = {_squeezed(title_of(name)): name for name in [*FIELDS, *TITLES]}
    return titles | {keyword: each.name for keyword, each in FIELD_KEYWORDS.items()}


def _reference_field(text: str) -> str:
    """Give the field of a programme that is named as in shorthand, such as `wwbota` or `mywwbota`."""
    programme = text.removeprefix("my").removeprefix("their")
    if programme not in built_in():
        return ""
    described = built_in()[programme]
    return described.my_field if text.startswith("my") else described.their_field


def _spellings(name: str) -> list[str]:
    keywords = [keyword for keyword, each in FIELD_KEYWORDS.items() if each.name == name]
    return [_squeezed(title_of(name)), _squeezed(name), *keywords]


def _fit_of(name: str, text: str) -> _Fit | None:
    words = re.split("[ _]", f"{title_of(name)} {name}".lower())
    if text in words:
        return _Fit.WORD
    if any(spelling.startswith(text) for spelling in _spellings(name)):
        return _Fit.START
    if any(word.startswith(text) for word in words):
        return _Fit.START_OF_A_WORD
    return _Fit.INSIDE if any(text in spelling for spelling in _spellings(name)) else None


def _near(text: str, names: Iterable[str]) -> list[str]:
    """Find the fields whose name the text may be a slip for."""
    by_spelling: dict[str, str] = {}
    for name in names:
        for spelling in _spellings(name):
            by_spelling.setdefault(spelling, name)
    return list(dict.fromkeys(by_spelling[spelling] for spelling in nearest(text, by_spelling)))


def _squeezed(text: str) -> str:
    return re.sub(r"[\W_]+", "", text.lower())

"""The lists of choices in a description's conditions, such as ["NA", "not canada"] or ["12-16", "*RAC"]."""

import re
from collections.abc import Callable, Iterable, Sequence
from fnmatch import translate
from typing import TypeVar

from qsopad.formats.io.descriptions import Table
from qsopad.formats.qso.record import whole_number

_T = TypeVar("_T")
_NOT = "not "
_YEARS_IN_A_CENTURY = 100

WordTest = Callable[[str, int], bool]
"""Says whether a word fits. It is given the QSO's year too."""


def read_choices(table: Table, key: str, test_for: Callable[[str], Callable[[_T], bool]]) -> Callable[[_T], bool]:
    """Read one choice or a list. Any one of the plain choices must hold, and none of those that start with "not"."""
    texts = table.words(key)
    if not texts:
        table.fail(key, "needs at least one choice")
    wanted = [test_for(text) for text in texts if not text.startswith(_NOT)]
    barred = [test_for(text.removeprefix(_NOT)) for text in texts if text.startswith(_NOT)]
    if not barred:
        return any_of(wanted)
    is_wanted = any_of(wanted) if wanted else all_of([])
    is_barred = any_of(barred)
    return lambda subject: is_wanted(subject) and not is_barred(subject)


def one_of(table: Table, key: str, text: str, allowed: Iterable[str]) -> str:
    """Give a choice as `allowed` spells it, or fail with what the key takes."""
    (spelt,) = Table({key: [text]}, table.where).choices(key, allowed)
    return spelt


def any_of(tests: Sequence[Callable[[_T], bool]]) -> Callable[[_T], bool]:
    if len(tests) == 1:
        return tests[0]
    return lambda subject: any(test(subject) for test in tests)


def all_of(tests: Sequence[Callable[[_T], bool]]) -> Callable[[_T], bool]:
    if not tests:
        return lambda _: True
    if len(tests) == 1:
        return tests[0]
    return lambda subject: all(test(subject) for test in tests)


def word_test(text: str) -> WordTest:
    """Make the test for a word, a range such as "12-16", a shape such as "*RAC", or "last 4 years"."""
    numbers = re.fullmatch(r"([0-9]{1,9})(?:-([0-9]{1,9}))?", text)
    if numbers:
        wanted = range(int(numbers[1]), int(numbers[2] or numbers[1]) + 1)
        return lambda word, _: whole_number(word) is not None and int(word) in wanted
    recent = re.fullmatch(r"last ([0-9]{1,2}) years", text)
    if recent:
        years = int(recent[1])
        return lambda word, year: whole_number(word) is not None and (year - int(word)) % _YEARS_IN_A_CENTURY < years
    if not any(sign in text for sign in "*?["):
        return lambda word, _: word == text.upper()
    shape = re.compile(translate(text.upper()))
    return lambda word, _: shape.match(word) is not None

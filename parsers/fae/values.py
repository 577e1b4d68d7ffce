"""FAE's types: what each accepts, and what it makes of it."""

import re
from functools import lru_cache
from typing import NamedTuple

from qsopad.formats.adif.tables import FieldSpec
from qsopad.formats.adif.validate import TYPES, choices_of, out_of_range
from qsopad.formats.qso.problem import nearest
from qsopad.formats.qso.record import day_number

DATE = re.compile(r"(?P<year>[0-9]{4})(?P<gap>[-/\\_]?)(?P<month>[0-9]{2})(?P=gap)(?P<day>[0-9]{2})")
TIME = re.compile(r"([01][0-9]|2[0-3])(?P<gap>:?)[0-5][0-9]((?P=gap)[0-5][0-9])?")
CURLY_QUOTES = "“„‘"

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")
_YES = ("1", "o", "yes", "✓", "y")
_NO = ("0", "x", "no", "✗", "n")
_BOOLEANS = dict.fromkeys(_YES, "Y") | dict.fromkeys(_NO, "N")
_OWN_SHAPES = {
    "Boolean": "yes or no (also y, n, 1, 0, o, x)",
    "Date": "a real date such as 2024-03-01",
    "Time": "a time such as 0815 or 08:15:30",
}
"""The types that FAE spells in more ways than ADIF does."""
_READ_AS_TEXT = ("CreditList", "SponsoredAwardList")


class Expectation(NamedTuple):
    """What a field takes, for the message about a datum that does not fit."""

    wording: str
    suggestions: tuple[str, ...] = ()


@lru_cache(maxsize=10_000)
def convert(spec: FieldSpec, text: str) -> str | None:
    """Give a datum as ADIF has it, or None if it does not fit the field."""
    if _takes_any_text(spec):
        return text if text and not _CONTROL.search(text) else None
    if spec.type == "Boolean":
        return _BOOLEANS.get(text.lower())
    if spec.type == "Date":
        return _date(text)
    if spec.type == "Time":
        return text.replace(":", "") if TIME.fullmatch(text) else None
    choices = choices_of(spec)
    if choices:
        return text if text.upper() in choices else None
    if spec.type.endswith("List"):
        text = ",".join(item.strip(" \t") for item in text.split(","))
    fits, _ = TYPES[spec.type]
    return text if fits(text) and not out_of_range(spec, text) else None


def convert_block(spec: FieldSpec, lines: list[str]) -> str | None:
    """Give a block as ADIF has it, or None if it does not fit the field. Only text may have several lines."""
    with_text = [line for line in lines if line]
    if not with_text:
        return None
    if not _takes_any_text(spec):
        return convert(spec, lines[0]) if len(lines) == 1 else None
    if any(_CONTROL.search(line) for line in with_text):
        return None
    if "Multiline" in spec.type:
        return "\r\n".join(lines)
    return " ".join(with_text)


def expectation(spec: FieldSpec, text: str) -> Expectation:
    """Say what a field takes, with the values nearest to a datum."""
    if _takes_any_text(spec):
        return Expectation("text of one or more characters, with no tab")
    choices = choices_of(spec)
    if choices:
        return Expectation("one of its listed values", nearest(text.upper(), choices, count=3, slips=60))
    limits = out_of_range(spec, text)
    if limits:
        return Expectation(f"a number {limits}")
    _, adif_shape = TYPES[spec.type]
    return Expectation(_OWN_SHAPES.get(spec.type, adif_shape))


def _takes_any_text(spec: FieldSpec) -> bool:
    has_a_shape = spec.type in TYPES and spec.type not in _READ_AS_TEXT
    return not has_a_shape and not choices_of(spec)


def _date(text: str) -> str | None:
    match = DATE.fullmatch(text)
    if not match:
        return None
    digits = match["year"] + match["month"] + match["day"]
    return digits if day_number(digits) else None

"""Says which field a datum without a name belongs to."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from qsopad.formats.adif.tables import BANDS, FIELDS, MODES, SUBMODES, band_of
from qsopad.formats.qso.calls import plain_zeros
from qsopad.parsers.fae import values

DatumTest = Callable[[str], object]

SIMPLE_CALL = re.compile(r"[A-Z]{1,2}[0-9][A-Z]{1,4}")
"""Unless it is a mode, no default rule but CALL's takes such a word."""

_REPORT = re.compile(r"[+-]?[0-9]{1,3}")
_USUAL_REPORT = re.compile(r"[2-5][2-9][1-9]?|[345]1")
_DIGIT_AND_LETTER = re.compile(r"(?=[^0-9]*+[0-9])[^A-Za-z]*+[A-Za-z]")
_HARDLY_A_CALL = re.compile(r"(?P<grid>[A-R]{2}\d\d)|(?P<report>[1-5][1-9N]N)|(?P<band>[\d.]+[CM]?M)", re.IGNORECASE)


class InferenceRule(NamedTuple):
    """A field that takes a datum which fits its type, and passes the test if there is one."""

    name: str
    test: DatumTest | None = None


INFERENCES = (
    InferenceRule("BAND", lambda text: text.lower() in BANDS),
    InferenceRule("MODE", lambda text: text.upper() in MODES),  # Import-only modes, such as PSK31, are submodes.
    InferenceRule("SUBMODE", lambda text: text.upper() in SUBMODES),
    InferenceRule("POTA_REF", lambda text: "-" in text),
    InferenceRule("QSO_DATE", values.DATE.fullmatch),
    InferenceRule("TIME_ON", values.TIME.fullmatch),
    InferenceRule("FREQ", lambda text: "." in text),
    InferenceRule("RST_SENT", _REPORT.fullmatch),
    InferenceRule("RST_RCVD", _REPORT.fullmatch),
    InferenceRule("CALL", lambda text: _DIGIT_AND_LETTER.match(plain_zeros(text))),
)
_CALL_RULE = len(INFERENCES) - 1


@dataclass(slots=True)
class Guess:
    """What one rule makes of a datum."""

    rule: int
    """The rule's index. A field list uses each rule only once."""
    name: str
    value: str
    trap: str = ""
    """A warning, if this is lawful but hardly meant."""


class Inference:
    """A list of rules, which remembers what they make of each datum."""

    def __init__(self, rules: Iterable[InferenceRule] = INFERENCES) -> None:
        self._rules = tuple(rules)
        for rule in self._rules:
            if rule.name not in FIELDS:
                raise ValueError(f"{rule.name!r} is not an ADIF field, so it cannot be inferred")
        self.is_default = self._rules == INFERENCES
        self.guesses = lru_cache(maxsize=4096)(self._guesses)
        """List what each rule that would take a datum makes of it, in order."""

    def first_unused(self, text: str, used_rules: set[int]) -> Guess | None:
        """Give the guess of the first rule that takes a datum and is not used up."""
        for guess in self.guesses(text):
            if guess.rule not in used_rules:
                return guess
        return None

    def _guesses(self, text: str) -> tuple[Guess, ...]:
        if self.is_default and SIMPLE_CALL.fullmatch(text) and text not in SUBMODES and text not in MODES:
            return (Guess(_CALL_RULE, "CALL", text),)  # Most new data are calls.
        guesses = []
        for index, (name, test) in enumerate(self._rules):
            if test and not test(text):
                continue
            value = values.convert(FIELDS[name], text)
            if value:
                guesses.append(Guess(index, name, value, _trap(name, text)))
        return tuple(guesses)


def _trap(name: str, text: str) -> str:
    """Word the warning for an inference that is lawful, but hardly meant; empty for any other."""
    if name == "CALL":
        likeness = _likeness(text)
        if likeness:
            return f"looks like a {likeness}, but is read as the CALL: put the field's name before it"
    elif name.startswith("RST_") and band_of(text) and not _USUAL_REPORT.fullmatch(text):
        return f"is read as a report: a frequency needs a decimal point, as in {text}.0"
    return ""


def _likeness(text: str) -> str | None:
    """Say what else than a call a datum looks like."""
    if text.upper() in MODES or text.upper() in SUBMODES:
        return "mode"
    match = _HARDLY_A_CALL.fullmatch(text)
    return match.lastgroup if match else None

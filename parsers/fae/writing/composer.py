"""Spells a datum, a declaration, a record or a factor, as plainly as the reader allows."""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from qsopad.formats.adif.tables import SUBMODES, band_of, same_value, type_of
from qsopad.formats.io.text import split_lines
from qsopad.formats.qso.record import Declaration, Fields, dashed
from qsopad.parsers.fae.indentation import LEVEL
from qsopad.parsers.fae.inference import Inference
from qsopad.parsers.fae.lexer import Lexer, adif_name_at_start
from qsopad.parsers.fae.syntax import FIELD_NAME

_FIRST_FIELDS = (
    "STATION_CALLSIGN",
    "QSO_DATE",
    "TIME_ON",
    "FREQ",
    "BAND",
    "SUBMODE",
    "MODE",
    "CALL",
    "RST_SENT",
    "RST_RCVD",
)
_PLACE_OF_FIELD = {name: place for place, name in enumerate(_FIRST_FIELDS)}
_LINE_WIDTH = 110
_INFERENCE = Inference()


class _Phrase(NamedTuple):
    """The words for one field."""

    text: str
    block: list[str] | None = None
    ends_line: bool = False


def spell(value: str, lexer: Lexer) -> str:
    """Spell a value plain, quoted or after a colon, whichever first gives it back; empty if only a block can."""
    if "\n" in value or "\r" in value:
        return ""
    tokens = lexer.scan(value + " ")
    is_plain = len(tokens) == 1 and tokens[0].kind == "PLAIN" and tokens[0].text == value
    if is_plain and value not in ("alias", "field"):
        return value
    if '"' not in value:
        return f'"{value}"'
    if value == value.strip():
        return f":{value}"
    return ""


def declaration_line(field: Declaration) -> str:
    needs_quotes = not FIELD_NAME.fullmatch(field.name) or adif_name_at_start(field.name)
    name = f'"{field.name}"' if needs_quotes else field.name
    limits = [limit.strip() for limit in re.split("[:,]", field.limits.strip("{}"))]
    return " ".join(["field", name, field.type, *limits]).rstrip()


def factor_lines(fields: Fields, inherited: Mapping[str, str], level: int, lexer: Lexer) -> list[str]:
    """Write a factor that says what `fields` has beyond `inherited`."""
    phrases = _phrases(_own_fields(fields, inherited), lexer, infer=True)
    return _laid_out(phrases, opening=LEVEL * level, margin=LEVEL * level)


def record_lines(
    fields: Fields, inherited: Mapping[str, str], level: int, lexer: Lexer, *, infer: bool = True
) -> list[str]:
    """Write a record that says what `fields` has beyond `inherited`. Without `infer`, each datum gets its name."""
    own = _own_fields(fields, inherited)
    # What the reader will derive need not be said.
    if "FREQ" in own and own.get("BAND") == band_of(own["FREQ"]):
        del own["BAND"]
    if "SUBMODE" in own and own.get("MODE") == SUBMODES[own["SUBMODE"].upper()]:
        del own["MODE"]
    return _laid_out(_phrases(own, lexer, infer=infer), opening=f"{LEVEL * level}-", margin=LEVEL * (level + 1))


def _own_fields(fields: Fields, inherited: Mapping[str, str]) -> Fields:
    """Choose what a statement must say. After a frequency or submode, that includes what would be derived."""
    own = {name: value for name, value in fields.items() if inherited.get(name) != value}
    if not own:
        return {"CALL": fields["CALL"]}  # A record cannot be empty.
    if "FREQ" in own and "BAND" in fields:
        own["BAND"] = fields["BAND"]
    if "SUBMODE" in own and "MODE" in fields:
        own["MODE"] = fields["MODE"]
    return own


def _phrases(fields: Fields, lexer: Lexer, *, infer: bool) -> Iterator[_Phrase]:
    """Spell each field. Its name is left out where the reader would infer it without a warning."""
    used_rules: set[int] = set()
    for name in sorted(fields, key=lambda name: _PLACE_OF_FIELD.get(name, len(_FIRST_FIELDS))):
        value = fields[name]
        is_date = type_of(name) == "Date"
        text = dashed(value) if is_date else value
        datum = spell(text, lexer)
        guess = _INFERENCE.first_unused(text, used_rules) if infer and datum == text else None
        if guess and guess.name == name and not guess.trap and same_value(name, guess.value, value):
            used_rules.add(guess.rule)
            yield _Phrase(datum)
        elif datum:
            yield _Phrase(f"{name} {datum}", ends_line=datum.startswith(":"))
        else:
            yield _Phrase(f"{name} ...", block=split_lines(text), ends_line=True)


def _laid_out(phrases: Iterable[_Phrase], opening: str, margin: str) -> list[str]:
    """Fill lines with phrases. The first line starts with `opening`, and the others with `margin`."""
    lines = [opening]
    has_ended = False
    for phrase in phrases:
        is_full = len(lines[-1]) + len(phrase.text) > _LINE_WIDTH and len(lines[-1]) > len(margin)
        if has_ended or is_full:
            lines.append(margin)
        if lines[-1].strip():
            lines[-1] += " "
        lines[-1] += phrase.text
        if phrase.block:
            lines += [margin + LEVEL + line if line else "" for line in phrase.block]
            lines.append(f"{margin}...")
        has_ended = phrase.ends_line
    return lines

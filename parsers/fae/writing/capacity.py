"""What FAE can hold of another format's QSOs, and which fields must be declared for that."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from qsopad.formats.adif.tables import FIELDS, SUBMODES, FieldSpec
from qsopad.formats.adif.validate import spec_of
from qsopad.formats.io.limits import LINE_CHARACTERS
from qsopad.formats.io.text import split_lines
from qsopad.formats.qso.problem import quoted
from qsopad.formats.qso.record import REQUIRED, Declaration, Fields
from qsopad.parsers.fae import values
from qsopad.parsers.fae.lexer import Lexer
from qsopad.parsers.fae.syntax import FIELD_NAME

_LONGEST_LINE_OF_A_VALUE = LINE_CHARACTERS - 1000
"""This leaves room for the indentation and the field's name."""


class Objection(NamedTuple):
    field: str
    message: str


def objections(fields: Fields, lexer: Lexer) -> list[Objection]:
    """List each field that keeps a QSO from being written as it is, and why."""
    found = [Objection(name, f"an FAE record needs {name}") for name in REQUIRED if name not in fields]
    for name, value in fields.items():
        spec = FIELDS.get(name) or lexer.fields.get(name)
        if not spec:
            found.append(Objection(name, f"FAE has no field {quoted(name)} here"))
        elif not _can_hold(spec, value):
            wanted = values.expectation(spec, value).wording
            found.append(Objection(name, f"FAE cannot store {quoted(value)} in {name}: it takes {wanted}"))
    if not found and "SUBMODE" in fields:
        submode = fields["SUBMODE"]
        mode = fields["MODE"]
        if SUBMODES[submode.upper()] != mode.upper():
            found.append(Objection("SUBMODE", f"FAE cannot store SUBMODE {submode} with MODE {mode}"))
    return found


def needed_declarations(known: Iterable[Declaration], records: Sequence[Fields]) -> dict[str, Declaration]:
    """Declare each field outside ADIF that FAE can name.

    A field keeps its known declaration if FAE has that type and every value fits it. Any other becomes text.
    """
    known_by_name = {field.name.upper(): field for field in known}
    values_by_name: dict[str, set[str]] = {}
    for fields in records:
        for name in fields.keys() - FIELDS.keys():
            values_by_name.setdefault(name, set()).add(fields[name])
    declarations = {}
    for name, its_values in sorted(values_by_name.items()):
        if not FIELD_NAME.fullmatch(f'"{name}"'):
            continue
        field = known_by_name.get(name.upper())
        if field and _can_declare(field) and all(_can_hold(spec_of(field), value) for value in its_values):
            declarations[name] = field._replace(name=name)
        elif any(len(split_lines(value)) > 1 for value in its_values):
            declarations[name] = Declaration(name, "M")
        else:
            declarations[name] = Declaration(name, "S")
    return declarations


def _can_declare(field: Declaration) -> bool:
    """Say whether FAE has a field's type, with its limits."""
    choices = spec_of(field).choices
    if field.type == "N":
        return not choices
    if field.type == "E":
        return bool(choices) and all(choice.isalnum() for choice in choices)
    return field.type in ("D", "T", "M", "S") and not field.limits


def _can_hold(spec: FieldSpec, value: str) -> bool:
    """Say whether a value would be read back unchanged."""
    lines = split_lines(value)
    if max(map(len, lines)) > _LONGEST_LINE_OF_A_VALUE:
        return False
    return values.convert_block(spec, lines) == "\r\n".join(lines)

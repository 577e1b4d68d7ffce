"""Writes ADI that every service takes: a text line first, one record a line, and ASCII unless asked otherwise."""

import re
from collections.abc import Iterable
from datetime import UTC, datetime
from io import BytesIO
from typing import NamedTuple

from qsopad.formats.adif import lotw
from qsopad.formats.adif.tables import ADIF_VERSION, FIELDS
from qsopad.formats.io.output import UNNAMED, Output
from qsopad.formats.io.text import one_line, split_lines, to_ascii
from qsopad.formats.qso.problem import quoted
from qsopad.formats.qso.record import Declaration, Fields, Log, Qso
from qsopad.formats.version import PROGRAM, VERSION

TITLE = f"ADIF export from {PROGRAM}"
_NEEDS_CARE = "\0"
"""Stands for a field that cannot be written as it is."""
_MOST_FIELDS_REMEMBERED = 100_000
_SELDOM_AGAIN = frozenset({"CALL", "STX", "SRX_STRING"})
"""Fields whose values are not worth remembering."""
_NOT_IN_A_NAME = re.compile("[<>:]")


class HeaderField(NamedTuple):
    name: str
    value: str
    type_letter: str = ""


def tag(name: str, value: str, type_letter: str = "") -> str:
    """Write one field, as in <CALL:4>W1AW."""
    if type_letter:
        return f"<{name}:{len(value)}:{type_letter}>{value}"
    return f"<{name}:{len(value)}>{value}"


def header_fields(declarations: Iterable[Declaration] = ()) -> list[HeaderField]:
    """List the fields of a header, with a USERDEF for each user-defined field."""
    fields = [
        HeaderField("ADIF_VER", ADIF_VERSION),
        HeaderField("PROGRAMID", PROGRAM),
        HeaderField("PROGRAMVERSION", VERSION),
        HeaderField("CREATED_TIMESTAMP", f"{datetime.now(UTC):%Y%m%d %H%M%S}"),
    ]
    user_defined = [each for each in declarations if not each.name.upper().startswith("APP_")]
    for number, each in enumerate(user_defined, 1):
        value = f"{each.name},{each.limits}" if each.limits else each.name
        fields.append(HeaderField(f"USERDEF{number}", value, each.type))
    return fields


def write(log: Log, *, utf8: bool = False) -> Output:
    """Write a log as one file."""
    output = Output(log)
    output.files[UNNAMED] = render(((qso, qso.fields) for qso in log.qsos), output, utf8=utf8)
    return output


def render(records: Iterable[tuple[Qso, Fields]], output: Output, *, utf8: bool = False) -> bytes:
    """Make a whole file. Each record comes with the QSO at which a warning about it is to point."""
    declared = {each.name.upper(): each for each in output.log.all(Declaration)}
    type_letters = {name: each.type for name, each in declared.items() if name.startswith("APP_")}
    lines = [TITLE]
    for name, value, type_letter in header_fields(declared.values()):
        lines.append(tag(name, one_line(value if utf8 else to_ascii(value)), type_letter))
    lines.append("<EOH>")
    content = BytesIO()  # A list of all lines, and their join, would each take as much memory again.
    content.writelines(f"{line}\r\n".encode() for line in lines)
    plain_field = _PlainFields(type_letters).__getitem__
    for qso, fields in records:
        line = "".join(map(plain_field, fields.items()))
        if _NEEDS_CARE in line:
            safe = _safe_fields(qso, fields, output, utf8=utf8)
            line = "".join([f"{tag(name, value, type_letters.get(name.upper(), ''))} " for name, value in safe.items()])
        content.write(f"{line}<EOR>\r\n".encode())
    return content.getvalue()


class _PlainFields(dict[tuple[str, str], str]):
    """How a name and a value are written, or `_NEEDS_CARE`. It is remembered, since most values come again."""

    def __init__(self, type_letters: dict[str, str]) -> None:
        self._type_letters = type_letters

    def __missing__(self, field: tuple[str, str]) -> str:
        name, value = field
        if name in _SELDOM_AGAIN and value.isascii() and value.isprintable():
            return f"<{name}:{len(value)}>{value} "
        if name in lotw.CASE_SENSITIVE_FIELDS:
            value = lotw.spelling(value)
        text = f"<{name}:{len(value)}>{value} "
        if not (self._is_plain_name(name) and text.isascii() and text.isprintable()):
            text = _NEEDS_CARE
        if len(self) < _MOST_FIELDS_REMEMBERED:
            self[field] = text
        return text

    def _is_plain_name(self, name: str) -> bool:
        if name in FIELDS:
            return not name.endswith("_INTL")
        return name.upper() not in self._type_letters and not _NOT_IN_A_NAME.search(name)


def _safe_fields(qso: Qso, fields: Fields, output: Output, *, utf8: bool) -> Fields:
    """Change names and values to what ADI can hold, with a warning for each change."""
    safe = {}
    for name, value in fields.items():
        safe_name = _NOT_IN_A_NAME.sub("_", one_line(to_ascii(name))) or "_"
        if not utf8 and safe_name.endswith("_INTL") and safe_name in FIELDS:
            safe_name = safe_name.removesuffix("_INTL")
            if safe_name in fields:
                message = (
                    f"{name} is left out, because ADI has no such field; {safe_name} is kept. "
                    "ADX, or ADI in UTF-8 (--utf8), keeps both"
                )
                output.warn(qso, "not-ascii", message, name)
                continue
        text = _without_control_characters(safe_name, value if utf8 else to_ascii(value))
        is_renamed = safe_name != name
        if is_renamed or split_lines(text) != split_lines(value):
            written = f"{safe_name} {quoted(text)}" if is_renamed else quoted(text)
            message = f"{name} {quoted(value)} is written as {written}"
            if not utf8 and (is_renamed or not value.isascii()):
                message += ", because ADI allows only ASCII; ADI in UTF-8 (--utf8) keeps it"
                output.warn(qso, "not-ascii", message, name)
            else:
                output.warn(qso, "control-character", message, name)
        if text:
            safe[safe_name] = lotw.spelling(text) if safe_name in lotw.CASE_SENSITIVE_FIELDS else text
    return safe


def _without_control_characters(name: str, value: str) -> str:
    """Put blanks in their place, but keep the line breaks of a field that may have them."""
    if name in FIELDS and not FIELDS[name].is_multiline:
        return one_line(value)
    return "\r\n".join(one_line(line) for line in split_lines(value))

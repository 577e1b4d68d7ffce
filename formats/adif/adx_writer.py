"""Writes ADX, the XML form of ADIF, with its user and application fields."""

import re
from xml.sax.saxutils import escape, quoteattr

from qsopad.formats.adif import lotw
from qsopad.formats.adif.adi_writer import header_fields
from qsopad.formats.adif.tables import FIELDS, SUBMODES
from qsopad.formats.io.output import UNNAMED, Output
from qsopad.formats.io.text import one_line, split_lines, to_ascii
from qsopad.formats.qso.problem import quoted
from qsopad.formats.qso.record import Declaration, Fields, Log, Qso

_NOT_CHARACTERS = re.compile("[\ufffe\uffff]")


def write(log: Log) -> Output:
    """Write a log as one file."""
    output = Output(log)
    declared = _declarations(log)
    lines = ['<?xml version="1.0" encoding="UTF-8"?>', "<ADX>", "  <HEADER>"]
    lines += [f"    <{name}>{escape(value)}</{name}>" for name, value, _ in header_fields()]
    user_defined = [each for name, each in declared.items() if not name.startswith("APP_")]
    lines += [f"    {_userdef_element(number, each)}" for number, each in enumerate(user_defined, 1)]
    lines += ["  </HEADER>", "  <RECORDS>"]
    for qso in log.qsos:
        lines.append("    <RECORD>")
        for name, value in _safe_fields(qso, output).items():
            lines.append(f"      {_field_element(name, value, declared)}")
        lines.append("    </RECORD>")
    lines += ["  </RECORDS>", "</ADX>", ""]
    output.files[UNNAMED] = "\n".join(lines).encode()
    return output


def _declarations(log: Log) -> dict[str, Declaration]:
    """Declare every field that ADIF does not list. One without a type gets the type of text that fits its values."""
    declared = {each.name.upper(): each for each in log.all(Declaration)}
    unlisted = dict.fromkeys(name for qso in log.qsos for name in qso.fields if name not in FIELDS)
    for name in unlisted:
        declaration = declared.get(name.upper(), Declaration(name))
        if not declaration.type:
            is_ascii = all(qso.fields.get(name, "").isascii() for qso in log.qsos)
            declared[name.upper()] = declaration._replace(type="M" if is_ascii else "G")
    return declared


def _userdef_element(number: int, declaration: Declaration) -> str:
    attributes = f'FIELDID="{number}" TYPE={_attribute(declaration.type or "S")}'
    if declaration.limits:
        key = "RANGE" if ":" in declaration.limits else "ENUM"
        attributes += f" {key}={_attribute(declaration.limits)}"
    return f"<USERDEF {attributes}>{escape(_safe_line(declaration.name.upper()))}</USERDEF>"


def _field_element(name: str, value: str, declared: dict[str, Declaration]) -> str:
    text = escape(value).replace("\r", "&#13;")
    if name in FIELDS:
        return f"<{name}>{text}</{name}>"
    name = name.upper()
    if name.startswith("APP_"):
        program, _, field = name.removeprefix("APP_").partition("_")
        type_letter = _attribute(declared[name].type)
        return f"<APP PROGRAMID={_attribute(program)} FIELDNAME={_attribute(field)} TYPE={type_letter}>{text}</APP>"
    return f"<USERDEF FIELDNAME={_attribute(name)}>{text}</USERDEF>"


def _safe_fields(qso: Qso, output: Output) -> Fields:
    """Change the fields to what ADX can hold: other letters in the _INTL twin, and no character that XML forbids."""
    safe = {}
    for name, value in qso.fields.items():
        spec = FIELDS.get(name)
        safe_name = name
        text = value
        if spec and "Intl" not in spec.type and not value.isascii():
            twin = f"{name}_INTL"
            if twin in FIELDS and twin not in qso.fields:
                safe_name = twin
            else:
                text = to_ascii(value)
        if spec and not spec.is_multiline:
            text = _safe_line(text)
        else:
            text = "\r\n".join(_safe_line(line) for line in split_lines(text))
        if split_lines(text) != split_lines(value):
            code = "control-character" if value.isascii() else "not-ascii"
            output.warn(qso, code, f"{name} cannot contain {quoted(value)}, so it is written as {quoted(text)}", name)
        safe[safe_name] = lotw.spelling(text) if name in lotw.CASE_SENSITIVE_FIELDS else text
    mode = safe.get("MODE", "").upper()
    if mode in SUBMODES and "SUBMODE" not in safe:
        safe["MODE"] = SUBMODES[mode]
        safe["SUBMODE"] = mode
        output.warn(qso, "submode-as-mode", f"{mode} is written as a submode of {SUBMODES[mode]}", "MODE")
    return safe


def _safe_line(text: str) -> str:
    return _NOT_CHARACTERS.sub(" ", one_line(text))


def _attribute(text: str) -> str:
    return quoteattr(_safe_line(text))

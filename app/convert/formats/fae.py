"""Fast ADIF Entry shorthand."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from qsopad.app.convert.description import Format, Recognition, Sample, Shorthand, Sign, Target, register

if TYPE_CHECKING:
    from qsopad.app.convert.requests import ReadOptions, ReadRequest, WriteRequest
    from qsopad.app.reference.resources import Resources
    from qsopad.formats.io.output import Output
    from qsopad.formats.io.zeros import DividedLines
    from qsopad.formats.qso.record import Log
    from qsopad.parsers.editing import Editing
    from qsopad.parsers.incremental import AnyLanguage, AnyParse

_RECORD = r"^ *+-(?: *+[^\s\d-]| ++[\d-]|\d{4})"
_LINE_WITH_TEXT = r"^[ \t]*+\S"


def _has_records(sample: Sample, sign: Sign | None) -> bool:
    """Say whether the lines that start with a dash are records.

    A dash may also start a list in another format's title, or a signed report in FLE.
    """
    text = sample.text
    starts = [match.start() for match in re.finditer(_RECORD, text, re.M)]
    if not starts:
        return False
    is_named_so = sample.named is FORMAT
    if sign is None:
        if sample.named and sample.named.shorthand and not is_named_so:
            lines_with_text = len(re.findall(_LINE_WITH_TEXT, text, re.M))
            return len(starts) > lines_with_text / 4
        return True
    if sign.position <= starts[0]:
        return False
    line_start = text.rfind("\n", 0, sign.position) + 1
    is_sign_in_a_record = bool(re.match(_RECORD, text[line_start:]))
    return is_sign_in_a_record or (is_named_so and not sign.format.shorthand)


def _language(resources: Resources, options: ReadOptions) -> AnyLanguage:
    from qsopad.parsers.fae.language import Fae

    return Fae()


def _editing(parse: AnyParse) -> Editing:
    from qsopad.parsers.fae.editing import FaeEditing

    return FaeEditing(parse)


def _divide_at_zeros(lines: list[str]) -> DividedLines:
    from qsopad.parsers.fae import gaps

    return gaps.divide_at_zeros(lines)


def _read(request: ReadRequest) -> Log:
    from qsopad.app.convert.shorthand import decode_shorthand

    text = decode_shorthand(request.content, _SHORTHAND, request.options.encoding)
    return text.parse(_language(request.resources, request.options), request.tick)


def _write(request: WriteRequest) -> Output:
    from qsopad.parsers.fae import writer

    return writer.write(request.log)


_SHORTHAND = Shorthand(remark_sign="//", language=_language, editing=_editing, divide_at_zeros=_divide_at_zeros)
FORMAT = Format(
    name="fae",
    title="FAE",
    suffixes=(".fae",),
    recognition=Recognition(outweighs=_has_records),
    read=_read,
    target=Target("FAE shorthand", ".fae", _write, handles_qtcs=True),
    shorthand=_SHORTHAND,
)
register(FORMAT)

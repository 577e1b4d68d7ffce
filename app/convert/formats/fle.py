"""Fast Log Entry shorthand."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from qsopad.app.convert.description import Format, Recognition, Sample, Shorthand, Target, register
from qsopad.app.convert.flag import Flag

if TYPE_CHECKING:
    from qsopad.app.convert.requests import ReadOptions, ReadRequest, WriteRequest
    from qsopad.app.reference.resources import Resources
    from qsopad.formats.io.output import Output
    from qsopad.formats.io.zeros import DividedLines
    from qsopad.formats.qso.record import Log
    from qsopad.parsers.editing import Editing
    from qsopad.parsers.incremental import AnyLanguage, AnyParse

INTERPOLATE = Flag("--interpolate", "spread QSOs without a time between the typed times, unless the log says otherwise")
SERIALS = Flag("--serials", "count sent serial numbers, unless the log says otherwise")
_HEADER_LINE = r"^[ \t]*+(?:mycall[ \t]+[a-z\d/]++|date[ \t]+\d\S*+)[ \t]*$"
_BAND = r"\b\d+c?m\b"


def _is_misnamed(sample: Sample) -> bool:
    """Say whether a file is named as another program's, but has a band and not a single tag."""
    if not sample.named or sample.named.shorthand:
        return False
    return "<" not in sample.head and bool(re.search(_BAND, sample.head, re.I))


def _language(resources: Resources, options: ReadOptions, *, contest_is_fixed: bool = False) -> AnyLanguage:
    from qsopad.parsers.fle.language import Fle

    return Fle(
        interpolate=INTERPOLATE in options.flags,
        serials=SERIALS in options.flags,
        contest=options.contest,
        contest_is_fixed=contest_is_fixed,
        contests=resources.contests,
        programmes=resources.programmes,
    )


def _editing(parse: AnyParse) -> Editing:
    from qsopad.parsers.fle.editing import FleEditing

    return FleEditing(parse)


def _divide_at_zeros(lines: list[str]) -> DividedLines:
    from qsopad.parsers.fle import language

    return language.divide_at_zeros(lines)


def _read(request: ReadRequest) -> Log:
    """Read a log. If it names only other contests than `--contest` does, read it again with that one in their place."""
    from qsopad.app.convert.contest_option import has_contest
    from qsopad.app.convert.shorthand import decode_shorthand

    options = request.options
    resources = request.resources
    text = decode_shorthand(request.content, _SHORTHAND, options.encoding)
    log = text.parse(_language(resources, options), request.tick)
    if options.contest and not has_contest(log, options.contest, resources.contests):
        log = text.parse(_language(resources, options, contest_is_fixed=True), request.tick)
    return log


def _write(request: WriteRequest) -> Output:
    from qsopad.parsers.fle import writer
    from qsopad.parsers.fle.language import Fle

    language = Fle(contests=request.resources.contests, programmes=request.resources.programmes)
    return writer.write(request.log, language, request.tick, is_checked_later=request.is_checked_later)


_SHORTHAND = Shorthand(remark_sign="#", language=_language, editing=_editing, divide_at_zeros=_divide_at_zeros)
FORMAT = Format(
    name="fle",
    title="FLE",
    suffixes=(".fle",),
    recognition=Recognition(sign=_HEADER_LINE, is_likely=_is_misnamed),
    read=_read,
    read_flags=(INTERPOLATE, SERIALS),
    target=Target("FLE shorthand", ".fle", _write, handles_qtcs=True),
    shorthand=_SHORTHAND,
)
register(FORMAT)

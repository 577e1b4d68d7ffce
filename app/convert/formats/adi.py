"""ADI, the usual form of ADIF."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from qsopad.app.convert.description import Format, Recognition, Sample, Target, register

if TYPE_CHECKING:
    from qsopad.app.convert.requests import ReadRequest, WriteRequest
    from qsopad.formats.io.output import Output
    from qsopad.formats.qso.record import Log

_LENGTH_AND_VALUE = r":\d{1,4}(?::\w)?>[^\s<]"
_USUAL_FIELD = rf"<(?:adif_ver|programid|call|qso_date|time_on|band|mode|freq){_LENGTH_AND_VALUE}"
_ANY_FIELD_BEFORE_AN_END = rf"<\w++{_LENGTH_AND_VALUE}(?=[\s\S]{{0,500}}<eo[hr]>)"


def _is_only_a_header(sample: Sample) -> bool:
    return not sample.named and bool(re.search(r"<eoh>\s*\Z", sample.head, re.I))


def _read(request: ReadRequest) -> Log:
    from qsopad.formats.adif import adi_code_pages, adi_reader

    content, warnings = adi_code_pages.for_the_reader(request.content, request.options.encoding)
    log = adi_reader.read(content, request.tick)
    log.problems += warnings
    return log


def _write(request: WriteRequest) -> Output:
    from qsopad.formats.adif import adi_writer

    return adi_writer.write(request.log, utf8=request.options.utf8)


FORMAT = Format(
    name="adi",
    title="ADI",
    suffixes=(".adi", ".adif"),
    recognition=Recognition(sign=f"{_USUAL_FIELD}|{_ANY_FIELD_BEFORE_AN_END}", is_likely=_is_only_a_header),
    read=_read,
    record_ends=(b"<EOR>", b"<eor>"),
    target=Target(
        "ADI, for LoTW, QRZ, Club Log and other loggers",
        ".adi",
        _write,
        next_step="For Club Log, this file goes to the upload page of clublog.org",
    ),
)
register(FORMAT)

"""ADX, the XML form of ADIF."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from qsopad.app.convert.description import Format, Recognition, Sample, Target, register

if TYPE_CHECKING:
    from qsopad.app.convert.requests import ReadRequest, WriteRequest
    from qsopad.formats.io.output import Output
    from qsopad.formats.qso.record import Log

_XML_START = r"\s*<(?:\?xml|!doctype|!--|(?:\w+:)?adx[\s>])"
_RECORD_END = r"</\w++>\s*+</record>"
_END_TAG_OF_ADI = r"<eo[hr]>"


def _is_xml(sample: Sample) -> bool:
    """Say whether a file starts as XML, or has ADX's records after zeros that took its start."""
    from qsopad.formats.io.limits import DETECTION_BYTES

    if re.search(_END_TAG_OF_ADI, sample.head, re.I):
        return False
    if re.match(_XML_START, sample.head, re.I):
        return True
    return b"\0\0" in sample.content[:DETECTION_BYTES] and bool(re.search(_RECORD_END, sample.head, re.I))


def _read(request: ReadRequest) -> Log:
    from qsopad.formats.adif import adx_reader

    return adx_reader.read(request.content, request.options.encoding)


def _write(request: WriteRequest) -> Output:
    from qsopad.formats.adif import adx_writer

    return adx_writer.write(request.log)


FORMAT = Format(
    name="adx",
    title="ADX",
    suffixes=(".adx",),
    recognition=Recognition(is_certain=_is_xml),
    read=_read,
    record_ends=(b"</RECORD>",),
    target=Target("ADX, the XML form of ADIF", ".adx", _write),
)
register(FORMAT)

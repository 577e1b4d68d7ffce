"""Reads the datagram in which WSJT-X and JTDX announce a logged QSO."""

import struct

from qsopad.formats.adif import adi_reader
from qsopad.formats.problem import InputError, errors_among
from qsopad.formats.record import Fields, moment, without_empty

_MAGIC = 0xADBCCBDA
_LOGGED_ADIF = 12
"""Each QSO is also sent as type 5, with fewer fields."""
_HEADER = struct.Struct(">III")
"""The magic number, the schema and the type."""
_LENGTH = struct.Struct(">I")
_NULL_LENGTH = 0xFFFFFFFF


def logged_qso(datagram: bytes) -> Fields | None:
    """Give the QSO that a datagram announces; None for any other datagram, or a damaged one."""
    try:
        magic, _schema, kind = _HEADER.unpack_from(datagram)
        if magic != _MAGIC or kind != _LOGGED_ADIF:
            return None
        _sender, rest = _split_string(datagram[_HEADER.size :])
        text, _ = _split_string(rest)
        log = adi_reader.read(text)
    except (struct.error, InputError):
        return None
    if len(log.qsos) != 1 or errors_among(log.problems):
        return None
    fields = without_empty({name.upper(): value.strip() for name, value in log.qsos[0].fields.items()})
    if "CALL" not in fields or moment(fields) is None:
        return None
    return fields


def _split_string(content: bytes) -> tuple[bytes, bytes]:
    """Give the counted string at the start of some bytes, and what follows it."""
    (length,) = _LENGTH.unpack_from(content)
    rest = content[_LENGTH.size :]
    if length == _NULL_LENGTH:
        return b"", rest
    if length > len(rest):
        raise InputError("the datagram is cut short")
    return rest[:length], rest[length:]

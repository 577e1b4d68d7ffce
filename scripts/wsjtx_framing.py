"""Frames a datagram as WSJT-X does, for the tests, the fuzzer and the kill test.

It shares nothing with the reader in app/station/wsjtx.py, so that a slip there is not made here too.
"""

import struct
from datetime import datetime

_MAGIC = 0xADBCCBDA
_SCHEMA = 2
_QSO_LOGGED = 5
_LOGGED_ADIF = 12
_JULIAN_DAY_OF_2000 = 2_451_545
_SENDER = b"WSJT-X"


def framed(text: bytes, kind: int = _LOGGED_ADIF) -> bytes:
    header = struct.pack(">III", _MAGIC, _SCHEMA, kind)
    return header + _counted(_SENDER) + _counted(text)


def listed(*values: str | int | datetime) -> bytes:
    """Make the message "QSO logged" of its values: texts, the frequency in hertz, and times."""
    header = struct.pack(">III", _MAGIC, _SCHEMA, _QSO_LOGGED)
    return header + _counted(_SENDER) + b"".join(map(_packed, values))


def _packed(value: str | int | datetime) -> bytes:
    if isinstance(value, str):
        return _counted(value.encode())
    if isinstance(value, int):
        return struct.pack(">Q", value)
    since_2000 = value.replace(tzinfo=None) - datetime.fromisoformat("2000-01-01")
    milliseconds = since_2000.seconds * 1000 + since_2000.microseconds // 1000
    is_utc = value.tzinfo is not None
    return struct.pack(">qIB", _JULIAN_DAY_OF_2000 + since_2000.days, milliseconds, is_utc)


def _counted(text: bytes) -> bytes:
    return struct.pack(">I", len(text)) + text

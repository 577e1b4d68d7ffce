"""Frames a datagram as WSJT-X does, for the tests, the fuzzer and the kill test.

It shares nothing with the reader in app/station/wsjtx.py, so that a slip there is not made here too.
"""

import struct

_MAGIC = 0xADBCCBDA
_SCHEMA = 2
_LOGGED_ADIF = 12
_SENDER = b"WSJT-X"


def framed(text: bytes, kind: int = _LOGGED_ADIF) -> bytes:
    header = struct.pack(">III", _MAGIC, _SCHEMA, kind)
    return header + _counted(_SENDER) + _counted(text)


def _counted(text: bytes) -> bytes:
    return struct.pack(">I", len(text)) + text

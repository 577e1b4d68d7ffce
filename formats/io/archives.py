"""What a packed log and a workbook share: opening a zip, and the bound on what comes out of it."""

import io
import zipfile
import zlib

from qsopad.formats.io.files import MEMORY_FOR_EACH_BYTE
from qsopad.formats.io.limits import FILE_BYTES
from qsopad.formats.io.memory import require_memory
from qsopad.formats.qso.problem import InputError

UNPACKING_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, NotImplementedError, OverflowError)
_BOUNDED_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
"""Python unpacks the others in pieces of any size, whatever size the zip declares."""


def damaged(noun: str) -> InputError:
    return InputError(f"this {noun} is damaged or cut off: download or create it again")


def open_zip(content: bytes) -> zipfile.ZipFile:
    """Open a zip whose members give no more bytes than they declare. Raises InputError."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
    except UNPACKING_ERRORS:
        raise damaged("zip or workbook") from None
    if any(member.compress_type not in _BOUNDED_METHODS for member in archive.infolist()):
        raise InputError(
            "this zip has a password, or is packed in an unusual way: unpack it, and open the log that is in it"
        )
    return archive


def check_unpacked_size(size: int, *, is_whole: bool = True) -> None:
    """Raise InputError for more bytes than the limit or, if that is all of them, than this computer can hold."""
    if size > FILE_BYTES:
        raise InputError(f"unpacked, the file is larger than the limit of {FILE_BYTES // 10**6} MB")
    if is_whole:
        require_memory(size * MEMORY_FOR_EACH_BYTE)

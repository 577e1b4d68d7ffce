"""Takes downloaded data out of its gzip or zip wrapping, without ever holding more than the size limit."""

import gzip
import io
import zlib
from pathlib import PurePosixPath
from typing import TYPE_CHECKING

from qsopad.formats.io.limits import COUNTRY_DATA_BYTES
from qsopad.formats.qso.problem import InputError

if TYPE_CHECKING:
    from zipfile import ZipInfo

_PASSWORD_FLAG = 1
_WANTED = ("cty.dat", "cty.csv", "cty.xml", "master.scp")
"""What to take from a zip, best first. AD1C's cty.dat has zones of US calls that his cty.csv lacks."""


def is_zip(content: bytes) -> bool:
    return content.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def without_gzip(content: bytes) -> bytes:
    """Take content out of its gzip wrapping, if it has one. Raises InputError."""
    if content.startswith(b"\x1f\x8b"):
        try:
            content = gzip.GzipFile(fileobj=io.BytesIO(content)).read(COUNTRY_DATA_BYTES + 1)
        except (OSError, EOFError, zlib.error):
            raise InputError("the gzip data is damaged or cut off") from None
    _check_size(len(content))
    return content


def unpack(content: bytes) -> bytes:
    """Give the data itself; from a zip of several files, the best one. Raises InputError."""
    return unpack_all(content)[0]


def unpack_all(content: bytes) -> list[bytes]:
    """Give the data files in some content, best first. Only a zip can give more than one. Raises InputError."""
    content = without_gzip(content)
    return _unzip(content) if is_zip(content) else [content]


def _unzip(content: bytes) -> list[bytes]:
    import zipfile  # Slow to load, and seldom needed.

    bounded_methods = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)  # With others, one step can unpack any amount.
    files = []
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            for member in _wanted_members(archive.infolist()):
                if member.compress_type not in bounded_methods or member.flag_bits & _PASSWORD_FLAG:
                    raise InputError("this zip has a password, or is packed in an unusual way: unpack it first")
                with archive.open(member) as file:
                    files.append(file.read(member.file_size + 1))
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, OverflowError, NotImplementedError):
        raise InputError("the zip is damaged or cut off") from None
    return files


def _wanted_members(members: list["ZipInfo"]) -> list["ZipInfo"]:
    """Choose a zip's only file, or else those with the usual names."""
    files = [member for member in members if not member.filename.endswith("/")]
    if len(files) != 1:
        by_name = {PurePosixPath(member.filename).name.lower(): member for member in files}
        files = [by_name[name] for name in _WANTED if name in by_name]
    if not files:
        raise InputError("this zip contains no cty.dat, cty.csv, cty.xml or MASTER.SCP")
    _check_size(sum(member.file_size for member in files))
    return files


def _check_size(size: int) -> None:
    if size > COUNTRY_DATA_BYTES:
        raise InputError(f"the data is larger than the limit of {COUNTRY_DATA_BYTES // 10**6} MB, unpacked")

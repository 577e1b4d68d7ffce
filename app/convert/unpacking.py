"""Takes the one log out of a gzip or a zip."""

import gzip
import io
import zipfile
from contextlib import suppress
from pathlib import PurePosixPath
from typing import IO, NamedTuple

from qsopad.app.convert.detect import format_by_name, is_log
from qsopad.app.convert.other_files import refuse_other_zip
from qsopad.formats.io.archives import UNPACKING_ERRORS, check_unpacked_size, damaged, open_zip
from qsopad.formats.io.limits import DETECTION_BYTES
from qsopad.formats.qso.problem import InputError, quoted

_CHUNK_BYTES = 1 << 20
_MOST_MEMBERS = 1000
_MEMBERS_NAMED = 4
_IS_ENCRYPTED = 0x1


class Member(NamedTuple):
    """A file from inside another."""

    content: bytes
    name: str


def from_gzip(content: bytes, name: str) -> Member:
    """Unpack a gzip. It does not tell its size reliably, so that is first counted. Raises InputError."""
    try:
        size = 0
        with gzip.open(io.BytesIO(content)) as stream:
            while chunk := stream.read(_CHUNK_BYTES):
                size += len(chunk)
                check_unpacked_size(size, is_whole=False)
        check_unpacked_size(size)
        return Member(gzip.decompress(content), name[:-3] if name.lower().endswith(".gz") else name)
    except UNPACKING_ERRORS:
        raise damaged("gzip") from None


def from_zip(content: bytes) -> Member | None:
    """Unpack the log in a zip. None if the zip is a workbook, and so itself the log. Raises InputError."""
    with open_zip(content) as archive:
        names = archive.namelist()
        if "xl/workbook.xml" in names:
            return None
        refuse_other_zip(content, names)
        try:
            member = _only_log(archive)
            check_unpacked_size(member.file_size)
            with _open_member(archive, member) as stream:
                return Member(stream.read(member.file_size), PurePosixPath(member.filename).name)
        except UNPACKING_ERRORS:
            raise damaged("zip") from None


def _only_log(archive: zipfile.ZipFile) -> zipfile.ZipInfo:
    members = archive.infolist()
    if not all(member.filename for member in members):
        raise damaged("zip")
    files = [member for member in members if not member.is_dir() and not _is_hidden(member.filename)]
    if len(files) == 1:
        return files[0]
    if len(files) > _MOST_MEMBERS:
        raise InputError(f"this zip contains {len(files):,} files: unpack the log that you want")
    logs = [member for member in files if _holds_a_log(archive, member)]
    if not logs:
        raise InputError(f"this zip contains no log{', only ' + _listed(files) if files else ''}")
    if len(logs) > 1:
        raise InputError(f"this zip contains {len(logs)} logs ({_listed(logs)}): unpack the one that you want")
    return logs[0]


def _is_hidden(name: str) -> bool:
    """Say whether a file is one of those that macOS adds."""
    return name.startswith("__MACOSX/") or PurePosixPath(name).name.startswith(".")


def _holds_a_log(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bool:
    if format_by_name(member.filename):
        return True
    with _open_member(archive, member) as stream:
        head = stream.read(DETECTION_BYTES)
    with suppress(InputError):
        return is_log(head)
    return False


def _open_member(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> IO[bytes]:
    if member.flag_bits & _IS_ENCRYPTED:
        raise InputError("this zip has a password: unpack it, and open the log that is in it")
    return archive.open(member)


def _listed(members: list[zipfile.ZipInfo]) -> str:
    names = [quoted(member.filename) for member in members[:_MEMBERS_NAMED]]
    if len(members) > _MEMBERS_NAMED:
        names.append("and more")
    return ", ".join(names)

"""The other program's file that a log was converted from: finding it, noticing its changes, and replacing it safely.

A remark at the top of the log names the file. What the file held when it was last read, and when it was last saved
back, is kept among the state, gzipped, in originals/KEY/read.gz and written.gz. KEY is the log's. What those two
held before stays as earlier-1.gz, earlier-2.gz and so on, since a program may write its own old copy again at any time.
"""

import gzip
import os
import re
import shutil
import zlib
from collections.abc import Iterable
from contextlib import suppress
from enum import Enum, StrEnum, auto
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from qsopad.app.convert.source import Source, identify
from qsopad.app.document.saving import versions
from qsopad.formats.io import folders
from qsopad.formats.io.encoding import codec_named, opening_text
from qsopad.formats.io.files import cause, free_name, read_bytes, write_atomically
from qsopad.formats.io.text import split_lines
from qsopad.formats.qso.problem import InputError

KEPT_LOGS = 50
"""What was seen is remembered for so many logs, the latest first."""
_KEPT_EARLIER = 30
_REMARK = re.compile(r"# Converted from (?P<name>[^/\\\0]+?)(?:, read as (?P<codec>[\w-]+))?, which (?:is not|only) ")
_TOP_LINES = 50
_TOP_BYTES = 8192


class Seen(StrEnum):
    """The occasions on which all that a file holds is known to be in the log, or left out of it on purpose."""

    READ = "read"
    WRITTEN = "written"


class OriginalStanding(Enum):
    AS_SEEN = auto()
    CHANGED = auto()
    UNKNOWN = auto()
    """Nothing is remembered of it: the log was moved, or converted by an earlier version."""


class Original(NamedTuple):
    """The file that a log was converted from. It need not exist any more."""

    path: Path
    log: Path
    codec: str = ""
    """The encoding that the user named for it."""

    @property
    def remark(self) -> str:
        """The log's first remark, without its sign."""
        read_as = f", read as {self.codec}" if self.codec else ""
        fate = 'only "Save back" changes' if self.source() else "is not changed"
        return f"Converted from {self.path.name}{read_as}, which {fate}."

    def source(self) -> Source | None:
        """Read the file, if a log can be saved back to it. A table's layout or an archive cannot be made again."""
        with suppress(OSError, InputError):
            source = identify(read_bytes(self.path), self.path.name) if self.path.is_file() else None
            if source and source.format.target and not (source.was_packed or source.format.is_table):
                return None if source.format.shorthand else source
        return None

    def seen(self) -> list[bytes]:
        """Give all that the file has held, the latest first."""
        earlier = _contents(_earlier_files(_folder_of(self.log)))
        return list(dict.fromkeys([*self._last_seen(), *earlier]))

    def _last_seen(self) -> list[bytes]:
        return _contents(_folder_of(self.log) / f"{occasion}.gz" for occasion in Seen)

    def standing(self, content: bytes) -> OriginalStanding:
        seen = self._last_seen()
        if not seen:
            return OriginalStanding.UNKNOWN
        return OriginalStanding.AS_SEEN if content in seen else OriginalStanding.CHANGED

    def has_news(self) -> bool:
        """Say whether the file seems to have changed. If nothing is remembered, only the files' times can tell."""
        try:
            if not self.path.is_file():
                return False
            standing = self.standing(read_bytes(self.path))
            if standing is OriginalStanding.UNKNOWN:
                return self.path.stat().st_mtime > self.log.stat().st_mtime
        except (OSError, InputError):
            return False
        return standing is OriginalStanding.CHANGED

    def note(self, content: bytes, occasion: Seen) -> None:
        """Remember what the file holds. If that fails, it is later taken as changed or unknown, which is safe."""
        folder = _folder_of(self.log)
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True, mode=0o700)
            file = folder / f"{occasion}.gz"
            if any(not content.startswith(old) for old in _contents([file])):
                _keep_as_earlier(file)
            write_atomically(file, gzip.compress(content, compresslevel=1, mtime=0))
            for old in sorted(folder.parent.iterdir(), key=lambda each: -each.stat().st_mtime)[KEPT_LOGS:]:
                shutil.rmtree(old)

    def forget(self) -> None:
        shutil.rmtree(_folder_of(self.log), ignore_errors=True)

    def follow(self, log: Path) -> None:
        """Remember the same for a copy of the log."""
        with suppress(OSError):
            shutil.copytree(_folder_of(self.log), _folder_of(log), dirs_exist_ok=True)

    def replace(self, expected: bytes, content: bytes) -> Path:
        """Put new content in the file's place, and give the copy that is kept of the old. Raises InputError.

        `expected` is what the user knows it to hold.
        """
        if not os.access(self.path, os.W_OK):
            raise InputError(f"{self.path.name} is read-only, so it is left as it is")
        copy = keep_old_file(self.path)
        if read_bytes(copy) != expected or read_bytes(self.path) != expected:
            raise InputError(f"{self.path.name} has just been changed by another program, so it is left as it is")
        try:
            write_atomically(self.path, content)
        except OSError as error:
            raise InputError(f"{self.path}: {cause(error)}; it is left as it is") from None
        self.note(content, Seen.WRITTEN)
        return copy


def _folder_of(log: Path) -> Path:
    return folders.state() / "originals" / versions.key_of(log)


def _contents(files: Iterable[Path]) -> list[bytes]:
    """Unpack those of the files that can be read, the latest first."""
    dated = []
    for file in files:
        with suppress(OSError, EOFError, zlib.error):
            dated.append((file.stat().st_mtime_ns, gzip.decompress(file.read_bytes())))
    return [content for _, content in sorted(dated, reverse=True)]


def _earlier_files(folder: Path) -> list[Path]:
    return list(folder.glob("earlier-*.gz"))


def _keep_as_earlier(file: Path) -> None:
    """Copy what is about to be replaced. If there are too many, the very first stays: it had no correction at all."""
    earlier = sorted(_earlier_files(file.parent), key=lambda each: each.stat().st_mtime_ns)
    is_full = len(earlier) >= _KEPT_EARLIER
    shutil.copy2(file, earlier[1] if is_full else file.with_name(f"earlier-{len(earlier) + 1}.gz"))


def original_of(log: Path, lines: Iterable[str]) -> Original | None:
    """Give the file that a remark at a log's top names. It is always in the log's own folder."""
    for line in islice(lines, _TOP_LINES):
        named = _REMARK.match(line)
        if named and _is_file_beside(log, named["name"]):
            return Original(log.with_name(named["name"]), log, codec_named(named["codec"] or ""))
    return None


def _is_file_beside(log: Path, name: str) -> bool:
    """Say whether a name can only be that of another file in a log's folder."""
    return Path(name).name == name and name not in ("..", log.name)


def original_of_file(log: Path) -> Original | None:
    """Do the same for a log that is not open. One that cannot be read has none."""
    try:
        if not log.is_file():
            return None
        with log.open("rb") as file:
            return original_of(log, split_lines(opening_text(file.read(_TOP_BYTES), _TOP_BYTES)))
    except (OSError, InputError):
        return None


def earlier_conversion(path: Path, usual_log: Path) -> Original | None:
    """Find the log that was last worked on among those made of a file: log.fle, log-2.fle, or one saved as another."""
    usual_names = re.compile(rf"{re.escape(usual_log.stem)}(-[0-9]+)?")
    found = []
    with suppress(OSError):
        for log in path.parent.glob(f"*{usual_log.suffix}"):
            is_likely = usual_names.fullmatch(log.stem) or _folder_of(log).is_dir()
            original = original_of_file(log) if is_likely else None
            if original and original.path.exists() and original.path.samefile(path):
                found.append((log.stat().st_mtime_ns, original))
    return max(found)[1] if found else None


def export_over(original: Original | None, files: dict[Path, bytes]) -> Path | None:
    """Write the one of an export's files that takes the original's place, and take it out of `files`.

    Gives the copy that is kept of the old file; None if the export leaves that alone. Raises InputError.
    """
    if not original or not original.path.is_file():
        return None
    path = next((path for path in files if path.is_file() and path.samefile(original.path)), None)
    if not path:
        return None
    content = read_bytes(path)
    if original.has_news():
        advice = f'choose "Bring in what is new" in the palette of {original.log.name}'
        raise InputError(f"{path.name} has changed since it was converted, so it is left as it is: {advice}")
    return original.replace(content, files.pop(path))


def keep_old_file(path: Path) -> Path:
    """Copy a file beside itself as log.adi.bak, log.adi-2.bak and so on, and give the copy. Raises InputError."""
    copy = free_name(path.with_name(f"{path.name}.bak"))
    try:
        write_atomically(copy, read_bytes(path))
        with suppress(OSError):
            shutil.copystat(path, copy)
    except OSError as error:
        raise InputError(f"{copy}: {cause(error)}; without this copy, {path.name} is left as it is") from None
    return copy

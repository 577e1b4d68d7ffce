"""Copies kept outside the log's folder: bounded earlier versions, and text that could not be saved.

An earlier version is the file's own bytes, gzipped, named by the UTC time at which it gave way. A recovery file is
UTF-8: a first line with the format's version and the log's path, then the text.
"""

import gzip
import hashlib
import os
import tempfile
import zlib
from collections import Counter
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import NamedTuple

from qsopad.formats.io import folders
from qsopad.formats.io.encoding import decode
from qsopad.formats.io.files import cause, write_atomically
from qsopad.formats.io.text import split_lines
from qsopad.formats.qso.problem import InputError

KEPT_VERSIONS = 50
KEPT_BYTES = 100_000_000
_STAMP = "%Y%m%d-%H%M%S-%f"
_RECOVERY_HEADER = "# qsopad recovery 1: "


def key_of(log: Path) -> str:
    """Give the name under which a log's copies are kept, the same by whatever path it is reached."""
    return _digest(os.path.realpath(log))


def _digest(path: Path | str) -> str:
    return hashlib.sha256(os.fsencode(path)).hexdigest()[:20]


class Copy(NamedTuple):
    file: Path
    log: Path
    when: datetime
    unsaved: bool

    def is_of(self, log: Path) -> bool:
        return key_of(self.log) == key_of(log)

    def lines(self, code_page: str = "") -> list[str]:
        """Read the copy. `code_page` is the one that the user named for the log, and counts where UTF-8 fails."""
        try:
            content = self.file.read_bytes()
            if self.unsaved:
                return split_lines(content.decode())[1:]
            content = gzip.decompress(content)
            text, encoding = decode(content)
            if encoding.guess and code_page:
                text, _ = decode(content, code_page)
            return split_lines(text)
        except OSError as error:
            raise InputError(f"{self.file}: {cause(error)}") from None
        except (EOFError, ValueError, zlib.error):
            raise InputError(f"{self.file}: this copy is damaged") from None


def keep_version(log: Path, content: bytes) -> None:
    """Keep an earlier version. Past the limits the oldest go, but the newest always stays. Raises OSError."""
    folder = folders.state() / "versions" / key_of(log)
    folder.mkdir(parents=True, exist_ok=True, mode=0o700)
    packed = gzip.compress(content, compresslevel=1, mtime=0)
    kept = earlier_versions(log)
    if kept and kept[0].file.read_bytes() == packed:
        return
    write_atomically(folder / f"{datetime.now(UTC):{_STAMP}}.gz", packed)
    size = len(packed)
    for count, copy in enumerate(kept, 2):
        size += copy.file.stat().st_size
        if count > KEPT_VERSIONS or size > KEPT_BYTES:
            copy.file.unlink()


def earlier_versions(log: Path) -> list[Copy]:
    """List a log's earlier versions, the newest first."""
    copies = []
    for file in sorted((folders.state() / "versions" / key_of(log)).glob("*.gz"), reverse=True):
        with suppress(ValueError):
            copies.append(Copy(file, log, datetime.strptime(file.stem, _STAMP).replace(tzinfo=UTC), unsaved=False))
    return copies


def _recovery_folders() -> list[Path]:
    """List the places for recovery files. The later ones are for when the first one's disk is full, or has gone."""
    places = [folders.state() / "recovery"]
    if os.environ.get("QSOPAD_HOME"):
        places.append(folders.cache() / "recovery")
    owner = hashlib.sha256(os.fsencode(folders.state())).hexdigest()[:12]
    with suppress(OSError):
        places.append(Path(tempfile.gettempdir(), f"qsopad-recovery-{owner}"))
    return places


def _is_ours(folder: Path) -> bool:
    return not hasattr(os, "getuid") or folder.lstat().st_uid == os.getuid()


def keep_unsaved(log: Path, lines: list[str], editor: str) -> Path | None:
    """Write a recovery file, and give its path; None if no place would take it. `editor` tells two editors apart.

    The log's own drive is not touched, since that may be what has failed.
    """
    content = "\n".join([f"{_RECOVERY_HEADER}{log.absolute()}".replace("\n", " "), *lines]).encode("utf-8", "replace")
    for folder in _recovery_folders():
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True, mode=0o700)
            if _is_ours(folder):
                file = folder / f"{_digest(log)}-{editor}.txt"
                write_atomically(file, content)
                return file
    return None


def unsaved_copies() -> list[Copy]:
    """List the recovery files of all logs, the newest first."""
    copies = []
    for file in (file for folder in _recovery_folders() for file in folder.glob("*.txt")):
        with suppress(OSError), file.open(encoding="utf-8", errors="replace") as text:
            first = text.readline(5000).rstrip("\n")
            if _is_ours(file.parent) and first.startswith(_RECOVERY_HEADER):
                when = datetime.fromtimestamp(file.stat().st_mtime, UTC)
                copies.append(Copy(file, Path(first.removeprefix(_RECOVERY_HEADER)), when, unsaved=True))
    return sorted(copies, key=lambda copy: copy.when, reverse=True)


def retire(copy: Copy, log: Path) -> bool:
    """Stop offering a recovery file, and say whether that worked.

    It becomes an earlier version of `log`, so that a wrong answer loses nothing.
    """
    with suppress(OSError, InputError):
        keep_version(log, "\n".join(copy.lines()).encode())
        copy.file.unlink()
    return not os.path.lexists(copy.file)


def lines_only_in(lines: list[str], other: list[str]) -> int:
    """Count the lines that would be lost if `other` took the place of `lines`."""
    lost = Counter(map(str.strip, lines)) - Counter(map(str.strip, other))
    del lost[""]
    return lost.total()

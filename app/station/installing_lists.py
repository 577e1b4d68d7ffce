"""Puts a list of parks or summits into the data folder, once it has been found whole."""

import os
import time
from contextlib import closing, suppress
from pathlib import Path

from qsopad.app.config import folders
from qsopad.app.reference import list_database
from qsopad.app.reference.list_database import DamagedList, ListDatabase
from qsopad.app.reference.reference_lists import files_of, next_file
from qsopad.formats.clock import utc_today
from qsopad.formats.files import TEMPORARY_SUFFIX, cause
from qsopad.formats.problem import InputError, plural
from qsopad.formats.programmes import list_files
from qsopad.formats.progress import Tick
from qsopad.formats.record import dashed

_ABANDONED_AFTER_SECONDS = 3600


def count_installed(programme: str) -> int:
    """Count the references of the list in use; 0 if there is none, or it is damaged anywhere."""
    files = files_of(folders.data(), programme)
    if not files:
        return 0
    try:
        with closing(ListDatabase(files[-1].path)) as database:
            database.check()
            return database.count
    except DamagedList:
        return 0


def install_list(content: bytes, programme: str, tick: Tick, *, may_shrink: bool) -> str:
    """Install a list, and say what it holds. Raises InputError, and then the old list stays in use."""
    folder = folders.data()
    temporary = folder / f".{programme}-list-{os.urandom(4).hex()}{TEMPORARY_SUFFIX}"
    date = list_files.stated_date(content)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        count = list_database.build(temporary, list_files.read(content, programme, tick), date or utc_today())
        if not count:
            raise InputError("it lists no reference")
        if not may_shrink and 2 * count < count_installed(programme):
            raise InputError(
                f"it has only {plural(count, 'reference')}, less than half as many as before, so it is incomplete"
            )
        temporary.replace(next_file(folder, programme))
    except OSError as error:
        raise InputError(f"{folder}: {cause(error)}") from None
    finally:
        with suppress(OSError):
            temporary.unlink(missing_ok=True)
    _remove_old_files(folder, programme)
    return f"installed {plural(count, 'reference')}" + (f", of {dashed(date)}" if date else "")


def _remove_old_files(folder: Path, programme: str) -> None:
    """Remove earlier lists, and what a killed update left. One that Windows keeps open goes at the next update."""
    for file in files_of(folder, programme)[:-1]:
        with suppress(OSError):
            file.path.unlink()
    for path in folder.glob(f".{programme}-list-*{TEMPORARY_SUFFIX}"):
        with suppress(OSError):
            if time.time() - path.stat().st_mtime > _ABANDONED_AFTER_SECONDS:
                path.unlink()

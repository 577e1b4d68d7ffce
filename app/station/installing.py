"""Puts country data, call lists and lists of references into the data folder, once they have been found whole."""

import os
import time
from contextlib import closing, suppress
from enum import Enum
from pathlib import Path

from qsopad.app.reference import list_database
from qsopad.app.reference.check_partial import CheckPartial
from qsopad.app.reference.list_database import DamagedList, ListDatabase
from qsopad.app.reference.reference_lists import LISTED_PROGRAMMES, files_of, next_file
from qsopad.app.reference.resources import BIG_CTY_FILES, CHECK_PARTIAL_FILE, CLUB_LOG_FILE
from qsopad.formats.io import folders
from qsopad.formats.io.encoding import decode
from qsopad.formats.io.files import TEMPORARY_SUFFIX, cause, write_atomically
from qsopad.formats.io.progress import Tick, idle
from qsopad.formats.programmes import list_files
from qsopad.formats.qso.clock import utc_today
from qsopad.formats.qso.problem import InputError, plural
from qsopad.formats.qso.record import dashed
from qsopad.parsers.callsign.loading import compile_data, format_of
from qsopad.parsers.callsign.packing import is_zip, unpack, without_gzip

_FEWEST_ENTITIES = 300
"""There are 340. A file that was cut off between two rows parses, but has fewer."""
_TELLING_BYTES = 4000
_ABANDONED_AFTER_SECONDS = 3600


class DataSet(Enum):
    """What can be installed. The value is its key in downloads.json, and so must not change."""

    BIG_CTY = "cty.csv"
    CHECK_PARTIAL = CHECK_PARTIAL_FILE
    CLUB_LOG = CLUB_LOG_FILE
    POTA = "pota"
    SOTA = "sota"
    WWFF = "wwff"

    @property
    def is_list_of_references(self) -> bool:
        return self.value in LISTED_PROGRAMMES

    @property
    def file_names(self) -> tuple[str, ...]:
        """The names under which it may be installed, one at a time."""
        return BIG_CTY_FILES if self is DataSet.BIG_CTY else (self.value,)

    def is_installed(self) -> bool:
        if self.is_list_of_references:
            return count_installed(self.value) > 0
        return any((folders.data() / name).is_file() for name in self.file_names)


def recognise(content: bytes) -> DataSet:
    """Tell what a file is meant to be. Raises InputError if it cannot be unpacked."""
    if content.startswith(b"PK") and b"xl/workbook." in content:
        raise InputError("it is a workbook: save the list as CSV, or use the file as it was downloaded")
    head = unpack(content)[:_TELLING_BYTES]
    programme = list_files.programme_of(head)
    if programme:
        return DataSet(programme)
    if b"<clublog" in head.lower():
        return DataSet.CLUB_LOG
    if b";" in head or b"<" in head:
        return DataSet.BIG_CTY
    first_line, _, _ = head.partition(b"\n")
    if b"," in first_line and b"#" not in first_line and b"!!" not in first_line:
        raise InputError("it is a table, but does not have the column names of POTA's, SOTA's or WWFF's list")
    return DataSet.CHECK_PARTIAL


def install(content: bytes, data_set: DataSet, tick: Tick = idle, *, is_by_hand: bool = False) -> str:
    """Install a file, and say what it holds. Raises InputError unless it is whole, and is that data set."""
    if data_set.is_list_of_references:
        return install_list(unpack(content), data_set.value, tick, may_shrink=is_by_hand)
    if data_set is DataSet.CHECK_PARTIAL:
        content = unpack(content)
        description = plural(len(CheckPartial.parse(content).calls), "call")
    else:
        description = _describe_countries(content, data_set)
    name = _big_cty_name(content) if data_set is DataSet.BIG_CTY else data_set.value
    if name == "cty.csv":
        description += ". AD1C's cty.dat and zip also have the zones of US calls outside their call area"
    folder = folders.data()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        write_atomically(folder / name, content)
        for other in data_set.file_names:
            if other != name:
                (folder / other).unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: {cause(error)}") from None
    return f"installed {description}"


def _describe_countries(content: bytes, data_set: DataSet) -> str:
    data = compile_data(content, data_set.value)
    should_be_dated = data_set is DataSet.CLUB_LOG
    if data.dated != should_be_dated:
        raise InputError("it is another kind of country file")
    if len(data.names) < _FEWEST_ENTITIES:
        raise InputError(f"it has only {plural(len(data.names), 'entity', 'entities')}, so it is incomplete")
    calls = plural(len(data.calls), "call")
    prefixes = plural(len(data.prefixes), "prefix", "prefixes")
    return f"{calls} and {prefixes}, of {data.released or 'unknown date'}"


def _big_cty_name(content: bytes) -> str:
    content = without_gzip(content)
    if is_zip(content):
        return "cty.zip"
    text, _ = decode(content)
    return f"cty.{format_of(text)}"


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

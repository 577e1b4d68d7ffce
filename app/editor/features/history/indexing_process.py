"""The program that indexes earlier logs beside the editor. It gives `app.history` the readers of `app.convert`."""

import os
import sys
import zlib
from contextlib import suppress
from functools import partial

from qsopad.app.convert import reading
from qsopad.app.convert.detect import PACKED_SUFFIXES, SUFFIXES
from qsopad.app.history.records import EarlierQso, record_of
from qsopad.app.history.updating import LogReader, serve
from qsopad.app.reference import locations
from qsopad.app.reference.resources import Resources
from qsopad.formats.io import folders
from qsopad.formats.qso.problem import InputError, errors_among
from qsopad.formats.version import VERSION

_SUFFIXES_OF_ANY_FORMAT = (".txt", ".log", *PACKED_SUFFIXES)
_NICENESS = 10
"""Well below the editor's priority. With the very lowest, a busy computer would hardly index at all."""


def log_reader(resources: Resources) -> LogReader:
    countries = resources.countries
    edition = f"{VERSION} {countries.released} {countries.dated} {_checksum_of_own_descriptions()}"
    return LogReader({*SUFFIXES, *_SUFFIXES_OF_ANY_FORMAT}, partial(_records_in, resources), edition)


def _checksum_of_own_descriptions() -> int:
    """Sum the user's own programmes and contests, since they too decide what a log holds."""
    checksum = 0
    for folder in ("programmes", "contests"):
        for path in sorted((folders.config() / folder).glob("*.toml")):
            with suppress(OSError):  # It is then no description, and the editor says so.
                checksum = zlib.crc32(path.read_bytes(), checksum)
    return checksum


def _records_in(resources: Resources, content: bytes, name: str) -> list[EarlierQso]:
    """Give a log's QSOs that have a call and a date, whatever else is wrong with them. Raises InputError."""
    try:
        log = reading.read(content, name, resources)
    except InputError as error:
        raise InputError(str(error).removeprefix(f"{name}: ")) from None
    records = []
    for qso in log.qsos:
        station = locations.in_logged_entity(qso.fields, resources.countries)
        record = record_of(qso.fields, station, resources.programmes)
        if record:
            records.append(record)
    errors = errors_among(log.problems)
    if errors and not records:
        raise InputError(f"line {errors[0].line}: {errors[0].message}")
    return records


if __name__ == "__main__":
    if sys.platform != "win32":  # There, it is started with a low priority.
        os.nice(_NICENESS)
    serve(log_reader(Resources()))

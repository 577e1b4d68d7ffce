"""Loads a user's country file, whose kind is told by its content.

The readers are imported where they are used, since a start with a cached file needs none of them.
"""

import hashlib
from contextlib import suppress
from os import PathLike
from pathlib import Path
from typing import Literal

from qsopad.formats.io.encoding import decode
from qsopad.formats.io.files import read_bytes, write_atomically
from qsopad.formats.io.limits import COUNTRY_DATA_BYTES
from qsopad.formats.qso.problem import InputError, errors_naming
from qsopad.formats.version import VERSION
from qsopad.parsers.callsign.data import CountryData
from qsopad.parsers.callsign.packing import unpack_all

CountryFormat = Literal["xml", "dat", "csv"]

_HEAD_CHARACTERS = 2000
_COLONS_IN_A_DAT_ROW = 8


def load_file(file: str | PathLike[str], cache: str | PathLike[str] | None) -> CountryData:
    """Read a country file, or its compiled copy in the folder `cache`. Raises InputError."""
    path = Path(file)
    content = read_bytes(path, COUNTRY_DATA_BYTES)
    if not cache:
        return _compile_file(content, path)
    copy = CompiledCopy(Path(cache), path, content)
    data = copy.read()
    if data is None:
        data = _compile_file(content, path)
        copy.write(data)
    return data


def _compile_file(content: bytes, path: Path) -> CountryData:
    with errors_naming(path):
        return compile_data(content, path.name)


def compile_data(content: bytes, name: str) -> CountryData:
    """Read the country data in a file's bytes, packed or not. Raises InputError."""
    from qsopad.parsers.callsign.ad1c import read_csv, read_dat
    from qsopad.parsers.callsign.clublog import read_xml

    best, *others = unpack_all(content)
    text, _ = decode(best)
    if _head(text).lower().startswith(("<!doctype html", "<html")):
        raise InputError("this is a web page, not country data")
    kind = format_of(text)
    if kind == "xml":
        data = read_xml(best, f"Club Log {name}")
    elif kind == "dat":
        data = read_dat(text, name, _entity_numbers(others))
    else:
        data = read_csv(text, name)
    if not data.prefixes:
        raise InputError("it lists no prefixes, so it is not a cty.csv, cty.dat or cty.xml")
    return data


def format_of(text: str) -> CountryFormat:
    """Tell which kind of country file a text would be."""
    head = _head(text)
    if head.startswith("<"):
        return "xml"
    rows = [row for row in head.splitlines() if not row.startswith("#")]
    if rows and rows[0].count(":") >= _COLONS_IN_A_DAT_ROW:
        return "dat"
    return "csv"


def _head(text: str) -> str:
    return text[:_HEAD_CHARACTERS].lstrip()


def _entity_numbers(files: list[bytes]) -> dict[str, int]:
    """Take the numbers that a cty.dat lacks, by main prefix, from a cty.csv in the same zip."""
    from qsopad.parsers.callsign.ad1c import read_csv

    for content in files:
        with suppress(InputError):
            text, _ = decode(content)
            return read_csv(text, name="").labels
    return {}


class CompiledCopy:
    """The cached form of one country file.

    Its first line holds the digests of the country file and of the rest, so that a stale or damaged copy is noticed.
    """

    def __init__(self, folder: Path, original: Path, content: bytes) -> None:
        name = _digest(bytes(original.absolute()))[:16].decode()
        self._path = folder / f"{name}.json"
        self._original_digest = _digest(VERSION.encode() + content)

    def read(self) -> CountryData | None:
        """Give the data, or None if the copy is missing, stale or damaged."""
        with suppress(OSError, ValueError, TypeError):
            first_line, _, body = self._path.read_bytes().partition(b"\n")
            if first_line == self._first_line(body):
                return CountryData.from_json(body)
        return None

    def write(self, data: CountryData) -> None:
        """Store the data, if that can be done. Without a copy the next start is slower, and no more."""
        body = data.to_json().encode()
        with suppress(OSError):
            self._path.parent.mkdir(parents=True, exist_ok=True)
            write_atomically(self._path, self._first_line(body) + b"\n" + body)

    def _first_line(self, body: bytes) -> bytes:
        return self._original_digest + _digest(body)


def _digest(content: bytes) -> bytes:
    return hashlib.sha256(content).hexdigest().encode()

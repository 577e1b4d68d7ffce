"""The calls of the PyPI package adif_io, under the same names and arguments, over our own reader."""

import codecs
import warnings
from collections.abc import Iterable, Iterator, Mapping, MutableMapping
from datetime import UTC, datetime, timedelta
from functools import partial
from os import PathLike
from pathlib import Path
from typing import BinaryIO, Self

from qsopad.formats.adif.adi_reader import AdiReader
from qsopad.formats.adif.adi_writer import header_fields, tag
from qsopad.formats.io.files import write_atomically
from qsopad.formats.qso.problem import InputError, Problem, quoted
from qsopad.formats.version import VERSION

PROGRAMM_VERSION = VERSION
_FIRST_FIELDS = ("QSO_DATE", "TIME_ON", "CALL", "FREQ", "MODE")
_CHUNK_BYTES = 1 << 16
_TOLD_BY_CONTENT = ("utf-8", "utf-8-sig", "ascii", "utf-16")
_Path = str | PathLike[str]


class AdifError(Exception):
    """The input is not ADI, or a QSO lacks what a call needs."""


class AdifHeaderWithoutEOHError(AdifError):
    """There is text, but neither a header's end nor a record."""


class AdifDuplicateFieldError(AdifError):
    """A record gives one field two different values."""


class AdifWarning(UserWarning):
    """The reader repaired something. The message starts with the line and the column."""


class _Fields(MutableMapping[str, str]):
    """A mapping whose keys are case-blind and kept in upper case. Setting "" or None removes a key."""

    __slots__ = ("_fields",)

    def __init__(self, raw: Mapping[str, object] | None = None) -> None:
        self._fields: dict[str, str] = {}
        for name, value in (raw or {}).items():
            self[name] = value

    @classmethod
    def _adopt(cls, fields: dict[str, str]) -> Self:
        """Wrap fields that are in upper case and not empty already, without the cost of a copy."""
        made = cls.__new__(cls)
        made._fields = fields
        return made

    def __getitem__(self, name: str) -> str:
        return self._fields[name.upper() if isinstance(name, str) else name]

    def __setitem__(self, name: str, value: object) -> None:
        if value is None or value == "":
            self._fields.pop(name.upper(), None)
        else:
            self._fields[name.upper()] = str(value)

    def __delitem__(self, name: str) -> None:
        del self._fields[name.upper()]

    def __iter__(self) -> Iterator[str]:
        return iter(self._fields)

    def __len__(self) -> int:
        return len(self._fields)

    def __copy__(self) -> Self:
        return self._adopt(dict(self._fields))

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self._fields!r})"


class QSO(_Fields):
    """One record; `str()` gives its ADI."""

    __slots__ = ()

    def __str__(self) -> str:
        return qso_to_adif(self)


class Headers(_Fields):
    """A file's header fields; `str()` gives its ADI."""

    __slots__ = ()

    def __str__(self) -> str:
        return headers_to_adif(self)


def qso_from_dict(d: Mapping[str, object]) -> QSO:
    """Make a QSO of any mapping. Its values become text, and empty ones are dropped."""
    return QSO(d)


def headers_from_dict(d: Mapping[str, object]) -> Headers:
    """Make a header of any mapping, as `qso_from_dict` makes a QSO."""
    return Headers(d)


def qso_to_adif(qso: Mapping[str, str]) -> str:
    """Write a QSO as one line of ADI, with its fields in adif_io's order."""
    fields = QSO(qso)
    tags = [tag(name, fields[name].upper()) for name in _FIRST_FIELDS if name in fields]
    tags += [tag(name, fields[name]) for name in sorted(fields) if name not in _FIRST_FIELDS]
    return " ".join([*tags, "<EOR>\n"])


def headers_to_adif(headers: Mapping[str, str]) -> str:
    """Write a header as one line of ADI. It starts with a blank, since a file that starts with < has no header."""
    tags = [tag(name, value) for name, value in sorted(Headers(headers).items())]
    return " " + " ".join([*tags, "<EOH>\n"])


class QsoStream:
    """The QSOs of a file, one at a time, in constant memory. `headers` is filled once the first has been taken."""

    def __init__(self, chunks: Iterable[bytes]) -> None:
        self.headers = Headers()
        self._qsos = self._read(chunks)

    def __iter__(self) -> Iterator[QSO]:
        return self._qsos

    def __next__(self) -> QSO:
        return next(self._qsos)

    def _read(self, chunks: Iterable[bytes]) -> Iterator[QSO]:
        try:
            reader = AdiReader(chunks)
        except InputError as error:
            raise AdifError(str(error)) from None
        self.headers._fields = reader.header
        problems = reader.problems
        adopt = QSO._adopt
        for qso in reader:
            if problems:
                _report(problems)
            yield adopt(qso.fields)
        if problems and not reader.saw_an_end:
            raise AdifHeaderWithoutEOHError("the text has neither <EOH> nor any record")
        _report(problems)


def _report(problems: list[Problem]) -> None:
    """Turn the reader's problems into warnings or an error, and empty the list."""
    for problem in problems:
        place = f"{problem.line}:{problem.column}"
        if problem.code == "repeated-field" and problem.value:  # Only a value that differs from the first is given.
            raise AdifDuplicateFieldError(f"{place}: {problem.field} appears again: {quoted(problem.value)}")
        # A registry of its own, or Python would remember every message and memory would grow with the file.
        warnings.warn_explicit(f"{place}: {problem.message}", AdifWarning, __file__, 0, registry={})
    problems.clear()


def _chunks(source: _Path | BinaryIO, encoding: str) -> Iterator[bytes]:
    """Read a file piece by piece, as UTF-8 if the reader could not tell its encoding by itself."""
    if isinstance(source, str | PathLike):
        with Path(source).open("rb") as file:
            yield from _chunks(file, encoding)
        return
    chunks = iter(partial(source.read, _CHUNK_BYTES), b"")
    if codecs.lookup(encoding).name in _TOLD_BY_CONTENT:
        yield from chunks
    else:
        for text in codecs.iterdecode(chunks, encoding):
            yield text.encode()


def stream_from_file(filename: _Path | BinaryIO, encoding: str = "UTF-8") -> QsoStream:
    """Read as `read_from_file` does, but lazily. It also takes a file opened in binary mode."""
    return QsoStream(_chunks(filename, encoding))


def read_from_file(filename: _Path, encoding: str = "UTF-8") -> tuple[list[QSO], Headers]:
    """Read a file's QSOs and header. With the default encoding, UTF-16 and Windows-1252 are recognised too."""
    stream = stream_from_file(filename, encoding)
    return list(stream), stream.headers


def read_from_string(adif_string: str) -> tuple[list[QSO], Headers]:
    """Read the QSOs and the header of a text."""
    stream = QsoStream([adif_string.encode("utf-8", "replace")])
    return list(stream), stream.headers


def write_to_file(
    filename: _Path,
    qsos: Iterable[Mapping[str, str]],
    headers: Mapping[str, str] | None = None,
    encoding: str = "UTF-8",
) -> None:
    """Write the file whole or not at all. Without `headers`, it gets the ADIF version and the program's name."""
    if headers is None:
        headers = {name: value for name, value, _ in header_fields()}
    text = headers_to_adif(headers) + "".join(map(qso_to_adif, qsos))
    write_atomically(Path(filename), text.encode(encoding))


def _datetime_of(qso: Mapping[str, str], date_field: str, time_field: str) -> datetime:
    day = qso[date_field]
    time = qso[time_field]
    if len(day) != 8 or len(time) not in (4, 6):
        raise ValueError(f"{date_field} {day!r} and {time_field} {time!r} are not an ADIF date and time")
    return datetime.strptime(day + time.ljust(6, "0"), "%Y%m%d%H%M%S").replace(tzinfo=UTC)


def time_on(one_qso: Mapping[str, str]) -> datetime:
    """Give when a QSO began, in UTC."""
    return _datetime_of(QSO(one_qso), "QSO_DATE", "TIME_ON")


def time_off(one_qso: Mapping[str, str]) -> datetime:
    """Give when a QSO ended, in UTC. Without QSO_DATE_OFF, one that seems to end before it began ends the next day."""
    qso = QSO(one_qso)
    if "QSO_DATE_OFF" in qso:
        return _datetime_of(qso, "QSO_DATE_OFF", "TIME_OFF")
    start = time_on(qso)
    end = _datetime_of(qso, "QSO_DATE", "TIME_OFF")
    if len(qso["TIME_OFF"]) == 4 and end == start.replace(second=0):
        return start
    if end < start:
        return end + timedelta(days=1)
    return end

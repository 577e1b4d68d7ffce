"""Reads the CSV lists that POTA, SOTA and WWFF publish. Columns are found by their names, and junk is passed over.

A list that was brought by hand may have been through a spreadsheet, which changes its separator, its encoding, its
decimal signs and its dates.
"""

import csv
import html
import io
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from qsopad.formats.io.code_pages import WINDOWS_CHARACTERS
from qsopad.formats.io.encoding import decode, opening_text
from qsopad.formats.io.progress import Tick, idle
from qsopad.formats.io.text import one_line
from qsopad.formats.programmes.catalog import built_in
from qsopad.formats.programmes.listing import Listing
from qsopad.formats.qso import geo, typed
from qsopad.formats.qso.problem import InputError
from qsopad.formats.qso.record import whole_number
from qsopad.formats.qso.typed import DateOrder

_HEAD_BYTES = 4000
_ROWS_TO_THE_HEADER = 4
_ROWS_PER_TICK = 2000
_LONGEST_TEXT = 250
_YEARS = range(2000, 2099)
"""No programme is older. A current summit ends in 2099, which a spreadsheet may shorten to 99."""
_DATE_COLUMNS = ("validfrom", "validto")
_DAY_FIRST = re.compile(r"""[,;\t"](?:1[3-9]|2[0-9]|3[01])[/-][01]?[0-9][/-][0-9]{2}""")
_MONTH_FIRST = re.compile(r"""[,;\t"][01]?[0-9][/-](?:1[3-9]|2[0-9]|3[01])[/-][0-9]{2}""")
_SEPARATORS = ",;\t"
_WRAPPED_LINE = re.compile(r'^"(?:"")?(?:reference|[A-Z0-9/]+-[0-9]+)(?:"")?,', re.M)
_AS_BYTES = {ord(character): byte for byte, character in enumerate(WINDOWS_CHARACTERS)}
_NOT_IN_WWFF = ("deleted", "proposed", "national")
_UNSET = ("-", "n/a")
_TAG = re.compile(r"</?[a-z][^<>]{0,200}>", re.I)

_Row = dict[str, str]
"""By the columns' names, in lower case."""


def _text(cell: str) -> str:
    """Make one short line of a name, without any HTML, and undo a second encoding in UTF-8."""
    if not cell.isascii():
        with suppress(UnicodeError):
            cell = cell.translate(_AS_BYTES).encode("latin-1").decode()
    if "&" in cell or "<" in cell:
        cell = html.unescape(_TAG.sub(" ", cell[: 4 * _LONGEST_TEXT]))
    text = " ".join(one_line(cell).split())[:_LONGEST_TEXT]
    return "" if text.lower() in _UNSET else text


def _region(*cells: str) -> str:
    return ", ".join(dict.fromkeys(text for text in map(_text, cells) if text))


def _position(row: _Row, grid: str = "") -> geo.Point | tuple[None, None]:
    """Give a row's latitude and longitude, or else the middle of its grid. 0, 0 and JJ00aa stand for unknown."""
    with suppress(ValueError):
        latitude = float(row.get("latitude", "").replace(",", "."))
        longitude = float(row.get("longitude", "").replace(",", "."))
        if abs(latitude) <= 90 and abs(longitude) <= 180 and (latitude or longitude):
            return latitude, longitude
    centre = geo.grid_centre(grid) if len(grid) >= 4 and grid.upper() != "JJ00AA" else None
    return centre or (None, None)


@lru_cache(maxsize=4096)
def _date(cell: str, order: DateOrder = DateOrder.DAY_FIRST) -> str:
    """Read a date as ADIF spells it; empty for anything else, such as 0000-00-00."""
    text, _, _ = cell.strip().partition(" ")
    day = typed.date_readings(text).get(order)
    return f"{day:%Y%m%d}" if day and day.year in _YEARS else ""


def _order_of_dates(text: str) -> DateOrder:
    """The lists put the day or the year first, but an American spreadsheet saves the month first."""
    is_month_first = _MONTH_FIRST.search(text) and not _DAY_FIRST.search(text)
    return DateOrder.MONTH_FIRST if is_month_first else DateOrder.DAY_FIRST


def _number(row: _Row, column: str) -> int:
    return whole_number(row.get(column, "")) or 0


def _park(reference: str, row: _Row) -> Listing:
    latitude, longitude = _position(row, row.get("grid", ""))
    return Listing(
        reference=reference,
        name=_text(row["name"]),
        region=",".join(re.findall(r"[A-Z0-9]+-[A-Z0-9]+", row["locationdesc"].upper())),
        latitude=latitude,
        longitude=longitude,
        is_active=row.get("active") != "0",
    )


def _summit(reference: str, row: _Row) -> Listing:
    latitude, longitude = _position(row)
    return Listing(
        reference=reference,
        name=_text(row["summitname"]),
        region=_region(row.get("regionname", ""), row.get("associationname", "")),
        latitude=latitude,
        longitude=longitude,
        metres=_number(row, "altm"),
        points=_number(row, "points"),
        bonus_points=_number(row, "bonuspoints"),
        valid_from=row.get("validfrom", ""),
        valid_to=row.get("validto", ""),
    )


def _reserve(reference: str, row: _Row) -> Listing:
    latitude, longitude = _position(row, row.get("iarulocator", ""))
    return Listing(
        reference=reference,
        name=_text(row["name"]),
        region=_region(row.get("region", ""), row.get("country", "")) or _text(row.get("state", "")),
        latitude=latitude,
        longitude=longitude,
        valid_from=row.get("validfrom", ""),
        valid_to=row.get("validto", ""),
        is_active=row["status"].strip().lower() not in _NOT_IN_WWFF,
    )


class _Layout(NamedTuple):
    """One programme's list."""

    columns: tuple[str, ...]
    """Those by which it is known. The first has the reference."""
    read: Callable[[str, _Row], Listing]


_LAYOUTS = {
    "pota": _Layout(("reference", "name", "locationdesc"), _park),
    "sota": _Layout(("summitcode", "summitname"), _summit),
    "wwff": _Layout(("reference", "name", "status"), _reserve),
}


def _column_names(cells: list[str]) -> list[str]:
    return [cell.strip().lower() for cell in cells]


def _programme_of_header(cells: list[str]) -> str:
    names = set(_column_names(cells))
    return next((programme for programme, layout in _LAYOUTS.items() if names.issuperset(layout.columns)), "")


class _Spelling(NamedTuple):
    """How a file divides its cells."""

    separator: str
    is_wrapped: bool
    """A spreadsheet that expects another separator has put each whole line into its first cell."""

    def unwrapped(self, rows: Iterable[list[str]]) -> Iterator[list[str]]:
        if not self.is_wrapped:
            return iter(rows)
        return csv.reader(self.separator.join(cells).rstrip(self.separator) for cells in rows)


def _recognised(content: bytes) -> tuple[str, _Spelling] | None:
    """Find the programme whose headings a file has, and the spelling in which it has them."""
    with suppress(csv.Error, InputError):
        head = opening_text(content, _HEAD_BYTES)
        is_wrapped = bool(_WRAPPED_LINE.search(head))
        for separator in ";" if is_wrapped else _SEPARATORS:
            spelling = _Spelling(separator, is_wrapped)
            rows = spelling.unwrapped(csv.reader(io.StringIO(head, newline=""), delimiter=separator))
            for programme in filter(None, map(_programme_of_header, islice(rows, _ROWS_TO_THE_HEADER))):
                return programme, spelling
    return None


def programme_of(content: bytes) -> str:
    """Name the programme whose list a file is, in lower case; empty if it is no such list."""
    recognised = _recognised(content)
    return recognised[0] if recognised else ""


def stated_date(content: bytes) -> str:
    """Give the date in a list's title, which only SOTA's has; empty if there is none."""
    match = re.match(r"[^\r\n]*\(Date=([0-9/]+)\)", opening_text(content, _HEAD_BYTES))
    return _date(match[1]) if match else ""


def read(content: bytes, programme: str, tick: Tick = idle) -> Iterator[Listing]:
    """Give each row that has a reference. Raises InputError unless the file is that programme's list, and whole."""
    found, spelling = _recognised(content) or ("", None)
    if not spelling or found != programme:
        raise InputError(f"it is not {programme.upper()}'s list")
    layout = _LAYOUTS[programme]
    shape = built_in()[programme].reference
    text = _decoded(content)
    stream = io.StringIO(text, newline="")
    reader = csv.reader(stream, delimiter=spelling.separator)
    rows = spelling.unwrapped(reader)
    order = _order_of_dates(text)
    is_whole = True
    try:
        headings = next(filter(_programme_of_header, rows), None)
        if headings is None:
            raise InputError("its row of headings is damaged")
        names = _column_names(headings)
        for count, cells in enumerate(filter(any, rows)):
            if count % _ROWS_PER_TICK == 0:
                tick(stream.tell(), len(text))
            is_whole = len(cells) >= len(names)
            row = dict(zip(names, cells, strict=False))
            reference = row.get(layout.columns[0], "").strip().upper()
            if is_whole and shape.fullmatch(reference):
                dates = {name: _date(row[name], order) for name in _DATE_COLUMNS if name in row}
                yield layout.read(reference, row | dates)
    except csv.Error:
        raise InputError(f"line {reader.line_num:,} is damaged") from None
    if not is_whole:
        raise InputError(f"it is cut off, in line {reader.line_num:,}")


def _decoded(content: bytes) -> str:
    """Decode a list. They are in UTF-8, so a bad byte among sound characters does not make it another encoding."""
    text = content.decode("utf-8-sig", "replace")
    bad_bytes = text.count("\ufffd")
    sound_characters = len(text) - len(text.encode("ascii", "ignore")) - bad_bytes
    if b"\0" in content[:_HEAD_BYTES] or bad_bytes > sound_characters:  # A spreadsheet has saved it.
        text, _ = decode(content)
    return text

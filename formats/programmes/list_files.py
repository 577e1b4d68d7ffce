"""Reads the CSV lists that POTA, SOTA and WWFF publish. Columns are found by their names, and junk is passed over."""

import csv
import html
import io
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice
from typing import NamedTuple

from qsopad.formats.io.encoding import decode, opening_text
from qsopad.formats.io.progress import Tick, idle
from qsopad.formats.io.text import one_line
from qsopad.formats.programmes.catalog import built_in
from qsopad.formats.programmes.listing import Listing
from qsopad.formats.qso import geo
from qsopad.formats.qso.problem import InputError
from qsopad.formats.qso.record import day_number, whole_number

_HEAD_BYTES = 4000
_ROWS_TO_THE_HEADER = 3
_ROWS_PER_TICK = 2000
_LONGEST_TEXT = 250
_OPEN_ENDED = "2099"
"""The year in which a current summit ends."""
_UNSET = ("-", "n/a")
_TAG = re.compile(r"</?[a-z][^<>]{0,200}>", re.I)

_Row = dict[str, str]
"""By the columns' names, in lower case."""


def _text(cell: str) -> str:
    """Make one short line of a name, without any HTML, and undo a second encoding in UTF-8."""
    if not cell.isascii():
        with suppress(UnicodeError):
            cell = cell.encode("latin-1").decode()
    if "&" in cell or "<" in cell:
        cell = html.unescape(_TAG.sub(" ", cell[: 4 * _LONGEST_TEXT]))
    text = " ".join(one_line(cell).split())[:_LONGEST_TEXT]
    return "" if text.lower() in _UNSET else text


def _region(*cells: str) -> str:
    return ", ".join(dict.fromkeys(text for text in map(_text, cells) if text))


def _position(row: _Row, grid: str = "") -> geo.Point | tuple[None, None]:
    """Give a row's latitude and longitude, or else the middle of its grid. 0, 0 and JJ00aa stand for unknown."""
    with suppress(ValueError):
        latitude = float(row.get("latitude", ""))
        longitude = float(row.get("longitude", ""))
        if abs(latitude) <= 90 and abs(longitude) <= 180 and (latitude or longitude):
            return latitude, longitude
    centre = geo.grid_centre(grid) if len(grid) >= 4 and grid.upper() != "JJ00AA" else None
    return centre or (None, None)


def _date(cell: str) -> str:
    """Read DD/MM/YYYY or YYYY-MM-DD as an ADIF date; empty for anything else, such as 0000-00-00."""
    parts = reversed(cell.split("/")) if "/" in cell else cell.split("-")
    date = "".join(part.strip().zfill(2) for part in parts)
    return date if day_number(date) and date < _OPEN_ENDED else ""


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
        valid_from=_date(row.get("validfrom", "")),
        valid_to=_date(row.get("validto", "")),
    )


def _reserve(reference: str, row: _Row) -> Listing:
    latitude, longitude = _position(row, row.get("iarulocator", ""))
    return Listing(
        reference=reference,
        name=_text(row["name"]),
        region=_region(row.get("region", ""), row.get("country", "")) or _text(row.get("state", "")),
        latitude=latitude,
        longitude=longitude,
        valid_from=_date(row.get("validfrom", "")),
        valid_to=_date(row.get("validto", "")),
        is_active=row["status"].lower() != "deleted",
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


def programme_of(content: bytes) -> str:
    """Name the programme whose list a file is, in lower case; empty if it is no such list."""
    with suppress(csv.Error, InputError):
        head = opening_text(content, _HEAD_BYTES)
        for cells in islice(csv.reader(io.StringIO(head, newline="")), _ROWS_TO_THE_HEADER):
            programme = _programme_of_header(cells)
            if programme:
                return programme
    return ""


def stated_date(content: bytes) -> str:
    """Give the date in a list's title, which only SOTA's has; empty if there is none."""
    match = re.match(r"[^\r\n]*\(Date=([0-9/]+)\)", opening_text(content, _HEAD_BYTES))
    return _date(match[1]) if match else ""


def read(content: bytes, programme: str, tick: Tick = idle) -> Iterator[Listing]:
    """Give each row that has a reference. Raises InputError unless the file is that programme's list, and whole."""
    if programme_of(content) != programme:
        raise InputError(f"it is not {programme.upper()}'s list")
    layout = _LAYOUTS[programme]
    shape = built_in()[programme].reference
    text = _decoded(content)
    stream = io.StringIO(text, newline="")
    rows = csv.reader(stream)
    is_whole = True
    try:
        headings = next(filter(_programme_of_header, rows), None)
        if headings is None:
            raise InputError("its row of headings is damaged")
        names = _column_names(headings)
        for count, cells in enumerate(filter(None, rows)):
            if count % _ROWS_PER_TICK == 0:
                tick(stream.tell(), len(text))
            is_whole = len(cells) >= len(names)
            row = dict(zip(names, cells, strict=False))
            reference = row.get(layout.columns[0], "").strip().upper()
            if is_whole and shape.fullmatch(reference):
                yield layout.read(reference, row)
    except csv.Error:
        raise InputError(f"line {rows.line_num:,} is damaged") from None
    if not is_whole:
        raise InputError(f"it is cut off, in line {rows.line_num:,}")


def _decoded(content: bytes) -> str:
    """Decode a list. They are in UTF-8, so a bad byte in one name does not make it another encoding."""
    if b"\0" in content[:_HEAD_BYTES]:  # A spreadsheet has saved it as UTF-16.
        text, _ = decode(content)
        return text
    return content.decode("utf-8-sig", "replace")

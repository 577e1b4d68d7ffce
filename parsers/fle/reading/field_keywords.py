"""The keywords that only put one field in force, and how each one's typed value becomes ADIF's."""

import re
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from qsopad.formats.adif.tables import NUMBER
from qsopad.formats.qso import geo
from qsopad.formats.qso.problem import quoted
from qsopad.parsers.fle.reading.hints import Mistake
from qsopad.parsers.fle.references import REFERENCE_KINDS, ReferenceKind
from qsopad.parsers.fle.syntax import has_shape, kind_of

_CALL = re.compile(r"[A-Z0-9]+(/[A-Z0-9]+)*", re.I | re.A)


class FieldKeyword(NamedTuple):
    """The field that a keyword sets."""

    name: str
    read: Callable[[str], str] = str
    """Turns the typed value into ADIF's, or raises `Mistake`."""


def read_call(text: str, *, position: int | None = None) -> str:
    """Read a callsign. `position` says which of the keyword's values it is, if there are several."""
    if not _CALL.fullmatch(text):
        raise Mistake("bad-setting", f"{quoted(text)} is not a single callsign", position=position)
    return text.upper()


def _read_grid(text: str) -> str:
    grid = text.removeprefix("#")
    if not geo.GRID.fullmatch(grid):
        raise Mistake("bad-grid", f"{quoted(grid)} is not a grid such as FN31 or FN31pr")
    return geo.grid_case(grid)


def _read_number(text: str, expected: str) -> str:
    number = text.replace(",", ".").replace("−", "-").removeprefix("+")
    if not NUMBER.fullmatch(number):
        raise Mistake("bad-setting", f"{quoted(text)} is not {expected}")
    return number


def _read_altitude(text: str) -> str:
    return _read_number(text.rstrip("mM "), "a height in metres")


def _read_degrees(text: str, *, is_latitude: bool) -> str:
    degrees = float(_read_number(text, "a number of degrees such as -72.25"))
    try:
        return geo.location_from_degrees(degrees, lat=is_latitude)
    except ValueError as error:
        raise Mistake("bad-setting", str(error)) from None


def _read_references(kind: ReferenceKind, text: str) -> str:
    references = [text]
    if kind.is_list:
        references = text.replace(",", " ").split() or references
    for reference in references:
        if kind_of(reference) not in (kind.terminal, "REFERENCE") or not has_shape(reference, kind.terminal):
            raise Mistake("bad-reference", f"{quoted(reference)} is not a {kind.noun} such as {kind.example}")
    distinct = dict.fromkeys(reference.upper() for reference in references)
    return ",".join(distinct)


FIELD_KEYWORDS = {
    "mycall": FieldKeyword("STATION_CALLSIGN", read_call),
    "operator": FieldKeyword("OPERATOR", read_call),
    "mygrid": FieldKeyword("MY_GRIDSQUARE", _read_grid),
    **{kind.keyword: FieldKeyword(f"MY_{kind.field}", partial(_read_references, kind)) for kind in REFERENCE_KINDS},
    "mystate": FieldKeyword("MY_STATE", str.upper),
    "mycounty": FieldKeyword("MY_CNTY"),
    "mycity": FieldKeyword("MY_CITY"),
    "myaltitude": FieldKeyword("MY_ALTITUDE", _read_altitude),
    "mylat": FieldKeyword("MY_LAT", partial(_read_degrees, is_latitude=True)),
    "mylon": FieldKeyword("MY_LON", partial(_read_degrees, is_latitude=False)),
    "qslmsg": FieldKeyword("QSLMSG"),
    "nickname": FieldKeyword("APP_EQSL_QTH_NICKNAME"),
}
"""In the order in which a written log has them."""

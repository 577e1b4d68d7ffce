"""What a spot is, and how POTA's and WWFF's replies are read. Anyone can write a spot, so every part is checked."""

import json
import re
from collections.abc import Callable, Mapping
from datetime import UTC, datetime
from decimal import Decimal
from typing import NamedTuple

from qsopad.formats.adif.tables import BANDS, band_of
from qsopad.formats.io.limits import SPOTS_IN_A_REPLY
from qsopad.formats.io.text import one_line
from qsopad.formats.programmes.catalog import built_in
from qsopad.formats.qso.calls import is_call
from qsopad.formats.qso.modes import adif_mode, family
from qsopad.formats.qso.problem import InputError

_KILOHERTZ = re.compile(r"[0-9]{1,9}(\.[0-9]{0,20})?")
_QRT = re.compile(r"\bQRT\b", re.I)
_LONGEST_CALL = 16
_LONGEST_TEXT = 200

_Row = Mapping[str, object]


class Spot(NamedTuple):
    """A report that an activator is on the air."""

    programme: str
    """`pota` or `wwff`."""
    call: str
    reference: str
    hertz: int
    mode: str
    """ADIF's mode or submode, or a family such as DIGITAL; empty if it is not known."""
    time: datetime
    name: str = ""
    """The reference's."""
    spotter: str = ""
    comment: str = ""

    @property
    def activation(self) -> tuple[str, str]:
        """What stays the same from one spot of an activator to the next."""
        return self.call, self.reference

    @property
    def band(self) -> str:
        return band_at(self.hertz)

    @property
    def says_qrt(self) -> bool:
        return bool(_QRT.search(self.comment))


class _Names(NamedTuple):
    """What a service calls the parts of a spot in which the services differ."""

    kilohertz: str
    name: str
    comment: str


def band_at(hertz: int) -> str:
    """Give the band of a frequency; empty if it is in none."""
    return band_of(f"{Decimal(hertz).scaleb(-6):f}")


def hertz_in(kilohertz: str) -> int | None:
    """Read a frequency in kHz; None unless it is in a band."""
    if not _KILOHERTZ.fullmatch(kilohertz):
        return None
    hertz = round(Decimal(kilohertz) * 1000)
    return hertz if band_at(hertz) else None


def hertz_of(megahertz: str) -> int:
    """Convert a frequency as logs have it."""
    return round(Decimal(megahertz).scaleb(6))


def as_kilohertz(hertz: int) -> str:
    """Write a frequency in kHz, with no zeros after the point."""
    return f"{Decimal(hertz).scaleb(-3).normalize():f}"


def mode_named(text: str) -> str:
    """Give ADIF's name for a mode, or else its family; empty if the text names neither."""
    known = adif_mode(text)
    if known:
        return known.submode or known.mode
    return family(text)


def read_pota(content: bytes) -> list[Spot]:
    """Read POTA's list of activators. Raises InputError if it is no such list."""
    return _read(content, "pota", _Names("frequency", "name", "comments"), _pota_time)


def read_wwff(content: bytes) -> list[Spot]:
    """Read the list of WWFF's Spotline. Raises InputError if it is no such list."""
    return _read(content, "wwff", _Names("frequency_khz", "reference_name", "remarks"), _wwff_time)


def _read(content: bytes, programme: str, names: _Names, time_in: Callable[[_Row], datetime]) -> list[Spot]:
    """Give the newest spot of each activation. A row that cannot be used costs only itself."""
    rows = _rows_in(content)
    newest: dict[tuple[str, str], Spot] = {}
    for row in rows:
        if not isinstance(row, dict):
            continue
        try:
            time = time_in(row)
        except (ValueError, OverflowError, OSError):
            continue
        spot = _spot_in(row, programme, names, time)
        if spot and (spot.activation not in newest or newest[spot.activation].time < time):
            newest[spot.activation] = spot
    if rows and not newest:
        raise InputError("no spot in the reply can be read")
    return list(newest.values())


def _rows_in(content: bytes) -> list[object]:
    try:
        rows = json.loads(content.decode("utf-8-sig", "replace"))
    except (ValueError, RecursionError):
        raise InputError("the reply is not a list of spots") from None
    if rows is None:  # POTA's way to say that there are none.
        return []
    if not isinstance(rows, list):
        raise InputError("the reply is not a list of spots")
    if len(rows) > SPOTS_IN_A_REPLY:
        raise InputError(f"the reply has more than {SPOTS_IN_A_REPLY:,} spots")
    return [row for row in rows if not (isinstance(row, dict) and row.get("invalid"))]


def _spot_in(row: _Row, programme: str, names: _Names, time: datetime) -> Spot | None:
    call = _text(row, "activator").upper()
    reference = _text(row, "reference").upper()
    hertz = hertz_in(_text(row, names.kilohertz))
    is_reference = reference.isascii() and built_in()[programme].reference.fullmatch(reference)
    if not hertz or not is_reference or not _can_be_typed_as_call(call):
        return None
    return Spot(
        programme,
        call,
        reference,
        hertz,
        mode_named(_text(row, "mode")),
        time,
        name=_text(row, names.name),
        spotter=_text(row, "spotter"),
        comment=_text(row, names.comment),
    )


def _can_be_typed_as_call(text: str) -> bool:
    """40M and FT8 have the shape of a call, but in a log they would change the band or the mode."""
    return len(text) <= _LONGEST_CALL and is_call(text) and text.lower() not in BANDS and not family(text)


def _text(row: _Row, name: str) -> str:
    """Give a text or a number as one short line without control characters; empty for anything else."""
    value = row.get(name)
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        return ""
    return one_line(str(value)[:_LONGEST_TEXT]).strip()


def _pota_time(row: _Row) -> datetime:
    time = datetime.fromisoformat(_text(row, "spotTime"))
    return time.astimezone(UTC) if time.tzinfo else time.replace(tzinfo=UTC)


def _wwff_time(row: _Row) -> datetime:
    return datetime.fromtimestamp(float(_text(row, "spot_time")), UTC)

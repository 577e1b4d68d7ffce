"""What is kept of an earlier QSO, and what the index answers with."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from qsopad.formats.adif.tables import band_in
from qsopad.formats.io.text import one_line, to_ascii
from qsopad.formats.programmes.catalog import Programmes
from qsopad.formats.programmes.model import Programme
from qsopad.formats.qso import geo
from qsopad.formats.qso.calls import is_call
from qsopad.formats.qso.record import Fields, clock_seconds, dashed, day_number
from qsopad.formats.qso.spoken import spoken_mode
from qsopad.parsers.callsign.answer import Answer

END_OF_TIME = "999999999999"
"""A minute that is later than any QSO's."""
_LONGEST_TEXT = 80
_LONGEST_CALL = 20
_WORD = re.compile(r"[a-z0-9]+(?:[-.][a-z0-9]+)*")


class PastQso(NamedTuple):
    """An earlier QSO, as far as it is worth showing."""

    minute: str
    """As `minute_of` gives it."""
    call: str
    band: str
    mode: str
    name: str
    town: str
    state: str
    grid: str
    references: str
    """The other station's parks, summits and so on, with commas between them."""
    entity: str
    own_references: str
    comment: str

    @property
    def date(self) -> str:
        """Such as 2024-03-01."""
        return dashed(self.minute[:8])

    @property
    def place(self) -> str:
        """Where the station said it was: its town and state or, without either, its grid."""
        return " ".join(part for part in (self.town, self.state) if part) or self.grid

    @property
    def words(self) -> str:
        """All that it can be found by, each word after a blank."""
        _, *texts = self
        return " " + " ".join(search_words(" ".join([self.date, *texts])))


class EarlierQso(NamedTuple):
    """An earlier QSO, with what it counts for."""

    qso: PastQso
    keys: tuple[str, ...]
    """Those of its entity and its references."""


def search_words(text: str) -> list[str]:
    """Split a text into words in lower-case ASCII. A date or a park stays one word."""
    return _WORD.findall(to_ascii(text).lower())


def minute_of(fields: Mapping[str, str]) -> str:
    """Give a QSO's date and time as YYYYMMDDHHMM, which is the same in every export of it. Empty if it has no date."""
    day = fields.get("QSO_DATE", "")
    if day_number(day) is None:
        return ""
    time = fields.get("TIME_ON", "")
    if clock_seconds(time) is None:
        return day + "2359"
    return day + time[:4]


def entity_key(dxcc: int) -> str:
    return f"DXCC {dxcc}"


def reference_key(programme: Programme, reference: str) -> str:
    """Name a reference as it is today, and without a state: K-0001@US-ME and US-0001 are one park."""
    reference, _, _ = reference.upper().partition("@")
    prefix, dash, number = reference.partition("-")
    return one_line(f"{programme.name} {programme.renamed.get(prefix, prefix)}{dash}{number}")


def references_in(fields: Fields, programmes: Programmes, *, mine: bool) -> str:
    """Give one side's references, as a `PastQso` has them."""
    references = [each for programme in programmes.of(fields) for each in programme.references(fields, mine=mine)]
    return _short(",".join(references))


def record_of(fields: Fields, station: Answer, programmes: Programmes) -> EarlierQso | None:
    """Take from a QSO what is kept of it; None if it has no call or no date."""
    call = fields.get("CALL", "").strip().upper()
    minute = minute_of(fields)
    if not minute or len(call) > _LONGEST_CALL or not is_call(call):
        return None
    qso = PastQso(
        minute=minute,
        call=call,
        band=_short(band_in(fields)),
        mode=_short(spoken_mode(fields)),
        name=_short(fields.get("NAME_INTL") or fields.get("NAME", "")),
        town=_short(fields.get("QTH_INTL") or fields.get("QTH", "")),
        state=_short(fields.get("STATE", "")).upper(),
        grid=geo.grid_case(_short(fields.get("GRIDSQUARE", ""))),
        references=references_in(fields, programmes, mine=False),
        entity=_short(station.entity),
        own_references=references_in(fields, programmes, mine=True),
        comment=_short(fields.get("COMMENT", "")),
    )
    keys = [entity_key(station.dxcc)] if station.dxcc else []
    for programme in programmes.of(fields):
        keys += [reference_key(programme, reference) for reference in programme.references(fields, mine=False)]
    return EarlierQso(qso, tuple(keys))


def _short(text: str) -> str:
    return one_line(text[:_LONGEST_TEXT]).strip() if text else ""


class Caller(NamedTuple):
    """What is remembered of a station."""

    name: str
    """The one last given or, if none ever was, that of a call note."""
    notes: tuple[str, ...]
    last: PastQso | None = None
    qso_count: int = 0
    """A QSO that is in several files counts once."""
    placed: PastQso | None = None
    """The last QSO in which this very call, with the same prefix and ending, gave a place."""
    likely_state: str = ""
    """The state last given from the same park or summit, or from none."""


class FoundQso(NamedTuple):
    """A QSO, and the log that holds it."""

    qso: PastQso
    log: Path


class Unread(NamedTuple):
    """A file that could not be read."""

    path: Path
    cause: str


class Overview(NamedTuple):
    logs: int = 0
    unread: tuple[Unread, ...] = ()


class IndexUnusable(Exception):
    """The index is missing, locked or damaged."""

    def __init__(self, *, is_damaged: bool = False, is_locked: bool = False) -> None:
        self.is_damaged = is_damaged
        self.is_locked = is_locked

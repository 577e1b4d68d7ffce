"""What every online logbook does: list its station locations, say where a QSO belongs, and take QSOs."""

import html
import re
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from threading import Event
from typing import ClassVar, NamedTuple
from urllib.parse import quote, quote_plus

from qsopad.app.config.accounts import Account
from qsopad.app.reference.resources import Resources
from qsopad.app.station.logbooks.places import OwnPlace
from qsopad.formats.adif.adi_writer import tag
from qsopad.formats.io.text import one_line
from qsopad.formats.qso.problem import InputError
from qsopad.formats.qso.record import Fields

STOPPED_BY_USER = "you stopped the upload"
_LONGEST_QUOTATION = 200
_HTML_TAG = re.compile(r"<[^<>]*>")


class UploadStopped(InputError):
    """Nothing more can go to a logbook for now. The message is a short notice, and never has the key in it."""


class Unsendable(Exception):
    """A QSO must not go to a logbook as it is. The text says why, and what to do."""


class StationLocation(NamedTuple):
    """A call and a place that the user has set up in a logbook."""

    id: str
    name: str
    place: OwnPlace

    def in_words(self) -> str:
        details = self.place.in_words()
        return f"{self.name} ({details})" if details else self.name


class Destination(NamedTuple):
    """The call and the place under which a logbook will file some QSOs."""

    place: OwnPlace
    location: StationLocation | None = None
    """None where the place comes from the log."""
    caution: str = ""
    """What the user should know before agreeing."""

    def in_words(self) -> str:
        if self.location:
            return f"as {self.place.call} from {self.location.in_words()}"
        place = self.place.in_words()
        return f"as {self.place.call} from {place}" if place else f"as {self.place.call}"


@dataclass(frozen=True)
class Parcel:
    """A QSO that is ready to go."""

    line: int
    fields: Fields
    is_correction: bool = False
    """The logbook has, or may have, an earlier form of it."""


class Fate(Enum):
    ARRIVED = auto()
    WAS_THERE = auto()
    """The logbook had it already."""
    REFUSED = auto()
    DIFFERS = auto()
    """The logbook has it in another form, and keeps that."""


class Receipt(NamedTuple):
    """What a logbook said of one QSO."""

    parcel: Parcel
    fate: Fate
    reason: str = ""

    @property
    def is_delivered(self) -> bool:
        return self.fate in (Fate.ARRIVED, Fate.WAS_THERE)


@dataclass
class Logbook(ABC):
    """One service. Its methods may wait, so call them on a thread, and then `close`."""

    account: Account
    key: str = field(repr=False)
    resources: Resources = field(repr=False)
    stop: Event = field(default_factory=Event)
    """Another thread sets it to end any waiting."""

    batch_size: ClassVar[int] = 1
    """How many QSOs `send` takes at once."""
    sent_marks: ClassVar[tuple[str, ...]] = ()
    """The fields in which another program's Y means that the logbook has the QSO."""
    about_corrections: ClassVar[str]
    """What becomes of a corrected QSO."""

    @property
    def title(self) -> str:
        return self.account.name.title_text

    def cautions(self) -> list[str]:
        """Say what the user should know before anything goes."""
        return []

    def record_for(self, fields: Fields) -> Fields:
        """Give the fields that the logbook is to get."""
        return fields

    @abstractmethod
    def locations(self) -> list[StationLocation]:
        """List the station locations, which also tests any key. Raises UploadStopped."""

    @abstractmethod
    def destination(self, place: OwnPlace, locations: list[StationLocation]) -> Destination:
        """Say how the QSOs from a place will be filed. Raises Unsendable, or UploadStopped if none can be."""

    @abstractmethod
    def send(self, destination: Destination, parcels: Sequence[Parcel]) -> Iterator[Receipt]:
        """Send QSOs, and give a receipt for each whose fate is known. Raises UploadStopped."""

    @abstractmethod
    def close(self) -> None:
        """Let go of any connection."""

    def chosen_location(self, locations: list[StationLocation]) -> StationLocation:
        """Find the station location that the settings name, or else the only one. Raises UploadStopped."""
        wanted = self.account.station
        if not locations:
            raise UploadStopped(f"there is no station location yet: make one in {self.title}")
        if not wanted and len(locations) == 1:
            return locations[0]
        for location in locations:
            if location.id == wanted:
                return location
        listing = ", ".join(
            f'"{each.id}"' if each.id == each.name else f'"{each.id}" ({each.name})' for each in locations
        )
        raise UploadStopped(f"station, under [{self.account.name}] in the settings, must be one of {listing}")

    def words_of(self, *texts: object) -> str:
        """Make what a service said fit for a message: plain, short, and without the key in any spelling."""
        text = " ".join(str(each) for each in texts if each)
        if self.key:
            for spelling in (self.key, html.escape(self.key), quote(self.key, safe=""), quote_plus(self.key)):
                text = text.replace(spelling, "…")
        words = one_line(html.unescape(_HTML_TAG.sub(" ", text))).split()
        return " ".join(words)[:_LONGEST_QUOTATION]


def adi_record(fields: Fields) -> str:
    """Write one QSO as ADI."""
    return "".join(f"{tag(name, value)} " for name, value in fields.items()) + "<EOR>\n"

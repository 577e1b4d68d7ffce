"""Country data in one shape, whichever file it came from. It is stored as JSON, which cannot run code."""

import json
from dataclasses import dataclass, field
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

EARLIEST = 0
LATEST = 1 << 40
"""These two stand for a missing start and a missing end. Times are counted as by `record.moment`."""


class DatedValue(NamedTuple):
    """A value, and the first and last moment for which it holds."""

    value: int
    start: int = EARLIEST
    end: int = LATEST


StoredPeriod = list[int]
"""A `DatedValue` as JSON gives it. Club Log's file has tens of thousands, so each is converted only when it is used."""
Listing = int | list[StoredPeriod]
"""A value that always holds, or the periods of several."""
DatedTable = dict[str, Listing]


class Place(NamedTuple):
    """Where a call or prefix puts a station. Zones are 0 when unknown."""

    dxcc: int
    name: str
    continent: str = ""
    cq_zone: int = 0
    itu_zone: int = 0
    latitude: float | None = None
    longitude: float | None = None
    """East is positive."""
    area: str = ""
    """A part of the entity, such as Sicily, that CQ and WAE contests count as a country of its own."""


NOWHERE = Place(0, "")


@dataclass(eq=False)
class CountryData:
    """The calls, prefixes and entities of a country file. Only `name`, `released` and `dated` are public."""

    name: str
    released: str
    """YYYY-MM-DD, or empty if the file does not say."""
    dated: bool = False
    """The data says when each of its entries holds, as only Club Log's does."""
    places: list[Place] = field(default_factory=list)
    calls: DatedTable = field(default_factory=dict)
    """By whole call: an index into `places`."""
    prefixes: DatedTable = field(default_factory=dict)
    """By prefix: an index into `places`."""
    invalid: DatedTable = field(default_factory=dict)
    """By whole call: when its operation counted for no entity."""
    zones: DatedTable = field(default_factory=dict)
    """By whole call: its CQ zone, where that is not its prefix's."""
    whitelists: DatedTable = field(default_factory=dict)
    """By entity number: when only listed calls count for it."""
    lifetimes: DatedTable = field(default_factory=dict)
    """By entity number, for deleted entities: when it existed."""
    names: dict[int, str] = field(default_factory=dict)
    """By entity number: its name."""
    labels: dict[str, int] = field(default_factory=dict)
    """By AD1C's main prefix: the entity number, which cty.dat lacks."""

    def __post_init__(self) -> None:
        self._indexes: dict[Place, int] = {}

    def add_place(self, place: Place) -> int:
        """Add a place to `places`, unless an equal one is there, and give its index."""
        if place not in self._indexes:
            self._indexes[place] = len(self.places)
            self.places.append(place)
        return self._indexes[place]

    def to_json(self) -> str:
        stored = {name: value for name, value in vars(self).items() if not name.startswith("_")}
        return json.dumps(stored, separators=(",", ":"))

    @classmethod
    def from_json(cls, text: str | bytes) -> "CountryData":
        data = cls(**json.loads(text))
        data.places = [Place(*row) for row in data.places]
        data.names = {int(number): name for number, name in data.names.items()}
        return data


def period_at(table: DatedTable, key: str, when: int) -> DatedValue | None:
    """Find the period in which a table lists a key at a moment."""
    listing = table.get(key)
    if listing is None:
        return None
    if isinstance(listing, int):
        return DatedValue(listing)
    for value, start, end in listing:
        if start <= when <= end:
            return DatedValue(value, start, end)
    return None


@lru_cache(maxsize=1024)
def entity_place(number: int, data: CountryData) -> Place | None:
    """Find some place in an entity, for when only its number is known."""
    for place in data.places:
        if place.dxcc == number and not place.area:
            return place
    return None


@cache
def shipped() -> CountryData:
    """Give the country data that comes with qsopad."""
    return CountryData.from_json(Path(__file__).with_name("countries.json").read_bytes())

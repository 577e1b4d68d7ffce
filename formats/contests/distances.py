"""How far apart two stations are, as contests measure it."""

import re
from functools import lru_cache
from typing import NamedTuple

from qsopad.formats.contests.stations import Station
from qsopad.formats.qso import geo

_POSITION = r"\b([0-9]{1,2})([NS]) ?([0-9]{1,3})([EOW])\b"


class Measure(NamedTuple):
    """A contest's way of measuring: between the centres of locators of so many characters, on a globe of this size."""

    characters: int = 6
    km_per_degree: float = geo.KM_PER_DEGREE

    def route(self, mine: str, theirs: str) -> geo.Route | None:
        """Give the way between two locators; None if either is none."""
        return _route(mine[: self.characters], theirs[: self.characters], self.km_per_degree)


@lru_cache(maxsize=1024)
def _route(mine: str, theirs: str, km_per_degree: float) -> geo.Route | None:
    here = geo.grid_centre(mine)
    there = geo.grid_centre(theirs)
    if here is None or there is None:
        return None
    route = geo.path(here, there)
    kilometres = route.kilometres / geo.KM_PER_DEGREE * km_per_degree
    # Due north, a distance may be a whole number, and must not fall just short of it.
    return geo.Route(round(kilometres, 6), route.bearing)


def degrees_apart(me: Station, them: Station) -> int | None:
    """Add up the differences in latitude and in longitude, as both stations sent them: 57N85O, where O is east."""
    here = _sent_position(me)
    there = _sent_position(them)
    if here is None or there is None:
        return None
    across = abs(here[1] - there[1]) % 360
    return abs(here[0] - there[0]) + min(across, 360 - across)


def _sent_position(station: Station) -> tuple[int, int] | None:
    found = re.search(_POSITION, " ".join(station.exchange))
    if not found:
        return None
    latitude = int(found[1]) if found[2] == "N" else -int(found[1])
    longitude = -int(found[3]) if found[4] == "W" else int(found[3])
    return latitude, longitude

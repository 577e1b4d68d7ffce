"""What a programme's list says of one park or summit."""

from typing import NamedTuple

from qsopad.formats.qso import geo
from qsopad.formats.qso.problem import plural
from qsopad.formats.qso.record import dashed

_LONGEST_REGION = 40


class Listing(NamedTuple):
    """One row of a list. Its texts are someone else's, and are only ever shown as text."""

    reference: str
    name: str
    region: str = ""
    """For POTA, the states or provinces that the park is in, with commas: US-ME,US-NH."""
    latitude: float | None = None
    longitude: float | None = None
    metres: int = 0
    points: int = 0
    bonus_points: int = 0
    valid_from: str = ""
    valid_to: str = ""
    """As ADIF spells dates. Both days are included, and either may be empty."""
    is_active: bool = True
    """Whether it was in use when the list was made. One that was not may have been earlier."""

    @property
    def position(self) -> geo.Point | None:
        if self.latitude is None or self.longitude is None:
            return None
        return self.latitude, self.longitude

    @property
    def grid(self) -> str:
        """The locator of its middle; empty if the list has no position."""
        return geo.grid_at(self.position) if self.position else ""

    def is_valid_on(self, day: str) -> bool:
        """Say whether a date is within the listed ones."""
        return self.valid_from <= day and (not self.valid_to or day <= self.valid_to)

    def route_from(self, origin: geo.Point | None) -> geo.Route | None:
        """Give the way here, if both ends are known."""
        return geo.path(origin, self.position) if origin and self.position else None

    def details(self, day: str) -> list[str]:
        """Give its place, height and points, each in a few words, and why it does not count on a day."""
        region = self.region if len(self.region) <= _LONGEST_REGION else f"{self.region[: _LONGEST_REGION - 1]}…"
        details = [region] if region else []
        if self.metres:
            details.append(f"{self.metres:,} m")
        if self.points:
            bonus = f" (+{self.bonus_points} bonus)" if self.bonus_points else ""
            details.append(plural(self.points, "point") + bonus)
        if day < self.valid_from:
            details.append(f"valid from {dashed(self.valid_from)}")
        elif not self.is_valid_on(day):
            details.append(f"ended {dashed(self.valid_to)}")
        elif not self.is_active and not self.valid_to:
            details.append("not active")
        return details

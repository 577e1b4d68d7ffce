"""The result of a look-up, able to explain itself."""

import re
from datetime import date
from typing import Literal, NamedTuple

from qsopad.formats.contests.stations import Whereabouts
from qsopad.formats.qso.geo import Point
from qsopad.formats.qso.record import DAY, dashed, date_and_time, day_number, hours_minutes
from qsopad.parsers.callsign.data import EARLIEST, LATEST, CountryData, DatedValue, Place, period_at

Rule = Literal[
    "malformed",
    "invalid-operation",
    "exact",
    "mobile",
    "island",
    "call-area",
    "kg4",
    "prefix",
    "unknown",
    "whitelist",
    "typed",
]
"""The rules of docs/callsigns.md. These names are public."""

_REASONS: dict[Rule, str] = {
    "malformed": "not a callsign: {subject}",
    "invalid-operation": "{subject} is listed as an invalid operation",
    "exact": "listed call {subject}",
    "mobile": "/{subject} counts for no entity",
    "island": "island letters {subject}",
    "call-area": "prefix {subject}, after the change of call area",
    "kg4": "KG4 with two letters is Guantanamo Bay, any other is the USA",
    "prefix": "prefix {subject}",
    "unknown": "no entity has the prefix of {subject}",
    "whitelist": "the prefix belongs to {subject}, where only listed calls count, and this one is not listed",
    "typed": "typed in the log",
}
_ONE_BY_ONE = re.compile(r"[KNW][0-9][A-Z](/(P|M|QRP))?")
"""The USA lends such a call for days at a time, also for its islands. With a prefix beside it, the place is known."""
_OLD_DAYS = 365
"""Undated data can be wrong for a QSO this much older than the data."""


class Answer(NamedTuple):
    """Where a call is, and why. For a call that counts for no entity, `dxcc` is 0."""

    call: str
    place: Place
    rule: Rule
    """The rule that decided."""
    subject: str
    """What the reason speaks of: most often the call or prefix that matched."""
    when: int
    data: CountryData
    period: DatedValue | None = None
    """When the entry that matched holds."""
    note: str = ""

    @property
    def dxcc(self) -> int:
        return self.place.dxcc

    @property
    def entity(self) -> str:
        return self.place.name

    @property
    def continent(self) -> str:
        return self.place.continent

    @property
    def cq_zone(self) -> int:
        return self.place.cq_zone

    @property
    def itu_zone(self) -> int:
        return self.place.itu_zone

    @property
    def position(self) -> Point | None:
        if self.place.latitude is None or self.place.longitude is None:
            return None
        return self.place.latitude, self.place.longitude

    @property
    def deleted(self) -> bool:
        return str(self.dxcc) in self.data.lifetimes

    @property
    def may_be_outdated(self) -> bool:
        """Say whether the data knows no dates, and the QSO is much older than the data."""
        if self.data.dated:
            return False
        released = _release_day(self.data) or date.today().toordinal()
        return self.when // DAY < released - _OLD_DAYS

    @property
    def uncertain(self) -> bool:
        """Say whether this is a one-by-one call, such as K8R, and the data cannot tell who had it at the time."""
        return not self.data.dated and self.rule != "typed" and bool(_ONE_BY_ONE.fullmatch(self.call))

    @property
    def reason(self) -> str:
        """Word the rule that decided, with its entry and that entry's dates."""
        parts = [_REASONS[self.rule].format(subject=self.subject) + _dates_text(self.period)]
        if self.note:
            parts.append(self.note)
        if self.deleted:
            if period_at(self.data.lifetimes, str(self.dxcc), self.when):
                parts.append("a deleted entity")
            else:
                parts.append("a deleted entity, which did not count on this date")
        return "; ".join(parts)

    def explain(self) -> str:
        """Give the reason, and the data's name and age."""
        text = self.reason
        if self.rule == "malformed":
            return text
        if self.uncertain:
            text += "; uncertain: a one-by-one call is reissued, sometimes on an island, and this data has no dates"
        elif self.may_be_outdated:
            text += "; this is the answer for today, because this data has no dates"
        text += f". Data: {self.data.name}"
        released = _release_day(self.data)
        if released:
            age = max(date.today().toordinal() - released, 0)
            text += f" of {self.data.released}, {age} days old"
        return text

    def as_dict(self) -> dict[str, object]:
        """Give what `qsopad lookup --json` prints."""
        return {
            "call": self.call,
            "dxcc": self.dxcc,
            "entity": self.entity,
            "continent": self.continent or None,
            "cq_zone": self.cq_zone or None,
            "itu_zone": self.itu_zone or None,
            "latitude": self.place.latitude,
            "longitude": self.place.longitude,
            "deleted": self.deleted,
            "rule": self.rule,
            "explanation": self.explain(),
            "uncertain": self.uncertain,
        }


def _release_day(data: CountryData) -> int | None:
    return day_number(data.released.replace("-", ""))


def _dates_text(period: DatedValue | None) -> str:
    text = ""
    if period and period.start != EARLIEST:
        text += f" from {_moment_text(period.start)}"
    if period and period.end != LATEST:
        text += f" until {_moment_text(period.end)}"
    return text


def _moment_text(when: int) -> str:
    day, time = date_and_time(when)
    if time in ("0000", "2359"):
        return dashed(day)
    return f"{dashed(day)} {hours_minutes(time)}"


def whereabouts(answer: Answer) -> Whereabouts:
    """Give what a contest's rules may ask of a look-up."""
    place = answer.place
    entity = place.name if place.dxcc else ""
    return Whereabouts(place.dxcc, place.continent, answer.call, entity, place.area, at_sea=answer.rule == "mobile")

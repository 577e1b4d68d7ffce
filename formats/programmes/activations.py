"""What a programme counts QSOs for, and how far each count has come.

An activation belongs to the call used on the air: a club's operators count together, and share their dupes.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import NamedTuple, TypeVar

from qsopad.formats.programmes.model import Programme
from qsopad.formats.qso.record import Fields, own_call

Key = tuple[str, ...]
"""What tells one QSO from another, by a programme's rule."""
_T = TypeVar("_T")


class Site(NamedTuple):
    """One own call at one reference."""

    programme: str
    call: str
    reference: str


class Activation(NamedTuple):
    """What progress is counted for."""

    site: Site
    day: str
    """Empty where visits add up."""
    location: str
    """The state or province, as US-MI, where the programme tells them apart and the log gives one."""


class Contribution(NamedTuple):
    """What one QSO brings to one activation."""

    activation: Activation
    counted: list[Key]
    """Each key counts once towards the threshold, however many QSOs bring it."""
    dupe_keys: list[Key]
    is_between_references: bool


class Standing(NamedTuple):
    """How far one activation has come."""

    counted: int
    between_references: int
    """Park-to-park contacts, and the like."""


def activations(programme: Programme, fields: Fields) -> list[Activation]:
    """Give each activation of this programme that a QSO with these fields is a part of."""
    found = []
    for reference in programme.references(fields, mine=True):
        site = Site(programme.name, own_call(fields), reference)
        day = fields.get("QSO_DATE", "") if programme.per_day else ""
        for location in programme.locations(fields, reference):
            found.append(Activation(site, day, location))
    return found


class SiteLocations:
    """The locations that a log gives for each site. They decide which QSOs count together, and share an upload.

    A location that is given for only some QSOs at a site stands for the rest too, unless the log has a second one.
    """

    def __init__(self) -> None:
        self._qsos: defaultdict[Site, Counter[str]] = defaultdict(Counter)

    def add(self, activation: Activation) -> None:
        """Note one QSO of an activation."""
        if activation.location:
            self._qsos[activation.site][activation.location] += 1

    def remove(self, activation: Activation) -> None:
        """Undo an `add`."""
        if activation.location:
            _take_away(self._qsos[activation.site], [activation.location])

    def known(self, activation: Activation) -> list[str]:
        """Give the locations of this activation's site, its own among them."""
        locations = list(self._qsos.get(activation.site, ()))
        if activation.location and activation.location not in locations:
            locations.append(activation.location)
        return locations

    def is_split(self, activation: Activation) -> bool:
        """Say whether the log has this activation's site in several locations, which count apart."""
        return len(self.known(activation)) > 1

    def merged(self, activation: Activation) -> Activation:
        """Give the same value for all activations that count as one: without a location, unless the site is split."""
        if self.is_split(activation):
            return activation
        return activation._replace(location="")

    def counted_with(self, activation: Activation) -> list[str]:
        """Give the locations whose QSOs count together with this activation's, its own among them."""
        if self.is_split(activation):
            return [activation.location]
        return ["", *self.known(activation)]


class Progress:
    """Adds up all activations as QSOs come and go: in the editor after each key, and for the summary in one run."""

    def __init__(self) -> None:
        self.locations = SiteLocations()
        self._counted: defaultdict[Activation, Counter[Key]] = defaultdict(Counter)
        self._between_references: defaultdict[Activation, Counter[Key]] = defaultdict(Counter)

    def add(self, contribution: Contribution) -> None:
        activation = contribution.activation
        self.locations.add(activation)
        counted = self._counted[activation]
        for key in contribution.counted:
            counted[key] = counted.get(key, 0) + 1
        if contribution.is_between_references:
            self._between_references[activation].update(contribution.dupe_keys)

    def remove(self, contribution: Contribution) -> None:
        """Undo an `add`."""
        activation = contribution.activation
        self.locations.remove(activation)
        _take_away(self._counted[activation], contribution.counted)
        if contribution.is_between_references:
            _take_away(self._between_references[activation], contribution.dupe_keys)

    def is_split(self, activation: Activation) -> bool:
        """Say whether the log has this activation's site in several locations, which count apart."""
        return self.locations.is_split(activation)

    def standing(self, activation: Activation) -> Standing:
        """Say how far an activation has come."""
        parts = [activation._replace(location=location) for location in self.locations.counted_with(activation)]
        return Standing(
            counted=_count_distinct(self._counted, parts),
            between_references=_count_distinct(self._between_references, parts),
        )


def _take_away(counts: Counter[_T], keys: Iterable[_T]) -> None:
    """Subtract one for each key, and forget a key whose count reaches zero."""
    for key in keys:
        counts[key] -= 1
        if not counts[key]:
            del counts[key]


def _count_distinct(keys_of: dict[Activation, Counter[Key]], parts: list[Activation]) -> int:
    held = [keys_of[part] for part in parts if keys_of.get(part)]
    if len(held) == 1:  # The usual case needs no copy, however large the log.
        return len(held[0])
    return len(set[Key]().union(*held))

"""The call and the place that a QSO was made from, and whether two such places can be the same."""

from typing import NamedTuple

from qsopad.formats.programmes.catalog import Programmes
from qsopad.formats.qso import geo
from qsopad.formats.qso.record import Fields, own_call

_COUNTRIES_WITH_STATES = ("US", "CA")
"""Where the location of a park, as in US-0001@US-ME, is ADIF's code for the state."""


class PlaceReference(NamedTuple):
    programme: str
    """Its name, in lower case."""
    code: str


class OwnPlace(NamedTuple):
    """All in upper case, but for the county. What is not known is empty."""

    call: str
    grids: tuple[str, ...] = ()
    """Several on a grid line."""
    state: str = ""
    county: str = ""
    island: str = ""
    entity: str = ""
    cq_zone: str = ""
    itu_zone: str = ""
    references: tuple[PlaceReference, ...] = ()
    """The parks, summits and the like that are being activated."""
    states_of_park: tuple[str, ...] = ()
    """Those that are typed with a park's reference."""

    @property
    def is_given(self) -> bool:
        """Whether it says where in its entity the station was."""
        return bool(self.grids or self.state)

    @property
    def grid_text(self) -> str:
        return ",".join(map(geo.grid_case, self.grids))

    @property
    def reference_text(self) -> str:
        return ", ".join(reference.code for reference in self.references)

    def in_words(self) -> str:
        parts = [self.reference_text, self.grid_text, self.county, self.state, self.island]
        return ", ".join(part for part in parts if part)

    def contradicts(self, other: "OwnPlace") -> bool:
        """Say whether two places differ in something that both give. A longer grid may lie within a shorter one."""
        parts = ("state", "county", "island", "entity", "cq_zone", "itu_zone")
        for part in parts:
            mine = getattr(self, part).upper()
            theirs = getattr(other, part).upper()
            if mine and theirs and mine != theirs:
                return True
        return bool(self.grids and other.grids) and not self.shares_grid_with(other)

    def shares_grid_with(self, other: "OwnPlace") -> bool:
        if not self.grids or len(self.grids) != len(other.grids):
            return False
        pairs = zip(sorted(self.grids), sorted(other.grids), strict=True)
        return all(mine.startswith(theirs) or theirs.startswith(mine) for mine, theirs in pairs)


def place_of(fields: Fields, programmes: Programmes) -> OwnPlace:
    """Read the own station's place from ADIF's fields."""
    references = []
    states_of_park = []
    for programme in programmes.of(fields):
        if not programme.has_progress:  # Most stations simply live at theirs.
            continue
        for code in programme.references(fields, mine=True):
            references.append(PlaceReference(programme.name.lower(), code))
            for location in programme.locations(fields | {"MY_STATE": ""}, code):
                country, _, state = location.partition("-")
                if country in _COUNTRIES_WITH_STATES and state not in states_of_park:
                    states_of_park.append(state)
    grids = fields.get("MY_VUCC_GRIDS") or fields.get("MY_GRIDSQUARE", "")
    state_of_county, _, county = fields.get("MY_CNTY", "").rpartition(",")
    state = fields.get("MY_STATE") or state_of_county
    if not state and len(states_of_park) == 1:
        state = states_of_park[0]
    return OwnPlace(
        call=own_call(fields),
        grids=tuple(grids.upper().replace(",", " ").split()),
        state=state.strip().upper().removeprefix("US-").removeprefix("CA-"),
        county=county.strip(),
        island=fields.get("MY_IOTA", "").upper(),
        entity=fields.get("MY_DXCC", "").lstrip("0"),
        cq_zone=fields.get("MY_CQ_ZONE", "").lstrip("0"),
        itu_zone=fields.get("MY_ITU_ZONE", "").lstrip("0"),
        references=tuple(references),
        states_of_park=tuple(states_of_park),
    )

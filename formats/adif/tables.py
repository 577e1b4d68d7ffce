"""ADIF's fields, bands, modes and enumerations. scripts/build_adif_tables.py derives tables.json from the standard."""

import json
import re
from collections.abc import Collection, Mapping
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple


class FieldSpec(NamedTuple):
    """What a field may hold, in ADIF's terms."""

    type: str
    enumeration: str = ""
    low: str | None = None
    high: str | None = None
    import_only: bool = False
    choices: tuple[str, ...] = ()
    """The values of a user-defined enumeration."""

    @property
    def is_multiline(self) -> bool:
        return "Multiline" in self.type


_tables = json.loads(Path(__file__).with_name("tables.json").read_bytes())

ADIF_VERSION: str = _tables["version"]
FIELDS: dict[str, FieldSpec] = {name: FieldSpec(*row) for name, row in _tables["fields"].items()}
BANDS: dict[str, tuple[float, float]] = {name: (float(low), float(high)) for name, low, high in _tables["bands"]}
"""Lower-case name to its edges in MHz, from the lowest band up."""
SUBMODES: dict[str, str] = _tables["submodes"]
"""Submode to its mode."""
ENUMERATIONS: dict[str, dict[str, bool]] = _tables["enumerations"]
"""For each enumeration, its values in upper case and whether each is import-only."""
MODES = frozenset(mode for mode, import_only in ENUMERATIONS["Mode"].items() if not import_only)
ENTITIES: dict[str, str] = _tables["entities"]
"""Entity number to its name."""
SUBDIVISIONS: dict[str, frozenset[str]] = {
    dxcc: frozenset(row.split()) for dxcc, row in _tables["subdivisions"].items()
}
"""Entity number to the codes of its states or provinces."""

NUMBER_TYPES = ("Number", "Integer", "PositiveInteger")
TYPE_LETTERS = {
    "B": "Boolean",
    "N": "Number",
    "D": "Date",
    "T": "Time",
    "S": "String",
    "I": "IntlString",
    "M": "MultilineString",
    "G": "IntlMultilineString",
    "E": "Enumeration",
    "L": "Location",
}
_CASE_BLIND = {"CALL", "STATION_CALLSIGN", "OPERATOR", "BAND", "MODE", "SUBMODE"}
NUMBER = re.compile(r"-?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)")


@lru_cache(maxsize=4096)
def band_of(megahertz: str) -> str:
    """Give the band that holds a frequency, edges included; empty if none does."""
    if NUMBER.fullmatch(megahertz):
        value = float(megahertz)
        for name, (low, high) in BANDS.items():
            if low <= value <= high:
                return name
    return ""


def band_in(fields: Mapping[str, str]) -> str:
    """Give a QSO's band in lower case, from its frequency if it names none."""
    return fields.get("BAND", "").lower() or band_of(fields.get("FREQ", ""))


def in_band_order(bands: Collection[str]) -> list[str]:
    """Sort bands from the lowest up; then any that ADIF does not list, as they came."""
    order = [*BANDS, *bands]
    return sorted(bands, key=order.index)


def same_value(name: str, one: str, other: str) -> bool:
    """Say whether two values are equal. Letter case does not count in calls, bands, modes, grids and references."""
    if one == other:
        return True
    case_blind = name in _CASE_BLIND or name.endswith(("GRIDSQUARE", "OTA_REF", "WWFF_REF"))
    return case_blind and one.isascii() and other.isascii() and one.upper() == other.upper()


def type_of(name: str) -> str:
    """Give the type of a field, such as Date; empty for one that is not ADIF's."""
    return FIELDS[name].type if name in FIELDS else ""


def differing(one: Mapping[str, str], other: Mapping[str, str]) -> list[str]:
    """List the fields in which two records are not the same."""
    if one == other:
        return []
    unequal = [name for name, value in one.items() if value != other.get(name)]
    if not other.keys() <= one.keys():
        unequal += [name for name in other if name not in one]
    return [name for name in unequal if not same_value(name, one.get(name, ""), other.get(name, ""))]

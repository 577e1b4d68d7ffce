"""Where a QSO's other station is: the look-up, overruled by whatever the log says itself."""

import re
from collections.abc import Mapping
from datetime import UTC, datetime
from functools import cache, lru_cache
from typing import NamedTuple

from qsopad.formats.adif.tables import ENTITIES
from qsopad.formats.qso import geo
from qsopad.formats.qso.record import DAY, Fields, day_number, moment, to_moment, whole_number
from qsopad.parsers.callsign.answer import Answer
from qsopad.parsers.callsign.data import CountryData, Place, entity_place, shipped
from qsopad.parsers.callsign.rules import resolve

ANTARCTICA = 13
US_CALL_ENTITIES = frozenset({291, 6, 110, 202, 285, 103, 166, 9, 105})
"""A US call stays with its holder wherever they move, so its prefix says little about which of these they are in."""
_EVERYDAY_NAMES = {
    "United States": "USA",
    "United States of America": "USA",
    "European Russia": "Eu Russia",
    "Asiatic Russia": "As Russia",
    "Czech Republic": "Czechia",
    "Slovak Republic": "Slovakia",
    "Republic of Korea": "Korea",
    "United Arab Emirates": "UAE",
}
_US_OVERSEAS_CALL = re.compile(r".[HLP]\d[A-Z]+")
"""Alaska, the Pacific and the Caribbean."""


class Distance(NamedTuple):
    """How far it is, and which way, from the own station to another."""

    route: geo.Route
    is_rough: bool
    """It leads only to the middle of the other station's entity."""


def looked_up(fields: Mapping[str, str], data: CountryData, call: str | None = None) -> Answer:
    """Look up a call alone, at a QSO's time. Without `call`, it is that of the station worked."""
    when = moment(fields)
    if when is None:
        day = day_number(fields.get("QSO_DATE", ""))
        when = day * DAY + DAY // 2 if day else to_moment(datetime.now(UTC))
    if call is None:
        call = fields.get("CALL", "")
    return _latest_answers(call, when, data)


_latest_answers = lru_cache(maxsize=64)(resolve)
"""Several checks, the score and the screen ask about the same QSO in turn."""


def in_logged_entity(fields: Mapping[str, str], data: CountryData) -> Answer:
    """Look up the station worked, and move it to the entity that the log's DXCC field gives."""
    answer = looked_up(fields, data)
    if "DXCC" not in fields:
        return answer
    number = whole_number(fields["DXCC"])
    if number is None:
        return answer
    if number == answer.dxcc:
        return answer._replace(rule="typed") if answer.uncertain else answer
    note = f"the call alone gives {answer.entity or 'no entity'}"
    return Answer(answer.call, place_of_entity(number, data), "typed", "", answer.when, data, note=note)


def located(fields: Mapping[str, str], data: CountryData) -> Answer:
    """Say where the station worked is. A DXCC number or a zone in the log wins over the look-up."""
    answer = in_logged_entity(fields, data)
    if "CQZ" not in fields and "ITUZ" not in fields:
        return answer
    cq_zone = whole_number(fields.get("CQZ", "")) or answer.cq_zone
    itu_zone = whole_number(fields.get("ITUZ", "")) or answer.itu_zone
    if cq_zone == answer.cq_zone and itu_zone == answer.itu_zone:
        return answer
    return answer._replace(place=answer.place._replace(cq_zone=cq_zone, itu_zone=itu_zone))


def place_of_entity(number: int, data: CountryData) -> Place:
    """Give some place in a DXCC entity; one with only a name, if the data does not know the entity."""
    if not number:
        return Place(0, "")
    place = entity_place(number, data)
    if place:
        return place
    name = data.names.get(number) or ENTITIES.get(str(number), "Unknown entity").title()
    return Place(number, name)


def short_name(entity: str) -> str:
    """Shorten an entity's name for a narrow column: without the title, where that tells no two entities apart."""
    return re.sub(r"^(Fed\. Rep\. of |(Republic|Kingdom) of (?!Korea|the Congo))", "", entity)


def shortest_name(entity: str) -> str:
    """Shorten an entity's name further, as operators do."""
    return _EVERYDAY_NAMES.get(entity) or short_name(entity)


def path_to(fields: Mapping[str, str], answer: Answer) -> Distance | None:
    """Give the way to the station worked, if both ends are known."""
    here = geo.position(fields, "MY_")
    if not here:
        return None
    logged = geo.position(fields)
    there = logged or answer.position
    if not there:
        return None
    return Distance(geo.path(here, there), is_rough=logged is None)


def with_looked_up_fields(fields: Fields, data: CountryData) -> Fields:
    """Add what the look-up knows to the fields that the log leaves empty, for --dxcc."""
    answer = located(fields, data)
    if not answer.dxcc:
        if answer.rule == "mobile" and "DXCC" not in fields:
            return fields | {"DXCC": "0"}
        return fields
    known = {
        "DXCC": answer.dxcc,
        "COUNTRY": answer.entity,
        "CONT": answer.continent,
        "CQZ": answer.cq_zone,
        "ITUZ": answer.itu_zone,
    }
    return fields | {name: str(value) for name, value in known.items() if value and name not in fields}


@lru_cache(maxsize=1024)
def zones_of(field: str, entity: int) -> frozenset[int]:
    """Give every zone that some part of an entity lies in. `field` is CQZ or ITUZ."""
    places = shipped().places
    in_entity = [places[index] for index in _places_of_prefixes() if places[index].dxcc == entity]
    if not in_entity:  # Listed calls include bases abroad, so they speak only for an entity that has no prefix.
        in_entity = [place for place in places if place.dxcc == entity]
    return frozenset(place.cq_zone if field == "CQZ" else place.itu_zone for place in in_entity)


@cache
def _places_of_prefixes() -> set[int]:
    """Give the index of each place that some prefix leads to."""
    return {index for index in shipped().prefixes.values() if isinstance(index, int)}


def usual_zone(field: str, station: Answer) -> int:
    """Give the zone that the look-up found for a station. `field` is CQZ or ITUZ."""
    return station.cq_zone if field == "CQZ" else station.itu_zone


def zone_complaint(field: str, zone: str, station: Answer) -> str:
    """Say that a zone is nowhere in a station's entity; empty if it may be. `field` is CQZ or ITUZ."""
    number = whole_number(zone)
    usual = usual_zone(field, station)
    if not number or number == usual or station.dxcc == ANTARCTICA:  # That is in nearly any zone.
        return ""
    zones = zones_of(field, station.dxcc)
    if not zones or number in zones:
        return ""
    if _may_have_moved(station) and any(number in zones_of(field, entity) for entity in US_CALL_ENTITIES):
        return ""
    system = "CQ" if field == "CQZ" else "ITU"
    listed = ", ".join(str(each) for each in sorted({*zones, usual}) if each)
    return f"{system} zone {number} does not fit {station.call}: {station.entity} is in {listed}"


def _may_have_moved(station: Answer) -> bool:
    if station.dxcc not in US_CALL_ENTITIES or station.rule == "typed":
        return False
    return _US_OVERSEAS_CALL.fullmatch(station.call) is not None

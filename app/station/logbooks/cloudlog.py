"""Cloudlog. It checks almost nothing and answers 201 for a record that it dropped, so only its count is believed."""

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from http import HTTPStatus
from typing import Any, ClassVar
from urllib.parse import quote

from qsopad.app.station.logbooks.logbook import (
    Destination,
    Fate,
    Parcel,
    Receipt,
    StationLocation,
    Unsendable,
    UploadStopped,
    adi_record,
)
from qsopad.app.station.logbooks.places import OwnPlace, place_of
from qsopad.app.station.logbooks.web_logbook import AS_JSON, WebLogbook, json_in, object_in, texts_in
from qsopad.app.station.web import WebReply
from qsopad.formats.io.text import one_line
from qsopad.formats.qso.record import whole_number

_FIELDS_OF_A_LOCATION = {
    "callsign": "STATION_CALLSIGN",
    "gridsquare": "MY_GRIDSQUARE",
    "state": "MY_STATE",
    "dxcc": "MY_DXCC",
    "pota": "MY_POTA_REF",
    "sota": "MY_SOTA_REF",
    "wwff": "MY_WWFF_REF",
    "sig": "MY_SIG",
    "sig_info": "MY_SIG_INFO",
}
_OVERWRITTEN_PROGRAMMES = ("pota", "sota", "wwff")
_REFERENCE = re.compile(r"\b(?:[A-Z0-9]{1,6}-[0-9]{4,5}|[A-Z0-9]{1,4}/[A-Z0-9]{2}-[0-9]{3})\b")
_KEY_REFUSALS = (HTTPStatus.UNAUTHORIZED, HTTPStatus.FORBIDDEN)


class Cloudlog(WebLogbook):
    about_corrections: ClassVar[str] = "It takes no correction of a QSO that it has: delete its copy first."

    def url_of(self, route: str) -> str:
        return f"{self.account.address}/index.php/api/{route}"

    def locations(self) -> list[StationLocation]:
        reply = self.request(self.url_of(f"station_info/{quote(self.key, safe='')}"))
        rows = json_in(reply)
        self.require_accepted_key(reply, object_in(rows).get("reason"))
        return self.locations_in(rows, reply)

    def require_accepted_key(self, reply: WebReply, reason: object) -> None:
        if reply.status in _KEY_REFUSALS:
            raise UploadStopped(f"the key was refused: {self.words_of(reason) or reply.status}")

    def locations_in(self, rows: Any, reply: WebReply) -> list[StationLocation]:
        if reply.status != HTTPStatus.OK or not isinstance(rows, list):
            raise self.odd_reply(reply)
        locations = [self._location(object_in(row)) for row in rows]
        if not all(whole_number(location.id) and location.place.call for location in locations):
            raise self.odd_reply(reply)
        return locations

    def _location(self, row: Mapping[str, Any]) -> StationLocation:
        values = {name.removeprefix("station_"): one_line(str(value or "")) for name, value in row.items()}
        fields = {field: values[name] for name, field in _FIELDS_OF_A_LOCATION.items() if values.get(name)}
        name = self.words_of(values.get("profile_name") or values.get("name"))
        return StationLocation(values.get("id", ""), name, place_of(fields, self.resources.programmes))

    def destination(self, place: OwnPlace, locations: list[StationLocation]) -> Destination:
        """The server puts the location's grid and references in the place of the QSO's, so the two must agree."""
        usual = self.chosen_location(locations)
        with_the_call = [location for location in locations if location.place.call == place.call]
        if not with_the_call:
            raise Unsendable(f"no station location has the call {place.call}: make one in {self.title}")
        fitting = [location for location in with_the_call if _may_hold(location, place)]
        likeliest = [location for location in fitting if _names_references(location, place)] or fitting
        location = usual if usual in likeliest else next(iter(likeliest), None)
        if not location:
            raise Unsendable(
                f"no station location is for {place.in_words() or 'this place'}, and {self.title} would put another "
                "place in the QSO. Make one with that grid and reference, and put the reference in its name"
            )
        if location != usual and len(likeliest) > 1:
            names = " and ".join(each.name for each in likeliest[:2])
            raise Unsendable(f"the station locations {names} both fit: give the grid in the log, or set one of them up")
        return Destination(OwnPlace(place.call), location, _what_is_lost(location, place))

    def send(self, destination: Destination, parcels: Sequence[Parcel]) -> Iterator[Receipt]:
        """Send one QSO in each request, since a reply about several does not say which were stored."""
        assert destination.location
        for parcel in parcels:
            yield self.send_one(destination.location, parcel)

    def send_one(self, location: StationLocation, parcel: Parcel) -> Receipt:
        body = {"key": self.key, "station_profile_id": location.id, "type": "adif", "string": adi_record(parcel.fields)}
        reply = self.request(self.url_of("qso"), json.dumps(body).encode(), AS_JSON)
        return self.receipt_in(reply, parcel)

    def receipt_in(self, reply: WebReply, parcel: Parcel) -> Receipt:
        answer = object_in(json_in(reply))
        self.require_accepted_key(reply, answer.get("reason"))
        if answer.get("status") not in ("created", "abort", "failed"):
            raise self.odd_reply(reply)
        messages = texts_in(answer.get("messages")) + texts_in(answer.get("reason"))
        if any("duplicate" in message.lower() for message in messages):
            return self.receipt_for_duplicate(parcel)
        stored = answer.get("imported_count", answer.get("adif_count"))
        if reply.status == HTTPStatus.CREATED and stored == 1 and not answer.get("adif_errors"):
            return Receipt(parcel, Fate.ARRIVED)
        return self.refusal(parcel, messages)

    def receipt_for_duplicate(self, parcel: Parcel) -> Receipt:
        if not parcel.is_correction:
            return Receipt(parcel, Fate.WAS_THERE)
        return Receipt(parcel, Fate.DIFFERS, f"{self.title} takes no correction: delete its copy, and upload again")

    def refusal(self, parcel: Parcel, messages: list[str]) -> Receipt:
        return Receipt(parcel, Fate.REFUSED, self.words_of(*messages) or f"{self.title} dropped it, and gave no reason")


def _may_hold(location: StationLocation, place: OwnPlace) -> bool:
    """Say whether a location puts nothing untrue into the QSOs from a place."""
    if place.contradicts(location.place):
        return False
    if not _references_of(location) <= {each.code for each in place.references}:
        return False
    if not place.references or not location.place.grids:
        return True
    return _names_references(location, place) or place.shares_grid_with(location.place)


def _names_references(location: StationLocation, place: OwnPlace) -> bool:
    return any(each.code in _references_of(location) for each in place.references)


def _references_of(location: StationLocation) -> set[str]:
    """Cloudlog does not tell a location's references, but its name may have them."""
    if location.place.references:
        return {each.code for each in location.place.references}
    return set(_REFERENCE.findall(location.name.upper()))


def _what_is_lost(location: StationLocation, place: OwnPlace) -> str:
    lost = [
        each.code
        for each in place.references
        if each.programme in _OVERWRITTEN_PROGRAMMES and each not in location.place.references
    ]
    if place.grids and not location.place.grids:
        lost.insert(0, place.grid_text)
    return f"They keep {', '.join(lost)} only if that location has the same." if lost else ""

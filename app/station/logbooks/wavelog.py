"""Wavelog. Its first API is Cloudlog's, and a token that starts with wl2_ is for the second.

Neither compares a QSO's own call with the location's. `Cloudlog.destination` does.
"""

import json
from http import HTTPStatus

from qsopad.app.station.logbooks.cloudlog import Cloudlog
from qsopad.app.station.logbooks.logbook import Fate, Parcel, Receipt, StationLocation, adi_record
from qsopad.app.station.logbooks.web_logbook import AS_JSON, json_in, object_in, texts_in
from qsopad.app.station.web import WebReply


class Wavelog(Cloudlog):
    @property
    def _is_second_version(self) -> bool:
        return self.key.startswith("wl2_")

    def _ask(self, route: str, body: bytes | None = None) -> WebReply:
        return self.request(self.url_of(f"v2/{route}"), body, AS_JSON | {"Authorization": f"Bearer {self.key}"})

    def locations(self) -> list[StationLocation]:
        if not self._is_second_version:
            return super().locations()
        reply = self._ask("station")
        answer = object_in(json_in(reply))
        self.require_accepted_key(reply, object_in(answer.get("error")).get("message"))
        return self.locations_in(answer.get("data"), reply)

    def send_one(self, location: StationLocation, parcel: Parcel) -> Receipt:
        if not self._is_second_version:
            return super().send_one(location, parcel)
        body = {"import_type": "adif", "station_profile_id": int(location.id), "adif": adi_record(parcel.fields)}
        return self._second_receipt_in(self._ask("qso", json.dumps(body).encode()), parcel)

    def _second_receipt_in(self, reply: WebReply, parcel: Parcel) -> Receipt:
        answer = object_in(json_in(reply))
        counts = object_in(answer.get("data"))
        error = object_in(answer.get("error"))
        self.require_accepted_key(reply, error.get("message"))
        if reply.status == HTTPStatus.CREATED and "imported" in counts:
            if counts["imported"] == 1:
                return Receipt(parcel, Fate.ARRIVED)
            if counts.get("skipped") == 1:
                return self.receipt_for_duplicate(parcel)
            return self.refusal(parcel, texts_in(counts.get("messages")))
        if reply.status != HTTPStatus.BAD_REQUEST or not error:
            raise self.odd_reply(reply)
        details = object_in(error.get("details"))
        faults = texts_in(details.get("critical")) + texts_in(details.get("validation"))
        if details.get("duplicate") and not faults:
            return self.receipt_for_duplicate(parcel)
        return self.refusal(parcel, faults or texts_in(error.get("message")))

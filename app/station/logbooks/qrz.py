"""QRZ Logbook. A key is for one logbook, which has one exact call, and each request takes one QSO."""

import re
from collections.abc import Iterator, Sequence
from http import HTTPStatus
from typing import ClassVar
from urllib.parse import unquote_plus, urlencode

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
from qsopad.app.station.logbooks.places import OwnPlace
from qsopad.app.station.logbooks.web_logbook import WebLogbook
from qsopad.formats.io.text import to_ascii
from qsopad.formats.qso.record import Fields

PAUSE_SECONDS = 0.1
"""Between QSOs. QRZ names no rate, but slows down programs that it finds greedy."""
_AS_FORM = {"Content-Type": "application/x-www-form-urlencoded"}
_PAIR = re.compile(r"(?:^|&|DATA=)(?!DATA=)([A-Z_]{1,40})=([^&]*)")
_ABOUT_THE_KEY = re.compile(r"api.key|access.key|subscri", re.I)


class Qrz(WebLogbook):
    sent_marks: ClassVar[tuple[str, ...]] = ("QRZCOM_QSO_UPLOAD_STATUS",)
    about_corrections: ClassVar[str] = "Each replaces QRZ's copy, which may then have to be confirmed again."

    def record_for(self, fields: Fields) -> Fields:
        return {name: to_ascii(value) for name, value in fields.items()}

    def _ask(self, **form: str) -> dict[str, str]:
        """Give the pairs of the reply, which always include RESULT."""
        reply = self.request(self.account.address, urlencode({"KEY": self.key, **form}).encode(), _AS_FORM)
        answer: dict[str, str] = {}
        for name, value in _PAIR.findall(unquote_plus(reply.content.decode(errors="replace")).strip()):
            answer.setdefault(name, value)
        result = answer.setdefault("RESULT", answer.get("STATUS", ""))
        reason = answer.get("REASON", "")
        if "AUTH" in (result, answer.get("STATUS")) or _ABOUT_THE_KEY.search(reason):
            raise UploadStopped(f"the key was refused: {self.words_of(reason) or 'uploading needs a subscription'}")
        if reply.status != HTTPStatus.OK or result not in ("OK", "REPLACE", "FAIL"):
            raise self.odd_reply(reply)
        return answer

    def locations(self) -> list[StationLocation]:
        """Give the key's logbook. Its call is empty if QRZ does not tell it, and then QRZ alone checks that."""
        answer = self._ask(ACTION="STATUS")
        call = self.words_of(answer.get("CALLSIGN")).upper().replace("_", "/")
        name = self.words_of(answer.get("BOOK_NAME")) or "The key's logbook"
        return [StationLocation("", name, OwnPlace(call))]

    def destination(self, place: OwnPlace, locations: list[StationLocation]) -> Destination:
        (book,) = locations
        if book.place.call not in ("", place.call):
            raise Unsendable(f"the key is for {book.place.call}, and {place.call} needs a logbook and key of its own")
        return Destination(place)

    def send(self, destination: Destination, parcels: Sequence[Parcel]) -> Iterator[Receipt]:
        for parcel in parcels:
            option = {"OPTION": "REPLACE"} if parcel.is_correction else {}
            answer = self._ask(ACTION="INSERT", ADIF=adi_record(parcel.fields), **option)
            yield self._receipt_in(answer, parcel)
            self.stop.wait(PAUSE_SECONDS)

    def _receipt_in(self, answer: dict[str, str], parcel: Parcel) -> Receipt:
        if answer["RESULT"] != "FAIL" and answer.get("COUNT") != "0":
            return Receipt(parcel, Fate.ARRIVED)
        reason = self.words_of(answer.get("REASON")) or "QRZ dropped it, and gave no reason"
        if "duplicate" not in reason.lower():
            return Receipt(parcel, Fate.REFUSED, reason)
        if parcel.is_correction:
            return Receipt(parcel, Fate.DIFFERS, "QRZ did not take the correction: change its copy by hand")
        return Receipt(parcel, Fate.WAS_THERE)

"""What fuzz.py feeds of the online logbooks: each server's replies, and TQSL's messages. Nothing is contacted."""

import json
import random
from collections.abc import Mapping
from contextlib import suppress

from logbook_stand_ins import KEYS, LOCATIONS

from qsopad.app.config.accounts import Account, LogbookName
from qsopad.app.reference.resources import Resources
from qsopad.app.station.logbooks import tqsl
from qsopad.app.station.logbooks.catalog import LOGBOOKS
from qsopad.app.station.logbooks.logbook import (
    Destination,
    Fate,
    Parcel,
    Receipt,
    StationLocation,
    Unsendable,
    UploadStopped,
)
from qsopad.app.station.logbooks.lotw import Lotw
from qsopad.app.station.logbooks.places import OwnPlace
from qsopad.app.station.web import WebReply

REPLIES = {
    LogbookName.CLOUDLOG: [
        b'[{"station_id":"1","station_profile_name":"Home US-0001","station_gridsquare":"FN42",'
        b'"station_callsign":"K1ABC","station_active":null}]',
        b'<p>Severity: 8192</p>{"status":"created","string":"<CALL:4>W1AW","imported_count":1,"messages":[]}',
        b'{"status":"created","imported_count":0,"messages":["Callsign: W1AW Band: 20m  Duplicate<br>"]}',
        b'{"status":"abort","adif_count":1,"adif_errors":1,"messages":["", "Wrong band &amp; mode"]}',
        json.dumps({"status": "failed", "reason": f"unknown key {KEYS['cloudlog']}"}).encode(),
    ],
    LogbookName.WAVELOG: [
        json.dumps({"data": LOCATIONS}).encode(),
        b'{"data":{"parsed":1,"imported":1,"skipped":0,"messages":["a"]}}',
        b'{"error":{"code":"validation_error","message":"No","details":{"critical":["a"],"duplicate":["b"]}}}',
    ],
    LogbookName.QRZ: [
        b"RESULT=OK&DATA=CALLSIGN%3DK1ABC_P%26BOOK_NAME%3DPortable",
        b"RESULT=OK&LOGID=123456&COUNT=1",
        b"STATUS=FAIL&RESULT=FAIL&REASON=Unable to add QSO to database: duplicate&EXTENDED=",
        f"STATUS=AUTH&REASON=invalid api key {KEYS['qrz']}".encode(),
    ],
}
TQSL_MESSAGES = [
    b"TQSL Version 2.6.5\nSigning using Callsign K1ABC\n\nAlready Uploaded QSO suppressed on line 3\nCALL: W1AW\n"
    b"QSO_DATE: 20260601\nTIME_ON: 1405\n\nYour QTH Details changed for this QSO.\n\n"
    b"14:05:09: Attempting to upload one QSO\nFinal Status: Success(0)",
    b"Invalid MODE (XYZ) on line 4\nCALL: K2ABC\nMODE: CW\n\nlog.adi: wrote 1 records to log.tq8\n",
]
_PARCELS = [
    Parcel(line, {"CALL": call, "QSO_DATE": "20260601", "TIME_ON": "1405", "BAND": "20M", "MODE": "CW"})
    for line, call in enumerate(("W1AW", "K2ABC"))
]
_HOME = StationLocation("1", "Home", OwnPlace("K1ABC"))


class _FixedReply:
    """Takes the place of a logbook's connection."""

    def __init__(self, reply: WebReply) -> None:
        self._reply = reply

    def request(self, url: str, body: bytes | None, headers: Mapping[str, str] | None) -> WebReply:
        return self._reply


def read_reply(resources: Resources, name: LogbookName, content: bytes, pick: random.Random) -> None:
    """Take a reply as the list of locations, and as the answer about a QSO."""
    logbook = LOGBOOKS[name](Account(name, "http://127.0.0.1"), KEYS[name], resources)
    logbook.stop.set()  # Or it would pause between QSOs.
    status = pick.choice([200, 200, 200, 201, 201, 201, 400, 401])
    logbook._client = _FixedReply(WebReply(status, content))
    texts = []
    try:
        place = OwnPlace("K1ABC", ("FN42",))
        with suppress(Unsendable):
            texts.append(logbook.destination(place, logbook.locations()).in_words())
    except UploadStopped as notice:
        texts.append(str(notice))
    try:
        (receipt,) = logbook.send(Destination(_HOME.place, _HOME), _PARCELS[:1])
    except UploadStopped as notice:
        texts.append(str(notice))
    else:
        _check_receipt(receipt)
        assert receipt.fate is not Fate.ARRIVED or status in (200, 201), receipt
        texts.append(receipt.reason)
    assert KEYS[name] not in "".join(texts), texts


def read_tqsl_messages(resources: Resources, content: bytes, pick: random.Random) -> None:
    exit_code = pick.choice([0, 0, 5, 8, 9, 9, 255])
    report = tqsl.read_report(exit_code, content.decode(errors="replace"))
    receipts = Lotw(Account(LogbookName.LOTW), "", resources).receipts_in(report, _PARCELS)
    assert sorted(receipt.parcel.line for receipt in receipts) == [0, 1], receipts
    for receipt in receipts:
        _check_receipt(receipt)
        assert receipt.fate is not Fate.ARRIVED or exit_code in (0, 9), receipt


def _check_receipt(receipt: Receipt) -> None:
    """A QSO that has not arrived has a reason, on one line."""
    assert bool(receipt.reason) != receipt.is_delivered, receipt
    assert "\n" not in receipt.reason and "\x1b" not in receipt.reason, receipt

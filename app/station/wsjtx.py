"""Listens for the QSOs that WSJT-X or JTDX logs, and reads their datagrams. It never sends anything.

One QSO may be announced up to three times: as a list of fields, as ADIF in a message, and as bare ADIF. Which of them
come depends on the program and on its settings.
"""

import asyncio
import re
import socket
import struct
import sys
from collections import deque
from collections.abc import Callable
from datetime import date, datetime
from ipaddress import IPv4Address
from typing import NamedTuple

from qsopad.app.config.settings import Address
from qsopad.app.station.radio.link import megahertz
from qsopad.formats.adif import adi_reader
from qsopad.formats.adif.tables import band_of
from qsopad.formats.qso import geo
from qsopad.formats.qso.modes import AdifMode, adif_mode
from qsopad.formats.qso.problem import InputError, errors_among
from qsopad.formats.qso.record import DAY, Fields, date_and_time, moment, to_moment, without_empty

LOOPBACK = "127.0.0.1"
WAIT_FOR_ADIF_SECONDS = 0.2
"""The ADIF has more fields, and follows the list at once if it comes at all."""

_MAGIC = b"\xad\xbc\xcb\xda"
_HEADER = struct.Struct(">4sII")
"""The magic number, the schema and the type."""
_QSO_LOGGED = 5
_LOGGED_ADIF = 12
_NULL_LENGTH = 0xFFFFFFFF
_JULIAN_DAY_OF_ORDINAL_0 = 1_721_425
_WITH_OFFSET = 2
_WITH_ZONE = 3
"""Qt's kinds of time. The other two are local time, which JTDX says though it means UTC, and UTC."""
_REMEMBERED_QSOS = 20
_REPORT_AND_SERIAL = re.compile(r"(?:5[1-9]9 |5[1-9])(?P<serial>[0-9]{4})\b")
"""How the Roundup's and the European VHF exchange begin."""


def logged_qso(datagram: bytes) -> Fields | None:
    """Give the QSO that a datagram announces; None for any other datagram, or a damaged one."""
    try:
        fields = _read(datagram)
    except (struct.error, InputError):
        return None
    fields = without_empty({name.upper(): value.strip() for name, value in fields.items()})
    if "CALL" not in fields or moment(fields) is None:
        return None
    return fields


def _message_type(datagram: bytes) -> int | None:
    """Give a message's type; None for what is not framed as a message."""
    if not datagram.startswith(_MAGIC):
        return None
    _magic, _schema, message_type = _HEADER.unpack_from(datagram)
    return int(message_type)


def _read(datagram: bytes) -> Fields:
    if datagram.lstrip().startswith(b"<"):
        return _adif_record(datagram)
    message_type = _message_type(datagram)
    if message_type not in (_QSO_LOGGED, _LOGGED_ADIF):
        return {}
    message = _Message(datagram[_HEADER.size :])
    _sender = message.counted_bytes()
    return _listed_fields(message) if message_type == _QSO_LOGGED else _adif_record(message.counted_bytes())


def _adif_record(text: bytes) -> Fields:
    log = adi_reader.read(text)
    if len(log.qsos) != 1 or errors_among(log.problems) or b"<eor>" not in text.lower():
        raise InputError("it is not one whole record")
    return log.qsos[0].fields


class _Message:
    """Reads Qt's binary values, one after the other. Raises struct.error or InputError where one is damaged."""

    def __init__(self, content: bytes) -> None:
        self._rest = content

    @property
    def has_more(self) -> bool:
        return bool(self._rest)

    def number(self, layout: str) -> int:
        (value,) = struct.unpack_from(layout, self._rest)
        self._rest = self._rest[struct.calcsize(layout) :]
        return int(value)

    def counted_bytes(self) -> bytes:
        length = self.number(">I")
        if length == _NULL_LENGTH:
            return b""
        if length > len(self._rest):
            raise InputError("it is cut short")
        content = self._rest[:length]
        self._rest = self._rest[length:]
        return content

    def text(self) -> str:
        return self.counted_bytes().decode(errors="replace").strip()

    def date_and_time(self) -> tuple[str, str]:
        """Give ADIF's date and time, in UTC."""
        ordinal = self.number(">q") - _JULIAN_DAY_OF_ORDINAL_0
        seconds = self.number(">I") // 1000
        kind = self.number(">B")
        offset = self.number(">i") if kind == _WITH_OFFSET else 0
        is_a_day = date(1930, 1, 1).toordinal() < ordinal < date.max.toordinal()
        if not is_a_day or seconds >= DAY or abs(offset) >= DAY or kind >= _WITH_ZONE:
            raise InputError("its time cannot be read")
        return date_and_time(to_moment(datetime.fromordinal(ordinal)) + seconds - offset, seconds=True)


def _listed_fields(message: _Message) -> Fields:
    """Read the message "QSO logged". Older programs and JTDX end it sooner."""
    fields: Fields = {}
    fields["QSO_DATE_OFF"], fields["TIME_OFF"] = message.date_and_time()
    fields["CALL"] = message.text()
    fields["GRIDSQUARE"] = message.text()
    frequency = megahertz(message.number(">Q"))
    if band_of(frequency):
        fields |= {"FREQ": frequency, "BAND": band_of(frequency)}
    mode = message.text()
    fields["MODE"], fields["SUBMODE"] = adif_mode(mode) or AdifMode(mode)
    for name in ("RST_SENT", "RST_RCVD", "TX_PWR", "COMMENT", "NAME"):
        fields[name] = message.text()
    fields["TX_PWR"] = fields["TX_PWR"].upper().removesuffix("W")
    fields["QSO_DATE"], fields["TIME_ON"] = message.date_and_time()
    later = ("OPERATOR", "STATION_CALLSIGN", "MY_GRIDSQUARE", "STX_STRING", "SRX_STRING", "PROP_MODE")
    for name in later:
        fields[name] = message.text() if message.has_more else ""
    return _with_serials(fields)


def _with_serials(fields: Fields) -> Fields:
    """Take the serials out of the exchanges. The rest of the sent one is the log's to say, and a grid has its field."""
    sent = _REPORT_AND_SERIAL.match(fields.pop("STX_STRING"))
    if sent:
        fields["STX"] = str(int(sent["serial"]))
    exchange = fields.pop("SRX_STRING")
    received = _REPORT_AND_SERIAL.match(exchange)
    if received:
        fields["SRX"] = str(int(received["serial"]))
    elif not geo.GRID.fullmatch(exchange):
        fields["SRX_STRING"] = re.sub(r"^5[1-9]9 ", "", exchange)
    return fields


class _Identity(NamedTuple):
    """What all announcements of one QSO have in common."""

    call: str
    moment: int | None


class _Listener(asyncio.DatagramProtocol):
    """Passes each QSO on once, however often it is announced."""

    def __init__(self, logged: Callable[[Fields], None], *, takes_other_computers: bool) -> None:
        self._logged = logged
        self._takes_other_computers = takes_other_computers
        self._waiting_for_adif: dict[_Identity, Fields] = {}
        self._passed_on: deque[_Identity] = deque(maxlen=_REMEMBERED_QSOS)

    def datagram_received(self, datagram: bytes, sender: tuple[str, int]) -> None:
        fields = logged_qso(datagram)
        if not fields or not (self._takes_other_computers or _is_this_computer(sender[0])):
            return
        identity = _Identity(fields["CALL"].upper(), moment(fields))
        if _message_type(datagram) != _QSO_LOGGED:
            listed = self._waiting_for_adif.pop(identity, {})
            sent_serial = {"STX": listed["STX"]} if "STX" in listed else {}  # The Roundup's ADIF lacks it.
            self._pass_on(identity, sent_serial | fields)
        else:
            self._waiting_for_adif[identity] = fields
            asyncio.get_running_loop().call_later(WAIT_FOR_ADIF_SECONDS, self._stop_waiting, identity)

    def connection_lost(self, _error: Exception | None) -> None:
        for identity in list(self._waiting_for_adif):
            self._stop_waiting(identity)

    def _stop_waiting(self, identity: _Identity) -> None:
        if identity in self._waiting_for_adif:
            self._pass_on(identity, self._waiting_for_adif.pop(identity))

    def _pass_on(self, identity: _Identity, fields: Fields) -> None:
        if identity not in self._passed_on:
            self._passed_on.append(identity)
            self._logged(fields)


async def listen(address: Address, interface: str, logged: Callable[[Fields], None]) -> asyncio.BaseTransport:
    """Call `logged` once with each QSO, until the result is closed. Raises InputError if the port cannot be had.

    `interface` is the own address on which a multicast group is joined; loopback if it is empty.
    """
    host = IPv4Address(address.host)
    own_address = IPv4Address(interface or LOOPBACK) if host.is_multicast else host
    port = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
    try:
        if host.is_multicast:
            _join_group(port, address, own_address)
        else:
            port.bind(address)
    except OSError as error:
        port.close()
        cause = error.strerror or str(error)
        advice = "" if host.is_multicast else ". If another program has this port, use a multicast address in both"
        raise InputError(f"cannot listen for WSJT-X at {address.host}:{address.port}: {cause}{advice}") from None
    listener = _Listener(logged, takes_other_computers=not own_address.is_loopback)
    transport, _ = await asyncio.get_running_loop().create_datagram_endpoint(lambda: listener, sock=port)
    return transport


def _join_group(port: socket.socket, group: Address, own_address: IPv4Address) -> None:
    """Bind so that other programs can listen to the same group."""
    port.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    if sys.platform == "win32":
        port.bind(("", group.port))  # Windows cannot bind to a group.
    else:
        port.bind(group)
    membership = IPv4Address(group.host).packed + own_address.packed
    port.setsockopt(socket.IPPROTO_IP, socket.IP_ADD_MEMBERSHIP, membership)


def _is_this_computer(host: str) -> bool:
    """Say whether an address is our own. A group's datagram may bear any of them, even when it came by loopback."""
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as trial:
        try:
            trial.bind((host, 0))
        except OSError:
            return False
    return True

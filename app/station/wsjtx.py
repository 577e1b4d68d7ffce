"""Listens for the QSOs that WSJT-X or JTDX logs, and reads their datagrams. It never sends anything."""

import asyncio
import socket
import struct
import sys
from collections.abc import Callable
from ipaddress import IPv4Address

from qsopad.app.config.settings import Address
from qsopad.formats.adif import adi_reader
from qsopad.formats.qso.problem import InputError, errors_among
from qsopad.formats.qso.record import Fields, moment, without_empty

_MAGIC = 0xADBCCBDA
_LOGGED_ADIF = 12
"""Each QSO is also sent as type 5, with fewer fields."""
_HEADER = struct.Struct(">III")
"""The magic number, the schema and the type."""
_LENGTH = struct.Struct(">I")
_NULL_LENGTH = 0xFFFFFFFF
LOOPBACK = "127.0.0.1"


def logged_qso(datagram: bytes) -> Fields | None:
    """Give the QSO that a datagram announces; None for any other datagram, or a damaged one."""
    try:
        magic, _schema, kind = _HEADER.unpack_from(datagram)
        if magic != _MAGIC or kind != _LOGGED_ADIF:
            return None
        _sender, rest = _split_string(datagram[_HEADER.size :])
        text, _ = _split_string(rest)
        log = adi_reader.read(text)
    except (struct.error, InputError):
        return None
    if len(log.qsos) != 1 or errors_among(log.problems):
        return None
    fields = without_empty({name.upper(): value.strip() for name, value in log.qsos[0].fields.items()})
    if "CALL" not in fields or moment(fields) is None:
        return None
    return fields


def _split_string(content: bytes) -> tuple[bytes, bytes]:
    """Give the counted string at the start of some bytes, and what follows it."""
    (length,) = _LENGTH.unpack_from(content)
    rest = content[_LENGTH.size :]
    if length == _NULL_LENGTH:
        return b"", rest
    if length > len(rest):
        raise InputError("the datagram is cut short")
    return rest[:length], rest[length:]


class _Listener(asyncio.DatagramProtocol):
    def __init__(self, logged: Callable[[Fields], None], *, takes_other_computers: bool) -> None:
        self._logged = logged
        self._takes_other_computers = takes_other_computers

    def datagram_received(self, datagram: bytes, sender: tuple[str, int]) -> None:
        fields = logged_qso(datagram)
        if fields and (self._takes_other_computers or _is_this_computer(sender[0])):
            self._logged(fields)


async def listen(address: Address, interface: str, logged: Callable[[Fields], None]) -> asyncio.BaseTransport:
    """Call `logged` with each QSO, until the result is closed. Raises InputError if the port cannot be had.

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

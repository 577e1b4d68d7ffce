"""Listens for the QSOs that WSJT-X or JTDX logs. It never sends anything."""

import asyncio
import socket
import sys
from collections.abc import Callable
from ipaddress import IPv4Address

from qsopad.app.config.settings import Address
from qsopad.formats.problem import InputError
from qsopad.formats.record import Fields
from qsopad.formats.wsjtx import logged_qso

LOOPBACK = "127.0.0.1"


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

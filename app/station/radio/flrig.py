"""Asks flrig about the radio, by XML-RPC. Only `tune` changes anything, and it cannot make the radio transmit."""

import re
import socket
import time
import xmlrpc.client
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from http.client import HTTPConnection, HTTPException
from xml.parsers.expat import ExpatError

from qsopad.app.station.radio.link import Link, Unreadable, Vfo, frequency_in, logged_mode
from qsopad.app.station.radio.tuning import Dial, RadioMode
from qsopad.formats.io.text import one_line

_LONGEST_REPLY_BYTES = 20_000
_REPLY_SECONDS = 8
"""flrig knows the frequency at once, but must wait for its turn at the radio to tune it or to learn of a split."""
_SPLIT_PAUSE_FACTOR = 20
"""After a question about split, the next waits so many times as long as the answer took."""
_SECONDS_FOR_RIGCTLD = 0.3
_RIGCTLD_REPLY = re.compile(rb"RPRT|CHKVFO|[01]\r?\n")
_UPPER_DATA_MODES = ("USB-D", "USB-D1", "DATA-U", "DATA-USB", "D-USB", "PKT-U", "PKT(U)", "DIGU", "DATA", "DIG")
"""What radios call USB for a sound card, the surest first."""
_DAMAGE = (ExpatError, xmlrpc.client.Error, ArithmeticError, LookupError, TypeError, ValueError)
"""What xmlrpc raises for a fault, or for a reply that is not sound."""


@contextmanager
def connect(host: str, port: int, timeout: float) -> Iterator[Link]:
    _refuse_rigctld(host, port, timeout)
    with closing(HTTPConnection(host, port, timeout=_REPLY_SECONDS)) as connection:
        yield _Flrig(connection)


def _refuse_rigctld(host: str, port: int, timeout: float) -> None:
    """Ask a harmless question that only rigctld answers. It would take a web request's letters for commands."""
    with socket.create_connection((host, port), timeout) as connection:
        connection.sendall(b"\\chk_vfo\n")
        connection.settimeout(_SECONDS_FOR_RIGCTLD)
        with suppress(TimeoutError, ConnectionResetError):
            if _RIGCTLD_REPLY.match(connection.recv(100)):
                raise Unreadable("not flrig")


def value_in(reply: bytes) -> object:
    """Give what a reply holds; None for a fault. Raises Unreadable if it is not flrig's."""
    if b"<!" in reply or b"\0" in reply:  # An entity could grow without bounds.
        raise Unreadable("not flrig")
    try:
        values, _ = xmlrpc.client.loads(reply)
        return values[0]
    except xmlrpc.client.Fault:
        return None
    except _DAMAGE:
        raise Unreadable("not flrig") from None


def name_for(mode: RadioMode, names: list[str]) -> str:
    """Choose among a radio's own names for its modes; empty if it has no such mode. CW comes before CW-R."""
    if mode is RadioMode.DATA:
        return next((name for name in _UPPER_DATA_MODES if name in names), "")
    return min((name for name in names if logged_mode(name) == mode.name), key=len, default="")


class _Flrig:
    def __init__(self, connection: HTTPConnection) -> None:
        self._connection = connection
        self._is_split = False
        self._split_is_due = 0.0

    def receiver(self) -> Vfo:
        if not self._text("rig.get_xcvr"):  # Without a radio, flrig makes up 14.070 USB.
            raise Unreadable("not seen by flrig")
        self._follow_split()
        frequency = frequency_in(self._text("rig.get_vfo"))
        if not frequency:
            raise Unreadable("no frequency")
        return Vfo(frequency, self._text("rig.get_mode"))

    def _follow_split(self) -> None:
        asked = time.monotonic()
        if asked >= self._split_is_due:
            self._is_split = self._call("rig.get_split") not in (None, 0, "0", "")
            self._split_is_due = asked + _SPLIT_PAUSE_FACTOR * (time.monotonic() - asked)

    def is_split(self) -> bool:
        return self._is_split

    def transmitter(self) -> Vfo:
        other = "A" if self._text("rig.get_AB") == "B" else "B"
        return Vfo(frequency_in(self._text(f"rig.get_vfo{other}")), self._text(f"rig.get_mode{other}"))

    def tune(self, dial: Dial, mode_now: str) -> bool:
        has_mode = True
        if dial.mode is not None and dial.mode.name != mode_now:
            name = name_for(dial.mode, self._mode_names())
            has_mode = bool(name)
            if name:
                self._call("rig.set_mode", name)
        return self._call("rig.set_vfo", float(dial.hertz)) is not None and has_mode

    def _mode_names(self) -> list[str]:
        names = self._call("rig.get_modes")
        return [name for name in names if isinstance(name, str)] if isinstance(names, list) else []

    def _text(self, method: str) -> str:
        value = self._call(method)
        return one_line(value).strip() if isinstance(value, str) else ""

    def _call(self, method: str, *arguments: str | float) -> object:
        request = xmlrpc.client.dumps(arguments, method).encode()
        try:
            self._connection.request("POST", "/RPC2", request, {"Content-Type": "text/xml"})
            reply = self._connection.getresponse().read(_LONGEST_REPLY_BYTES)
        except ConnectionError:  # A dropped connection may be an HTTPException too.
            raise
        except HTTPException:
            raise Unreadable("not flrig") from None
        return value_in(reply)

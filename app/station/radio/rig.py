"""Follows a radio through Hamlib's rigctld, and tunes it when asked. It has its own thread, so no key waits for it."""

import queue
import re
import socket
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from typing import TYPE_CHECKING, BinaryIO, NamedTuple

from qsopad.formats.adif.tables import band_of

if TYPE_CHECKING:  # The editor does not need it to start.
    from qsopad.app.station.radio.tuning import Dial

POLL_SECONDS = 0.5
RETRY_SECONDS = 2.0
FRESH_SECONDS = 2.0
"""An answer that takes longer is not waited for, and a reading that is older is not logged."""

_LONGEST_REPLY = 12
_TUNING_STEP_HERTZ = 100
"""Some radios round a frequency by up to so much."""

_MODES = {
    **dict.fromkeys(("USB", "ECSSUSB"), "USB"),
    **dict.fromkeys(("LSB", "ECSSLSB"), "LSB"),
    **dict.fromkeys(("CW", "CWR", "CW-R", "CWN", "CWL", "CWU"), "CW"),
    **dict.fromkeys(("RTTY", "RTTYR", "RTTY-R"), "RTTY"),
    **dict.fromkeys(("AM", "AMN", "AMS", "SAM", "SAL", "SAH", "DSB"), "AM"),
    **dict.fromkeys(("FM", "FMN", "WFM"), "FM"),
    **dict.fromkeys(("P25", "DPMR", "NXDN-VN", "NXDN-N", "DCR"), "DIGITALVOICE"),
    **{"C4FM": "C4FM", "D-STAR": "DSTAR", "FAX": "FAX"},
}
"""Hamlib's names to ADIF's. The rest, such as PKTUSB and FM-D, are data modes that do not say which."""


class Reading(NamedTuple):
    frequency: str = ""
    """In MHz; empty unless it is fresh and in a band."""
    mode: str = ""
    status: str = "connecting"
    """For the bar: the reading, or why there is none."""
    receive_frequency: str = ""
    """In split operation, where the radio listens."""


class Tuned(NamedTuple):
    """How tuning went."""

    reading: Reading
    trouble: str = ""
    """Empty if the radio is where it should be."""


class _Order(NamedTuple):
    dial: "Dial"
    done: Callable[[Tuned], object]
    given_at: float


class _Reply(NamedTuple):
    value: str
    code: str


@dataclass
class _Abilities:
    """What has been learnt of the program at the other end."""

    extended: bool = True
    answers_split: bool | None = None


class _StartAgain(Exception):
    """The program must be asked in another way. A new connection leaves any half-read reply behind."""


class _Refused(Exception):
    """rigctld answered, but not with what was asked."""


def megahertz(hertz: int) -> str:
    """At least to the kHz, and no further zeros."""
    return re.sub(r"0{1,3}$", "", f"{Decimal(hertz).scaleb(-6):.6f}")


class Rig:
    def __init__(self, host: str, port: int, changed: Callable[[], object] = lambda: None) -> None:
        """`changed` is called on the radio's thread."""
        self._address = (host, port)
        self._changed = changed
        self._latest = Reading(), time.monotonic()
        self._stop = threading.Event()
        self._orders: queue.SimpleQueue[_Order | None] = queue.SimpleQueue()
        threading.Thread(target=self._run, name="rig", daemon=True).start()

    @property
    def reading(self) -> Reading:
        reading, taken = self._latest
        if reading.frequency and time.monotonic() - taken > FRESH_SECONDS:
            return Reading(status="no answer")
        return reading

    def close(self) -> None:
        self._stop.set()
        self._orders.put(None)

    def tune(self, dial: "Dial", done: Callable[[Tuned], object]) -> None:
        """Have the radio tuned now, or never. `done` is called on the radio's thread."""
        self._orders.put(_Order(dial, done, time.monotonic()))

    def _wait_for_order(self, seconds: float) -> _Order | None:
        try:
            return self._orders.get(timeout=seconds)
        except queue.Empty:
            return None

    def _publish(self, reading: Reading, taken: float) -> None:
        before = self.reading
        self._latest = (reading, taken)
        if reading != before:
            self._changed()

    def _run(self) -> None:
        abilities = _Abilities()
        while not self._stop.is_set():
            try:
                self._follow(abilities)
            except _StartAgain:
                continue
            except TimeoutError:
                self._publish(Reading(status="no answer"), 0)
            except (OSError, UnicodeError):
                abilities = _Abilities()  # Another program may take the port.
                self._publish(Reading(status="not connected"), 0)
            except _Refused as refusal:
                self._publish(Reading(status=str(refusal)), 0)
            order = self._wait_for_order(RETRY_SECONDS)
            if order:
                order.done(Tuned(self.reading, "the radio is not connected"))

    def _follow(self, abilities: _Abilities) -> None:
        with socket.create_connection(self._address, FRESH_SECONDS) as connection, connection.makefile("rb") as replies:
            link = _Link(connection, replies, abilities)
            while not self._stop.is_set():
                asked = time.monotonic()
                self._publish(link.read(), asked)
                order = self._wait_for_order(POLL_SECONDS)
                if order:
                    self._carry_out(order, link)

    def _carry_out(self, order: _Order, link: "_Link") -> None:
        """Tune, and read back: a radio may refuse without saying so."""
        tuned = Tuned(Reading(), "the radio did not answer")
        try:
            if time.monotonic() - order.given_at <= FRESH_SECONDS:  # Later, the operator may be transmitting again.
                is_accepted = link.tune(order.dial, self.reading.mode)
                asked = time.monotonic()
                reading = link.read()
                self._publish(reading, asked)
                tuned = Tuned(reading, _trouble_with(reading, order.dial, is_accepted=is_accepted))
        finally:
            order.done(tuned)


def _trouble_with(reading: Reading, dial: "Dial", *, is_accepted: bool) -> str:
    """Say how the radio differs from what it was told; empty if it does not."""
    if reading.receive_frequency:
        return f"the radio is in split, and still transmits on {reading.frequency}"
    is_there = abs(Decimal(reading.frequency or 0).scaleb(6) - dial.hertz) <= _TUNING_STEP_HERTZ
    is_in_mode = dial.mode is None or reading.mode == _MODES.get(dial.mode.value, "")
    if is_accepted and is_there and is_in_mode:
        return ""
    return f"the radio has {reading.status}"


class _Link:
    """One connection to rigctld, or to a program that imitates it."""

    def __init__(self, connection: socket.socket, replies: BinaryIO, abilities: _Abilities) -> None:
        self._connection = connection
        self._replies = replies
        self._abilities = abilities

    def read(self) -> Reading:
        """Ask what the radio is tuned to. In split operation, the frequency and the mode are the transmitter's."""
        reply = self._ask("f", lines=1)
        received = _frequency_in(reply)
        if not received:
            return Reading(status=f"error {reply.code[:6]}" if reply.code != "0" else "no frequency")
        mode = self._ask("m", lines=2).value
        sent = received
        if self._is_split():
            sent = _frequency_in(self._ask("i", lines=1))
            mode = self._ask("x", lines=2).value or mode
        if not sent:
            return Reading(status="split, but no transmit frequency")
        if not band_of(sent):
            return Reading(status=f"{sent} in no band")
        status = f"{sent} {mode[:10]}".strip()
        if sent == received:
            return Reading(sent, _MODES.get(mode, ""), status)
        return Reading(sent, _MODES.get(mode, ""), f"{status} split", received if band_of(received) else "")

    def tune(self, dial: "Dial", mode_now: str) -> bool:
        """Send a dial's commands, and say whether all were accepted."""
        replies = [self._ask(command, lines=1) for command in dial.commands(mode_now)]
        return all(reply.code == "0" for reply in replies)

    def _is_split(self) -> bool:
        """A program that stays silent the first time it is asked is not asked again."""
        if self._abilities.answers_split is False:
            return False
        try:
            reply = self._ask("s", lines=2)
        except TimeoutError:
            if self._abilities.answers_split:
                raise
            self._abilities.answers_split = False
            raise _StartAgain from None
        self._abilities.answers_split = True
        return reply.value == "1"

    def _ask(self, command: str, lines: int) -> _Reply:
        """Send a command whose plain reply has so many lines, and give the first value."""
        if self._abilities.extended:
            return self._ask_extended(command)
        self._connection.sendall(f"{command}\n".encode())
        first = self._next_line()
        if first.startswith("RPRT"):
            return _Reply("", first.removeprefix("RPRT").strip())
        for _ in range(lines - 1):
            self._next_line()
        return _Reply(first, "0")

    def _ask_extended(self, command: str) -> _Reply:
        """A + asks for the form that repeats the command, names each value, and always ends with RPRT."""
        self._connection.sendall(f"+{command}\n".encode())
        lines: list[str] = []
        while len(lines) < _LONGEST_REPLY:
            line = self._next_line()
            if line.startswith("RPRT"):
                break
            lines.append(line)
        else:
            raise _Refused("not rigctld")
        code = line.removeprefix("RPRT").strip()
        if command == "f" and not lines:  # Gqrx and SDR++ refuse the + itself.
            self._abilities.extended = False
            raise _StartAgain
        values = [each.partition(":")[2].strip() for each in lines if not each.startswith("get_")]
        return _Reply(values[0] if values and code == "0" else "", code)

    def _next_line(self) -> str:
        line = self._replies.readline(200)
        if not line:
            raise ConnectionResetError
        return line.decode("ascii", "replace").strip()


def _frequency_in(reply: _Reply) -> str:
    """Give a reply's hertz as MHz; empty if it holds no frequency."""
    if not re.fullmatch(r"\d{1,15}(\.\d*)?", reply.value):
        return ""
    return megahertz(round(float(reply.value)))

"""Follows a radio through rigctld or flrig, and tunes it when asked. It has its own thread, so no key waits for it."""

import queue
import threading
import time
from collections.abc import Callable
from contextlib import AbstractContextManager
from decimal import Decimal
from typing import TYPE_CHECKING, NamedTuple

from qsopad.app.config.settings import FLRIG_PORT, RadioAddress
from qsopad.app.station.radio import rigctld
from qsopad.app.station.radio.link import Link, StartAgain, Unreadable, Vfo, logged_mode
from qsopad.formats.adif.tables import band_of

if TYPE_CHECKING:  # The editor does not need it to start.
    from qsopad.app.station.radio.tuning import Dial

POLL_SECONDS = 0.5
RETRY_SECONDS = 2.0
FRESH_SECONDS = 2.0
"""An answer that takes longer is not waited for, and a reading that is older is not logged."""

_TUNING_STEP_HERTZ = 100
"""Some radios round a frequency by up to so much."""


class Reading(NamedTuple):
    frequency: str = ""
    """In MHz; empty unless it is fresh and in a band."""
    mode: str = ""
    status: str = "connecting"
    """For the bar: the reading, or why there is none."""
    receive_frequency: str = ""
    """In split operation, where the radio listens."""
    is_split: bool = False
    """If so, the frequency and the mode are the transmitter's as last asked for, and until then the receiver's."""


class Tuned(NamedTuple):
    """How an order went."""

    reading: Reading
    trouble: str = ""
    """Empty if the radio is where it should be."""


class _Order(NamedTuple):
    dial: "Dial | None"
    """None only has the transmitter read."""
    done: Callable[[Tuned], object]
    given_at: float


class Rig:
    def __init__(self, address: RadioAddress, changed: Callable[[], object] = lambda: None) -> None:
        """`changed` is called on the radio's thread."""
        self._address = address
        self._changed = changed
        self._latest = Reading(), time.monotonic()
        self._abilities = rigctld.Abilities()
        self._transmitter: Vfo | None = None
        """In split, once it has been asked for."""
        self._receiver_band = ""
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

    def read_transmitter(self, done: Callable[[Tuned], object]) -> None:
        """Have the transmit side of a split read, for a QSO. Polling it would have some radios swap VFOs all day."""
        self._orders.put(_Order(None, done, time.monotonic()))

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
        while not self._stop.is_set():
            try:
                self._follow()
            except StartAgain:
                continue
            except TimeoutError:
                may_be_flrig = self._address.port == FLRIG_PORT and not self._address.is_flrig
                self._publish(Reading(status="no answer: flrig?" if may_be_flrig else "no answer"), 0)
            except (OSError, UnicodeError):
                self._abilities = rigctld.Abilities()  # Another program may take the port.
                self._publish(Reading(status="not connected"), 0)
            except Unreadable as cause:
                self._publish(Reading(status=str(cause)), 0)
            order = self._wait_for_order(RETRY_SECONDS)
            if order:
                order.done(Tuned(self.reading, "the radio is not connected"))

    def _connect(self) -> AbstractContextManager[Link]:
        host, port, is_flrig = self._address
        if is_flrig:
            from qsopad.app.station.radio import flrig  # HTTP and XML would slow down every start.

            return flrig.connect(host, port, FRESH_SECONDS)
        return rigctld.connect(host, port, FRESH_SECONDS, self._abilities)

    def _follow(self) -> None:
        self._transmitter = None
        with self._connect() as link:
            while not self._stop.is_set():
                self._read(link, with_transmitter=False)
                order = self._wait_for_order(POLL_SECONDS)
                if order:
                    self._carry_out(order, link)

    def _read(self, link: Link, *, with_transmitter: bool) -> Reading:
        receiver = link.receiver()
        taken = time.monotonic()
        is_split = link.is_split()
        if not is_split or band_of(receiver.frequency) != self._receiver_band:
            self._transmitter = None
        self._receiver_band = band_of(receiver.frequency)
        if is_split and with_transmitter:
            self._transmitter = link.transmitter()
        reading = _reading_of(receiver, self._transmitter or receiver, is_split=is_split)
        self._publish(reading, taken)
        return reading

    def _carry_out(self, order: _Order, link: Link) -> None:
        """Tune, and read back: a radio may refuse without saying so."""
        tuned = Tuned(Reading(), "the radio did not answer")
        try:
            if order.dial is None:
                tuned = Tuned(self._read(link, with_transmitter=True))
            elif time.monotonic() - order.given_at <= FRESH_SECONDS:  # Later, the operator may be transmitting again.
                is_accepted = link.tune(order.dial, self.reading.mode)
                reading = self._read(link, with_transmitter=True)
                tuned = Tuned(reading, _trouble_with(reading, order.dial, is_accepted=is_accepted))
        finally:
            order.done(tuned)


def _reading_of(receiver: Vfo, transmitter: Vfo, *, is_split: bool) -> Reading:
    if not transmitter.frequency:
        return Reading(status="split, but no transmit frequency", is_split=True)
    if not band_of(transmitter.frequency):
        return Reading(status=f"{transmitter.frequency} in no band", is_split=is_split)
    mode_name = transmitter.mode_name or receiver.mode_name
    words = (receiver.frequency, receiver.mode_name[:10], "split" if is_split else "")
    listens_elsewhere = receiver.frequency != transmitter.frequency and band_of(receiver.frequency)
    return Reading(
        frequency=transmitter.frequency,
        mode=logged_mode(mode_name),
        status=" ".join(word for word in words if word),
        receive_frequency=receiver.frequency if listens_elsewhere else "",
        is_split=is_split,
    )


def _trouble_with(reading: Reading, dial: "Dial", *, is_accepted: bool) -> str:
    """Say how the radio differs from what it was told; empty if it does not."""
    if reading.receive_frequency:
        return f"the radio is in split, and still transmits on {reading.frequency}"
    is_there = abs(Decimal(reading.frequency or 0).scaleb(6) - dial.hertz) <= _TUNING_STEP_HERTZ
    is_in_mode = dial.mode is None or reading.mode == logged_mode(dial.mode.value)
    if is_accepted and is_there and is_in_mode:
        return ""
    return f"the radio has {reading.status}"

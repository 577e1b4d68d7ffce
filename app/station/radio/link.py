"""What rigctld and flrig have in common: the few questions that qsopad asks of a radio, and their answers."""

import re
from decimal import Decimal
from typing import TYPE_CHECKING, NamedTuple, Protocol

from qsopad.formats.qso.modes import adif_mode

if TYPE_CHECKING:  # The editor does not need it to start.
    from qsopad.app.station.radio.tuning import Dial

_MODES_OF_RADIOS = {"CW", "SSB", "AM", "FM", "RTTY", "DIGITALVOICE", "FAX"}
"""Any other, such as PKT or PSK, is a radio's setting for a sound card, and does not say which mode is sent."""


class Vfo(NamedTuple):
    """Where a radio receives, or where it transmits."""

    frequency: str = ""
    """In MHz."""
    mode_name: str = ""
    """As the radio or its program calls it."""


class Unreadable(Exception):
    """The program answered, but not with what was asked. The message is for the top bar."""


class StartAgain(Exception):
    """The program must be asked in another way. A new connection leaves any half-read reply behind."""


class Link(Protocol):
    """A connection to the program that controls the radio. Each method may raise OSError or either of the above."""

    def receiver(self) -> Vfo: ...

    def is_split(self) -> bool: ...

    def transmitter(self) -> Vfo:
        """Only in split. Some radios, such as the FT-817, must swap their VFOs and back to answer this."""

    def tune(self, dial: "Dial", mode_now: str) -> bool:
        """Set the mode and the frequency, and say whether both were accepted."""


def megahertz(hertz: int) -> str:
    """At least to the kHz, and no further zeros."""
    return re.sub(r"0{1,3}$", "", f"{Decimal(hertz).scaleb(-6):.6f}")


def frequency_in(hertz: str) -> str:
    """Give a reply's hertz as MHz; empty if it holds no frequency."""
    if not re.fullmatch(r"[0-9]{1,15}(\.[0-9]*)?", hertz):
        return ""
    return megahertz(round(float(hertz)))


def logged_mode(mode_name: str) -> str:
    """Give ADIF's name for a radio's mode; empty for a data mode that does not say which."""
    if mode_name.upper() == "FSK":
        return "RTTY"
    known = adif_mode(mode_name)
    if not known or known.mode not in _MODES_OF_RADIOS:
        return ""
    return known.submode or known.mode

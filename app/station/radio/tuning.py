"""Where a radio is tuned for a spot. A mode and a frequency are all that is ever set: nothing makes it transmit."""

from enum import Enum
from typing import NamedTuple

from qsopad.app.station.spots.spot import band_at
from qsopad.formats.qso.modes import family, parent_mode

_LOWER_SIDEBAND_BELOW_HERTZ = 10_000_000


class RadioMode(Enum):
    """The modes that are set, by Hamlib's names. Only these reach the radio, and never a spot's own text."""

    CW = "CW"
    USB = "USB"
    LSB = "LSB"
    AM = "AM"
    FM = "FM"
    RTTY = "RTTY"
    DATA = "PKTUSB"


class Dial(NamedTuple):
    """Where a radio is to be tuned."""

    hertz: int
    mode: RadioMode | None
    """None leaves the mode as it is."""

    def commands(self, mode_now: str) -> list[str]:
        """Give rigctld's commands. The mode comes first, since some radios shift as it changes.

        A radio that is in the mode already is left so, and keeps its filter.
        """
        frequency = f"F {self.hertz:d}"
        if self.mode is None or self.mode.name == mode_now:
            return [frequency]
        return [f"M {self.mode.value} 0", frequency]


def dial_for(hertz: int, mode: str) -> Dial:
    """Say how a radio is set for a spot's frequency and mode."""
    if mode in RadioMode.__members__:
        return Dial(hertz, RadioMode[mode])
    if mode == "SSB":  # rigctld takes this name without a complaint, and does nothing.
        is_lower = hertz < _LOWER_SIDEBAND_BELOW_HERTZ and band_at(hertz) != "60m"
        return Dial(hertz, RadioMode.LSB if is_lower else RadioMode.USB)
    if family(mode) == "DIGITAL" and parent_mode(mode) != "PKT":  # Packet is as often sent in FM.
        return Dial(hertz, RadioMode.DATA)
    return Dial(hertz, None)

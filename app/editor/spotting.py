"""What the editor remembers of the spots, from one look at them to the next."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:  # The editor does not need these to start.
    from qsopad.app.station.spot_feeds import Feed
    from qsopad.app.station.spots import Spot
    from qsopad.app.station.tuning import Dial


class WayBack(NamedTuple):
    """Where the radio was before it was tuned to spots."""

    dial: "Dial"
    description: str


@dataclass
class Spotting:
    feeds: list["Feed"] = field(default_factory=list)
    """Empty until the spots are first opened."""
    filter_text: str = ""
    chosen: "Spot | None" = None
    way_back: "WayBack | None" = None
    tuned_hertz: int = 0
    """The frequency of the last spot to which the radio was tuned."""
    is_posting: bool = False

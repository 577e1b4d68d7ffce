"""Keeps each service's last spots, and asks it again no sooner than it allows."""

import threading
import time
from collections.abc import Callable
from typing import NamedTuple

from qsopad.app.config.crash_reports import record_crash
from qsopad.app.config.settings import Settings
from qsopad.app.station import spot_requests
from qsopad.app.station.spot_requests import NoConnection, Refused, RequestFailed
from qsopad.app.station.spots import Spot, read_pota, read_wwff
from qsopad.formats.problem import InputError

PAUSE_SECONDS = 60.0
"""Between two requests. WWFF asks for 30 seconds; POTA names no limit, and other programs ask it once a minute."""
RECONNECT_SECONDS = 10.0
"""After a request that never reached the server, and so cost it nothing."""
_LONGEST_PAUSE_SECONDS = 3600


class Service(NamedTuple):
    title: str
    url: str
    read: Callable[[bytes], list[Spot]]


class Feed:
    """One service's spots. It connects only when `refresh` is called, and never makes its caller wait."""

    def __init__(self, service: Service, clock: Callable[[], float] = time.monotonic) -> None:
        self.service = service
        self.spots: list[Spot] = []
        """Those of the last good reply. A failure leaves them."""
        self.is_fetching = False
        self._failure = ""
        self._clock = clock
        self._asked_at = clock()
        self._due_at = clock()

    @property
    def notice(self) -> str:
        """What went wrong with the last request; empty if nothing."""
        if self.is_fetching and self._clock() > self._asked_at + spot_requests.TIMEOUT_SECONDS:
            return spot_requests.TOO_SLOW
        return self._failure

    def refresh(self) -> None:
        """Start a request, if one is due. Its thread is a daemon, so that quitting does not wait for it."""
        if self.is_fetching or self._clock() < self._due_at:
            return
        self._asked_at = self._clock()
        self.is_fetching = True
        threading.Thread(target=self._fetch, name="spots", daemon=True).start()

    def _fetch(self) -> None:
        pause = PAUSE_SECONDS
        failure = ""
        try:
            self.spots = self.service.read(spot_requests.fetch(self.service.url))
        except NoConnection as error:
            failure = str(error)
            pause = RECONNECT_SECONDS
        except Refused as error:
            failure = str(error)
            pause = max(pause, min(error.wait_seconds, _LONGEST_PAUSE_SECONDS))
        except (RequestFailed, InputError) as error:
            failure = str(error)
        except Exception as error:  # A thread's traceback would be written over the screen.
            failure = f"failed because of {record_crash(error)}"
        self._failure = failure
        self._due_at = self._clock() + pause
        self.is_fetching = False


def feeds_for(settings: Settings) -> list[Feed]:
    """Give a feed for each service, at the address in the settings."""
    return [
        Feed(Service("POTA", settings.pota_spots_url, read_pota)),
        Feed(Service("WWFF", settings.wwff_spots_url, read_wwff)),
    ]

"""The two requests that spots need: fetching a list, and posting one's own spot. Both wait, so run them on a thread."""

import json
import time
from typing import TYPE_CHECKING, NamedTuple

from qsopad.formats.limits import SPOT_REPLY_BYTES
from qsopad.formats.record import whole_number
from qsopad.formats.text import one_line
from qsopad.formats.version import PROGRAM, VERSION

if TYPE_CHECKING:
    import httpx

TIMEOUT_SECONDS = 15.0
TOO_SLOW = "the server did not answer in time"
_OK = 200
_QUOTED_CHARACTERS = 100


class RequestFailed(Exception):
    """A request came to nothing. The text is a short notice for the user."""


class NoConnection(RequestFailed):
    """The server was never reached."""


class Refused(RequestFailed):
    """The server answered, but not with success."""

    def __init__(self, notice: str, wait_seconds: int = 0) -> None:
        super().__init__(notice)
        self.wait_seconds = wait_seconds
        """How long it asked to be left alone."""


class OwnSpot(NamedTuple):
    """What "Spot me" tells POTA."""

    call: str
    reference: str
    kilohertz: str
    mode: str
    comment: str

    def as_json(self) -> str:
        """Give the very text that is posted."""
        parts = {
            "activator": self.call,
            "spotter": self.call,
            "frequency": self.kilohertz,
            "reference": self.reference,
            "mode": self.mode,
            "source": PROGRAM,
            "comments": self.comment,
        }
        return json.dumps(parts, ensure_ascii=False, indent=1)


class _Answer(NamedTuple):
    status: int
    content: bytes
    wait_seconds: int


def fetch(url: str) -> bytes:
    """Fetch a list of spots. Raises RequestFailed."""
    answer = _request("GET", url)
    if answer.status != _OK:
        raise Refused(f"the server answered {answer.status}", answer.wait_seconds)
    return answer.content


def post(url: str, spot: OwnSpot) -> None:
    """Post a spot, once. Raises RequestFailed."""
    answer = _request("POST", url, spot.as_json().encode())
    if answer.status != _OK:
        reason = one_line(answer.content[:_QUOTED_CHARACTERS].decode(errors="replace"))
        raise Refused(f"the server answered {answer.status} {reason}".strip())


def _request(method: str, url: str, body: bytes | None = None) -> _Answer:
    """Ask only this address: a redirection is not followed."""
    import httpx  # It is slow to load, and here no key waits for it.

    headers = {"User-Agent": f"{PROGRAM}/{VERSION}", "Accept-Encoding": "identity"}
    if body:
        headers["Content-Type"] = "application/json"
    deadline = time.monotonic() + TIMEOUT_SECONDS
    try:
        with httpx.stream(method, url, headers=headers, content=body, timeout=TIMEOUT_SECONDS) as response:
            wait_seconds = whole_number(response.headers.get("Retry-After", "")) or 0
            return _Answer(response.status_code, _receive(response, deadline), wait_seconds)
    except (httpx.ConnectError, httpx.ConnectTimeout):
        raise NoConnection("no connection") from None
    except httpx.TimeoutException:
        raise RequestFailed(TOO_SLOW) from None
    except httpx.HTTPError:
        raise RequestFailed("the reply was interrupted") from None
    except (httpx.InvalidURL, ValueError, ImportError, OSError):
        raise NoConnection("its address, or the proxy, cannot be used") from None


def _receive(response: "httpx.Response", deadline: float) -> bytes:
    content = bytearray()
    for piece in response.iter_raw():
        content += piece
        if len(content) > SPOT_REPLY_BYTES:
            raise RequestFailed(f"the reply is larger than {SPOT_REPLY_BYTES // 10**6} MB")
        if time.monotonic() > deadline:
            raise RequestFailed(TOO_SLOW)
    return bytes(content)

"""What the logbooks that are reached over HTTP share: asking patiently, and reading JSON that may be anything."""

import json
from collections.abc import Mapping
from functools import cached_property
from http import HTTPStatus
from typing import Any

from qsopad.app.station.logbooks.logbook import STOPPED_BY_USER, Logbook, UploadStopped
from qsopad.app.station.web import RequestFailed, WebClient, WebReply, is_in_the_clear, is_this_computer
from qsopad.formats.io.limits import LOGBOOK_REPLY_BYTES

TIMEOUT_SECONDS = 30.0
AS_JSON = {"Content-Type": "application/json", "Accept": "application/json"}
IN_THE_CLEAR = "The address is plain HTTP, so others on the network can read your key."
_LONGEST_WAIT_SECONDS = 60
_TRIES = 4
"""For a request that the server has asked to get later."""


class WebLogbook(Logbook):
    @cached_property
    def _client(self) -> WebClient:
        """A proxy would see the key of a request that is not encrypted, so only the others go through one."""
        use_proxy = self.account.address.startswith("https:") and not is_this_computer(self.account.address)
        return WebClient(seconds=TIMEOUT_SECONDS, most_bytes=LOGBOOK_REPLY_BYTES, use_proxy=use_proxy)

    def close(self) -> None:
        self._client.close()

    def cautions(self) -> list[str]:
        return [IN_THE_CLEAR] if is_in_the_clear(self.account.address) else []

    def request(self, url: str, body: bytes | None = None, headers: Mapping[str, str] | None = None) -> WebReply:
        """Ask, and again if the server wants a wait. Raises UploadStopped unless the service itself answers."""
        for _ in range(_TRIES):
            try:
                reply = self._client.request(url, body, headers)
            except RequestFailed as failure:
                raise UploadStopped(str(failure)) from None
            if reply.status != HTTPStatus.TOO_MANY_REQUESTS:
                return _unless_elsewhere(reply)
            if not 0 < reply.wait_seconds <= _LONGEST_WAIT_SECONDS:
                break
            if self.stop.wait(reply.wait_seconds):
                raise UploadStopped(STOPPED_BY_USER)
        when = f"in {reply.wait_seconds:,} seconds" if reply.wait_seconds else "later"
        raise UploadStopped(f"the server has had too many requests: try again {when}")

    def odd_reply(self, reply: WebReply) -> UploadStopped:
        if reply.status == HTTPStatus.NOT_FOUND:
            return UploadStopped(f"there is no {self.title} at that address (404)")
        return UploadStopped(f"the reply ({reply.status}) is not one that {self.title} gives")


def _unless_elsewhere(reply: WebReply) -> WebReply:
    if HTTPStatus.MULTIPLE_CHOICES <= reply.status < HTTPStatus.BAD_REQUEST:
        raise UploadStopped("the server redirects to another address, where your key was not sent. Check the address")
    if reply.status >= HTTPStatus.INTERNAL_SERVER_ERROR:
        raise UploadStopped(f"the server is in trouble ({reply.status})")
    return reply


def json_in(reply: WebReply) -> Any:
    """Read a reply's JSON, after any warnings that PHP has put before it as HTML. None if it has none."""
    text = reply.content.decode(errors="replace").lstrip("\ufeff")
    starts = (0, text.rfind('{"status"'), text.find('[{"'), text.find('{"'), text.rfind("[]"))
    for start in starts:
        try:
            return json.loads(text[max(start, 0) :])
        except (ValueError, RecursionError):
            continue
    return None


def object_in(value: Any) -> dict[str, Any]:
    """Give a JSON object, or an empty one for anything else."""
    return value if isinstance(value, dict) else {}


def texts_in(value: Any) -> list[str]:
    """Give the texts of a JSON list, or a text that stands alone."""
    values = value if isinstance(value, list) else [value]
    return [each for each in values if isinstance(each, str) and each]

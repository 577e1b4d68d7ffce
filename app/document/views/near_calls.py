"""Spots a call that is one typing slip away from a known one."""

import string
from collections.abc import Iterator

from qsopad.app.document.core.document import Document
from qsopad.formats.qso.calls import home_call
from qsopad.formats.qso.problem import Problem, did_you_mean

_CALL_CHARACTERS = string.ascii_uppercase + string.digits
_USUAL_LENGTHS = range(4, 12)
_MOST_SUGGESTED = 3


def near_call_hint(document: Document, index: int) -> Problem | None:
    """Give a quiet hint if Super Check Partial does not list a line's call, but it or the log has one very like it."""
    qso = document.qso_at(index)
    listed = document.resources.check_partial
    if not qso or not listed.calls or "near-call" in document.resources.settings.ignore:
        return None
    call = qso.fields.get("CALL", "").upper()
    home = home_call(call)
    if len(home) not in _USUAL_LENGTHS or call in listed or home in listed:
        return None
    logged = document.totals.line_index.by_call
    near = []
    for other in dict.fromkeys(_one_slip_from(home)):
        if other != home and (other in listed or logged.lines(other)):
            near.append(call.replace(home, other))
    near.sort(key=lambda other: not logged.lines(other))  # The log's own calls come first.
    suggestions = tuple(near[:_MOST_SUGGESTED])
    if not suggestions:
        return None
    message = f"{call} is not a listed call{did_you_mean(suggestions)}"
    return Problem("near-call", message, field="CALL", suggestions=suggestions)


def _one_slip_from(call: str) -> Iterator[str]:
    """Give the call with a character left out, swapped with the next, changed or added, in every way."""
    for index in range(len(call) + 1):
        head = call[:index]
        tail = call[index:]
        yield head + tail[1:]
        yield head + tail[1:2] + tail[:1] + tail[2:]
        for character in _CALL_CHARACTERS:
            yield head + character + tail[1:]
            yield head + character + tail

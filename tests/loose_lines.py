"""Reads one loosely typed line below a short head, as the editor does while it is typed."""

import pytest
from fle_logs import HEAD

from qsopad.app.document.core.document import Document
from qsopad.app.document.live.offers import WithOffers
from qsopad.app.reference.resources import Resources


def readings(*lines, resources=None):
    """Give the readings of the last of these lines."""
    document = Document([*HEAD, *lines], "fle", resources or Resources()).finish()
    index = len(document.lines) - 1
    return document.loose_readings(index, WithOffers(document, index))


def written(*lines):
    """Give what Enter makes of the last line: its lines with ` / ` between them, and ` OR ` between equal readings."""
    found = [" / ".join(reading.lines) for reading in readings(*lines)]
    return " OR ".join(found) or lines[-1]


def cases(text):
    """Run a test for each line of a table, in which ` -> ` stands between what is typed and what is written."""
    rows = [line.strip().split(" -> ") for line in text.strip().split("\n")]
    return pytest.mark.parametrize(("typed", "strict"), rows)

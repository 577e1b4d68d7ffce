"""Today's date, for the checks that depend on it."""

from datetime import date
from time import time

from qsopad.formats.qso.record import DAY, date_text

_EPOCH = date(1970, 1, 1).toordinal()


def utc_today() -> str:
    """Give today in UTC as an ADIF date. It is quick enough to ask for each QSO."""
    return date_text(_EPOCH + int(time() // DAY))

"""A callsign's DXCC entity on a given day, with the reason. The names below are public; see docs/library.md."""

from datetime import UTC, date, datetime
from os import PathLike

from qsopad.formats.qso.problem import InputError
from qsopad.formats.qso.record import to_moment
from qsopad.parsers.callsign.answer import Answer
from qsopad.parsers.callsign.data import CountryData, shipped
from qsopad.parsers.callsign.rules import resolve

__all__ = ["Answer", "CountryData", "InputError", "load", "lookup"]


def lookup(call: str, when: datetime | date | None = None, data: CountryData | None = None) -> Answer:
    """Look a call up at a time (default now; a date means noon; no zone means UTC) in `data` (default: shipped)."""
    return resolve(call, to_moment(when or datetime.now(UTC)), data or shipped())


def load(path: str | PathLike[str], cache: str | PathLike[str] | None = None) -> CountryData:
    """Read a cty.csv, cty.dat or cty.xml, plain or gzipped, keeping a compiled copy in the folder `cache` if given."""
    from qsopad.parsers.callsign.loading import load_file  # Most runs use the shipped data, and start sooner without.

    return load_file(path, cache)

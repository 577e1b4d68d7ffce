"""Fast Log Entry shorthand. `parse` is public; see docs/library.md. docs/shorthand.md describes the language."""

from qsopad.formats.io.text import split_lines
from qsopad.formats.qso.record import Log
from qsopad.parsers.fle.language import Fle, divide_at_zeros

__all__ = ["parse"]


def parse(text: str, *, interpolate: bool = False, serials: bool = False) -> Log:
    """Read the QSOs and problems of a log. It never raises. The switches hold until the text says otherwise."""
    divided = divide_at_zeros(split_lines(text))
    language = Fle(interpolate=interpolate, serials=serials)
    log = language.parse(divided.lines).log()
    return divided.place_in_file(log)

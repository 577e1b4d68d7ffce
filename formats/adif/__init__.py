"""ADIF. The names below are public, and are those of the PyPI package adif_io; see docs/library.md."""

from importlib import import_module
from typing import TYPE_CHECKING

from qsopad.formats.qso.geo import degrees_from_location, location_from_degrees

if TYPE_CHECKING:
    from qsopad.formats.adif.library import (
        PROGRAMM_VERSION,
        QSO,
        AdifDuplicateFieldError,
        AdifError,
        AdifHeaderWithoutEOHError,
        AdifWarning,
        Headers,
        headers_from_dict,
        headers_to_adif,
        qso_from_dict,
        qso_to_adif,
        read_from_file,
        read_from_string,
        stream_from_file,
        time_off,
        time_on,
        write_to_file,
    )

__all__ = [
    "PROGRAMM_VERSION",
    "QSO",
    "AdifDuplicateFieldError",
    "AdifError",
    "AdifHeaderWithoutEOHError",
    "AdifWarning",
    "Headers",
    "degrees_from_location",
    "headers_from_dict",
    "headers_to_adif",
    "location_from_degrees",
    "qso_from_dict",
    "qso_to_adif",
    "read_from_file",
    "read_from_string",
    "stream_from_file",
    "time_off",
    "time_on",
    "write_to_file",
]


def __getattr__(name: str) -> object:
    """Load the library when one of its names is first used. The editor needs only this package's tables to start."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module("qsopad.formats.adif.library"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})

"""The bands, as PBand names them."""

import re

from qsopad.formats.adif.tables import BANDS, band_of

BAND_NAMES = {
    "6m": "50 MHz",
    "4m": "70 MHz",
    "2m": "145 MHz",
    "70cm": "435 MHz",
    "23cm": "1,3 GHz",
    "13cm": "2,3 GHz",
    "9cm": "3,4 GHz",
    "6cm": "5,7 GHz",
    "3cm": "10 GHz",
    "1.25cm": "24 GHz",
    "6mm": "47 GHz",
    "4mm": "76 GHz",
    "2.5mm": "120 GHz",
    "2mm": "144 GHz",
    "1mm": "248 GHz",
    "submm": "300 GHz",
}
"""By ADIF's name. The specification stops at 248 GHz."""
_ROUNDED_GIGAHERTZ = {"1.2": "23cm", "5.6": "6cm", "75": "4mm", "300": "submm"}
"""Usual names whose figure is outside the band."""
_FREQUENCY = r"([0-9]{1,6}(?:\.[0-9]{1,6})?)(g|m(?=hz)|(?![0-9.cm]))"
_WAVELENGTH = r"[0-9.]{1,4}[cm]?m(?!hz)"
_LOWEST_MEGAHERTZ = 28
"""A lower figure without a unit is in gigahertz."""


def read_band(text: str) -> str:
    """Give ADIF's name for a value of PBand, such as 144, 432MHz, 1,3 GHz or 2m. Empty if it names no band."""
    text = "".join(text.lower().replace(",", ".").split())
    wavelength = re.match(_WAVELENGTH, text)
    if wavelength:
        return wavelength[0] if wavelength[0] in BANDS else ""
    frequency = re.match(_FREQUENCY, text)
    if not frequency:
        return ""
    figure, unit = frequency.groups()
    if unit == "g" or float(figure) < _LOWEST_MEGAHERTZ:
        return _ROUNDED_GIGAHERTZ.get(figure) or band_of(f"{float(figure) * 1000:.3f}") or band_of(figure)
    return band_of(figure)


def in_file_name(band: str) -> str:
    """Spell a band for a file's name: 145MHz, 1.3GHz."""
    return BAND_NAMES[band].replace(" ", "").replace(",", ".")

"""The words for bands and modes in SOTA's CSV."""

from qsopad.formats.adif import tables
from qsopad.formats.qso.modes import adif_mode, family

BANDS = {
    "160m": "1.8MHz",
    "80m": "3.5MHz",
    "60m": "5MHz",
    "40m": "7MHz",
    "30m": "10MHz",
    "20m": "14MHz",
    "17m": "18MHz",
    "15m": "21MHz",
    "12m": "24MHz",
    "10m": "28MHz",
    "6m": "50MHz",
    "4m": "70MHz",
    "2m": "144MHz",
    "1.25m": "222MHz",
    "70cm": "432MHz",
    "33cm": "900MHz",
    "23cm": "1240MHz",
    "13cm": "2.3GHz",
    "9cm": "3.4GHz",
    "6cm": "5.6GHz",
    "3cm": "10GHz",
    "1.25cm": "24GHz",
}
BANDS |= {band: "VLF" for band, (_, high) in tables.BANDS.items() if high < 1.8}
BANDS |= {band: "Microwave" for band, (low, _) in tables.BANDS.items() if low > 25_000}
_MODES = {
    "CW": "CW",
    "SSB": "SSB",
    "FM": "FM",
    "AM": "AM",
    "DIGITALVOICE": "DV",
    "SSTV": "Other",
    "ATV": "Other",
    "FAX": "Other",
}


def mode_word(name: str) -> str:
    """Give CW, SSB, FM, AM, DV, Data or Other."""
    known = adif_mode(name)
    if known and known.mode in _MODES:
        return _MODES[known.mode]
    return "Data" if family(name) == "DIGITAL" else "Other"

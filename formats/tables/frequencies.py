"""Bands and frequencies in a table, where the unit is seldom written and either may stand in the other's column."""

import re
from decimal import Decimal

from qsopad.formats.adif.tables import BANDS, band_of
from qsopad.formats.qso.record import Fields

_POWERS_OF_TEN = {"mhz": 0, "khz": -3, "hz": -6, "ghz": 3}
_NUMBER_AND_UNIT = re.compile(r"(?P<number>[0-9][0-9.,' ]{0,20}?(?:e[+-]?[0-9]{1,2})?) ?(?P<unit>[kmg]?hz)?")
_LENGTH = re.compile(
    r"(?P<number>[0-9]+(?:[.,][0-9]+)?) ?(?P<unit>cm|mm|m|м|meters?|metres?|metros|mtrs?)?(?: band)?\.?"
)
_BAND_NAMES = {
    **{"1.8": "160m", "1.9": "160m", "3.5": "80m", "3.8": "80m", "5": "60m", "7": "40m", "10": "30m", "14": "20m"},
    **{"18": "17m", "21": "15m", "24": "12m", "28": "10m", "50": "6m", "70": "4m", "144": "2m", "220": "1.25m"},
    **{"222": "1.25m", "430": "70cm", "432": "70cm", "440": "70cm", "900": "33cm", "1200": "23cm", "1240": "23cm"},
    **{"1296": "23cm", "2300": "13cm", "3400": "9cm", "5600": "6cm", "10000": "3cm", "24000": "1.25cm"},
}
"""The round numbers of MHz by which bands are known."""
_OTHER_LENGTHS = {"75m": "80m", "70m": "70cm", "23m": "23cm", "33m": "33cm", "13m": "13cm"}
_LEAST_KILOHERTZ = 1000


def unit_in(heading: str) -> str:
    """Give the unit of frequency that a heading names, in lower case; empty if none."""
    found = re.search(r"(?<![a-z])[kmg]?hz", heading.lower())
    return found[0] if found else ""


def counts_megahertz(cells: list[str]) -> bool:
    """Say whether a column names its bands as 7, 14 and 21 rather than as 40, 20 and 15. Only 10 and 70 can be both."""
    numbers = {cell.replace(",", ".") for cell in cells} - {"10", "70"}
    return any(number in _BAND_NAMES for number in numbers) and not any(f"{number}m" in BANDS for number in numbers)


def are_band_names(cells: list[str]) -> bool:
    """Say whether a column of frequencies has nothing but the round numbers that stand for bands."""
    return all(_band_named(cell, "") for cell in cells)


def read_band(text: str, unit: str = "") -> Fields:
    """Read 20m, 20, 14MHz or 14.062. With a `unit`, a bare number is a frequency. Empty if it is no band."""
    length = _LENGTH.fullmatch(text.lower())
    band = _band_of_length(length) if length else ""
    if band and length and (length["unit"] or not unit):
        return {"BAND": band}
    band = _band_named(text, unit) or band
    return {"BAND": band} if band else _read_number(text, unit, band="")


def read_frequency(text: str, unit: str = "", band: str = "") -> Fields:
    """Read a frequency, and give its band too. `band` is the row's own, and tells the unit. Empty if it is none."""
    found = _read_number(text, unit, band)
    return found or read_band(text, unit)


def _band_of_length(length: re.Match[str]) -> str:
    unit = length["unit"] if length["unit"] in ("cm", "mm") else "m"
    name = length["number"].replace(",", ".") + unit
    name = _OTHER_LENGTHS.get(name, name)
    return name if name in BANDS else ""


def _band_named(text: str, unit: str) -> str:
    match = _NUMBER_AND_UNIT.fullmatch(text.lower())
    number = _number(match["number"]) if match else None
    if not match or number is None:
        return ""
    megahertz = number.scaleb(_POWERS_OF_TEN[match["unit"] or unit or "mhz"])
    return _BAND_NAMES.get(f"{megahertz:f}", "")


def _read_number(text: str, unit: str, band: str) -> Fields:
    match = _NUMBER_AND_UNIT.fullmatch(text.lower())
    number = _number(match["number"]) if match else None
    if not match or number is None:
        return {}
    # 3500, 10120 and 144300 are in a band as MHz too, but hardly meant so.
    likely = ["khz", "mhz", "hz"] if number >= _LEAST_KILOHERTZ else ["mhz", "khz"]
    units = [match["unit"]] if match["unit"] else [unit or likely[0], *likely]
    readings = [f"{number.scaleb(_POWERS_OF_TEN[each]):f}" for each in units]
    in_a_band = [megahertz for megahertz in readings if band_of(megahertz)]
    in_this_band = [megahertz for megahertz in in_a_band if band_of(megahertz) == band]
    if in_a_band:
        megahertz = (in_this_band or in_a_band)[0]
        return {"FREQ": megahertz, "BAND": band_of(megahertz)}
    return {"FREQ": readings[0]} if match["unit"] and not _band_named(text, unit) else {}


def _number(text: str) -> Decimal | None:
    """Read a number with a decimal comma or point. In 14.062.5 and 14,062.5, the first sign counts as that."""
    digits, _, exponent = re.sub("[ ']", "", text).partition("e")
    whole, *parts = re.split("[.,]", digits)
    if len(parts) > 1 and len(parts[0]) != 3:
        return None
    number = Decimal(f"{whole}.{''.join(parts)}")
    return number.scaleb(int(exponent)).normalize() if exponent else number

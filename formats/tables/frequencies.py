"""Bands and frequencies in a table, where the unit is seldom written and either may stand in the other's column."""

import re

from qsopad.formats.adif.tables import BANDS, band_of
from qsopad.formats.qso import typed
from qsopad.formats.qso.record import Fields


def unit_in(heading: str) -> str:
    """Give the unit of frequency that a heading names, in lower case; empty if none."""
    found = re.search(r"(?<![a-z])[kmg]?hz", heading.lower())
    return found[0] if found else ""


def counts_megahertz(cells: list[str]) -> bool:
    """Say whether a column names its bands as 7, 14 and 21 rather than as 40, 20 and 15. Only 10 and 70 can be both."""
    numbers = {cell.replace(",", ".") for cell in cells} - {"10", "70"}
    has_lengths = any(f"{number}m" in BANDS for number in numbers)
    return any(number in typed.BAND_NUMBERS for number in numbers) and not has_lengths


def are_band_names(cells: list[str]) -> bool:
    """Say whether a column of frequencies has nothing but the round numbers that stand for bands."""
    return all(typed.band_by_number(cell) for cell in cells)


def read_band(text: str, unit: str = "") -> Fields:
    """Read 20m, 20, 14MHz or 14.062. With a `unit`, a bare number is a frequency. Empty if it is no band."""
    band = typed.band(text, unit)
    return {"BAND": band} if band else _with_band(typed.megahertz(text, unit))


def read_frequency(text: str, unit: str = "", band: str = "") -> Fields:
    """Read a frequency, and give its band too. `band` is the row's own, and tells the unit. Empty if it is none."""
    found = _with_band(typed.megahertz(text, unit, band))
    return found if "BAND" in found else read_band(text, unit)


def _with_band(megahertz: str) -> Fields:
    fields = {"FREQ": megahertz, "BAND": band_of(megahertz)}
    return {name: value for name, value in fields.items() if value}

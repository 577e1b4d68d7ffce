"""The frequency and mode columns, both ways."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from typing import NamedTuple

from qsopad.formats.adif.tables import BANDS, NUMBER, band_in, band_of
from qsopad.formats.cabrillo.header import BAND_WORDS, CHOICES
from qsopad.formats.qso.modes import adif_mode, family, family_in
from qsopad.formats.qso.record import Fields, Qso

_OTHER_BAND_WORDS = {"123G": "2.5mm", "903": "33cm", "420": "70cm"}
_WORD_BANDS = {word: band for band, word in BAND_WORDS.items()} | _OTHER_BAND_WORDS
_MODE_WORDS = {"CW": "CW", "FM": "FM", "RTTY": "RY"}
_FAMILY_WORDS = {"PHONE": "PH", "DIGITAL": "DG"}
_MODE_CATEGORIES = {"CW": "CW", "PH": "SSB", "FM": "FM", "RY": "RTTY", "DG": "DIGI"}
_ASSUMED_MODES = {"PHONE": "SSB", "DIGITAL": "FT8"}
"""PH and DG name no mode; the likeliest stands in."""
_LONGEST_FREQUENCY = 15


class ModeRead(NamedTuple):
    """What a word in the mode column gives."""

    fields: Fields
    """MODE, and perhaps SUBMODE."""
    is_assumed: bool = False


def frequency_word(fields: Mapping[str, str]) -> str:
    """Write whole kHz, else the band's lower edge; from 50 MHz, the band's word. Empty if the QSO tells neither."""
    band = band_in(fields)
    if band in BAND_WORDS:
        return BAND_WORDS[band]
    megahertz = fields.get("FREQ", "")
    if NUMBER.fullmatch(megahertz) and 0 < float(megahertz) < 50 and band_of(megahertz) in (band, ""):
        return _whole_kilohertz(megahertz)
    return _lower_edge(band) if band in BANDS else ""


def read_frequency(word: str) -> Fields:
    """Give BAND and, unless the word only names a band, FREQ. Empty if it is neither."""
    named_band = _WORD_BANDS.get(word.upper().lstrip("0"), word.lower())
    if named_band in BANDS:
        return {"BAND": named_band}
    if not NUMBER.fullmatch(word) or len(word) > _LONGEST_FREQUENCY or float(word) <= 0:
        return {}
    is_in_megahertz = "." in word and band_of(word)
    megahertz = word if is_in_megahertz else f"{Decimal(word).scaleb(-3):f}"
    band = band_of(megahertz) or _band_close_to(float(megahertz))
    if not band:
        return {"FREQ": megahertz}
    if word.lstrip("0") == _lower_edge(band):
        return {"BAND": band}
    return {"BAND": band, "FREQ": megahertz}


def mode_word(fields: Mapping[str, str]) -> str:
    """Write CW, PH, FM, RY or DG. Empty for a mode that nobody knows."""
    known = adif_mode(fields.get("MODE", ""), fields.get("SUBMODE", ""))
    if known and known.mode in _MODE_WORDS:
        return _MODE_WORDS[known.mode]
    return _FAMILY_WORDS.get(family_in(fields), "")


def read_mode(word: str) -> ModeRead:
    """Read the mode column. A word that nobody knows is kept as it is."""
    known = adif_mode(word)
    if known and known.submode:
        return ModeRead({"MODE": known.mode, "SUBMODE": known.submode})
    if known:
        return ModeRead({"MODE": known.mode})
    _, _, last_name = word.rpartition("/")  # Some sponsors have one word for two families, as in CW/DIGITAL.
    assumed = _ASSUMED_MODES.get(family(last_name))
    if assumed:
        return ModeRead({"MODE": assumed}, is_assumed=True)
    return ModeRead({"MODE": word.upper()})


def band_category(qsos: Iterable[Qso]) -> str:
    """Give the narrowest CATEGORY-BAND that has all of some QSOs."""
    bands = {band_in(qso.fields) for qso in qsos} - {""}
    if len(bands) != 1:
        return "ALL"
    band = bands.pop()
    names = (band.upper(), BAND_WORDS.get(band, ""))
    return next((name for name in names if name in CHOICES["CATEGORY-BAND"]), "ALL")


def mode_category(qsos: Iterable[Qso]) -> str:
    """Give the narrowest CATEGORY-MODE that has all of some QSOs."""
    words = {mode_word(qso.fields) for qso in qsos} - {""}
    return _MODE_CATEGORIES[words.pop()] if len(words) == 1 else "MIXED"


def _whole_kilohertz(megahertz: str) -> str:
    return str(int(Decimal(megahertz) * 1000))


def _lower_edge(band: str) -> str:
    low, _ = BANDS[band]
    return _whole_kilohertz(str(low))


def _band_close_to(megahertz: float) -> str:
    """Find the band that a frequency misses by at most 3%."""
    for name, (low, high) in BANDS.items():
        if low * 0.97 <= megahertz <= high * 1.03:
            return name
    return ""

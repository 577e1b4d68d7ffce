"""Fields as an operator would say them: "5 W" for TX_PWR 5, and "my park US-0001" for MY_POTA_REF."""

from collections.abc import Mapping
from datetime import date

from qsopad.formats.adif.tables import FIELDS
from qsopad.formats.qso.record import TRANSMITTER, XQSO, clock_seconds, day_number, hours_minutes

_LONGEST_VALUE = 200
MONTHS = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
"""Not `strftime`'s names, which follow the locale."""
_PHRASES = {
    "CALL": "{}",
    "BAND": "{}",
    "FREQ": "{}",
    "MODE": "{}",
    "SUBMODE": "{}",
    "RST_SENT": "sent {}",
    "RST_RCVD": "received {}",
    "STX": "sent serial {}",
    "SRX": "received serial {}",
    "STX_STRING": "sent {}",
    "SRX_STRING": "received {}",
    "NAME": "name {}",
    "QTH": "QTH {}",
    "STATE": "state {}",
    "GRIDSQUARE": "grid {}",
    "POTA_REF": "park {}",
    "SOTA_REF": "summit {}",
    "WWFF_REF": "WWFF {}",
    "IOTA": "IOTA {}",
    "COMMENT": '"{}"',
    "NOTES": 'note "{}"',
    "QSLMSG": 'QSL message "{}"',
    "TX_PWR": "{} W",
    "SAT_NAME": "via {}",
    "CONTEST_ID": "contest {}",
    "STATION_CALLSIGN": "my call {}",
    "OPERATOR": "operator {}",
    "MY_GRIDSQUARE": "my grid {}",
    "MY_POTA_REF": "my park {}",
    "MY_SOTA_REF": "my summit {}",
    "MY_WWFF_REF": "my WWFF {}",
    "MY_STATE": "my state {}",
    "MY_CNTY": "my county {}",
    TRANSMITTER: "transmitter {}",
    XQSO: "X-QSO",
}


def has_phrase(name: str) -> bool:
    """Say whether operators have everyday words for a field."""
    return name in _PHRASES


def spoken_name(name: str) -> str:
    """Give a field's name as words. One that is not ADIF's stays as its owner spelt it."""
    return name.lower().replace("_", " ") if name in FIELDS else name


def spoken(name: str, value: str) -> str:
    """Say one field with its value."""
    value = " ".join(value[:_LONGEST_VALUE].split())
    if name == "QSO_DATE":
        return spoken_date(value)
    if name == "TIME_ON":
        return spoken_time(value)
    if name in _PHRASES:
        return _PHRASES[name].format(value)
    return f"{spoken_name(name)} {value}"


def spoken_absence(name: str) -> str:
    """Say that a field has no value any more, in the words that `spoken` has for it: "my grid: none"."""
    phrase = _PHRASES.get(name, "")
    title = phrase.removesuffix(" {}") if phrase.startswith("my ") else ""
    return f"{title}: none" if title else f"no {spoken_name(name)}"


def spoken_date(adif_date: str) -> str:
    """Write 20260613 as 13 June 2026. What is no date stays as it is."""
    number = day_number(adif_date)
    if number is None:
        return adif_date
    day = date.fromordinal(number)
    return f"{day.day} {MONTHS[day.month - 1]} {day.year}"


def spoken_time(adif_time: str) -> str:
    """Write 1235 or 123510 as 12:35. What is no time stays as it is."""
    return adif_time if clock_seconds(adif_time) is None else hours_minutes(adif_time)


def spoken_mode(fields: Mapping[str, str]) -> str:
    """Give the submode where there is one, since nobody calls FT4 MFSK."""
    return fields.get("SUBMODE") or fields.get("MODE", "")

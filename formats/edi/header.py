"""The header's keys, and which of a log's `edi` lines hold for one file."""

import re
from collections.abc import Iterable, Sequence

from qsopad.formats.edi.bands import read_band
from qsopad.formats.qso.problem import did_you_mean, nearest, quoted
from qsopad.formats.qso.record import EdiLine, Extra, HeaderLine, day_number

KEYS = {
    "TName": "the contest's name",
    "TDate": "the first and the last day",
    "PCall": "the call used",
    "PWWLo": "your own locator",
    "PExch": "any extra exchange sent",
    "PAdr1": "where the station was",
    "PAdr2": "where the station was, second line",
    "PSect": "the section entered",
    "PBand": "the band's name",
    "PClub": "the club",
    "RName": "the responsible operator's name",
    "RCall": "the responsible operator's call",
    "RAdr1": "the address",
    "RAdr2": "the address, second line",
    "RPoCo": "the postcode",
    "RCity": "the town",
    "RCoun": "the country",
    "RPhon": "the telephone number",
    "RHBBS": "the e-mail address",
    "MOpe1": "the other operators",
    "MOpe2": "the other operators, second line",
    "STXEq": "the transmitter",
    "SPowe": "the power in watts",
    "SRXEq": "the receiver",
    "SAnte": "the antenna",
    "SAntH": "the antenna's metres above ground;above the sea",
    "CQSOs": "QSOs;band multiplier",
    "CQSOP": "the QSO points",
    "CWWLs": "squares;bonus for each;multiplier",
    "CWWLB": "the bonus for squares",
    "CExcs": "exchanges;bonus for each;multiplier",
    "CExcB": "the bonus for exchanges",
    "CDXCs": "entities;bonus for each;multiplier",
    "CDXCB": "the bonus for entities",
    "CToSc": "the claimed score",
    "CODXC": "the best distance",
}
"""In the order in which they are written, each with its meaning."""
REMARKS = "Remarks"
"""Stands for a key: one line of the section of that name."""
SPOILED = "Error"
"""Stands for a key: the record of a serial that was spoiled, whose call is ERROR."""
USUAL_FACTORS = {"CQSOs": ("1",), "CWWLs": ("0", "1"), "CExcs": ("0", "1"), "CDXCs": ("0", "1")}
"""What follows the count in these keys, where a sponsor has no bonus or multiplier."""
ALWAYS_WORKED_OUT = ("CQSOP", "CWWLB", "CExcB", "CDXCB", "CODXC")
OF_ONE_BAND = ("PBand", "CToSc", SPOILED, *USUAL_FACTORS)
"""What a file says with these cannot be true of another band."""
TYPED_KEYS = tuple(key for key in (*KEYS, REMARKS) if key not in ("PCall", "PWWLo", *ALWAYS_WORKED_OUT))
KEY_SHAPE = re.compile(r"[A-Za-z][A-Za-z0-9_]*")
_OF_ONE_ENTRY = ("TName", "TDate", "MOpe1", "MOpe2", REMARKS, *OF_ONE_BAND)
_SPELLINGS = {key.lower(): key for key in (*KEYS, REMARKS, SPOILED)}
_SPELLINGS["csexcs"] = "CExcs"  # A slip of a much used program.

Values = dict[str, list[str]]
"""By key. Only remarks and spoiled serials have more than one."""


def spelt(key: str) -> str:
    """Spell a key as the specification does. One that it does not have stays as it is."""
    return _SPELLINGS.get(key.lower(), key)


def complaint(line: EdiLine) -> str:
    """Say what is wrong with a header line; empty if nothing."""
    key = line.key
    value = line.value
    if key.lower() not in _SPELLINGS:
        close_keys = nearest(key.lower(), [each.lower() for each in TYPED_KEYS])
        return f"{quoted(key)} is not a key of EDI{did_you_mean(close_keys)}"
    if not value:
        return ""
    if key in ("PCall", "PWWLo"):
        return f"{key} is taken from the QSOs: type it after {'mycall' if key == 'PCall' else 'mygrid'}"
    if key in ALWAYS_WORKED_OUT:
        return f"{key} is calculated from the QSOs, so this line is not used"
    if key == "TDate" and not days_in(value):
        return "TDate is the first and the last day, as in 20250301;20250302"
    if key == "CToSc" and not value.isdigit():
        return "CToSc must be a whole number without separators"
    if key == "PBand" and not read_band(value):
        return f"{quoted(value)} is not a band's name, such as 144 MHz or 1,3 GHz"
    if key == SPOILED and not line.band:
        return 'a cancelled serial number needs its band, as in "edi 2m error 250301;1512;ERROR;;;007"'
    return ""


def days_in(text: str) -> list[str]:
    """Read the value of TDate as ADIF dates. Empty unless all are real days."""
    days = [day.strip() for day in text.split(";")]
    return days if all(day_number(day) for day in days) else []


def factors_in(key: str, value: str) -> tuple[str, ...]:
    """Give what follows the count in a key such as CQSOs, with the usual figure for whatever is left out."""
    _, *given = re.split(r"[;,]", value)
    factors = list(USUAL_FACTORS[key])
    for at, text in enumerate(given[: len(factors)]):
        factors[at] = text.strip() or factors[at]
    return tuple(factors)


def of_entry(extras: Sequence[Extra], contest_name: str) -> list[EdiLine]:
    """Pick the lines that hold for one contest of a log that may have several.

    A line holds from there on, so one under a later contest does not reach back. What tells of one entry alone, such
    as its name, does not reach on either.
    """
    start = HeaderLine("CONTEST", contest_name)
    starts = [at for at, extra in enumerate(extras) if isinstance(extra, HeaderLine) and extra == start]
    kept = []
    section = contest_name
    for at, extra in enumerate(extras):
        if starts and isinstance(extra, HeaderLine) and extra.tag == "CONTEST":
            section = extra.value
        elif isinstance(extra, EdiLine) and (
            section == contest_name or (at < starts[-1] and extra.key not in _OF_ONE_ENTRY)
        ):
            kept.append(extra)
    return kept


def gather(lines: Iterable[EdiLine], band: str = "") -> Values:
    """Collect each key's values for a band. The last line wins, and one for the band beats one for all bands."""
    values: Values = {}
    for line in sorted(lines, key=lambda line: bool(line.band)):
        if line.band not in ("", band):
            continue
        if line.value and line.key in (REMARKS, SPOILED):
            values.setdefault(line.key, []).append(line.value)
        else:
            values[line.key] = [line.value] if line.value else []
    return values


def value_of(values: Values, key: str) -> str:
    """Give a key's value; empty if it has none."""
    return "".join(values.get(key, ()))

"""One QSO's record, and how its columns go into ADIF's fields and come out of them."""

from collections.abc import Mapping
from typing import NamedTuple

from qsopad.formats.contests.exchange import GAP, gives
from qsopad.formats.contests.model import Contest
from qsopad.formats.qso import geo
from qsopad.formats.qso.modes import adif_mode, family_in
from qsopad.formats.qso.record import EDI_MODE, Fields, whole_number

FURTHER_EXCHANGE = "APP_QSOPAD_EDI_EXCH"
"""What was received besides the serial and the locator, in a contest whose description has no part for it."""
SPOILED_CALL = "ERROR"
_MODE_OF_CODE = {"1": "SSB", "2": "CW", "3": "SSB", "4": "CW", "5": "AM", "6": "FM", "8": "SSTV", "9": "ATV"}
_CODE_OF_MODE = {"SSB": "1", "CW": "2", "AM": "5", "FM": "6", "SSTV": "8", "ATV": "9"}
_NO_MODE = "0"
_DIGITAL = "7"
_SERIAL_DIGITS = 3
_LOCATOR_CHARACTERS = 6


class Record(NamedTuple):
    """The columns of a record, in their order."""

    date: str = ""
    time: str = ""
    call: str = ""
    mode_code: str = ""
    report_sent: str = ""
    serial_sent: str = ""
    report_received: str = ""
    serial_received: str = ""
    exchange: str = ""
    locator: str = ""
    points: str = ""
    new_exchange: str = ""
    new_square: str = ""
    new_entity: str = ""
    dupe: str = ""


class StationExchange(NamedTuple):
    """What one station sent, besides the report."""

    serial: str
    locator: str
    further: str


def record_in(line: str) -> Record:
    """Split a line into its columns. Those that it lacks are empty, and any beyond the last are dropped."""
    cells = [cell.strip() for cell in line.split(";")]
    return Record(*cells[: len(Record._fields)])


# The mode


def mode_of(code: str, report_sent: str) -> str:
    """Give the mode in which the entrant sent. Where the code names none, the report's shape decides."""
    if code in _MODE_OF_CODE:
        return _MODE_OF_CODE[code]
    named = adif_mode(code)
    if named:
        return named.mode
    if report_sent.startswith(("-", "+")):
        return "FT8"
    if code == _DIGITAL:
        return "RTTY"
    return "CW" if len(report_sent) == len("599") and report_sent.isdigit() else "SSB"


def is_mode_assumed(code: str) -> bool:
    return code not in _MODE_OF_CODE and not adif_mode(code)


def mode_fields(record: Record) -> Fields:
    """Give MODE, with the record's code if the mode alone would not give that back."""
    code = record.mode_code or _NO_MODE
    fields = {"MODE": mode_of(code, record.report_sent)}
    if mode_code(fields) != code:
        fields[EDI_MODE] = code
    return fields


def mode_code(fields: Mapping[str, str]) -> str:
    """Give a QSO's code. One that was kept from a file holds only until the mode is changed."""
    known = adif_mode(fields.get("MODE", ""), fields.get("SUBMODE", ""))
    mode = known.mode if known else ""
    kept = fields.get(EDI_MODE)
    if kept and mode_of(kept, fields.get("RST_SENT", "")) == mode:
        return kept
    if mode in _CODE_OF_MODE:
        return _CODE_OF_MODE[mode]
    return _DIGITAL if family_in(fields) == "DIGITAL" else _NO_MODE


# The exchange


def exchange_fields(side: StationExchange, contest: Contest, *, sent: bool) -> Fields:
    """Give the fields for what a station sent, as they would be if it were typed for this contest."""
    number_field = "STX" if sent else "SRX"
    number = whole_number(side.serial)
    serial = side.serial if number is None else str(number)
    fields = {}
    if number is not None:
        fields[number_field] = serial
    is_locator_sound = bool(geo.GRID.fullmatch(side.locator))
    if is_locator_sound:
        fields["MY_GRIDSQUARE" if sent else "GRIDSQUARE"] = side.locator

    further = side.further.split()
    words = []
    for index, part in enumerate(contest.exchange):
        if index == contest.serial_part:
            word = serial
        elif gives(part, "GRIDSQUARE"):
            word = side.locator
        else:
            word = further.pop(0) if further else ""
        words.append("".join(word.split()) or GAP)
    if further and not sent:  # What was sent stays in the header.
        fields[FURTHER_EXCHANGE] = " ".join(further)

    while words and words[-1] == GAP:
        words.pop()
    if words and words != [fields.get(number_field)]:
        fields[f"{number_field}_STRING"] = " ".join(words)
    return fields


def side_in(fields: Mapping[str, str], contest: Contest, *, sent: bool) -> StationExchange:
    """Take from a QSO what one station sent, with the serial padded."""
    serial = fields.get("STX" if sent else "SRX", "")
    locator = fields.get("MY_GRIDSQUARE" if sent else "GRIDSQUARE", "")[:_LOCATOR_CHARACTERS]
    further = []
    for index, word in enumerate(contest.words(fields, sent=sent)):
        part = contest.exchange[index] if index < len(contest.exchange) else None
        if word == GAP:
            continue
        if index == contest.serial_part:
            serial = word
        elif part and gives(part, "GRIDSQUARE"):
            locator = word
        else:
            further.append(word)
    if not sent:
        further += fields.get(FURTHER_EXCHANGE, "").split()
    if serial.isdigit():
        serial = serial.lstrip("0").zfill(_SERIAL_DIGITS)
    return StationExchange(serial, locator.upper(), " ".join(further).upper())

"""Which QSOs a programme takes. The count on the screen and the upload both ask here, so they cannot disagree."""

import re
from collections.abc import Iterator

from qsopad.formats.adif.tables import BANDS, band_in
from qsopad.formats.io.output import unmet_needs
from qsopad.formats.programmes import sota_words
from qsopad.formats.programmes.model import Programme
from qsopad.formats.qso.calls import is_call, is_own_call
from qsopad.formats.qso.clock import utc_today
from qsopad.formats.qso.modes import adif_mode, likely_names
from qsopad.formats.qso.problem import Problem, did_you_mean, quoted
from qsopad.formats.qso.record import REQUIRED, Fields, clock_seconds

_CALL_CHARACTERS = re.compile(r"[A-Za-z0-9/]+")
_DECIDING_FIELDS = (
    "STATION_CALLSIGN",
    "OPERATOR",
    "QSO_DATE",
    "BAND",
    "FREQ",
    "MODE",
    "SUBMODE",
    "MY_SIG",
    "MY_SIG_INFO",
    "SIG",
    "SIG_INFO",
)
"""All that `refusals` reads, besides the call, the time and the programme's own fields."""
_REMEMBERED = 20_000


def with_band_and_adif_mode(fields: Fields) -> Fields:
    """Give the fields with a band, and with ADIF's mode in place of a submode or of a radio's name for it."""
    record = fields | {"BAND": band_in(fields)}
    known = adif_mode(fields.get("MODE", ""), fields.get("SUBMODE", ""))
    if known is None:
        record["MODE"] = fields.get("MODE") or fields.get("SUBMODE", "")
        return record
    record["MODE"] = known.mode
    if known.submode:
        record["SUBMODE"] = known.submode
    else:
        record.pop("SUBMODE", None)
    return record


def refusals(programme: Programme, fields: Fields) -> list[Problem]:
    """Give the errors, not yet placed, that keep a QSO out of the programme's upload until they are fixed."""
    record = with_band_and_adif_mode(fields)
    unmet = list(unmet_needs(record, ("STATION_CALLSIGN", *REQUIRED), programme.name))
    if unmet:
        return unmet
    return [*_bad_calls(programme, record), *_bad_values(programme, record), *_bad_references(programme, record)]


def _refusal(field: str, message: str) -> Problem:
    return Problem("needed-field", message, error=True, field=field)


def _bad_calls(programme: Programme, record: Fields) -> Iterator[Problem]:
    names = ["CALL", "STATION_CALLSIGN"]
    if programme.format == "adi" or "STATION_CALLSIGN" not in record:
        names.append("OPERATOR")
    for name in names:
        if name not in record:
            continue
        call = record[name]
        if not _CALL_CHARACTERS.fullmatch(call):
            yield _refusal(name, f"{programme.name} accepts only letters, digits and / in {name}, not {quoted(call)}")
        elif name != "CALL" and not is_call(call):
            yield _refusal(name, f"{programme.name} needs a callsign in {name}, not {quoted(call)}")


def _bad_values(programme: Programme, record: Fields) -> Iterator[Problem]:
    if record["QSO_DATE"] > utc_today():
        yield _refusal("QSO_DATE", f"{programme.name} does not accept a QSO dated in the future")
    bands = BANDS if programme.format == "adi" else sota_words.BANDS
    if record["BAND"] not in bands:
        yield _refusal("BAND", f"{programme.name} has no band {quoted(record['BAND'])}")
    mode = record["MODE"]
    if programme.format == "adi" and adif_mode(mode) is None:
        advice = did_you_mean(likely_names(mode)) or ". Give the one that was used, such as FT8"
        yield _refusal(
            "MODE", f"{programme.name} accepts only ADIF's modes, and {quoted(mode)} is not one of them{advice}"
        )


def _bad_references(programme: Programme, record: Fields) -> Iterator[Problem]:
    for mine in (True, False):
        for reference in programme.references(record, mine=mine):
            if not programme.reference.fullmatch(reference):
                message = f"{quoted(reference)} is not a {programme.name} reference"
                field = programme.field_in(record, mine=mine)
                yield Problem("bad-reference", message, error=True, field=field)


def is_by_barred_path(programme: Programme, fields: Fields) -> bool:
    """Say whether the QSO went through a repeater or the like, for which this programme gives no credit."""
    return fields.get("PROP_MODE", "").strip().upper() in programme.barred_paths


def earns_credit(programme: Programme, fields: Fields) -> bool:
    """Say whether a QSO counts by the programme's rules. There is nothing to fix in one that does not."""
    return not is_by_barred_path(programme, fields) and not is_own_call(fields)


class Eligibility:
    """Says whether a programme's upload will hold a QSO, quickly where QSOs differ only in their call and time."""

    def __init__(self, programme: Programme) -> None:
        self._programme = programme
        self._deciding_fields = (*_DECIDING_FIELDS, programme.my_field, programme.their_field)
        self._accepted: set[tuple[str | None, ...]] = set()
        """The deciding fields' values in each QSO that had no refusal."""

    def is_counted(self, fields: Fields) -> bool:
        if not earns_credit(self._programme, fields):
            return False
        values = tuple(map(fields.get, self._deciding_fields))
        if values in self._accepted and _has_good_call_and_time(fields):
            return True
        if refusals(self._programme, fields):
            return False
        if len(self._accepted) > _REMEMBERED:
            self._accepted.clear()
        self._accepted.add(values)
        return True


def _has_good_call_and_time(fields: Fields) -> bool:
    """Check what `refusals` reads besides the deciding fields, and the one thing that changes as time passes."""
    if not _CALL_CHARACTERS.fullmatch(fields.get("CALL", "")):
        return False
    if clock_seconds(fields.get("TIME_ON", "")) is None:
        return False
    return fields["QSO_DATE"] <= utc_today()

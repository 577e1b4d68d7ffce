"""Checks that a QSO's fields agree with each other, and that the own calls are calls."""

from qsopad.app.reference.resources import Resources
from qsopad.app.rules.check_registry import Findings, field_check, warning
from qsopad.formats.adif.tables import BANDS, MODES, SUBMODES, band_of
from qsopad.formats.adif.validate import as_megahertz
from qsopad.formats.qso.calls import is_call
from qsopad.formats.qso.modes import parent_mode, report_fits, reports_of
from qsopad.formats.qso.problem import quoted
from qsopad.formats.qso.record import DAY, EDI_MODE, Fields, clock_seconds, day_number, moment

_HIGHEST_LIKELY_MEGAHERTZ = 100_000
_WITH_VOICE_ON_30M = ("VK", "AX", "VI", "ZS", "ZR", "V5")


@field_check("frequency-unit", "frequency-band", needs="FREQ", also_reads=["BAND"])
def frequency_is_in_band(fields: Fields, _: Resources) -> Findings:
    return _check_frequency(fields, "FREQ", "BAND")


@field_check("frequency-unit", "frequency-band", needs="FREQ_RX", also_reads=["BAND_RX"])
def receive_frequency_is_in_band(fields: Fields, _: Resources) -> Findings:
    return _check_frequency(fields, "FREQ_RX", "BAND_RX")


def _check_frequency(fields: Fields, frequency_field: str, band_field: str) -> Findings:
    """Warn of a frequency in another band than the QSO's. One that is in no band at all has its own warning."""
    frequency = fields[frequency_field]
    band = fields.get(band_field, "").lower()
    if band_of(frequency) in ("", band):
        return
    rescaled = as_megahertz(frequency)
    if rescaled:  # 145500 is in 2mm, but is far more likely to be kHz.
        unit, megahertz = rescaled
        is_wrong_unit = band_of(megahertz) == band if band else float(frequency) > _HIGHEST_LIKELY_MEGAHERTZ
        if is_wrong_unit:
            message = f"{frequency_field} {frequency} looks like {unit}, but ADIF uses MHz"
            yield warning("frequency-unit", frequency_field, message, megahertz)
            return
    if band in BANDS:
        yield warning("frequency-band", band_field, f"{frequency} MHz is not in {band}", band_of(frequency))


@field_check("band-mode", needs="MODE", also_reads=["BAND", "STATION_CALLSIGN"], said_once=True)
def mode_is_used_on_band(fields: Fields, _: Resources) -> Findings:
    """Notice a mode that is left over from another band. A few countries allow voice on 30m."""
    band = fields.get("BAND", "").lower()
    mode = parent_mode(fields["MODE"])
    if band == "30m" and mode in ("SSB", "AM", "FM"):
        if mode != "SSB" or not fields.get("STATION_CALLSIGN", "").upper().startswith(_WITH_VOICE_ON_30M):
            yield warning("band-mode", "MODE", f"{mode} is not used on 30m", "CW")
    elif mode == "FM" and band in BANDS and BANDS[band] < BANDS["10m"]:
        yield warning("band-mode", "MODE", "FM is not used below 10m", "SSB")


@field_check("submode-mode", needs="SUBMODE", also_reads=["MODE"])
def submode_belongs_to_mode(fields: Fields, _: Resources) -> Findings:
    parent = SUBMODES.get(fields["SUBMODE"].upper())
    mode = fields.get("MODE", "").upper()
    if parent and mode in MODES and mode != parent:
        yield warning("submode-mode", "MODE", f"{fields['SUBMODE']} is not a submode of {mode}", parent)


@field_check("bad-report", needs="MODE", also_reads=["SUBMODE", "RST_SENT", "RST_RCVD", EDI_MODE])
def reports_fit_mode(fields: Fields, _: Resources) -> Findings:
    mode = fields["MODE"]
    is_cross_mode = fields.get(EDI_MODE) in ("3", "4")
    if parent_mode(mode) not in MODES or is_cross_mode:
        return
    submode = fields.get("SUBMODE", "")
    reports = reports_of(mode, submode)
    for name in ("RST_SENT", "RST_RCVD"):
        if name in fields and not report_fits(fields[name], reports):
            report = quoted(fields[name])
            message = f"the report {report} does not fit {submode or mode}, where a report looks like {reports.value}"
            yield warning("bad-report", name, message)
            return


@field_check("end-before-start", needs="TIME_OFF", also_reads=["QSO_DATE_OFF", "QSO_DATE", "TIME_ON"])
def end_follows_start(fields: Fields, _: Resources) -> Findings:
    start = moment(fields)
    end_day = day_number(fields.get("QSO_DATE_OFF") or fields.get("QSO_DATE", ""))
    end_clock = clock_seconds(fields["TIME_OFF"])
    if start is None or end_day is None or end_clock is None:
        return
    end = end_day * DAY + end_clock
    if len(fields["TIME_OFF"]) == 4:  # It may be anywhere in its minute.
        end += 59
    may_end_next_day = "QSO_DATE_OFF" not in fields and start - end >= DAY // 2
    if end < start and not may_end_next_day:
        yield warning("end-before-start", "TIME_OFF", f"the QSO ends at {fields['TIME_OFF']}, before it starts")


@field_check("bad-call", needs="STATION_CALLSIGN", said_once=True)
def station_is_a_call(fields: Fields, _: Resources) -> Findings:
    return _check_is_call(fields, "STATION_CALLSIGN")


@field_check("bad-call", needs="OPERATOR", said_once=True)
def operator_is_a_call(fields: Fields, _: Resources) -> Findings:
    return _check_is_call(fields, "OPERATOR")


@field_check("bad-call", needs="OWNER_CALLSIGN", said_once=True)
def owner_is_a_call(fields: Fields, _: Resources) -> Findings:
    return _check_is_call(fields, "OWNER_CALLSIGN")


def _check_is_call(fields: Fields, name: str) -> Findings:
    if not is_call(fields[name]):
        yield warning("bad-call", name, f"{name} must be a callsign, but it is {quoted(fields[name])}")

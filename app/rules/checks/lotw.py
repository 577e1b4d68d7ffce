"""Checks for values that ADIF allows and LoTW's converter refuses. What ADIF does not allow has its own warning."""

from qsopad.app.reference.resources import Resources
from qsopad.app.rules.check_registry import Findings, field_check, warning
from qsopad.formats.adif import lotw
from qsopad.formats.adif.tables import BANDS, ENUMERATIONS, MODES, band_of
from qsopad.formats.qso.problem import Problem, quoted
from qsopad.formats.qso.record import Fields


def _unlisted(field: str, what: str, *suggestions: str, is_sure: bool = False) -> Problem:
    message = f"LoTW refuses {what}, unless it has been added since {lotw.lists().year}"
    return warning("lotw", field, message, *suggestions, is_sure=is_sure)


@field_check("lotw", needs="PROP_MODE", also_reads=["SAT_NAME"], said_once=True)
def satellite_is_named(fields: Fields, _: Resources) -> Findings:
    if lotw.spelling(fields["PROP_MODE"]) == "SAT" and "SAT_NAME" not in fields:
        yield warning("lotw", "PROP_MODE", "LoTW refuses PROP_MODE SAT without a SAT_NAME")


@field_check("lotw", needs="SAT_NAME", also_reads=["PROP_MODE"], said_once=True)
def satellite_is_the_path(fields: Fields, _: Resources) -> Findings:
    if lotw.spelling(fields.get("PROP_MODE", "")) != "SAT":
        yield warning("lotw", "PROP_MODE", "LoTW refuses a SAT_NAME unless PROP_MODE is SAT", "SAT")


@field_check("lotw", needs="SAT_NAME", also_reads=["QSO_DATE"], said_once=True)
def satellite_is_listed(fields: Fields, _: Resources) -> Findings:
    name = lotw.spelling(fields["SAT_NAME"])
    if name in lotw.lists().satellites:
        return
    may_be_newer = fields.get("QSO_DATE", "") >= str(lotw.lists().year)
    if not (may_be_newer and lotw.is_later_satellite(name)):
        likely = lotw.likely_satellites(name)
        yield _unlisted("SAT_NAME", f"the satellite name {quoted(name)}", *likely, is_sure=bool(lotw.listed_as(name)))


@field_check("lotw", needs="PROP_MODE", said_once=True)
def path_is_listed(fields: Fields, _: Resources) -> Findings:
    path = lotw.spelling(fields["PROP_MODE"])
    if path in ENUMERATIONS["Propagation_Mode"] and path not in lotw.lists().paths:
        yield _unlisted("PROP_MODE", f"PROP_MODE {path}")


@field_check("lotw", needs="MODE", also_reads=["SUBMODE"], said_once=True)
def mode_is_listed(fields: Fields, _: Resources) -> Findings:
    mode = fields["MODE"].upper()
    submode = fields.get("SUBMODE", "").upper()
    if mode in MODES and mode not in lotw.lists().modes and submode not in lotw.lists().modes:
        yield _unlisted("MODE", f"the mode {submode or mode}")


def _check_band(field: str, band: str) -> Findings:
    if band in BANDS and band not in lotw.lists().bands:
        yield _unlisted(field, f"the band {band}")


@field_check("lotw", needs="BAND", said_once=True)
def band_is_listed(fields: Fields, _: Resources) -> Findings:
    return _check_band("BAND", fields["BAND"].lower())


@field_check("lotw", needs="FREQ", also_reads=["BAND"], said_once=True)
def band_of_frequency_is_listed(fields: Fields, _: Resources) -> Findings:
    if "BAND" not in fields:
        yield from _check_band("FREQ", band_of(fields["FREQ"]))


@field_check("lotw", needs="BAND_RX", said_once=True)
def receive_band_is_listed(fields: Fields, _: Resources) -> Findings:
    return _check_band("BAND_RX", fields["BAND_RX"].lower())

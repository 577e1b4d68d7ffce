"""Checks that a QSO has the fields that every service asks for."""

from qsopad.app.rules.check_registry import Findings, QsoInLog, qso_check, warning
from qsopad.formats.adif.tables import band_of
from qsopad.formats.adif.validate import as_megahertz
from qsopad.formats.qso.record import REQUIRED, Fields


@qso_check("missing-field", lacks=REQUIRED)
def required_fields_are_given(logged: QsoInLog) -> Findings:
    if logged.qso.broken:  # Its error says more.
        return
    fields = logged.fields
    likely_values = {
        "BAND": band_of(fields.get("FREQ", "")),
        "TIME_ON": fields.get("TIME_OFF"),
        "QSO_DATE": fields.get("QSO_DATE_OFF"),
    }
    for name in REQUIRED:
        if name in fields:
            continue
        likely = likely_values.get(name)
        suggestions = [likely] if likely else []
        services = "some services" if name == "BAND" and likely else "LoTW and other services"
        message = f"the QSO has no {name}, which {services} need"
        yield warning("missing-field", name, message, *suggestions, is_sure=_follows_surely(name, fields))


def _follows_surely(name: str, fields: Fields) -> bool:
    """Say whether a missing field's likely value is safe: 10120 may be kHz, and a QSO may have run past midnight."""
    if name == "BAND":
        return not as_megahertz(fields.get("FREQ", ""))
    if name == "TIME_ON":
        return fields.get("QSO_DATE_OFF") in (None, fields.get("QSO_DATE"))
    return "TIME_OFF" not in fields or fields.get("TIME_ON", "")[:4] <= fields["TIME_OFF"][:4]

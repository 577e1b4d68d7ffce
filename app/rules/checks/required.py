"""Checks that a QSO has the fields that every service asks for."""

from qsopad.app.rules.check_registry import Findings, QsoInLog, qso_check, warning
from qsopad.formats.adif.tables import band_of
from qsopad.formats.qso.record import REQUIRED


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
        yield warning("missing-field", name, message, *suggestions, is_sure=True)

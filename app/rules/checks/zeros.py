"""Checks for a zero that is written with a slash, as on a QSL card."""

from qsopad.app.rules.check_registry import Findings, QsoInLog, qso_check
from qsopad.formats.qso.problem import Problem, quoted
from qsopad.formats.qso.record import Origin


@qso_check("slashed-zero", for_odd_calls=True)
def calls_have_plain_zeros(logged: QsoInLog) -> Findings:
    if logged.fields is logged.qso.fields:  # Nothing had to be made plain.
        return []
    problems = []
    for name, plain in logged.fields.items():
        typed = logged.qso.fields[name]
        if typed != plain and not _is_carried_over(name, logged):
            message = f"{name} {quoted(typed)} has a slashed zero, so it is exported as {quoted(plain)}"
            problems.append(Problem("slashed-zero", message, field=name, suggestions=(plain,), is_sure=True))
    return problems


def _is_carried_over(name: str, logged: QsoInLog) -> bool:
    """Say whether a value only stays in force from the previous QSO, which has had the warning."""
    if logged.previous is None or logged.qso.origin(name) is not Origin.INHERITED:
        return False
    return logged.previous.fields.get(name) == logged.qso.fields[name]

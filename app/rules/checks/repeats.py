"""Checks that a contact is not logged twice. A contest's dupes are no mistake, and get a mark instead."""

from qsopad.app.rules import duplicates
from qsopad.app.rules.check_registry import Findings, QsoInLog, qso_check, warning
from qsopad.formats.qso.record import hours_minutes


@qso_check("duplicate", needs=["CALL"], compares_earlier=True)
def contact_is_logged_once(logged: QsoInLog) -> Findings:
    if logged.contest.title:
        return []
    original = duplicates.already_logged(logged.fields, logged.earlier)
    if original is None:
        return []
    time = hours_minutes(original["TIME_ON"])
    message = f"{logged.fields['CALL']} is already logged at {time}, on this band and mode"
    return [warning("duplicate", "CALL", message)]

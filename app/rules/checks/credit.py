"""Checks for QSOs that are well formed, but count for nothing."""

from qsopad.app.rules.check_registry import Findings, QsoInLog, qso_check, warning
from qsopad.formats.programmes.eligibility import is_by_barred_path
from qsopad.formats.qso.calls import home_call, is_own_call
from qsopad.formats.qso.shared_radio import for_each_call

_PATH_NAMES = {"RPT": "a repeater", "ECH": "EchoLink", "IRL": "IRLP", "INTERNET": "the internet"}


@qso_check("own-call", needs=["CALL"], for_odd_calls=True)
def call_is_not_own(logged: QsoInLog) -> Findings:
    call = logged.fields["CALL"]
    if home_call(call) in logged.own_calls and any(map(is_own_call, for_each_call(logged.fields))):
        return [warning("own-call", "CALL", f"{call} is your own call, and a QSO with yourself does not count")]
    return []


@qso_check("no-credit", needs=["PROP_MODE"], overrules=True, said_once=True)
def path_earns_credit(logged: QsoInLog) -> Findings:
    fields = logged.fields
    barring = [
        programme.name
        for programme in logged.resources.programmes.of(fields)
        if is_by_barred_path(programme, fields) and programme.applies_to(fields)
    ]
    if not barring:
        return
    path = fields["PROP_MODE"].strip().upper()
    if path in _PATH_NAMES:
        how = f"through {_PATH_NAMES[path]} (PROP_MODE {path})"
    else:
        how = f"with PROP_MODE {path}"
    yield warning("no-credit", "PROP_MODE", f"a QSO {how} does not count for {' or '.join(barring)}")

"""Plans the merging of a report from LoTW, eQSL or QRZ. It confirms our QSOs and fills them in, but never adds one."""

import re
from collections.abc import Iterable

from qsopad.app.document.changes.merge.matching import Candidate, QsoIndex
from qsopad.app.document.changes.merge.plan import LeftOut, LeftOutBecause, MergePlan, OurLog
from qsopad.formats.qso.confirmations import REPORTED_DETAILS, Confirmation
from qsopad.formats.qso.modes import family, family_in, mode_in
from qsopad.formats.qso.record import Fields, Log, Remark, day_number, moment, with_capital_names
from qsopad.formats.qso.shared_radio import ALSO_FOR

_MOST_MINUTES_APART = 30
"""All three services confirm QSOs whose times are so close."""
_HEADER_SIGNS = {
    Confirmation.LOTW: re.compile(r"PROGRAMID: LoTW$|.*Logbook of the World Status Report", re.I),
    Confirmation.EQSL: re.compile(r"PROGRAMID: eQSL.cc DownloadInBox|Received eQSLs for", re.I),
    Confirmation.QRZ: re.compile(r"PROGRAMID: QRZ ?Logbook|QRZ ?Logbook download", re.I),
}
_RECORD_SIGNS = {
    Confirmation.LOTW: {"APP_LOTW_RXQSO", "APP_LOTW_RXQSL", "APP_LOTW_QSO_TIMESTAMP"},
    Confirmation.QRZ: {"APP_QRZLOG_STATUS", "APP_QRZLOG_LOGID"},
}
"""A logger may keep these fields too, so they count only in a file that names no program."""


def service_of(log: Log) -> Confirmation | None:
    """Tell by its content whose report a file is; None for a log."""
    if log.shorthand:
        return None
    header = [remark.text for remark in log.all(Remark)]
    for service, sign in _HEADER_SIGNS.items():
        if any(map(sign.match, header)):
            return service
    if not log.qsos or any(line.startswith("PROGRAMID:") for line in header):
        return None
    for service, names in _RECORD_SIGNS.items():
        if all(not names.isdisjoint(with_capital_names(qso.fields)) for qso in log.qsos):
            return service
    return None


def plan_report(ours: OurLog, report: Log, service: Confirmation) -> MergePlan:
    """Match each record by its very minute, or else to the only QSO within half an hour. Nothing is guessed."""
    plan = MergePlan(report_of=service)
    index = QsoIndex(ours.qsos)
    records = [with_capital_names(qso.fields) for qso in report.qsos]
    exact = [_likeliest(record, index.at_same_minute(record)) for record in records]
    spoken_for = {id(candidate.fields) for candidates in exact for candidate in candidates}
    for record, candidates in zip(records, exact, strict=True):
        if not _confirms(service, record):
            plan.left_out.append(LeftOut(record, LeftOutBecause.NOT_CONFIRMED))
            continue
        found = candidates or _nearby(record, index, spoken_for)
        if len(found) != 1:
            plan.left_out.append(LeftOut(record, LeftOutBecause.SEVERAL_MATCH if found else LeftOutBecause.NO_MATCH))
            continue
        key = found[0].key
        if ALSO_FOR in ours.qsos[key]:
            plan.left_out.append(LeftOut(record, LeftOutBecause.SHARED))
            continue
        _confirm(plan, key, ours.qsos[key], record, service)
    return plan


def _confirms(service: Confirmation, record: Fields) -> bool:
    if service is Confirmation.LOTW:  # It uses the fields that are a card's in a log.
        return Confirmation.CARD.is_in(record)
    if service is Confirmation.EQSL:  # Each record is a card, but a listener's confirms no QSO.
        return record.get("EQSL_QSL_RCVD", "Y").upper() == "Y" and record.get("APP_EQSL_SWL", "").upper() != "Y"
    return service.is_in(record)


def _confirm(plan: MergePlan, key: int, ours: Fields, record: Fields, service: Confirmation) -> None:
    details = {name: record[name] for name in REPORTED_DETAILS[service] if name in record}
    if service is Confirmation.EQSL and "QSLMSG" in record:
        details["QSLMSG_RCVD"] = record["QSLMSG"]
    date_field = Confirmation.CARD.date_field if service is Confirmation.LOTW else service.date_field
    date = record.get(date_field, "").replace("-", "")
    dated = {service.date_field: date} if day_number(date) else {}
    if service.is_in(ours | plan.values.get(key, {})):
        plan.fill_in(key, ours, dated | details)
    else:
        plan.fill_in(key, ours, details, changed={service.status_field: service.yes} | dated)


def _nearby(record: Fields, index: QsoIndex, spoken_for: set[int]) -> list[Candidate]:
    """List the QSOs that a record may be of although its time differs. Here the kind of mode must agree too."""
    its_family = family_in(record) or family(record.get("APP_LOTW_MODEGROUP", ""))
    candidates = [
        candidate
        for candidate in index.around(record, _MOST_MINUTES_APART)
        if id(candidate.fields) not in spoken_for
        and (not its_family or family_in(candidate.fields) in ("", its_family))
    ]
    return _by_mode(record, _of_own_call(record, candidates))


def _likeliest(record: Fields, candidates: list[Candidate]) -> list[Candidate]:
    """Narrow down the QSOs of a record's minute. A service may have mapped the mode, so that only settles a tie."""
    candidates = _by_mode(record, _of_own_call(record, candidates))
    return [each for each in candidates if moment(each.fields) == moment(record)] or candidates


def _of_own_call(record: Fields, candidates: Iterable[Candidate]) -> list[Candidate]:
    call = (record.get("STATION_CALLSIGN") or record.get("APP_LOTW_OWNCALL", "")).upper()
    return [each for each in candidates if not call or each.fields.get("STATION_CALLSIGN", call).upper() == call]


def _by_mode(record: Fields, candidates: list[Candidate]) -> list[Candidate]:
    if len(candidates) < 2:
        return candidates
    moded = {"MODE": record.get("APP_LOTW_MODE", "")} | record
    same_mode = [each for each in candidates if mode_in(each.fields) == mode_in(moded)]
    same_family = [each for each in candidates if family_in(each.fields) == family_in(moded)]
    return same_mode or same_family or candidates

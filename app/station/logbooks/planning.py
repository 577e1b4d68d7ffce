"""What an upload would do: which QSOs go, under which call and from which place, and which do not and why."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator
from contextlib import closing
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from qsopad.app.config.accounts import LogbookName
from qsopad.app.reference import locations
from qsopad.app.reference.resources import Resources
from qsopad.app.rules.duplicates import already_logged
from qsopad.app.rules.review import review_log
from qsopad.app.station.logbooks.catalog import open_logbook
from qsopad.app.station.logbooks.logbook import Destination, Logbook, Parcel, Unsendable
from qsopad.app.station.logbooks.places import OwnPlace, place_of
from qsopad.app.station.logbooks.sent import QsoIdentity, SentForm, digest_of, sent_record
from qsopad.formats.adif.tables import FIELDS, band_in, band_of
from qsopad.formats.adif.validate import check_value
from qsopad.formats.io.output import unmet_needs
from qsopad.formats.io.progress import Tick, idle, stages
from qsopad.formats.qso.calls import fields_with_plain_zeros, has_call_characters
from qsopad.formats.qso.clock import utc_today
from qsopad.formats.qso.confirmations import REPORTED_DETAILS
from qsopad.formats.qso.modes import adif_mode
from qsopad.formats.qso.problem import InputError, errors_among, quoted
from qsopad.formats.qso.record import REQUIRED, Fields, Log, Qso, dashed, own_call, without_empty
from qsopad.parsers.callsign.rules import has_entity_anyway

_CHECKED_FIELDS = ("QSO_DATE", "BAND", "MY_GRIDSQUARE", "MY_VUCC_GRIDS")
_UNREADABLE_FREQUENCY = ("bad-value", "frequency-unit")
_FIELD_NAME = re.compile(r"\w+", re.A)
_END_MARK = re.compile(r"<eo[rh]>", re.I)
_QSOS_PER_TICK = 500


class Unsent(NamedTuple):
    """A QSO that should go, and does not."""

    line: int
    call: str
    reason: str


@dataclass
class CheckedLog:
    """A log's QSOs, sorted into those that any logbook could take and those that none should."""

    path: str
    """Empty if it is no file."""
    sound: list[Parcel] = field(default_factory=list)
    faulty: list[Unsent] = field(default_factory=list)
    identities: set[QsoIdentity] = field(default_factory=set)
    """Of the whole log, even if only a part is to go."""
    warnings: int = 0


@dataclass
class UploadPlan:
    name: LogbookName
    log: CheckedLog
    logbook: Logbook | None = None
    going: dict[Destination, list[Parcel]] = field(default_factory=dict)
    held: list[Unsent] = field(default_factory=list)
    """Besides the log's faulty ones."""
    sent_before: int = 0
    marked_as_sent: int = 0
    """By another program, in the log."""
    repeats: int = 0
    """Records that tell the logbook nothing but what one above them does."""
    unlike_repeats: list[tuple[int, str]] = field(default_factory=list)
    """The lines and calls of second records of one contact, which differ from the first in a detail such as a name."""
    left_behind: list[QsoIdentity] = field(default_factory=list)
    """Those that were sent from this log, and have since had their call, time, band or mode corrected."""
    trouble: str = ""
    """Why nothing can go."""

    @property
    def parcels(self) -> list[Parcel]:
        return [parcel for parcels in self.going.values() for parcel in parcels]


def check_log(
    log: Log, path: Path | None, resources: Resources, part: Collection[Qso] | None = None, tick: Tick = idle
) -> CheckedLog:
    """Check each QSO of a log, or of a part of it. The servers check almost nothing themselves."""
    checked = CheckedLog(str(path.resolve()) if path else "")
    review_tick, qso_tick = stages(tick, 1, 1)
    problems = review_log(log, resources, review_tick)
    errors = {problem.line: problem.message for problem in reversed(errors_among(problems))}
    warned_of = {problem.code for problem in problems}
    picked = {id(qso) for qso in (log.qsos if part is None else part)}
    for number, qso in enumerate(log.qsos):
        if number % _QSOS_PER_TICK == 0:
            qso_tick(number, len(log.qsos))
        fields = _in_adif_terms(qso.fields)
        fault = errors.get(qso.line, "an error above touches it") if qso.broken else _fault_in(fields, log.shorthand)
        if not fault:
            checked.identities.add(QsoIdentity.of(fields))
            fault = _slip_in(fields, warned_of, resources)
        if id(qso) not in picked and not qso.broken:  # An error may be the very reason why a QSO was not picked.
            continue
        if fault:
            checked.faulty.append(Unsent(qso.line, fields.get("CALL", ""), fault))
        else:
            checked.sound.append(Parcel(qso.line, fields))
    lines_of_qsos = {qso.line for qso in log.qsos if qso.broken}
    # A line with a mistyped call gives no QSO, but was most likely meant to.
    checked.faulty += [Unsent(line, "", message) for line, message in errors.items() if line not in lines_of_qsos]
    checked.faulty.sort()
    lines = {parcel.line for parcel in checked.sound}
    checked.warnings = sum(not problem.error and (part is None or problem.line in lines) for problem in problems)
    return checked


def _in_adif_terms(logged: Fields) -> Fields:
    """Spell out what a log may leave to be understood, and leave out the fields that ADI has no name for."""
    fields = {}
    for name, value in without_empty(fields_with_plain_zeros(logged)).items():
        if name.endswith("_INTL") and name in FIELDS:
            fields[name.removesuffix("_INTL")] = value
        elif _FIELD_NAME.fullmatch(name):
            fields.setdefault(name.upper(), value)
    fields["CALL"] = fields.get("CALL", "").upper()
    fields["STATION_CALLSIGN"] = own_call(fields)
    fields["BAND"] = band_in(fields)
    mode = adif_mode(fields.get("MODE", ""), fields.get("SUBMODE", ""))
    if mode:
        fields["MODE"], fields["SUBMODE"] = mode
    return without_empty(fields)


def _fault_in(fields: Fields, shorthand: str) -> str:
    """Say why no logbook should get a QSO; empty if there is no reason."""
    for need in unmet_needs(fields, ("STATION_CALLSIGN", *REQUIRED), "a logbook"):
        return need.advised(shorthand).message
    for name in ("CALL", "STATION_CALLSIGN"):
        if not has_call_characters(fields[name]):
            return f"{quoted(fields[name])} is not a callsign"
    if not adif_mode(fields["MODE"]):
        return f"{quoted(fields['MODE'])} is not one of ADIF's modes"
    for name in _CHECKED_FIELDS:
        problem = check_value(name, fields[name]) if name in fields else None
        if problem:
            return problem.message
    problem = check_value("FREQ", fields["FREQ"]) if "FREQ" in fields else None
    if problem and problem.code in _UNREADABLE_FREQUENCY:
        return problem.message
    if band_of(fields.get("FREQ", "")) not in ("", fields["BAND"]):
        return f"{fields['FREQ']} MHz is not in the {fields['BAND']} band"
    if _END_MARK.search("".join(fields.values())):
        return "a logbook would take the <EOR> or <EOH> in its text for the end of the QSO"
    return ""


def _slip_in(fields: Fields, warned_of: Collection[str], resources: Resources) -> str:
    """Name a date or call that cannot be right, and that a logbook would keep beside its correction.

    `warned_of` are the codes of the log's warnings. So one that the settings hide holds nothing back.
    """
    if "future-date" in warned_of and fields["QSO_DATE"] > utc_today():
        return f"{dashed(fields['QSO_DATE'])} is in the future (in UTC)"
    if "bad-call" in warned_of and not has_entity_anyway(fields["CALL"], resources.countries):
        answer = locations.looked_up(fields, resources.countries)
        if answer.rule == "malformed":
            return f"{quoted(fields['CALL'])} is {answer.reason}"
    return ""


def plan_upload(name: LogbookName, log: CheckedLog, resources: Resources) -> UploadPlan:
    """Work out what would go to a logbook. If anything is new, that is asked for its station locations."""
    plan = UploadPlan(name, log)
    try:
        logbook = open_logbook(name, resources)
        plan.logbook = logbook
        with sent_record(logbook.account.label) as record:
            forms = record.forms()
        due = list(_due(plan, logbook, forms))
        if due:
            with closing(logbook):
                _find_destinations(plan, logbook, due)
    except InputError as error:
        plan.going.clear()
        plan.trouble = str(error)
    plan.held.sort()
    return plan


class _Due(NamedTuple):
    place: OwnPlace
    parcel: Parcel
    earlier: QsoIdentity | None
    """What it most likely was before a correction."""


def _due(plan: UploadPlan, logbook: Logbook, forms: dict[QsoIdentity, SentForm]) -> Iterator[_Due]:
    """Give the QSOs that are new, were refused or have been corrected, and count the others."""
    vanished = _vanished(plan.log, forms)
    first_of: dict[QsoIdentity, Parcel] = {}
    for logged in plan.log.sound:
        identity = QsoIdentity.of(logged.fields)
        fields = logbook.record_for(logged.fields)
        form = forms.get(identity)
        if identity in first_of:
            _note_repeat(plan, logbook, logged, first_of[identity])
            continue
        first_of[identity] = logged
        is_as_sent = form is not None and form.is_still(fields, is_confirmed=_is_confirmed(logged.fields))
        if form and form.arrived and is_as_sent:
            plan.sent_before += 1
        elif not form and any(logged.fields.get(mark, "").upper() in ("Y", "V") for mark in logbook.sent_marks):
            plan.marked_as_sent += 1
        else:
            earlier = next((vanished[key] for key in _near_keys(identity) if key in vanished), None)
            is_correction = not is_as_sent if form else earlier is not None
            place = place_of(logged.fields, logbook.resources.programmes)
            yield _Due(place, Parcel(logged.line, fields, is_correction), earlier)


def _is_confirmed(fields: Fields) -> bool:
    return any(service.is_in(fields) for service in REPORTED_DETAILS)


def _note_repeat(plan: UploadPlan, logbook: Logbook, logged: Parcel, first: Parcel) -> None:
    """Tell a contact that is logged twice from a second one, as with another park, which the logbook will then lack."""
    if digest_of(logbook.record_for(logged.fields)) == digest_of(logbook.record_for(first.fields)):
        plan.repeats += 1
    elif already_logged(logged.fields, [Qso(first.fields)]):
        plan.unlike_repeats.append((logged.line, logged.fields["CALL"]))
    else:
        reason = f"would take it for the QSO on line {first.line}: same call, minute, band and mode"
        plan.held.append(Unsent(logged.line, logged.fields["CALL"], f"{plan.name.title_text} {reason}"))


def _vanished(log: CheckedLog, forms: dict[QsoIdentity, SentForm]) -> dict[tuple[str, ...], QsoIdentity]:
    """Give the QSOs that went from this log and are no longer in it, by their `_near_keys`."""
    vanished: dict[tuple[str, ...], QsoIdentity] = {}
    for identity, form in forms.items():
        if log.path and form.log == log.path and form.arrived and identity not in log.identities:
            vanished |= dict.fromkeys(_near_keys(identity), identity)
    return vanished


def _near_keys(identity: QsoIdentity) -> list[tuple[str, ...]]:
    """Give keys of which two QSOs share one if they differ in a single part."""
    return [(*identity[:part], "", *identity[part + 1 :]) for part in range(len(identity))]


def _find_destinations(plan: UploadPlan, logbook: Logbook, due: list[_Due]) -> None:
    station_locations = logbook.locations()
    by_place = defaultdict(list)
    for each in due:
        by_place[each.place].append(each)
    for place, group in by_place.items():
        try:
            destination = logbook.destination(place, station_locations)
        except Unsendable as reason:
            plan.held += [Unsent(each.parcel.line, each.parcel.fields["CALL"], str(reason)) for each in group]
        else:
            plan.going.setdefault(destination, []).extend(each.parcel for each in group)
            plan.left_behind += [each.earlier for each in group if each.earlier]

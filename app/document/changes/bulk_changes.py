"""Changes to many QSOs at once: shift, set, sort, merge and replace. Each raises InputError if it cannot be made."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from datetime import date

from qsopad.app.document.changes.revising import ChangedText, Reviser, TextCopy
from qsopad.app.rules import duplicates
from qsopad.formats.adif.tables import FIELDS
from qsopad.formats.qso.order import read_note
from qsopad.formats.qso.problem import InputError, did_you_mean, errors_among, nearest, plural, quoted
from qsopad.formats.qso.record import (
    DAY,
    HOUR,
    MINUTE,
    Declaration,
    Fields,
    Log,
    Order,
    Qso,
    Qtc,
    date_and_time,
    moment,
    without_empty,
)
from qsopad.formats.qso.shared_radio import ALSO_FOR, as_typed, for_each_call

_SECONDS_IN = {"d": DAY, "h": HOUR, "m": MINUTE, "s": 1}
_CLOCK_OFFSET = re.compile(r"([0-9]{1,4}):([0-5][0-9])(?::([0-5][0-9]))?")
_OFFSET_TERM = re.compile(r"([0-9]{1,9})([dhms])")
_LONGEST_SHIFT = 100 * 366 * DAY
_CALENDAR_START = date(1900, 1, 1).toordinal() * DAY
_CALENDAR_END = date(2999, 12, 31).toordinal() * DAY


# Shifting times


def shift_times(text: TextCopy, offset: str) -> ChangedText:
    """Move the selected QSOs and QTCs in time, by an offset that `read_offset` takes."""
    seconds = read_offset(offset)
    reviser = Reviser(text)
    qsos = reviser.selected
    qtcs = {qtc.line - 1: qtc.fields for qtc in reviser.log.all(Qtc) if qtc.line - 1 in text.selection}
    for index, fields in (qsos | qtcs).items():
        reviser.revision.fields[index] = _shifted(fields, seconds, line=index + 1)

    timed = [fields for fields in qsos.values() if "TIME_ON" in fields or "TIME_OFF" in fields]
    report = f"Shifted {plural(len(timed), 'QSO')} by {offset.strip()}"
    if len(timed) < len(qsos):
        report += f", but not the {len(qsos) - len(timed):,} without a time"
    if qtcs:
        report += "; the times inside QTCs are not changed"
    return reviser.changed_text(report)


def read_offset(offset: str) -> int:
    """Give the seconds in an offset such as +1:30, -5m, +2h or 1d 2h."""
    signed = offset.lower().replace(" ", "").replace("−", "-")
    terms = signed.lstrip("+-")
    clock = _CLOCK_OFFSET.fullmatch(terms)
    if clock:
        terms = f"{clock[1]}h{clock[2]}m{clock[3] or 0}s"
    seconds = sum(int(count) * _SECONDS_IN[unit] for count, unit in _OFFSET_TERM.findall(terms))
    is_only_terms = re.fullmatch(f"({_OFFSET_TERM.pattern})+", terms)
    if not is_only_terms or seconds > _LONGEST_SHIFT:
        raise InputError(f"{quoted(offset)} is not an offset such as +1:30, -5m, +2h or +1d")
    return -seconds if signed.startswith("-") else seconds


def _shifted(fields: Fields, seconds: int, line: int) -> Fields:
    """Give a record with its start and its end moved."""
    shifted = dict(fields)
    for day_field, time_field in (("QSO_DATE", "TIME_ON"), ("QSO_DATE_OFF", "TIME_OFF")):
        if time_field not in fields:
            continue
        day = fields.get(day_field) or fields.get("QSO_DATE", "")
        when = moment({"QSO_DATE": day, "TIME_ON": fields[time_field]})
        if when is None:
            raise InputError(f"fix the date or the time on line {line} first: it is not valid, so it cannot be shifted")
        if not _CALENDAR_START < when + seconds < _CALENDAR_END:
            raise InputError("that would move a QSO to an impossible date")
        needs_seconds = len(fields[time_field]) > 4 or seconds % 60 != 0
        new_day, new_time = date_and_time(when + seconds, seconds=needs_seconds)
        shifted[time_field] = new_time
        if day_field in fields:
            shifted[day_field] = new_day
        elif "TIME_ON" not in fields:  # The date belongs to the end, which is the only time.
            shifted["QSO_DATE"] = new_day
    return shifted


# Setting a field


def set_field(text: TextCopy, name: str, value: str) -> ChangedText:
    """Give a field one value in all selected QSOs. An empty value removes the field."""
    reviser = Reviser(text)
    name = field_named(name, reviser.log.qsos)
    for index, fields in reviser.selected.items():
        if name == "STATION_CALLSIGN" and ALSO_FOR in fields:
            raise InputError(f"line {index + 1} is logged for several calls: change them on the mycall line above it")
        if fields.get(name, "") != value:
            reviser.revision.fields[index] = without_empty(fields | {name: value})
    count = plural(len(reviser.revision.fields), "QSO")
    report = f"Set {name} in {count}" if value else f"Removed {name} from {count}"
    return reviser.changed_text(report)


def field_named(name: str, qsos: Iterable[Qso]) -> str:
    """Spell a field's name as the log does. It must be ADIF's, an application's, or in use in these QSOs."""
    name = name.strip().upper()
    if name in FIELDS:
        return name
    spellings = {field.upper(): field for qso in qsos for field in qso.fields}
    if name in spellings:
        return spellings[name]
    if re.fullmatch(r"APP_\w+", name, re.A):
        return name
    raise InputError(f"ADIF has no field {quoted(name)}{did_you_mean(nearest(name, FIELDS))}")


# Sorting


def sort_by_time(text: TextCopy) -> ChangedText:
    """Put the selected QSOs in time order, on the lines that they take up now."""
    reviser = Reviser(text)
    qsos = reviser.selected
    in_time_order = sorted(qsos, key=lambda index: (qsos[index].get("QSO_DATE", ""), moment(qsos[index]) or 0))
    for destination, origin in zip(qsos, in_time_order, strict=True):
        if destination != origin:
            reviser.revision.moved[destination] = origin
            reviser.revision.fields[destination] = qsos[origin]
    moved = len(reviser.revision.moved)
    report = f"Moved {plural(moved, 'QSO')}" if moved else "The QSOs are already in time order"

    is_whole_log = len(text.selection) >= len(text.lines)
    if is_whole_log:  # No remark about another order holds any longer.
        return reviser.changed_text(report, drops_line=_states_an_order)
    return reviser.changed_text(report)


def _states_an_order(line: str) -> bool:
    note = read_note(line)
    return note is not None and note.order is not Order.UNSTATED


# Merging


def merge(text: TextCopy, other: Log) -> ChangedText:
    """Add another log's QSOs at the end and in time order, but for those that this log has already."""
    errors = errors_among(other.problems)
    if errors:
        raise InputError(f"the other log has an error on line {errors[0].line}: {errors[0].message}")
    reviser = Reviser(text)
    ours: defaultdict[tuple[str, ...], list[Fields]] = defaultdict(list)
    for qso in reviser.log.qsos:
        ours[duplicates.call_band_mode(qso.fields)] += for_each_call(qso.fields)

    added = []
    losses = []
    for qso in sorted(other.qsos, key=lambda qso: moment(qso.fields) or 0):
        fields = {name.upper(): value for name, value in qso.fields.items()}
        candidates = ours[duplicates.call_band_mode(fields)]
        original = next((each for each in candidates if duplicates.is_same_contact(fields, each)), None)
        if original is None:
            added.append(replace(qso, fields=fields))
            continue
        lost = duplicates.fields_only_in(qso, original)
        if lost:
            losses.append(f"{fields.get('CALL', '')} has {lost}")

    reviser.revision.added = [qso.fields for qso in as_typed(added)]
    declared = {field.name.upper() for field in reviser.log.all(Declaration)}
    reviser.revision.declarations = [field for field in other.all(Declaration) if field.name.upper() not in declared]
    report = _merge_report(other, added=len(added), losses=losses)
    return reviser.changed_text(report)


def _merge_report(other: Log, added: int, losses: list[str]) -> str:
    left_out = len(other.qsos) - added
    report = f"Added {plural(added, 'QSO')} at the end, and left out {plural(left_out, 'duplicate')}"
    if losses:
        report += f", {len(losses):,} with fields that are missing in this log ({losses[0]})"
    not_merged = []
    if other.all(Qtc):
        not_merged.append(plural(len(other.all(Qtc)), "QTC"))
    if other.problems:
        not_merged.append(plural(len(other.problems), "warning"))
    if not_merged:
        report += f". Open the other log to see its {' and '.join(not_merged)}"
    return report


# Replacing


def replace_text(text: TextCopy, old: str, new: str) -> ChangedText:
    """Replace a piece of text, in any letter case, in the selected lines. Its meaning is not checked."""
    if not old:
        raise InputError("there is nothing to find")
    pattern = re.compile(re.escape(old), re.I)
    lines = list(text.lines)
    total = 0
    for index in text.selection:
        lines[index], count = pattern.subn(lambda _: new, lines[index])  # A function, so that `\1` stays as it is.
        total += count
    return ChangedText(lines, f"Replaced {quoted(old)} {plural(total, 'time')}")

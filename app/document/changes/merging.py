"""Takes another log's QSOs into the open one."""

from collections import defaultdict
from dataclasses import replace

from qsopad.app.document.changes.intent import Intent
from qsopad.app.document.changes.revising import ChangedText, TextCopy, revise, without_errors
from qsopad.app.rules import duplicates
from qsopad.formats.qso.problem import InputError, errors_among, plural
from qsopad.formats.qso.record import (
    Declaration,
    Fields,
    Log,
    Qtc,
    moment,
)
from qsopad.formats.qso.shared_radio import as_typed, for_each_call


def merge(text: TextCopy, other: Log) -> ChangedText:
    """Add another log's QSOs at the end and in time order, but for those that this log has already."""
    errors = errors_among(other.problems)
    if errors:
        raise InputError(f"the other log has an error on line {errors[0].line}: {errors[0].message}")
    document = without_errors(text)
    ours: defaultdict[tuple[str, ...], list[Fields]] = defaultdict(list)
    for qso in document.qsos():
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

    intent = Intent(added={len(document.lines): [qso.fields for qso in as_typed(added)]})
    declared = {row.extra.name.upper() for row in document.parse.rows if isinstance(row.extra, Declaration)}
    declarations = [field for field in other.all(Declaration) if field.name.upper() not in declared]
    report = _merge_report(other, added=len(added), losses=losses)
    return revise(document, intent, report, text.tick, declarations=declarations)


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

"""The page before an upload and the page after it, in the same words for the editor and the command line."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from qsopad.app.station.logbooks.logbook import Fate
from qsopad.app.station.logbooks.planning import Unsent, UploadPlan
from qsopad.app.station.logbooks.sending import UploadResult
from qsopad.formats.qso.problem import plural

_MOST_QSOS_NAMED = 12
_MOST_RUNS_NAMED = 30


class PageLine(NamedTuple):
    text: str
    role: Literal["", "bold", "good", "warning", "error", "dim"] = ""
    depth: int = 1
    """How far it is indented."""


def plan_page(plans: Sequence[UploadPlan]) -> list[PageLine]:
    """Say what will go to each logbook, and what will not."""
    lines = list(_by_reason(plans[0].log.faulty, "cannot go anywhere", depth=0))
    warnings = plans[0].log.warnings
    if warnings and any(plan.going for plan in plans):
        lines.append(
            PageLine(f"! The log has {plural(warnings, 'warning')}, which you may want to see first.", "warning", 0)
        )
    lines += [line for plan in plans for line in _plan_lines(plan)]
    return lines


def logbooks_in_words(plans: Sequence[UploadPlan]) -> str:
    """Name the logbooks that would get anything."""
    return ", ".join(plan.name.title_text for plan in plans if plan.going)


def _plan_lines(plan: UploadPlan) -> Iterator[PageLine]:
    title = plan.name.title_text
    if plan.trouble or not plan.logbook:
        yield PageLine(f"✗ {title}: nothing can go: {plan.trouble}", "error", 0)
        return
    parcels = plan.parcels
    yield PageLine(f"{title}: {plural(len(parcels), 'QSO') if parcels else 'nothing'} to send", "bold", 0)
    for destination, going in plan.going.items():
        yield PageLine(f"{len(going):,} {destination.in_words()}", "good")
        if destination.caution:
            yield PageLine(f"! {destination.caution}", "warning", 2)
    corrections = sum(parcel.is_correction for parcel in parcels) - len(plan.left_behind)
    if corrections > 0:
        yield PageLine(
            f"! {corrections:,} corrected since the last upload. {plan.logbook.about_corrections}", "warning"
        )
    yield from _left_behind(plan)
    for count, words in (
        (plan.sent_before, "sent before"),
        (plan.marked_as_sent, "marked in the log as sent"),
        (plan.repeats, "the same as another"),
    ):
        if count:
            yield PageLine(f"{count:,} {words}", "dim")
    if plan.unlike_repeats:
        yield PageLine("! Logged twice with other details, and only the first record goes:", "warning")
        yield PageLine(_named(plan.unlike_repeats), depth=2)
    yield from _by_reason(plan.held, "will not go")
    for caution in plan.logbook.cautions() if parcels else ():
        yield PageLine(f"! {caution}", "warning")


def _left_behind(plan: UploadPlan) -> Iterator[PageLine]:
    if plan.left_behind:
        count = len(plan.left_behind)
        yield PageLine(f"! {count:,} corrected, but {plan.name.title_text} may also keep what was sent:", "warning")
        named = ", ".join(identity.in_words() for identity in plan.left_behind[:_MOST_QSOS_NAMED])
        yield PageLine(named + (" and more" if count > _MOST_QSOS_NAMED else ""), depth=2)


def result_page(results: Sequence[UploadResult]) -> list[PageLine]:
    """Say what has arrived, and why any QSO has not."""
    lines = []
    if any(result.trouble for result in results):
        lines.append(PageLine("Upload again to send the rest. A QSO that arrived unanswered is not doubled.", depth=0))
    lines += [line for result in results for line in _result_lines(result)]
    lines += _by_reason(results[0].plan.log.faulty, "not sent anywhere", depth=0)
    return lines


def headline(result: UploadResult) -> str:
    title = result.plan.name.title_text
    if result.plan.trouble:
        return f"✗ {title}: nothing was sent: {result.plan.trouble}"
    parts = [f"{plural(len(result.having(Fate.ARRIVED)), 'QSO')} sent"]
    if result.having(Fate.WAS_THERE):
        parts.append(f"{len(result.having(Fate.WAS_THERE)):,} there already")
    not_sent = len(result.missing) + len(result.plan.log.faulty)
    if not_sent:
        parts.append(f"{not_sent:,} not sent")
    return f"{'✓' if result.is_complete else '✗'} {title}: {', '.join(parts)}"


def _result_lines(result: UploadResult) -> Iterator[PageLine]:
    yield PageLine(headline(result), "good" if result.is_complete else "error", 0)
    if result.plan.trouble:
        return
    was_there = [(parcel.line, parcel.fields["CALL"]) for parcel in result.having(Fate.WAS_THERE)]
    if was_there:
        yield PageLine(f"There already: {_named(was_there)}", "dim")
    missing = result.missing
    cut_off = [qso for qso in missing if qso.reason == result.trouble]
    if len(cut_off) > _MOST_QSOS_NAMED:  # Nothing is wrong with these, so their lines would not help.
        yield PageLine(f"✗ {len(cut_off):,} not sent: {result.trouble}", "error")
        missing = [qso for qso in missing if qso.reason != result.trouble]
    yield from _by_reason(missing, "not sent")


def _by_reason(unsent: Sequence[Unsent], verdict: str, depth: int = 1) -> Iterator[PageLine]:
    groups = defaultdict(list)
    for qso in unsent:
        groups[qso.reason].append((qso.line, qso.call))
    for reason, qsos in groups.items():
        if len(qsos) == 1:
            yield PageLine(f"✗ {_named(qsos)} {verdict}: {reason}", "error", depth)
        else:
            yield PageLine(f"✗ {len(qsos):,} {verdict}: {reason}", "error", depth)
            yield PageLine(_named(qsos), depth=depth + 1)


def _named(qsos: list[tuple[int, str]]) -> str:
    """Give a few QSOs by their lines and calls, and many by runs of lines."""
    if len(qsos) <= _MOST_QSOS_NAMED:
        return ", ".join(f"line {line} {call}".strip() for line, call in qsos)
    runs: list[range] = []
    for line in sorted({line for line, _ in qsos}):
        start = runs.pop().start if runs and runs[-1].stop == line else line
        runs.append(range(start, line + 1))
    named = ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs[:_MOST_RUNS_NAMED])
    more = sum(map(len, runs[_MOST_RUNS_NAMED:]))
    return f"lines {named} and {more:,} more" if more else f"lines {named}"

"""Makes one kind of fix wherever it fits.

A fix may change what the lines below it need, so fixes are made one by one, from the top down. But most reach only
their own QSO. Those are first made all at once, which spares reading and checking each line twice.
"""

from typing import NamedTuple

from qsopad.app.document.changes import gate
from qsopad.app.document.changes.comparing import Refused
from qsopad.app.document.changes.fixes import Fix, fixes_for, ways_to_write
from qsopad.app.document.changes.gate import Approved
from qsopad.app.document.changes.intent import Intent
from qsopad.app.document.core.document import Document
from qsopad.formats.io.progress import Tick, idle, stages
from qsopad.formats.qso.problem import InputError, Problem, errors_among
from qsopad.parsers.editing import Change

_REST_ON_OTHER_QSOS = ("time-back", "duplicate")
"""Fixing one problem with such a code may end the next."""
_MOST_FIXES_ON_A_LINE = 20
_LINES_PER_TICK = 256


class FixedText(NamedTuple):
    """What `fix_all` gives."""

    document: Document
    problems_fixed: int
    approved: Approved


def fix_all(original: Document, like: Problem, method: str, tick: Tick = idle) -> FixedText:
    """Fix every problem with the code and field of `like` that has a fix of this method.

    The original must have been read to its end. It is left as it is.
    """
    finding_tick, checking_tick, rest_tick = stages(tick, 2, 3, 1)
    own_lines = _fixed_own_lines(original, like, method, finding_tick)
    if own_lines:
        lines = [
            own_lines[index].change.lines[0] if index in own_lines else text
            for index, text in enumerate(original.lines)
        ]
        document = Document(lines, original.kind, original.resources).finish(checking_tick)
        approved = _approve_at_once(original, document, own_lines)
        if approved:
            more = _fix_one_by_one(document, like, method, rest_tick)
            return FixedText(document, len(own_lines) + more, _in_sum(original, document) if more else approved)
        tick = rest_tick
    document = Document(list(original.lines), original.kind, original.resources)
    count = _fix_one_by_one(document, like, method, tick)
    return FixedText(document, count, _in_sum(original, document))


def _in_sum(original: Document, fixed: Document) -> Approved:
    """Find out what the fixes come to together, so that the user can be shown that."""
    return gate.approve_words(original, gate.whole_text(original, fixed.lines), read_ahead=fixed)


def _fixed_own_lines(document: Document, like: Problem, method: str, tick: Tick) -> dict[int, Fix]:
    """Give each line's first fix, by its index; none, if any fix is not one of a QSO's own line."""
    if like.code in _REST_ON_OTHER_QSOS:
        return {}
    fixes = {}
    problem_lines = document.problem_lines()
    for count, index in enumerate(problem_lines):
        if count % _LINES_PER_TICK == 0:
            tick(count, len(problem_lines))
        fix = _first_fix(document, index, like, method)
        if fix is None:
            continue
        if not document.has_qso(index) or fix.change != Change(index, index + 1, fix.change.lines[:1]):
            return {}
        fixes[index] = fix
    return fixes


def _approve_at_once(original: Document, fixed: Document, fixes: dict[int, Fix]) -> Approved | None:
    """Take fixes of QSOs' own lines through the gate together; None unless each does just what it says."""
    if fixed.crash or not all(_is_harmless(original, fixed, index) for index in fixes):
        return None
    if all(fix.intent is None for fix in fixes.values()):
        return _in_sum(original, fixed)
    values = {index: fix.intent.values.get(index, {}) for index, fix in fixes.items() if fix.intent}
    try:
        return gate.approve(original, Intent(values), [gate.whole_text(original, fixed.lines)], read_ahead=fixed)
    except Refused:
        return None


def _is_harmless(original: Document, fixed: Document, index: int) -> bool:
    """Say whether a fixed line leaves the same in force as before, and has no more errors."""
    old = original.parse.rows[index]
    new = fixed.parse.rows[index]
    if new.state is None or new.state != old.state:
        return False
    return len(errors_among(new.problems)) <= len(errors_among(old.problems))


def _fix_one_by_one(document: Document, like: Problem, method: str, tick: Tick) -> int:
    """Make the fixes from the top down, and count them."""
    fixed = 0
    index = 0
    while index < len(document.lines):
        if index % _LINES_PER_TICK == 0:
            tick(index, len(document.lines))
        next_index = index + 1
        for _ in range(_MOST_FIXES_ON_A_LINE):  # A line may have several wrong words.
            if document.busy:  # Read only as far as needed: one fixed time can fix, or move, every line below it.
                document.parse.finish(index + 1)
                document.totals.catch_up(len(document.lines))
            fix = _first_fix(document, index, like, method)
            change = _apply(document, fix) if fix else None
            if change is None:
                break
            fixed += 1
            if like.code == "time-back":  # A time is moved only once.
                next_index = change.start + len(change.lines)
                break
            if index >= len(document.lines):
                break
        index = next_index
    return fixed


def _first_fix(document: Document, index: int, like: Problem, method: str) -> Fix | None:
    """Give the first fix of this method for a line, unless it would change nothing."""
    line = document.checked(index)
    if not line or not any(problem.code == like.code for problem in line.problems):
        return None
    for problem in document.problems_at(index):
        if problem.code != like.code or problem.field != like.field:
            continue
        for fix in fixes_for(document, index, problem):
            if fix.method == method:
                change = fix.change
                return fix if change.lines != document.lines[change.start : change.stop] else None
    return None


def _apply(document: Document, fix: Fix) -> Change | None:
    """Make a fix, and give its change; None if it cannot be made without harm."""
    if fix.intent is None:
        return fix.change if _apply_unless_worse(document, fix.change) else None
    try:
        change = gate.approve_nearby(document, fix.intent, ways_to_write(document, fix.change, fix.intent)).change
    except InputError:
        return None
    document.replace(*change)
    return change


def _apply_unless_worse(document: Document, change: Change) -> bool:
    """Write other words, and say whether they stay. Nobody looks at each of many, so a new error undoes them."""
    old_lines = document.lines[change.start : change.stop]
    errors_before = _count_errors(document, change.start, change.stop)
    document.replace(change.start, change.stop, change.lines)
    new_stop = change.start + len(change.lines)
    if _count_errors(document, change.start, new_stop) <= errors_before:
        return True
    document.replace(change.start, new_stop, old_lines)
    return False


def _count_errors(document: Document, start: int, stop: int) -> int:
    rows = document.parse.finish(stop).rows[start:stop]
    return sum(len(errors_among(row.problems)) for row in rows)

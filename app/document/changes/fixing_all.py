"""Makes one kind of fix wherever it fits.

A fix may change what the lines below it need, so fixes are made one by one, from the top down. But most reach only
their own QSO. Those are first made all at once, which spares reading and checking each line twice.
"""

from typing import NamedTuple

from qsopad.app.document.changes import gate
from qsopad.app.document.changes.comparing import Refused
from qsopad.app.document.changes.fixes import depends_on_place, fixes_for
from qsopad.app.document.changes.fixing_one import Fix, ways_to_write
from qsopad.app.document.changes.gate import Approved
from qsopad.app.document.changes.intent import Intent
from qsopad.app.document.core.checked_lines import CheckedLine
from qsopad.app.document.core.document import Document
from qsopad.app.rules import duplicates
from qsopad.app.rules.review import LOOK_BACK
from qsopad.formats.io.progress import Tick, idle, stages
from qsopad.formats.qso.problem import InputError, Problem, errors_among
from qsopad.parsers.editing import Change

_MOST_FIXES_ON_A_LINE = 20
_LINES_PER_TICK = 256
_LINES_READ_AHEAD = 16
"""Reading line by line is slow. But one fixed time can move every line below it, and those must be read again."""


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
        document = Document(_with_fixes(original.lines, own_lines), original.shorthand, original.resources)
        document.finish(checking_tick)
        approved = _approve_at_once(original, document, own_lines)
        if approved:
            more = _fix_one_by_one(document, like, method, rest_tick)
            return FixedText(document, len(own_lines) + more, _in_sum(original, document) if more else approved)
        tick = rest_tick
    document = Document(list(original.lines), original.shorthand, original.resources)
    count = _fix_one_by_one(document, like, method, tick)
    return FixedText(document, count, _in_sum(original, document))


def _in_sum(original: Document, fixed: Document) -> Approved:
    """Find out what the fixes come to together, so that the user can be shown that."""
    return gate.approve_words(original, gate.whole_text(original, fixed.lines), read_ahead=fixed)


def _fixed_own_lines(document: Document, like: Problem, method: str, tick: Tick) -> dict[int, Fix]:
    """Give each line's first fix, by its index; none, if any fix is not one of a QSO's own line."""
    if like.code == "time-back":  # Fixing one may end the next.
        return {}
    fixes = {}
    problem_lines = document.problem_lines()
    for count, index in enumerate(problem_lines):
        if count % _LINES_PER_TICK == 0:
            tick(count, len(problem_lines))
        fix = _first_fix(document, index, like, method)
        if fix is None or (like.code == "duplicate" and _repeats_a_duplicate(document, index)):
            continue
        if not document.has_qso(index) or not _is_of_own_line(fix, index):
            return {}
        fixes[index] = fix
    return fixes


def _is_of_own_line(fix: Fix, index: int) -> bool:
    """Say whether a fix rewrites just one line. A QSO that is taken out may leave a line that keeps the serial."""
    start, stop, lines = fix.change
    takes_out = fix.intent is not None and bool(fix.intent.removed)
    return (start, stop) == (index, index + 1) and (len(lines) == 1 or takes_out)


def _repeats_a_duplicate(document: Document, index: int) -> bool:
    """Say whether a QSO repeats one that may be deleted itself. It may then be no duplicate any more."""
    line = document.checked(index)
    assert line
    above = document.totals.line_index.by_call.above(line.call, line.position, LOOK_BACK)
    doubtful = [other.record for other in above if other.record and _has_problem(other, "duplicate")]
    return bool(doubtful) and duplicates.already_logged(document.fields_at(index), doubtful) is not None


def _with_fixes(lines: list[str], fixes: dict[int, Fix]) -> list[str]:
    fixed = []
    for index, text in enumerate(lines):
        fixed += fixes[index].change.lines if index in fixes else [text]
    return fixed


def _approve_at_once(original: Document, fixed: Document, fixes: dict[int, Fix]) -> Approved | None:
    """Take fixes of QSOs' own lines through the gate together; None unless each does just what it says."""
    if fixed.crash or not _are_harmless(original, fixed, fixes):
        return None
    if all(fix.intent is None for fix in fixes.values()):
        return _in_sum(original, fixed)
    intents = {index: fix.intent for index, fix in fixes.items() if fix.intent}
    values = {index: each.values.get(index, {}) for index, each in intents.items() if not each.removed}
    intent = Intent(values, removed=[index for index, each in intents.items() if each.removed])
    try:
        return gate.approve(original, intent, [gate.whole_text(original, fixed.lines)], read_ahead=fixed)
    except Refused:
        return None


def _are_harmless(original: Document, fixed: Document, fixes: dict[int, Fix]) -> bool:
    """Say whether each fixed line leaves the same in force as before, and has no more errors."""
    lines_added = 0
    for index, fix in fixes.items():
        old = original.parse.rows[index]
        new = fixed.parse.rows[index + lines_added]
        lines_added += fix.change.lines_added
        state = fixed.parse.rows[index + lines_added].state
        if state is None or state != old.state:
            return False
        if len(errors_among(new.problems)) > len(errors_among(old.problems)):
            return False
    return True


def _fix_one_by_one(document: Document, like: Problem, method: str, tick: Tick) -> int:
    """Make the fixes from the top down, and count them."""
    fixed = 0
    index = 0
    while index < len(document.lines):
        if index % _LINES_PER_TICK == 0:
            tick(index, len(document.lines))
        next_index = index + 1
        for _ in range(_MOST_FIXES_ON_A_LINE):  # A line may have several wrong words.
            if document.lines_read <= index:
                document.parse.finish(index + _LINES_READ_AHEAD)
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
    if not line or not _has_problem(line, like.code):
        return None
    needs_place = not document.has_qso(index) or depends_on_place(like)
    for problem in document.problems_at(index) if needs_place else line.problems:
        if problem.code != like.code or problem.field != like.field:
            continue
        for fix in fixes_for(document, index, problem):
            if fix.method == method:
                change = fix.change
                return fix if change.lines != document.lines[change.start : change.stop] else None
    return None


def _has_problem(line: CheckedLine, code: str) -> bool:
    return any(problem.code == code for problem in line.problems)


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

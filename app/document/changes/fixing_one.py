"""One fix. It says what it means to do, and proposes texts for the gate to hold to that."""

from collections.abc import Iterator
from typing import NamedTuple

from qsopad.app.document.changes import gate
from qsopad.app.document.changes.gate import Approved
from qsopad.app.document.changes.intent import Intent
from qsopad.app.document.changes.linked_fields import together_at
from qsopad.app.document.core.document import Document
from qsopad.formats.io.progress import Tick, idle
from qsopad.formats.qso.field_scope import describes_own_station
from qsopad.parsers.editing import Change

_PASSED_ON = ("STX", "STX_STRING", "SAT_NAME")
"""Besides what describes the own station, these are put right where they are put in force."""
_OWN_PLACE = ("MY_POTA_REF", "MY_STATE")
"""These change together, though each has a line of its own."""


class Fix(NamedTuple):
    """One way to fix one problem."""

    title: str
    method: str
    """Equal for fixes that treat different problems of a kind alike. `fix_all` applies those, and no others."""
    change: Change
    """The lightest text for it."""
    intent: Intent | None = None
    """None where the fix is another word, whose meaning is known only once it is read."""
    is_sure: bool = False
    """The fault is certain, and this is the likeliest fix. People accept the first choice unread, so only such a fix
    may be that. Before any other comes the choice to leave the log as it is."""


def approve_fix(document: Document, fix: Fix, tick: Tick = idle) -> Approved:
    """Take a fix through the gate. Raises InputError if it cannot be written without doing more than it says."""
    if fix.intent is None:
        return gate.approve_words(document, fix.change, tick)
    return gate.approve(document, fix.intent, ways_to_write(document, fix.change, fix.intent), tick)


def ways_to_write(document: Document, lightest: Change, intent: Intent) -> Iterator[Change]:
    """Propose the lightest text for a fix, and then those that take more care of the rest of the log."""
    yield lightest
    for index, values in intent.values.items():
        inherited = [name for name in values if name in _OWN_PLACE and name in intent.may_take]
        if len(inherited) > 1:
            yield _joined(document, [document.editing.set_field(index, name, values[name]) for name in inherited])
        yield from document.editing.qso_changes(index, values)
    if intent.removed and document.editing.carry_over:
        yield document.editing.carry_over.with_times_kept(lightest)


def _joined(document: Document, changes: list[Change]) -> Change:
    """Make one change of several. If they share a line, the gate refuses the result."""
    first, *others = sorted(changes)
    lines = list(first.lines)
    stop = first.stop
    for change in others:
        lines += [*document.lines[stop : change.start], *change.lines]
        stop = change.stop
    return Change(first.start, stop, lines)


def field_fix(document: Document, index: int, name: str, value: str, title: str, method: str) -> Fix:
    """Make the fix that gives a field a value. What is said of the own station is put right for all who inherit it."""
    change = document.editing.set_field(index, name, value)
    qso = document.qso_at(index)
    values = together_at(document, index, qso.fields if qso else document.editing.in_force(index), {name: value})
    is_passed_on = not qso or describes_own_station(name) or name in _PASSED_ON
    return Fix(title, method, change, Intent({index: values} if qso else {}, may_take=values if is_passed_on else {}))

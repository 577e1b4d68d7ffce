"""Has the shorthand write an intent for one QSO or for many, and takes the lightest text that passes the gate."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from qsopad.app.document.changes import gate
from qsopad.app.document.changes.gate import Approved
from qsopad.app.document.changes.intent import Intent
from qsopad.app.document.changes.linked_fields import together_at
from qsopad.app.document.core.document import Document
from qsopad.app.reference.resources import Resources
from qsopad.formats.io.progress import Tick, idle, stages
from qsopad.formats.qso.problem import InputError, errors_among
from qsopad.formats.qso.record import Declaration, Fields, without_empty
from qsopad.parsers.editing import Change
from qsopad.parsers.fle.writing.composer import Unwritable
from qsopad.parsers.incremental import Revision


class TextCopy(NamedTuple):
    """A copy of the open log's text, so that a bulk change can run beside the editor and be cancelled."""

    lines: list[str]
    shorthand: str
    """The name of its shorthand."""
    resources: Resources
    selection: Collection[int]
    """The indexes of the lines to change, in order."""
    tick: Tick = idle
    document: Document | None = None
    """These same lines, read to their end, if they have been. It must not be changed."""

    def read(self) -> Document:
        """Give these lines, read to their end."""
        return self.document or Document(list(self.lines), self.shorthand, self.resources).finish(self.tick)


class ChangedText(NamedTuple):
    """What a bulk change gives."""

    lines: list[str]
    report: str
    """Tells the user what was done."""
    approved: Approved

    @classmethod
    def of(cls, document: Document, approved: Approved, report: str) -> "ChangedText":
        return cls(approved.applied_to(document.lines), report, approved)


def intent_for_qso(document: Document, index: int, values: Fields) -> Intent:
    """Say that the QSO on a line gets these values, with those that go with them."""
    return Intent({index: together_at(document, index, document.fields_at(index), values)})


def change_qso(document: Document, index: int, values: Fields, tick: Tick = idle) -> Approved:
    """Write that intent. Raises InputError if no text says it."""
    intent = intent_for_qso(document, index, values)
    return gate.approve(document, intent, document.editing.qso_changes(index, intent.values[index]), tick)


def without_errors(text: TextCopy) -> Document:
    """Read a text for a bulk change. Raises InputError if it has an error, since its meaning is then uncertain."""
    document = text.read()
    for index, row in enumerate(document.parse.rows):
        if row.problems and errors_among(row.problems):
            error = errors_among(row.problems)[0]
            raise InputError(f"fix the error on line {index + error.line + 1} first: {error.message}")
    return document


def selected_qsos(document: Document, selection: Collection[int]) -> dict[int, Fields]:
    """Give the fields of each QSO on these lines, by the index of its line."""
    rows = enumerate(document.parse.rows)
    return {index: row.qso.fields for index, row in rows if row.qso and not row.dropped and index in selection}


def revise(
    document: Document,
    intent: Intent,
    report: str,
    tick: Tick = idle,
    *,
    declarations: Sequence[Declaration] = (),
    drops_line: Callable[[str], bool] | None = None,
) -> ChangedText:
    """Write new values, a new order, and QSOs that are added at the end. Raises InputError if that cannot be done.

    The document must be `without_errors`. `declarations` are the user-defined fields of the added QSOs.
    """
    writing_tick, checking_tick = stages(tick, 1, 1)
    revision = _revision_for(document, intent, writing_tick)
    revision.declarations = list(declarations)
    if revision.added:
        intent = replace(intent, added={document.editing.line_for_added(revision.added): revision.added})
    try:
        approved = gate.approve(document, intent, _attempts(document, revision, drops_line), checking_tick)
    except Unwritable as field:
        raise InputError(f"{field} does not fit on a line") from None
    return ChangedText.of(document, approved, report)


class _NewFields(Mapping[int, Fields]):
    """All the fields of each line that an intent changes. They are made when asked for, to spare a copy of the log."""

    def __init__(self, document: Document, intent: Intent) -> None:
        self._document = document
        self._intent = intent
        self._lines = {*intent.values, *intent.moved}

    def __getitem__(self, index: int) -> Fields:
        if index not in self._lines:
            raise KeyError(index)
        origin = self._intent.moved.get(index, index)
        fields = self._document.fields_at(origin)
        if origin not in self._intent.values:
            return fields
        return without_empty(fields | self._intent.values[origin])

    def __contains__(self, index: object) -> bool:
        return index in self._lines

    def __iter__(self) -> Iterator[int]:
        return iter(self._lines)

    def __len__(self) -> int:
        return len(self._lines)


def _revision_for(document: Document, intent: Intent, tick: Tick) -> Revision:
    revision = Revision(moved=dict(intent.moved), to_come=intent.to_come, left_open=list(intent.may_take), tick=tick)
    revision.fields = _NewFields(document, intent)
    revision.added = list(intent.added.get(len(document.lines), ()))
    return revision


def _attempts(document: Document, revision: Revision, drops_line: Callable[[str], bool] | None) -> Iterator[Change]:
    for lines in document.editing.attempts(revision):
        if drops_line:
            lines = [line for line in lines if not drops_line(line)] or [""]
        yield gate.whole_text(document, lines)

"""Finds a text that means what a bulk change wants, and accepts it only if a fresh parse agrees."""

from collections.abc import Callable, Collection
from typing import NamedTuple

from qsopad.app.convert import reading
from qsopad.app.convert.shorthand import parse_lines
from qsopad.app.document.core.document import Document
from qsopad.app.reference.resources import Resources
from qsopad.formats.adif.tables import differing
from qsopad.formats.io.progress import Tick, idle, stages
from qsopad.formats.qso.problem import InputError, errors_among
from qsopad.formats.qso.record import Fields
from qsopad.formats.qso.shared_radio import as_typed
from qsopad.parsers.fle.writing.composer import Unwritable
from qsopad.parsers.incremental import AnyParse, Revision


class TextCopy(NamedTuple):
    """A copy of the open log's text, so that a bulk change can run beside the editor and be cancelled."""

    lines: list[str]
    kind: str
    """The name of its shorthand."""
    resources: Resources
    selection: Collection[int]
    """The indexes of the lines to change, in order."""
    tick: Tick = idle
    document: Document | None = None
    """These same lines, read to their end, if they have been. It must not be changed."""


class ChangedText(NamedTuple):
    """What a bulk change gives."""

    lines: list[str]
    report: str
    """Tells the user what was done."""
    document: Document | None = None
    """The new lines as the check of them has read them, which spares the editor that work."""


class Reviser:
    """Reads a text, lets its caller say in `revision` what should change, and then writes the new text."""

    def __init__(self, text: TextCopy) -> None:
        """Raises InputError if the text has an error, since its meaning is then uncertain."""
        self._text = text
        reading_tick, writing_tick, self._checking_tick = stages(text.tick, 0 if text.document else 1, 2, 2)
        self._parse = _parse_of(text, reading_tick)
        self.log = self._parse.log()
        self.log.qsos = as_typed(self.log.qsos)
        errors = errors_among(self.log.problems)
        if errors:
            raise InputError(f"fix the error on line {errors[0].line} first: {errors[0].message}")
        self.selected = {qso.line - 1: qso.fields for qso in self.log.qsos if qso.line - 1 in text.selection}
        """The fields of each selected QSO, by the index of its line."""
        self.revision = Revision(tick=writing_tick)

    def changed_text(self, report: str, drops_line: Callable[[str], bool] | None = None) -> ChangedText:
        """Give the lightest change of the text that has the revised meaning. Raises InputError if there is none."""
        wanted = [self.revision.fields.get(qso.line - 1, qso.fields) for qso in self.log.qsos]
        wanted += self.revision.added
        try:
            for lines in reading.editing_for(self._parse).attempts(self.revision):
                if drops_line:
                    lines = [line for line in lines if not drops_line(line)] or [""]
                document = Document(lines, self._text.kind, self._text.resources).finish(self._checking_tick)
                if _means(document, wanted):
                    return ChangedText(list(lines), report, document)
        except Unwritable as field:
            raise InputError(f"{field} does not fit on a line") from None
        raise InputError("this cannot be written without changing other QSOs too, so nothing is changed")


def _parse_of(text: TextCopy, tick: Tick) -> AnyParse:
    if text.document and not text.document.crash:
        return text.document.parse.copy()
    return parse_lines(reading.language_for(text.kind, text.resources), text.lines, tick)


def _means(document: Document, wanted: list[Fields]) -> bool:
    if document.crash:
        return False
    found = [qso.fields for qso in as_typed(document.parse.log().qsos) if not qso.broken]
    if len(found) != len(wanted):
        return False
    return not any(differing(one, other) for one, other in zip(found, wanted, strict=True))

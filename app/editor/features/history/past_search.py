"""Searches every QSO that was ever logged: those of the index, and those of the open log as it stands."""

from functools import cached_property
from pathlib import Path

from qsopad.app.convert.detect import format_by_name
from qsopad.app.document.core.document import Document
from qsopad.app.history.records import FoundQso, PastQso, minute_of, record_of, search_words
from qsopad.formats.qso.record import Qso

MOST_FOUND = 500
_MOST_WORDS = 12
_USUAL_COPIES = 4
"""Of one QSO: in the log, and in its exports and uploads."""


class PastSearch:
    """It may run on another thread, while the document is read to its end and does not change."""

    def __init__(self, document: Document, path: Path) -> None:
        self._document = document
        self._path = path

    def find(self, text: str) -> list[FoundQso]:
        """Give the latest QSOs that have a word starting like each of a text's. Each comes once, with its best file."""
        words = search_words(text)[:_MOST_WORDS]
        own = [qso for qso, has in self._own_qsos if all(f" {word}" in has for word in words)]
        others = self._document.history.search(words, MOST_FOUND * _USUAL_COPIES)
        others.sort(key=_rank_of_file)
        once: dict[tuple[str, str, str], FoundQso] = {}
        for found in [*(FoundQso(qso, self._path) for qso in own), *others]:
            once.setdefault((found.qso.minute, found.qso.call, found.qso.band), found)
        return [once[key] for key in sorted(once, reverse=True)[:MOST_FOUND]]

    @cached_property
    def _own_qsos(self) -> list[tuple[PastQso, str]]:
        lines = self._document.totals.lines
        qsos = []
        for line in lines.between(0, len(lines)):
            if isinstance(line.record, Qso) and line.answer:
                record = record_of(line.record.fields, line.answer, self._document.resources.programmes)
                if record:
                    qsos.append((record.qso, record.qso.words))
        return qsos


def _rank_of_file(found: FoundQso) -> tuple[int, Path]:
    """Put shorthand first: it opens as it is, where an export would be converted."""
    named = format_by_name(found.log.name)
    return (0 if named is None or named.shorthand else 1), found.log


def line_with(document: Document, qso: PastQso) -> int | None:
    """Find a QSO in a document that has been read to its end."""
    for line in document.totals.line_index.by_call.lines(qso.call):
        if isinstance(line.record, Qso) and minute_of(line.record.fields) == qso.minute:
            return document.totals.lines.index_of(line)
    return None

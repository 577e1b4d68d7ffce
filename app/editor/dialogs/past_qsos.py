"""Finds a QSO in any of the user's logs."""

import asyncio
from collections.abc import Callable

from qsopad.app.document.past_search import MOST_FOUND
from qsopad.app.editor.appearance import Inks
from qsopad.app.editor.dialogs.finder import Finder
from qsopad.app.editor.dialogs.listing import exactly
from qsopad.app.editor.spans import Spans, clipped, fit, paragraph
from qsopad.app.history.answers import Found, Overview
from qsopad.app.history.history import History
from qsopad.formats.problem import plural
from qsopad.formats.record import hours_minutes

_LOOK_SECONDS = 0.5
_FOOT_ROWS = 2


class PastQsoFinder(Finder[Found]):
    hint = "Enter opens its log · Esc cancels"

    def __init__(self, find: Callable[[str], list[Found]], history: History, inks: Inks, *, text: str) -> None:
        self._history = history
        self._overview = Overview()
        self._revision = history.revision
        placeholder = "Type a call, name, place, park, date, band or mode"
        super().__init__("All your QSOs", find, inks, placeholder=placeholder, text=text)

    def on_mount(self) -> None:
        self.set_interval(_LOOK_SECONDS, self._follow_indexing)

    def _follow_indexing(self) -> None:
        if self._revision != self._history.revision and not self.is_searching:
            self._revision = self._history.revision
            self.search_afresh()

    async def prepare(self) -> None:
        self._overview = await asyncio.to_thread(self._history.overview)

    def row(self, at: int, width: int) -> Spans:
        qso = self.found[at].qso
        texts = [qso.name, qso.references, qso.place or qso.entity]
        spans = [
            (f"{qso.date} {hours_minutes(qso.minute[8:])} ", "time"),
            (fit(qso.call, 11) + " ", "call"),
            (fit(qso.band, 5) + " ", "band"),
            (fit(qso.mode, 5) + " ", "mode"),
            (" · ".join(text for text in texts if text), ""),
        ]
        return clipped(spans, width)

    def head(self, width: int) -> list[Spans]:
        if self.found_for is None:
            return [(("Searching…", "dim"),)]
        count = plural(len(self.found), "QSO") if self.found else "No QSO"
        latest = "The latest " if len(self.found) == MOST_FOUND else ""
        text = f"{latest}{count} in this log and {plural(self._overview.logs, 'other file')}."
        if self._history.is_indexing:
            text += " More are being read…"
        rows = [clipped([(text, "dim")], width)]
        unread = self._overview.unread
        if unread:
            others = f" and {len(unread) - 1:,} more" if len(unread) > 1 else ""
            rows.append(clipped([(f"Not read: {unread[0].path.name}{others}: {unread[0].cause}", "dim")], width))
        return rows

    def foot(self, width: int) -> list[Spans]:
        rows: list[Spans] = []
        if self.found:
            qso, log = self.found[self.cursor]
            own_place = f"from {qso.own_references}" if qso.own_references else ""
            facts = [f"In {log.parent.name}/{log.name}", own_place, qso.entity, qso.grid, qso.comment]
            rows = paragraph(" · ".join(fact for fact in facts if fact), "dim", width)
        return exactly(_FOOT_ROWS, rows)

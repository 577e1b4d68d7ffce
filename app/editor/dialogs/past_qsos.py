"""Finds a QSO in any of the user's logs."""

import asyncio
from collections.abc import Callable

from qsopad.app.document.past_search import MOST_FOUND
from qsopad.app.editor.appearance import Inks
from qsopad.app.editor.dialogs.listing import ListDialog
from qsopad.app.editor.spans import Spans, clipped, fit, paragraph
from qsopad.app.history.answers import Found, Overview
from qsopad.app.history.history import History
from qsopad.formats.problem import plural
from qsopad.formats.record import hours_minutes

_LOOK_SECONDS = 0.5
_FOOT_ROWS = 2


class PastQsoFinder(ListDialog[Found]):
    """A search reads the whole index, so it runs beside the keys. Enter waits for the search of all that was typed."""

    hint = "Enter opens its log · Esc cancels"

    def __init__(self, find: Callable[[str], list[Found]], history: History, inks: Inks, *, text: str) -> None:
        self._find = find
        self._history = history
        self._found: list[Found] = []
        self._overview = Overview()
        self._wanted = text
        self._found_for: str | None = None
        self._revision = history.revision
        self._searching = asyncio.Lock()
        placeholder = "Type a call, name, place, park, date, band or mode"
        super().__init__("All your QSOs", inks, placeholder=placeholder, text=text)

    def on_mount(self) -> None:
        self.search(self._wanted)
        self.set_interval(_LOOK_SECONDS, self._follow_indexing)

    def _follow_indexing(self) -> None:
        if self._revision != self._history.revision and not self._searching.locked():
            self._revision = self._history.revision
            self._found_for = None
            self.search(self._wanted)

    def count(self) -> int:
        return len(self._found)

    def row(self, at: int, width: int) -> Spans:
        qso = self._found[at].qso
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
        if self._found_for is None:
            return [(("Searching…", "dim"),)]
        count = plural(len(self._found), "QSO") if self._found else "No QSO"
        latest = "The latest " if len(self._found) == MOST_FOUND else ""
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
        if self._found:
            qso, log = self._found[self.cursor]
            own_place = f"from {qso.own_references}" if qso.own_references else ""
            facts = [f"In {log.parent.name}/{log.name}", own_place, qso.entity, qso.grid, qso.comment]
            rows = paragraph(" · ".join(fact for fact in facts if fact), "dim", width)
        return [*rows, *[()] * _FOOT_ROWS][:_FOOT_ROWS]

    def search(self, text: str) -> None:
        self._wanted = text
        self.run_worker(self._catch_up())

    async def _catch_up(self) -> None:
        async with self._searching:
            if self._found_for is None:
                self._overview = await asyncio.to_thread(self._history.overview)
            while self._found_for != self._wanted:
                text = self._wanted
                self._found = await asyncio.to_thread(self._find, text)
                self._found_for = text
                self.move(0)
                self.show()

    def choose(self) -> None:
        async def choose_when_found() -> str:
            await self._catch_up()
            if self._found:
                self.finish(self._found[self.cursor])
            return ""

        self.work(choose_when_found)

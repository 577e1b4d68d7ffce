"""Finds a park or a summit by its name, or lists the nearest."""

import asyncio
from collections.abc import Callable

from qsopad.app.editor.appearance import Inks
from qsopad.app.editor.dialogs.listing import ListDialog
from qsopad.app.editor.spans import Spans, fit, paragraph
from qsopad.app.reference.reference_lists import Found

_REFERENCE_WIDTH = 12
_PLACE_WIDTH = 12
_FOOT_ROWS = 2


class ReferenceFinder(ListDialog[Found]):
    """A search reads whole lists, so it runs beside the keys. Enter waits for the search of all that was typed."""

    hint = "Enter: I am there · Esc cancels"

    def __init__(self, find: Callable[[str], list[Found]], inks: Inks, *, text: str, near: str, day: str) -> None:
        """`near` names the own position, if there is one."""
        self._find = find
        self._near = near
        self._day = day
        self._found: list[Found] = []
        self._wanted = text
        self._found_for: str | None = None
        self._searching = asyncio.Lock()
        super().__init__("Your park or summit", inks, placeholder="Type words of its name or region", text=text)

    def on_mount(self) -> None:
        self.search(self._wanted)

    def count(self) -> int:
        return len(self._found)

    def row(self, at: int, width: int) -> Spans:
        _, listing, route = self._found[at]
        place = f"{route.kilometres:,.0f} km" if route else listing.region
        name_width = width - _REFERENCE_WIDTH - _PLACE_WIDTH - 2
        is_current = listing.is_active and listing.is_valid_on(self._day)
        name = listing.name if is_current else f"(closed) {listing.name}"
        return (
            (fit(listing.reference, _REFERENCE_WIDTH) + " ", "reference"),
            (fit(name, name_width) + " ", "" if is_current else "dim"),
            (fit(place, _PLACE_WIDTH), "dim"),
        )

    def head(self, width: int) -> list[Spans]:
        if self._found_for is None:
            text = "Searching…"
        elif self._found:
            text = f"The nearest to {self._near} come first." if self._near else ""
        elif self._found_for.strip() or self._near:
            text = "Nothing in the installed lists matches."
        else:
            text = "With your grid in the log or the settings, the nearest are listed."
        return [((text, "dim"),)]

    def foot(self, width: int) -> list[Spans]:
        rows: list[Spans] = []
        if self._found:
            programme, listing, _ = self._found[self.cursor]
            facts = [programme.upper(), *listing.details(self._day), listing.grid]
            rows = paragraph(" · ".join(fact for fact in facts if fact), "dim", width)
        return [*rows, *[()] * _FOOT_ROWS][:_FOOT_ROWS]

    def search(self, text: str) -> None:
        self._wanted = text
        self.run_worker(self._catch_up())

    async def _catch_up(self) -> None:
        async with self._searching:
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

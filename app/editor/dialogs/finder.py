"""A list whose search is too slow for a key, and so runs on a thread."""

import asyncio
from collections.abc import Callable
from typing import TypeVar

from qsopad.app.editor.appearance import Inks
from qsopad.app.editor.dialogs.listing import ListDialog

_T = TypeVar("_T")


class Finder(ListDialog[_T]):
    """The search runs beside the keys. Enter waits for the search of all that was typed."""

    def __init__(self, title: str, find: Callable[[str], list[_T]], inks: Inks, *, placeholder: str, text: str) -> None:
        self.found: list[_T] = []
        self.found_for: str | None = None
        """The text that `found` is for; None until a search has ended."""
        self._find = find
        self._wanted = text
        self._searching = asyncio.Lock()
        super().__init__(title, inks, placeholder=placeholder, text=text)

    def on_mount(self) -> None:
        self.search_afresh()

    @property
    def is_searching(self) -> bool:
        return self._searching.locked()

    def count(self) -> int:
        return len(self.found)

    def search(self, text: str) -> None:
        self._wanted = text
        self.run_worker(self._catch_up())

    def search_afresh(self) -> None:
        """Search for the same text again, as when there is more to be found."""
        self.found_for = None
        self.search(self._wanted)

    async def prepare(self) -> None:
        """Do whatever must come before each fresh search."""

    async def _catch_up(self) -> None:
        async with self._searching:
            if self.found_for is None:
                await self.prepare()
            while self.found_for != self._wanted:
                text = self._wanted
                self.found = await asyncio.to_thread(self._find, text)
                self.found_for = text
                self.move(0)
                self.show()

    def choose(self) -> None:
        async def choose_when_found() -> str:
            await self._catch_up()
            if self.found:
                self.finish(self.found[self.cursor])
            return ""

        self.work(choose_when_found)

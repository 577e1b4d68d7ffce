import asyncio
from contextlib import asynccontextmanager, suppress
from datetime import UTC, datetime, timedelta
from pathlib import Path

import pytest
from textual import events
from textual.keys import _character_to_key

from qsopad.app.document.live.live import Live
from qsopad.app.document.saving.opening import open_log
from qsopad.app.editor.app import Editor
from qsopad.app.reference.resources import Resources


class Operator:
    """Works the real editor through Textual's pilot, and reads its screen."""

    def __init__(self):
        self.now = datetime(2024, 3, 1, 12, 43, 7, tzinfo=UTC)

    @property
    def screen(self):
        return "\n".join(strip.text.rstrip() for strip in self.app.screen._compositor.render_strips())

    @property
    def text(self):
        return "\n".join(self.app.session.document.lines)

    def row(self, words):
        return next(row for row in self.screen.splitlines() if words in row)

    async def press(self, *keys):
        await self.pilot.press(*keys)

    async def type(self, text):
        """In one burst, as a fast typist on a slow link does."""
        for character in text:
            named = {"\n": "enter", "\b": "backspace", "\t": "tab"}.get(character)
            self.app.post_message(events.Key(named or _character_to_key(character), None if named else character))
        await self.pilot.pause()

    async def burst(self, *keys):
        """The same, for keys by their names."""
        for key in keys:
            self.app.post_message(events.Key(key, key if len(key) == 1 else None))
        await self.pilot.pause()

    async def paste(self, text):
        self.app.post_message(events.Paste(text))
        await self.pilot.pause()

    async def until(self, condition, seconds=10):
        for _ in range(seconds * 100):
            with suppress(PermissionError):  # Windows lets nobody open a file at the moment when it is replaced.
                if condition():
                    return
            await asyncio.sleep(0.01)
        raise AssertionError(self.screen)

    async def sees(self, *words):
        await self.until(lambda: all(each in self.screen for each in words))
        await self.pilot.pause()

    async def agrees_to(self, *words):
        """See what a change of many lines will do, and have it made."""
        await self.sees("Make this change", *words)
        await self.press("enter")

    async def command(self, title):
        await self.press("ctrl+p")
        await self.type(title)
        await self.until(lambda: self.screen.count(title) == 2 and "Live mode on" not in self.screen)
        await self.press("enter")


@pytest.fixture
def edit(home):
    @asynccontextmanager
    async def session(text=None, name="log.fle", size=(100, 24), live=False, line=None, faulty=False, hours_later=0):
        if text is not None:
            Path(name).write_bytes(text if isinstance(text, bytes) else text.encode())
        user = Operator()
        user.now += timedelta(hours=hours_later)
        user.app = Editor(open_log(Path(name), Resources()), line, Live(on=live, clock=lambda: user.now))
        fault = home / "state" / "last-fault.txt"
        try:
            async with user.app.run_test(size=size) as user.pilot:
                await user.pilot.pause()
                yield user
        finally:
            user.app.save_before_leaving()
            assert fault.exists() == faulty, fault.read_text()

    return session

"""Compares a large converted log with its original between keys. Exporting and leaving wait for the result."""

import asyncio
import time

from qsopad.app.convert import registry
from qsopad.app.document.changes import gate
from qsopad.app.document.changes.intent import Intent
from qsopad.app.document.core.document import Document
from qsopad.app.document.saving.conversion_check import ConversionCheck
from qsopad.app.editor.prompts import Prompts
from qsopad.app.editor.text_input import TextInput
from qsopad.formats.io.progress import Tick
from qsopad.parsers.editing import Change

_TITLE = "The conversion went wrong"
_ADVICE = "The original is unchanged. Convert it with `qsopad export --to fle`, which checks each line."
_LINES_CHECKED_AT_ONCE = 60
_PAUSE_SECONDS = 0.0005
_POLL_SECONDS = 0.02


class ConversionWatch:
    """The comparison of one open log."""

    def __init__(self, check: ConversionCheck, document: Document, text: TextInput, prompts: Prompts) -> None:
        self.check = check
        self.is_noted = False
        """Whether the text has a remark about the difference that was found."""
        self._document = document
        self._text = text
        self._prompts = prompts
        self._is_awaited = False

    async def compare(self) -> None:
        """Work in slices between keys. The log itself is read first, unless the user waits for the result."""
        while self._document.busy and not self._is_awaited:
            await asyncio.sleep(_POLL_SECONDS)
        while not self.check.is_done:
            self.check.work(_LINES_CHECKED_AT_ONCE)
            await asyncio.sleep(_PAUSE_SECONDS)

    async def finish(self) -> None:
        """Wait for the result, with a progress bar. Raises Cancelled."""
        if not self.check.is_done:
            self._is_awaited = True
            await self._prompts.in_background("Comparing the log with its original", self._wait)

    def _wait(self, tick: Tick) -> None:
        while not self.check.is_done:
            tick(self.check.lines_compared, self.check.line_count)
            time.sleep(_POLL_SECONDS)

    async def confirm_export(self) -> None:
        """Wait for the result, and ask before a log that differs is exported. Raises Cancelled."""
        await self.finish()
        if self.check.fault:
            await self._prompts.confirm(_TITLE, f"{self._finding} {_ADVICE}", "Export it anyway")

    async def report(self) -> None:
        """Tell of a difference once, and note it on the first line, where it is still seen on another day."""
        if not self.check.fault or self.is_noted:
            return
        self.is_noted = True
        remark = f"{registry.shorthand(self._document.shorthand).remark_sign} {self._finding}"
        change = Change(0, 1, [remark, self._document.lines[0]])
        self._text.apply(gate.approve_nearby(self._document, Intent(), [change]), cursor=(0, 0))
        await self._prompts.tell(_TITLE, f"{self._finding} {_ADVICE}")

    @property
    def _finding(self) -> str:
        return f"Because of a bug in qsopad, this log is not the same as its original: {self.check.fault}."

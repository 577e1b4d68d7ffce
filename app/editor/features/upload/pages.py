"""The page that asks before an upload, and how it and the page after are laid out."""

from collections.abc import Sequence

from rich.console import Group, RenderableType
from rich.table import Table
from textual import events
from textual.containers import VerticalScroll
from textual.widgets import Static

from qsopad.app.config.accounts import LogbookName
from qsopad.app.editor.appearance import Inks
from qsopad.app.editor.dialogs.base import Dialog
from qsopad.app.editor.spans import Span
from qsopad.app.station.logbooks.planning import UploadPlan
from qsopad.app.station.logbooks.wording import PageLine, logbooks_in_words, plan_page

_DIGITS = {LogbookName.LOTW: "1", LogbookName.WAVELOG: "2", LogbookName.CLOUDLOG: "3", LogbookName.QRZ: "4"}


def _laid_out(lines: Sequence[PageLine], inks: Inks) -> Group:
    return Group(*(_row(line, inks) for line in lines))


def _row(line: PageLine, inks: Inks) -> RenderableType:
    """A line that is too long goes on under its text, and not under its sign."""
    margin = "  " * line.depth
    text = line.text
    if text.startswith(("✗ ", "✓ ", "! ")):
        margin += text[:2]
        text = text[2:]
    if not margin:
        return inks.text([(text, line.role)])
    row = Table.grid()
    row.add_column(width=len(margin))
    row.add_column(overflow="fold")
    row.add_row(inks.text([(margin, line.role)]), inks.text([(text, line.role)]))
    return row


class UploadReportPage(Dialog[bool]):
    """Enter goes on, if anything follows."""

    def __init__(self, title: str, lines: Sequence[PageLine], inks: Inks) -> None:
        super().__init__(title, Static(_laid_out(lines, inks)), classes="wide")

    async def take_key(self, event: events.Key | events.Paste) -> bool:
        if isinstance(event, events.Key) and event.key == "enter":
            self.finish(True)
            return True
        return await super().take_key(event)


class UploadPlanPage(Dialog[list[UploadPlan]]):
    """Gives the plans that the user agrees to. Only Y agrees, so that an Enter too many sends nothing.

    A digit agrees to one logbook. Each has its own for good, whichever others are set up or have anything to get.
    """

    hint = "↑↓ scroll · Esc cancels"

    def __init__(self, plans: list[UploadPlan], scope: str, inks: Inks) -> None:
        self._plans = plans
        ready = [plan for plan in plans if plan.going]
        self._alone = {_DIGITS[plan.name]: plan for plan in ready}
        lines = [PageLine(scope, depth=0)] if scope else []
        page = VerticalScroll(Static(_laid_out([*lines, *plan_page(plans)], inks)), classes="page")
        keys: list[Span] = [("Y", "accent"), (f" sends to {logbooks_in_words(plans)}", "")]
        if len(ready) > 1:
            for number, (digit, plan) in enumerate(self._alone.items()):
                keys += [(" · " if number else "\n", "dim"), (digit, "accent"), (f" only {plan.name.title_text}", "")]
        super().__init__("Before you send", page, Static(inks.text(keys), classes="keys"), classes="full")

    async def take_key(self, event: events.Key | events.Paste) -> bool:
        key = event.key.lower() if isinstance(event, events.Key) else ""
        if key == "y":
            self.finish(self._plans)
        elif key in self._alone:
            self.finish([self._alone[key]])
        else:
            return await super().take_key(event)
        return True

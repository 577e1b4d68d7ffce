"""Finds a contest by any part of its name. This weekend's come first."""

from collections.abc import Sequence

from qsopad.app.editor.appearance import Inks
from qsopad.app.editor.dialogs.listing import ListDialog, exactly
from qsopad.app.editor.spans import Spans, fit, paragraph
from qsopad.formats.contests.model import Contest
from qsopad.formats.contests.search import Fixture, search

_NAME_WIDTH = 16
_DATES_WIDTH = 13
_FOOT_ROWS = 6
_NOTHING_FOUND = 'No known contest matches. For any other contest, type a line such as "contest my-club".'


class ContestChooser(ListDialog[Contest]):
    hint = "Enter chooses · Esc cancels"

    def __init__(self, fixtures: Sequence[Fixture], inks: Inks) -> None:
        self._fixtures = fixtures
        self._shown = list(fixtures)
        super().__init__("Contests", inks, placeholder="Type any part of its name", classes="form")

    def count(self) -> int:
        return len(self._shown)

    def row(self, at: int, width: int) -> Spans:
        fixture = self._shown[at]
        remark = " this weekend" if fixture.is_this_weekend else ""
        return (
            (fit(fixture.contest.title, width - len(remark) - _NAME_WIDTH - _DATES_WIDTH - 2), ""),
            (remark, "good"),
            (f" {fit(fixture.contest.name, _NAME_WIDTH)}", "dim"),
            (f" {fit(fixture.dates(), _DATES_WIDTH)}", "good" if fixture.is_this_weekend else "accent"),
        )

    def head(self, width: int) -> list[Spans]:
        return [] if self._shown else paragraph(_NOTHING_FOUND, "dim", width)

    def foot(self, width: int) -> list[Spans]:
        rows: list[Spans] = [(("─" * width, "dim"),)]
        for sentence in self._shown[self.cursor].details() if self._shown else ():
            rows += paragraph(sentence, "", width)
        return exactly(_FOOT_ROWS, rows)

    def search(self, text: str) -> None:
        self._shown = search(text, self._fixtures)

    def choose(self) -> None:
        if self._shown:
            self.finish(self._shown[self.cursor].contest)

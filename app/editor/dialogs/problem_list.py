"""The log's problems, one row for each cause. A row opens to list its lines."""

from collections.abc import Hashable
from typing import NamedTuple, Protocol

from qsopad.app.document.problem_groups import LOOSE, Group, LineProblem
from qsopad.app.editor.appearance import Inks
from qsopad.app.editor.dialogs.listing import ListDialog, exactly
from qsopad.app.editor.spans import Spans, clipped, fit, paragraph, sign_of
from qsopad.formats.problem import plural

_FOOT_ROWS = 4
_COUNT_WIDTH = 7
_LINE_WIDTH = 6
_CALL_WIDTH = 10


class ProblemWork(Protocol):
    """What can be done from the list. Each change gives a sentence that says what was done."""

    groups: list[Group]

    async def renew(self) -> None:
        """Make `groups` anew, if the text has changed."""

    async def fix(self, group: Group) -> str: ...

    async def undo(self) -> str: ...


class _Row(NamedTuple):
    group: Group
    member: LineProblem | None
    """None in the row that stands for the whole group."""


class ProblemList(ListDialog[LineProblem]):
    hint = "→ lists each · F4 fixes all · Enter goes to the line · Esc closes"

    def __init__(self, inks: Inks, work: ProblemWork) -> None:
        self._work = work
        self._groups = work.groups
        self._open: set[Hashable] = set()
        self._shown: list[_Row] = []
        super().__init__("Problems", inks, placeholder="Type to filter: error, a call, or any word", classes="full")
        self.keys |= {
            "right": lambda: self._set_open(is_open=True),
            "left": lambda: self._set_open(is_open=False),
            "f4": self._fix,
            "ctrl+z": lambda: self.work(work.undo),
        }
        self._list_rows()

    def count(self) -> int:
        return len(self._shown)

    def search(self, text: str) -> None:
        self._groups = self._work.groups
        for word in text.lower().split():
            self._groups = [[member for member in group if word in member.text] for group in self._groups]
        self._groups = [group for group in self._groups if group]
        self._list_rows()

    async def reload(self) -> None:
        await self._work.renew()
        self.search(self.input.value)
        self.move(0)

    def _list_rows(self) -> None:
        self._shown = []
        for group in self._groups:
            self._shown.append(_Row(group, None))
            if self._is_open(group):
                self._shown += [_Row(group, member) for member in group]

    def _is_open(self, group: Group) -> bool:
        return len(group) > 1 and group[0].cause in self._open

    def _set_open(self, *, is_open: bool) -> None:
        if not self._shown:
            return
        group = self._shown[self.cursor].group
        if is_open:
            self._open.add(group[0].cause)
        else:
            self._open.discard(group[0].cause)
        self._list_rows()
        self.cursor = next(at for at, row in enumerate(self._shown) if row.group is group)

    def head(self, width: int) -> list[Spans]:
        return [(("", "dim underline"), (f"  {'Count':>{_COUNT_WIDTH}} {'Line':>{_LINE_WIDTH}}  Problem", ""))]

    def row(self, at: int, width: int) -> Spans:
        group, member = self._shown[at]
        line_index, problem, cause, call, _ = member or group[0]
        line = (f" {line_index + 1:>{_LINE_WIDTH}}  ", "dim")
        if member:
            indent = (" " * (_COUNT_WIDTH + 2), "")
            return clipped(
                [indent, line, (fit(call, _CALL_WIDTH), "call"), (f" {problem.message[:300]}", "dim")], width
            )
        arrow = "▾" if self._is_open(group) else "▸"
        count = f"{arrow} {len(group):,}" if len(group) > 1 else "1"
        message = "typed loosely, and not yet written as shorthand" if cause == LOOSE else problem.message[:300]
        return clipped([sign_of(problem), (f" {count:>{_COUNT_WIDTH}}", "bold"), line, (message, "")], width)

    def foot(self, width: int) -> list[Spans]:
        rows: list[Spans] = []
        if self._shown:
            group, member = self._shown[self.cursor]
            problem = (member or group[0]).problem
            rows = paragraph(f"{problem.message} [{problem.code}]", problem.severity, width)
        elif not self._work.groups:
            rows = [((" There are no problems in this log.", "good"),)]
        totals = f" {plural(sum(map(len, self._groups)), 'problem')} of {plural(len(self._groups), 'kind')} "
        rule = (("─", "dim"), (totals if self._groups else "", "bold"), ("─" * width, "dim"))
        return exactly(_FOOT_ROWS, [rule, *rows])

    def choose(self) -> None:
        if self._shown:
            group, member = self._shown[self.cursor]
            self.finish(member or group[0])

    def _fix(self) -> None:
        if self._shown:
            group, member = self._shown[self.cursor]
            self.work(lambda: self._work.fix([member] if member else group))

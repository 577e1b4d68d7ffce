"""What can be done from the list of problems: one fix for all of a cause."""

from collections import Counter
from collections.abc import Awaitable, Callable
from functools import partial
from typing import NamedTuple

from rich.text import Text

from qsopad.app.document import bulk_changes, field_entry
from qsopad.app.document.problem_groups import LOOSE, CommonFix, Group, common_fixes, placed, problem_groups
from qsopad.app.editor.actions.fixing import fix_everywhere, option_for
from qsopad.app.editor.actions.whole_text import change_text, run_on_qsos, undo_from_dialog
from qsopad.app.editor.dialogs.problem_list import ProblemList
from qsopad.app.editor.dialogs.value_entry import ValueEntry
from qsopad.app.editor.workspace import Workspace
from qsopad.formats.problem import InputError, Problem, plural, quoted
from qsopad.formats.record import REQUIRED

_MOST_READY_FIXES = 4
_MOST_VALUES_APART = 4
_NEVER_ALIKE = {"", "CALL", "TIME_ON", "TIME_OFF"}
"""No one value is right for these in many QSOs."""


class _Option(NamedTuple):
    title: Text | str
    run: Callable[[], Awaitable[str]]


async def choose_problem(workspace: Workspace) -> tuple[int, Problem] | None:
    """Show the list, and give the line and the problem that are chosen; None if the log has no problem."""
    work = _ProblemWork(workspace)
    await work.renew()
    if not work.groups:
        return None
    chosen = await workspace.prompts.show(ProblemList(workspace.appearance.inks, work))
    return chosen.line_index, placed(workspace.document, chosen)


class _ProblemWork:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._revision = -1
        self.groups: list[Group] = []

    async def renew(self) -> None:
        document = self._workspace.document
        if self._revision != document.revision:
            self.groups = await self._workspace.after_reading("Listing the problems", partial(problem_groups, document))
            self._revision = document.revision

    async def undo(self) -> str:
        return undo_from_dialog(self._workspace)

    async def fix(self, group: Group) -> str:
        workspace = self._workspace
        ready = await workspace.prompts.in_background(
            "Finding fixes", lambda _: common_fixes(workspace.document, group)
        )
        options = [self._ready_option(fix, is_for_one=len(group) == 1) for fix in ready[:_MOST_READY_FIXES]]
        options += self._field_options(group)
        if not options:
            raise InputError("There is no automatic fix for this. Enter goes to its line.")
        title = f"Fix {plural(len(group), 'problem')}"
        chosen = await workspace.prompts.choose(title, [each.title for each in options], group[0].problem.message)
        return await options[chosen].run()

    def _ready_option(self, ready: CommonFix, *, is_for_one: bool) -> _Option:
        workspace = self._workspace

        async def run() -> str:
            if is_for_one:
                workspace.text.apply_keeping_cursor(ready.fix.change)
                return f"Fixed line {ready.line_index + 1}."
            await fix_everywhere(workspace, ready.problem, ready.fix)
            return workspace.take_message()

        note = "" if is_for_one else f" on line {ready.line_index + 1}, and in all similar places"
        return _Option(option_for(workspace, ready.fix, note), run)

    def _field_options(self, group: Group) -> list[_Option]:
        """Offer to set or remove the field at fault: in all the QSOs, and in those that have one wrong value."""
        name = group[0].problem.field
        group = [member for member in group if self._workspace.document.has_qso(member.line_index)]
        if name in _NEVER_ALIKE or not group or group[0].cause == LOOSE:
            return []
        qsos = "this QSO" if len(group) == 1 else f"these {len(group):,} QSOs"
        options = [_Option(f"Set {name} in {qsos}…", partial(self._ask_value, name, group))]
        values = Counter(member.problem.value for member in group)
        for value, count in values.most_common(_MOST_VALUES_APART):
            if value and 1 < count < len(group):
                alike = [member for member in group if member.problem.value == value]
                title = f"Set {name} in the {count:,} that have {quoted(value)}…"
                options.append(_Option(title, partial(self._ask_value, name, alike)))
        qso = self._workspace.document.qso_at(group[0].line_index)
        if name not in REQUIRED and qso and name in qso.fields:
            options.append(_Option(f"Remove {name} from {qsos}", partial(self._set, name, "", group)))
        return options

    async def _ask_value(self, name: str, group: Group) -> str:
        kind = field_entry.kind_in_words(name)
        dialog = ValueEntry(
            f"{name} of {plural(len(group), 'QSO')}",
            self._workspace.appearance.inks,
            value="",
            offers=field_entry.offers_for(name, {}, self._workspace.resources.countries),
            advice=f"It takes {kind}." if kind else "",
            check=partial(field_entry.as_adif, name),
        )
        typed = await self._workspace.prompts.show(dialog)
        return await self._set(name, field_entry.as_adif(name, typed), group)

    async def _set(self, name: str, value: str, group: Group) -> str:
        async def set_field(workspace: Workspace) -> None:
            await change_text(workspace, "Changing QSOs", lambda text: bulk_changes.set_field(text, name, value))

        return await run_on_qsos(self._workspace, [member.line_index for member in group], set_field)

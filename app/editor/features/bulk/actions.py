"""Changing many QSOs at once."""

from qsopad.app.document.changes import bulk_changes, setup_changes
from qsopad.app.editor.dialogs.form import Question
from qsopad.app.editor.whole_text import change_text, confirm_change, scope_in_words
from qsopad.app.editor.workspace import Workspace
from qsopad.formats.adif.tables import FIELDS


async def replace(workspace: Workspace) -> None:
    questions = [Question("Find", workspace.last_search), Question("Replace with")]
    old, new = await workspace.prompts.ask("Find and replace", *questions, message=scope_in_words(workspace))
    await change_text(workspace, "Replacing", lambda text: bulk_changes.replace_text(text, old, new))


async def shift_times(workspace: Workspace) -> None:
    (offset,) = await workspace.prompts.ask(
        "Shift times",
        Question("Offset", example="+1:30, -5m, +2h or +1d"),
        message=scope_in_words(workspace),
        check=lambda answers: bulk_changes.read_offset(answers[0]),
    )
    await change_text(workspace, "Shifting times", lambda text: bulk_changes.shift_times(text, offset))


async def set_field(workspace: Workspace) -> None:
    await workspace.read_to_end()
    name, value = await workspace.prompts.ask(
        "Set or remove a field",
        Question("Field", suggestions=sorted(FIELDS), example="such as TX_PWR"),
        Question("Value", example="leave empty to remove the field"),
        message=scope_in_words(workspace),
        check=lambda answers: bulk_changes.field_named(answers[0], workspace.document.qsos()),
    )
    await change_text(workspace, "Changing QSOs", lambda text: bulk_changes.set_field(text, name, value.strip()))


async def sort(workspace: Workspace) -> None:
    await change_text(workspace, "Sorting", bulk_changes.sort_by_time)


async def switch_interpolation(workspace: Workspace) -> None:
    """Switch it on for the whole log or, if it is on all through, off."""
    await workspace.read_to_end()
    approved, is_on = await workspace.prompts.in_background(
        "Interpolating", lambda _: setup_changes.switch_interpolation(workspace.document)
    )
    if approved.intent.values:
        await confirm_change(workspace, "Interpolating", approved)
    report = "Interpolation is on: QSOs without a time are spread between the typed times."
    if not is_on:
        report = "Interpolation is off: a QSO without a time gets the last typed time."
    workspace.text.apply_to_setup(approved)
    workspace.say(f"{report} {workspace.keys.label('undo')} undoes it.")

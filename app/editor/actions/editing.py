"""Undo, and the clipboard."""

from collections import Counter

from qsopad.app.editor.actions.registry import action
from qsopad.app.editor.workspace import Workspace


@action("undo", "Undo", key="ctrl+z", words="back revert oops")
async def undo(workspace: Workspace) -> None:
    """Undo, and tell if that took out a QSO from WSJT-X, since the operator may have meant their own typing."""
    before = Counter(workspace.inbox.calls_in_text())
    workspace.text.undo()
    lost = before - Counter(workspace.inbox.calls_in_text())
    if lost:
        redo_key = workspace.keys.label("redo")
        workspace.say(f"That removed {', '.join(lost)}, logged by WSJT-X. {redo_key} puts it back.", "warning")


@action("redo", "Redo", key="ctrl+y")
async def redo(workspace: Workspace) -> None:
    workspace.text.redo()


@action("split_line", "Split the line at the cursor", words="break newline insert")
async def split_line(workspace: Workspace) -> None:
    workspace.typist.split_line()


@action("cut", "Cut", key="ctrl+x")
async def cut(workspace: Workspace) -> None:
    workspace.text.action_cut()


@action("copy", "Copy", key="ctrl+c")
async def copy(workspace: Workspace) -> None:
    selected = workspace.text.selected_text
    if selected:
        workspace.app.copy_to_clipboard(selected)
    else:
        workspace.say(f"Nothing is selected to copy. {workspace.keys.label('quit')} quits.")


@action("paste", "Paste", key="ctrl+v")
async def paste(workspace: Workspace) -> None:
    if workspace.app.clipboard:
        workspace.typist.write(workspace.app.clipboard)
    else:
        workspace.say("Nothing has been copied here. For text from another program, use your terminal's own paste.")


@action("select_all", "Select all", key="ctrl+a")
async def select_all(workspace: Workspace) -> None:
    workspace.text.select_all()

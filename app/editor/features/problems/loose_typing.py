"""Writing loosely typed lines as strict shorthand, and what the panel invites the operator to do with F4."""

from qsopad.app.config.storing import store_settings
from qsopad.app.document.live import sending, tidying
from qsopad.app.document.live.shared_times import shared_time_note
from qsopad.app.editor.actions import ACTIONS
from qsopad.app.editor.features.contest.setup import ask_sent_exchange
from qsopad.app.editor.whole_text import change_text
from qsopad.app.editor.widgets.first_steps import call_to_remember
from qsopad.app.editor.workspace import Workspace
from qsopad.formats.qso.problem import Problem, errors_among


async def tidy(workspace: Workspace) -> None:
    await change_text(workspace, "Tidying", tidying.tidy_text)


async def take_up_invitation(workspace: Workspace, index: int, problems: list[Problem]) -> bool:
    """Do what the panel offers F4 for on a line that has nothing to fix, and say whether there was such an offer."""
    document = workspace.document
    if errors_among(workspace.scene.view(index).problems):
        return False
    is_on_contest_line = not problems and document.event_at(index) != document.event_at(index - 1)
    if sending.parts_to_ask_for(document, index) or (is_on_contest_line and sending.sent_parts(document, index)):
        await ask_sent_exchange(workspace, index)
        return True
    call = call_to_remember(workspace.scene, workspace.scene.view(index))
    if call:
        _remember_call(workspace, call)
        return True
    if not problems and not workspace.session.live.on and shared_time_note(document, index):
        await ACTIONS["interpolate"].run(workspace)
        return True
    return False


def _remember_call(workspace: Workspace, call: str) -> None:
    store_settings({"call": call})
    workspace.resources.settings.call = call
    workspace.say(f'Each new log now starts with {call}. "Settings" in the palette changes that.', "good")

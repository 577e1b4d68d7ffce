"""Writing loosely typed lines as strict shorthand, and what the panel invites the operator to do with F4."""

from qsopad.app.config.storing import store_settings
from qsopad.app.document.changes import fixes
from qsopad.app.document.core.document import Document
from qsopad.app.document.live import sending, tidying
from qsopad.app.document.live.shared_times import shared_time_note
from qsopad.app.editor.actions import ACTIONS
from qsopad.app.editor.features.bulk.actions import ask_own_call
from qsopad.app.editor.features.contest.sent_form import ask_sent_exchange
from qsopad.app.editor.whole_text import change_text
from qsopad.app.editor.widgets.first_steps import call_to_remember
from qsopad.app.editor.workspace import Workspace
from qsopad.formats.qso.problem import Problem, errors_among
from qsopad.formats.qso.record import own_call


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
    if _only_lacks_own_call(document, index, problems):
        await ask_own_call(workspace)
        return True
    return False


def _only_lacks_own_call(document: Document, index: int, problems: list[Problem]) -> bool:
    """Say whether a line has no own call, and no other fix. The warning stands only at the first such QSO."""
    fields = document.fields_at(index) if document.has_qso(index) else document.in_force(index)
    if own_call(fields) or all(own_call(qso.fields) for qso in document.qsos()):
        return False
    if problems and all(problem.code != "no-mycall" for problem in problems):
        return False
    has_fix = any(fixes.fixes_for(document, index, problem) for problem in problems)
    return not has_fix and not fixes.loose_fixes(document, index)


def _remember_call(workspace: Workspace, call: str) -> None:
    store_settings({"call": call})
    workspace.resources.settings.call = call
    workspace.say(f'Each new log now starts with {call}. "Settings" in the palette changes that.', "good")

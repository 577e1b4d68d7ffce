"""The user's earlier logs: saying where they are, and searching them."""

from qsopad.app.config.storing import store_settings
from qsopad.app.editor.actions.files import leave_for
from qsopad.app.editor.actions.registry import action
from qsopad.app.editor.dialogs.question import Question
from qsopad.app.editor.typed_path import typed_path
from qsopad.app.editor.workspace import Workspace
from qsopad.app.history.sources import real_path
from qsopad.formats.problem import InputError


@action(
    "past_qsos",
    "Look through all your past QSOs…",
    words="search history earlier old logs logbook worked before previous caller archive",
)
async def search_past_qsos(workspace: Workspace) -> None:
    from qsopad.app.document.past_search import PastSearch, line_with
    from qsopad.app.editor.dialogs.past_qsos import PastQsoFinder

    if not workspace.resources.settings.history:
        await add_history_folder(workspace)
    await workspace.read_to_end()
    session = workspace.session
    search = PastSearch(workspace.document, session.store.path.absolute())
    line = workspace.document.checked(workspace.scene.subject())
    finder = PastQsoFinder(search.find, session.history, workspace.appearance.inks, text=line.call if line else "")
    qso, log = await workspace.prompts.show(finder)
    if real_path(log) != real_path(session.store.path):
        if not log.exists():  # Opening it would start a new log of that name.
            raise InputError(f"{log}: no such file. It has been moved, or its drive is not plugged in")
        await leave_for(workspace, log)
        await workspace.read_to_end()
    index = line_with(workspace.document, qso)
    if index is None:
        workspace.say(f"The QSO with {qso.call} on {qso.date} is no longer in this log.", "warning")
    else:
        workspace.typist.end_word()
        workspace.text.show_line(index)


@action("history_folder", "Add a folder of earlier logs…", words="history remember names callers worked before index")
async def add_history_folder(workspace: Workspace) -> None:
    own = workspace.resources.settings
    here = workspace.session.store.path.absolute().parent

    def checked(answers: list[str]) -> str:
        folder = typed_path(answers[0], here)
        if not folder.is_dir():
            raise InputError(f"{folder}: no such folder")
        return real_path(folder)

    message = (
        "Logs in this folder and its subfolders are never changed. They give callers' names, and show what is new."
    )
    question = Question("Folder", str(here))
    folder = checked(await workspace.prompts.ask("Your earlier logs", question, message=message, check=checked))
    own.history = tuple(dict.fromkeys([*own.history, folder]))
    workspace.session.follow_history()
    store_settings({"history": list(own.history)})
    workspace.say(f"The logs in {folder} are read in the background.")

"""Opening, saving and quitting. No way out of a log drops text that is not safe somewhere."""

from functools import partial
from pathlib import Path

from qsopad.app.convert import registry
from qsopad.app.convert.reading import ReadOptions
from qsopad.app.document.saving import versions
from qsopad.app.document.saving.opening import open_log
from qsopad.app.document.saving.originals import original_of
from qsopad.app.document.saving.store import SaveFailure, Store
from qsopad.app.editor.actions import ACTIONS
from qsopad.app.editor.dialogs.browser import typed_path
from qsopad.app.editor.dialogs.form import Question
from qsopad.app.editor.features.files.recovery import offer_recovery
from qsopad.app.editor.features.files.spreadsheets import converted
from qsopad.app.editor.workspace import Workspace
from qsopad.formats.io.progress import Cancelled
from qsopad.formats.qso.problem import InputError


async def _leave(workspace: Workspace, how: str) -> None:
    """Save; if that fails, ask before going on. A live QSO that still waits for Enter gets its time first."""
    session = workspace.session
    index = workspace.text.cursor_line
    is_waiting = session.live.preview(session.document, index) and workspace.text.selection.is_empty
    if is_waiting and not session.live.is_only_a_spot(session.document, index):
        workspace.typist.enter()
    if workspace.conversion:
        await workspace.conversion.finish()
        await workspace.conversion.report()
    status = session.autosave.flush()
    if not status.failure:
        return
    if status.recovery:
        kept = f"A copy is in {status.recovery}. qsopad offers it at the next start."
    else:
        kept = "No copy could be kept anywhere."
        how += " and lose the changes"
    options = ["Go back to the log", "Save it under another name…", how]
    message = f"{session.store.path}: {status.cause}.\n{kept}"
    choice = await workspace.prompts.choose("The log is not saved", options, message)
    if choice == 0:
        raise Cancelled
    if choice == 1:
        await save_as(workspace)


def _usable_folder(store: Store) -> Path:
    """Give the log's folder or, if its drive has gone, the user's home."""
    if store.status.failure in (SaveFailure.NO_FOLDER, SaveFailure.NO_ANSWER):
        return Path.home()
    return store.path.parent


async def new_log(workspace: Workspace) -> None:
    await _leave(workspace, "Start a new log anyway")
    workspace.show_log(open_log(None, workspace.resources, folder=_usable_folder(workspace.session.store)))


async def open_file(workspace: Workspace) -> None:
    open_now = workspace.session.store.path
    recent = workspace.session.recent_logs.other_than(open_now)
    path = await workspace.prompts.pick_file("Open", _usable_folder(workspace.session.store), recent=recent)
    await leave_for(workspace, path)


async def leave_for(workspace: Workspace, path: Path, codec: str = "", *, afresh: bool = False) -> None:
    """Save the open log, and open another. With `afresh`, another program's file is converted once more."""
    await _leave(workspace, "Open the other log anyway")
    open_it = partial(open_log, path, workspace.resources, options=ReadOptions(encoding=codec), afresh=afresh)
    opened = await workspace.prompts.in_background(f"Opening {path.name}", open_it)
    if opened.table:
        opened = await converted(workspace, opened.table)
    workspace.show_log(opened)
    await offer_what_is_missing(workspace, has_news=opened.has_news)


async def offer_what_is_missing(workspace: Workspace, *, has_news: bool) -> None:
    """Offer a log that has just been opened its unsaved text, and then the news of its original."""
    await offer_recovery(workspace)
    if has_news:
        await ACTIONS["bring_in"].run(workspace)


async def save(workspace: Workspace) -> None:
    store = workspace.session.store
    failure = workspace.session.autosave.flush().failure
    if failure is SaveFailure.CONFLICT:
        await _settle_conflict(workspace)
    elif failure:
        await save_as(workspace)
    elif store.exists:
        workspace.say(f"Saved automatically in {store.path}")
    else:
        workspace.say("There is nothing to save yet.")


async def _settle_conflict(workspace: Workspace) -> None:
    session = workspace.session
    path = session.store.path
    options = ["Save my text under another name…", "Overwrite the file with my text", "Use the file's text"]
    message = f"{path.name} was changed by another program. "
    message += "The text that you do not choose is kept as an earlier version."
    choice = await workspace.prompts.choose("Two versions", options, message)
    if choice == 0:
        await save_as(workspace)
    elif choice == 1:
        session.autosave.flush(overwrite=True)
    else:
        opened = open_log(path, workspace.resources, options=ReadOptions(encoding=session.store.encoding.named))
        if opened.table:
            raise InputError(f"{path.name} is now a table: save this log under another name, and then open that")
        versions.keep_version(path, "\n".join(session.document.lines).encode())
        session.autosave.stop()
        session.store.abandon()
        workspace.show_log(opened)


async def save_as(workspace: Workspace) -> None:
    session = workspace.session
    old = session.store
    own_suffix = f".{session.document.shorthand}"
    folder = _usable_folder(old)
    message = f"In {folder}"
    if old.status.failure:
        message = f"Saving failed: {old.status.cause}.\n{message}"
    (name,) = await workspace.prompts.ask("Save as", Question("File", old.path.name), message=message)
    path = typed_path(name, folder)
    if path.is_dir():
        raise InputError(f"{path} is a folder")
    if not path.suffix:
        path = path.with_suffix(own_suffix)
    if path.suffix.lower() in registry.all_suffixes() - {own_suffix}:
        export = workspace.keys.label("export") or "Export"
        shorthand = session.document.shorthand.upper()
        raise InputError(f"this log is {shorthand} text, and cannot be {path.name}: {export} writes other formats")
    if path.exists():
        await workspace.prompts.confirm("Replace the file?", f"{path} exists.", "Replace it")
    session.autosave.flush()
    store = Store(path, old.encoding, None)
    status = store.save_now(session.text_to_save(), session.document.revision, overwrite=True)
    if status.failure:
        store.abandon()
        raise InputError(f"{path}: {status.cause}")
    original = original_of(old.path, session.document.lines)
    if original and path.parent == old.path.parent:
        original.follow(path)
    session.save_to(store)
    workspace.say(f"Now saving to {path.absolute()}")


async def quit_editor(workspace: Workspace) -> None:
    uploading = workspace.session.uploading
    if uploading and not uploading.show_report:
        message = "An upload is running. If you quit, the next upload sends the rest."
        await workspace.prompts.confirm("Quit?", message, "Quit anyway")
    await _leave(workspace, "Quit anyway")
    workspace.app.exit()

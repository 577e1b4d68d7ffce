"""Putting right a code page that was guessed wrongly."""

from functools import partial

from qsopad.app.convert.reading import ReadOptions
from qsopad.app.document.saving.opening import open_log
from qsopad.app.editor.workspace import Workspace
from qsopad.formats.io.code_pages import readings_of, title_of
from qsopad.formats.io.encoding import Encoding
from qsopad.formats.io.files import read_bytes
from qsopad.formats.qso.problem import InputError


async def change_encoding(workspace: Workspace) -> None:
    store = workspace.session.store
    if store.encoding.codec.startswith("utf") and not store.encoding.guess:
        workspace.say(f"{store.path.name} is {title_of(store.encoding.codec)}, which supports all letters.")
        return
    status = workspace.session.autosave.flush()
    if status.failure:
        raise InputError(f"{store.path.name} must be saved first: {status.cause}")
    readings = {} if store.encoding.codec.startswith("utf") else readings_of(read_bytes(store.path))
    options = ["The letters are right: save the file as UTF-8"]
    options += [f"Read it as {title_of(codec)}: {example}" for codec, example in readings.items()]
    message = (
        f"{store.path.name} is read as {title_of(store.encoding.codec)}. "
        f"With any encoding except UTF-8, qsopad has to guess."
    )
    chosen = await workspace.prompts.choose("The file's encoding", options, message)
    if chosen == 0:
        _save_as_utf_8(workspace)
        return
    options_to_read = ReadOptions(encoding=list(readings)[chosen - 1])
    reopen = partial(open_log, store.path, workspace.resources, options=options_to_read)
    workspace.show_log(await workspace.prompts.in_background(f"Opening {store.path.name}", reopen))
    workspace.say("If the letters are right now, change the encoding again, to UTF-8, so that they stay right.")


def _save_as_utf_8(workspace: Workspace) -> None:
    """Settle the encoding for good. The old bytes are kept as an earlier version."""
    session = workspace.session
    session.store.encoding = Encoding(newline=session.store.encoding.newline)
    session.document.revision += 1
    session.autosave.edited(sweeping=True)
    if not session.autosave.flush().failure:
        workspace.say(f"{session.store.path.name} is now UTF-8.")

"""Live mode, the time, and WSJT-X."""

from qsopad.app.config import settings
from qsopad.app.editor.workspace import Workspace


async def switch_live(workspace: Workspace) -> None:
    on = not workspace.session.live.on
    workspace.session.set_live(on=on)
    workspace.typist.offer_next_record()
    workspace.say("Live: type a call, and Enter writes the time." if on else "Live mode is off.")


async def switch_wsjtx(workspace: Workspace) -> None:
    if workspace.session.wsjtx == "listening":
        workspace.inbox.close()
        workspace.say("QSOs from WSJT-X are no longer added.")
        return
    address = settings.parse_wsjtx_address(workspace.resources.settings.wsjtx or settings.USUAL_WSJTX)
    assert address  # A wrong setting is not loaded.
    workspace.say(f"Each QSO that WSJT-X sends to {address.host}:{address.port} is added to this log.")
    await workspace.inbox.listen(address)


async def insert_time(workspace: Workspace) -> None:
    """Write the time over the line's own, or else before the call: after it, a number would be a report."""
    document = workspace.document
    text = workspace.text
    index, column = text.cursor_location
    time = document.editing.time_word(index, workspace.session.live.clock())
    words = document.words_at(index)
    old_time = next((word for word in words if "TIME_ON" in word.fields), None)
    call = next((word for word in words if "CALL" in word.fields and word.start < column), None)
    text.history.checkpoint()
    if workspace.typist.opening:
        workspace.typist.write(f"{time} ")
        return
    with workspace.typist.typing():
        if old_time:
            text.replace(time, (index, old_time.start), (index, old_time.end))
        elif call:
            text.insert(f"{time} ", (index, call.start))
        elif document.lines[index][:column][-1:].strip():
            text.insert(f" {time} ")
        else:
            text.insert(f"{time} ")

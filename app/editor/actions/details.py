"""All about one line: a form for a QSO's fields, and for any other line what is in force there."""

from qsopad.app.editor.actions.registry import action
from qsopad.app.editor.line_facts import field_facts
from qsopad.app.editor.spans import Span
from qsopad.app.editor.workspace import Workspace


@action("details", "All about this line: change its fields…", key="f12", words="details edit form qso info lookup")
async def show_details(workspace: Workspace) -> None:
    await workspace.read_to_end()
    workspace.scene.start_frame()
    index = workspace.scene.subject()
    document = workspace.document
    above = document.previous_qso_line(index)
    if above is not None and index in document.editing.lines_of(above):
        index = above
    if document.has_qso(index):
        from qsopad.app.editor.actions.qso_editing import QsoEditing

        editing = QsoEditing(workspace, index)
        await editing.show_form(start_at=_field_at_cursor(workspace))
        if editing.has_changed:
            workspace.say(f"The QSO is changed. {workspace.keys.label('undo')} undoes it all.")
    else:
        await workspace.prompts.tell(f"Line {index + 1}", workspace.appearance.inks.text(_page(workspace, index)))


def _field_at_cursor(workspace: Workspace) -> str:
    line, column = workspace.text.cursor_location
    for word in workspace.document.words_at(line):
        if word.fields and word.start < column < word.end:
            return word.fields[0]
    return ""


def _page(workspace: Workspace, index: int) -> list[Span]:
    view = workspace.scene.view(index)
    spans = [(f"{each.severity}: {each.message} [{each.code}]\n", each.severity) for each in view.problems]
    rows = [(fact.name, fact.value, fact.source) for fact in field_facts(workspace.document, view)]
    if not rows:
        rows = [(name, value, "current") for name, value in workspace.scene.in_force().items()]
    name_width = max((len(name) for name, _, _ in rows), default=0) + 2
    for name, value, source in rows:
        spans.append((name.ljust(name_width), "field"))
        spans.append((value[:2000].replace("\r\n", "\n").ljust(16), "bold"))
        spans.append((f"  {source}\n", "dim"))
    return spans or [("No date, band, mode or other value is set yet.", "")]

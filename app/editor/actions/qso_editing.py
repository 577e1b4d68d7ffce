"""Changes one QSO, for the form and for the table's cells. All its changes together are one step of undo."""

from contextlib import suppress

from qsopad.app.document import field_entry
from qsopad.app.document.line_view import view_of
from qsopad.app.document.qso_change import change_for
from qsopad.app.document.qso_table import readable
from qsopad.app.editor.dialogs.field_form import Details, FieldForm
from qsopad.app.editor.dialogs.value_entry import ValueEntry
from qsopad.app.editor.line_facts import field_facts, station_facts
from qsopad.app.editor.prompts import Cancelled
from qsopad.app.editor.workspace import Workspace
from qsopad.formats.problem import quoted
from qsopad.formats.record import Fields
from qsopad.formats.spoken import spoken_mode


class QsoEditing:
    def __init__(self, workspace: Workspace, index: int) -> None:
        self._workspace = workspace
        self._document = workspace.document
        self._index = index
        self._number = self._document.number_of(index)
        self._first_lines = list(self._document.lines)
        self.has_changed = False

    @property
    def _fields(self) -> Fields:
        qso = self._document.qso_at(self._index)
        assert qso
        return qso.fields

    async def show_form(self, start_at: str = "") -> None:
        title = f"QSO {self._number:,}, on line {self._index + 1}"
        with suppress(Cancelled):  # Each change is in the text already, so there is only one way out.
            await self._workspace.prompts.show(
                FieldForm(title, self._workspace.appearance.inks, self, start_at=start_at)
            )

    def details(self) -> Details:
        view = view_of(self._document, self._workspace.session.live, self._index)
        answer = view.checked.answer if view.checked else None
        explanation = f"Entity: {answer.explain()}" if answer else ""
        fields = field_facts(self._document, view)
        return Details(station_facts(self._document, view), explanation, fields, view.problems)

    async def renew(self) -> None:
        await self._workspace.read_to_end()
        self._index = self._document.line_of(self._number)

    async def ask_value(self, name: str) -> str:
        fields = self._fields
        value = spoken_mode(fields) if name == "MODE" else fields.get(name, "")
        kind = field_entry.kind_in_words(name)
        dialog = ValueEntry(
            f"{name} of {fields.get('CALL', '').upper()}",
            self._workspace.appearance.inks,
            value=readable(name, value),
            offers=field_entry.offers_for(name, fields, self._document.resources.countries),
            advice=f"It takes {kind}." if kind else "",
            check=lambda typed: field_entry.new_values(fields, name, typed),
        )
        return await self._set(name, await self._workspace.prompts.show(dialog))

    async def remove(self, name: str) -> str:
        return await self._set(name, "")

    async def take_back(self) -> str:
        if not self.has_changed:
            return "Nothing has been changed here."
        self._show_text(self._first_lines)
        return "The QSO is unchanged."

    async def _set(self, name: str, typed: str) -> str:
        values = field_entry.new_values(self._fields, name, typed)
        if not values:
            return ""
        document = self._document
        change = await self._workspace.prompts.in_background(
            "Checking the change", lambda tick: change_for(document, self._index, values, tick)
        )
        lines = list(document.lines)
        lines[change.start : change.stop] = change.lines
        self._show_text(lines)
        return " ".join(_report(field, value) for field, value in values.items())

    def _show_text(self, lines: list[str]) -> None:
        """Make this the text, in one step from the text as it was at first."""
        text = self._workspace.text
        line, column = text.cursor_location
        if line > self._index:
            line += len(lines) - len(self._document.lines)
        if self.has_changed:
            text.undo()
        self.has_changed = lines != self._first_lines
        if self.has_changed:
            text.replace_all(lines, (line, column))
        if line == self._index:
            text.show_line(line)


def _report(name: str, value: str) -> str:
    return f"{name} is now {quoted(readable(name, value))}." if value else f"{name} is removed."

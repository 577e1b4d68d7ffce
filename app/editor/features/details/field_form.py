"""Every field of one QSO, to change, add to and remove from."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from qsopad.app.editor.appearance import Inks
from qsopad.app.editor.dialogs.field_picker import NO_SUCH_FIELD
from qsopad.app.editor.dialogs.listing import ListDialog, exactly
from qsopad.app.editor.features.table.filtered_rows import readable
from qsopad.app.editor.spans import Span, Spans, clipped, fit, paragraph, sign_of, wrapped
from qsopad.app.editor.widgets.line_facts import FieldFact
from qsopad.app.rules import field_names, field_search
from qsopad.formats.qso.problem import Problem
from qsopad.formats.qso.record import Origin

_WIDEST_NAME = 26
_SOURCE_WIDTH = 12
_FOOT_ROWS = 4
_FIRST_FIELDS = ("CALL", "QSO_DATE", "TIME_ON", "BAND", "FREQ", "MODE", "SUBMODE", "RST_SENT", "RST_RCVD", "NAME")


class Details(NamedTuple):
    """All that the form shows."""

    station: Sequence[Span]
    explanation: str
    """Why the station is where it is said to be."""
    fields: Sequence[FieldFact]
    problems: Sequence[Problem]


class Editable(Protocol):
    """The QSO behind the form. Each change gives a sentence that says what was done."""

    def details(self) -> Details: ...

    async def renew(self) -> None:
        """Wait until `details` can tell of the last change."""

    async def ask_value(self, name: str) -> str: ...

    async def remove(self, name: str) -> str: ...

    async def take_back(self) -> str: ...


class FieldForm(ListDialog[None]):
    hint = "Enter changes · Del removes · Ctrl+Z undoes · Esc closes"

    def __init__(self, title: str, inks: Inks, qso: Editable, *, start_at: str = "") -> None:
        self._qso = qso
        self._details = qso.details()
        self._shown: list[FieldFact] = []
        super().__init__(title, inks, placeholder="Type a field's name, to find it or to add it", classes="form")
        self.keys["delete"] = self._remove
        self.keys["ctrl+z"] = lambda: self.work(qso.take_back)
        self.keys["f12"] = self.action_leave
        self.search("")
        troubled = [problem.field for problem in self._details.problems]
        self._go_to(start_at or next(iter(troubled), ""))

    def count(self) -> int:
        return len(self._shown)

    def search(self, text: str) -> None:
        """List the fields that fit, whether the QSO has them or not."""
        own = {fact.name: fact for fact in sorted(self._details.fields, key=_place_of)}
        names = field_search.matching(text, own) if text.strip() else own
        self._shown = [own.get(name) or FieldFact(name, "") for name in names]

    def head(self, width: int) -> list[Spans]:
        station = wrapped(([fact] for fact in self._details.station), width, "  ")[:2]
        return [*station, (("─" * width, "dim"),)]

    def row(self, at: int, width: int) -> Spans:
        fact = self._shown[at]
        name_width = min(max(len(each.name) for each in self._shown), _WIDEST_NAME, width // 2)
        problems = [problem for problem in self._details.problems if problem.field == fact.name]
        sign = sign_of(problems[0]) if problems else (" ", "")
        name = (f"{fit(fact.name, name_width)}  ", "field" if fact.value else "dim")
        if not fact.value:
            return sign, name, (f"{field_names.title_of(fact.name)}: add it", "dim")
        source = fact.source if fact.line or fact.origin is not Origin.TYPED else ""
        room = width - name_width - 3 - (_SOURCE_WIDTH + 1 if source and width > 50 else 0)
        value = fit(readable(fact.name, fact.value)[:300], room)
        return clipped([sign, name, (value, sign[1]), (f" {source}", "dim")], width)

    def foot(self, width: int) -> list[Spans]:
        """Give the problems, the cursor's field's first; then the reason for the entity, or a long value whole."""
        fact = self._shown[self.cursor] if self._shown else FieldFact("", "")
        rows: list[Spans] = []
        for problem in sorted(self._details.problems, key=lambda problem: problem.field != fact.name)[:_FOOT_ROWS]:
            sign, _ = sign_of(problem)
            rows += paragraph(f"{sign} {problem.message} [{problem.code}]", problem.severity, width)
        if not self._shown:
            rows = paragraph(NO_SUCH_FIELD, "dim", width)
        elif fact.name in ("CALL", "DXCC"):
            rows += paragraph(self._details.explanation, "dim", width)
        elif not rows and len(fact.value) > width - _WIDEST_NAME - _SOURCE_WIDTH:
            rows = paragraph(fact.value, "", width)
        return exactly(_FOOT_ROWS, [(("─" * width, "dim"),), *rows])

    def choose(self) -> None:
        if self._shown:
            name = self._shown[self.cursor].name
            self.work(lambda: self._qso.ask_value(name))

    def _remove(self) -> None:
        if self._shown and self._shown[self.cursor].value:
            name = self._shown[self.cursor].name
            self.work(lambda: self._qso.remove(name))

    async def reload(self) -> None:
        await self._qso.renew()
        name = self._shown[self.cursor].name if self._shown else ""
        cursor = self.cursor
        self._details = self._qso.details()
        self.input.value = ""
        self.show()
        self.search("")
        self.cursor = min(cursor, self.count() - 1)
        self._go_to(name)

    def _go_to(self, name: str) -> None:
        self.cursor = next((at for at, fact in enumerate(self._shown) if fact.name == name), self.cursor)


def _place_of(fact: FieldFact) -> int:
    """Put first what every QSO has, and last what only another program cares for."""
    if fact.name in _FIRST_FIELDS:
        return _FIRST_FIELDS.index(fact.name)
    return len(_FIRST_FIELDS) + 1 if fact.name.startswith("APP_") else len(_FIRST_FIELDS)

"""A form of labelled fields, which stays open until its answers pass a check."""

from collections.abc import Callable, Sequence
from typing import ClassVar

from textual import events
from textual.binding import BindingType
from textual.containers import Horizontal
from textual.suggester import SuggestFromList
from textual.widgets import Input, Label, Select, Static

from qsopad.app.editor.dialogs.base import Dialog, message_above, type_into
from qsopad.app.editor.dialogs.question import Question
from qsopad.app.editor.spans import plain
from qsopad.app.editor.textual_internals import run_binding
from qsopad.formats.problem import InputError
from qsopad.formats.text import printable


class _Pick(Select[str]):
    """A letter takes the next choice that starts with it."""

    def __init__(self, choices: list[str], value: str) -> None:
        self._choices = choices
        options = [(plain(choice or "(none)"), choice) for choice in choices]
        super().__init__(options, value=value, allow_blank=False, compact=True)

    def take_letter(self, letter: str) -> None:
        after = self._choices.index(str(self.value)) + 1
        for choice in self._choices[after:] + self._choices[:after]:
            if choice.startswith(letter):
                self.value = choice
                return


def _field_for(question: Question) -> Input | Select[str]:
    if not question.choices:
        suggester = SuggestFromList(question.suggestions, case_sensitive=False) if question.suggestions else None
        return Input(printable(question.value), question.example, suggester=suggester, compact=True)
    choices = list(question.choices)
    if question.value and question.value not in choices:
        choices.append(question.value)
    return _Pick(choices, question.value if question.value in choices else choices[0])


def _hint_for(questions: Sequence[Question]) -> str:
    key = "F9" if any(question.choices for question in questions) else "Enter"
    hint = f"{key} continues · Esc cancels"
    return f"Tab moves · {hint}" if len(questions) > 1 else hint


class Form(Dialog[list[str]]):
    BINDINGS: ClassVar[list[BindingType]] = [
        ("f9,ctrl+s", "submit"),
        ("down", "app.focus_next"),
        ("up", "app.focus_previous"),
    ]

    def __init__(
        self, title: str, questions: Sequence[Question], message: str, check: Callable[[list[str]], object]
    ) -> None:
        self._check = check
        self._complaint = Static(classes="complaint")
        self._fields = [_field_for(question) for question in questions]
        self.hint = _hint_for(questions)
        label_width = max(len(question.label) for question in questions)
        rows = []
        for question, field in zip(questions, self._fields, strict=True):
            label = Label(plain(question.label.ljust(label_width)))
            rows.append(Horizontal(label, field, classes="field"))
        super().__init__(title, *message_above(message), *rows, self._complaint)

    @property
    def is_ready_for_keys(self) -> bool:
        """A field selects its text when it learns that it has the focus, so keys wait until then."""
        return all(field.has_focus == (field is self.focused) for field in self._fields)

    async def take_key(self, event: events.Key | events.Paste) -> bool:
        field = self.focused
        if isinstance(field, Input):
            if isinstance(event, events.Key) and event.key == "enter":
                self.action_submit()
                return True
            return await type_into(field, event) or await super().take_key(event)
        if not isinstance(field, _Pick) or isinstance(event, events.Paste):
            return False  # An open list of choices takes its own keys.
        if event.character and event.character.isalnum():
            field.take_letter(event.character.upper())
            return True
        return await run_binding(field, event.key) or await super().take_key(event)

    def action_submit(self) -> None:
        answers = [str(field.value) for field in self._fields]
        try:
            self._check(answers)
        except InputError as error:
            self._complaint.update(plain(f"✗ {error}"))
        else:
            self.finish(answers)

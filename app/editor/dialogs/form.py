"""A form of labelled fields, which stays open until its answers pass a check."""

from collections.abc import Callable, Sequence
from itertools import chain
from typing import ClassVar, NamedTuple

from textual import events
from textual.binding import BindingType
from textual.containers import Horizontal
from textual.suggester import SuggestFromList
from textual.widgets import Input, Label, OptionList, Select, Static

from qsopad.app.editor.dialogs.base import Dialog, message_above, type_into
from qsopad.app.editor.spans import plain
from qsopad.app.editor.textual_internals import run_binding
from qsopad.formats.io.text import printable
from qsopad.formats.qso.problem import InputError

_KEYS_THAT_CLOSE_A_LIST = ("enter", "escape", "tab", "shift+tab", "f9", "ctrl+s")


class Question(NamedTuple):
    """One row of a form."""

    label: str
    value: str = ""
    choices: Sequence[str] = ()
    """The only legal answers; an empty one allows none."""
    suggestions: Sequence[str] = ()
    example: str = ""
    is_secret: bool = False
    """Dots are shown in the place of what is typed."""


class _Pick(Select[str]):
    """A letter takes the next choice that starts with it."""

    def __init__(self, choices: list[str], value: str) -> None:
        self._choices = choices
        options = [(plain(choice or "(none)"), choice) for choice in choices]
        super().__init__(options, value=value, allow_blank=False, compact=True)

    def on_mount(self) -> None:
        self.query_one(OptionList).can_focus = False  # It would take the focus late, and miss the keys of a burst.

    def on_blur(self) -> None:
        if self.screen.focused is not self:
            self.expanded = False

    async def take_key(self, event: events.Key) -> bool:
        """Act on a key at once, and say whether it was one for this field."""
        if self.expanded:
            return await self._take_key_in_list(event)
        if event.character and event.character.isalnum():
            self.value = self._choices[self._next_with(event.character, self._choices.index(str(self.value)))]
            return True
        return await run_binding(self, event.key)

    async def _take_key_in_list(self, event: events.Key) -> bool:
        options = self.query_one(OptionList)
        highlighted = options.highlighted or 0
        if event.character and event.character.isalnum():
            options.highlighted = self._next_with(event.character, highlighted)
            return True
        if event.key not in _KEYS_THAT_CLOSE_A_LIST:
            return await run_binding(options, event.key)
        if event.key != "escape":
            self.value = self._choices[highlighted]
        self.expanded = False
        return event.key in ("enter", "escape")

    def _next_with(self, letter: str, current: int) -> int:
        """Find the next choice that starts with a letter, going round the end; `current` if there is none."""
        for number in chain(range(current + 1, len(self._choices)), range(current)):
            if self._choices[number].startswith(letter.upper()):
                return number
        return current


def _field_for(question: Question) -> Input | Select[str]:
    if not question.choices:
        suggester = SuggestFromList(question.suggestions, case_sensitive=False) if question.suggestions else None
        return Input(
            printable(question.value),
            question.example,
            password=question.is_secret,
            suggester=suggester,
            compact=True,
            select_on_focus=False,
        )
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

    def on_mount(self) -> None:
        if isinstance(self._fields[0], Input):
            self._fields[0].select_all()

    async def take_key(self, event: events.Key | events.Paste) -> bool:
        """Select a field's text as the focus moves to it. Textual would do that later, over the next keys' text."""
        before = self.focused
        is_taken = await self._give_to_field(event) or await super().take_key(event)
        if self.focused is not before and isinstance(self.focused, Input):
            self.focused.select_all()
        return is_taken

    async def _give_to_field(self, event: events.Key | events.Paste) -> bool:
        field = self.focused
        if isinstance(field, _Pick):
            return isinstance(event, events.Key) and await field.take_key(event)
        if isinstance(event, events.Key) and event.key == "enter":
            self.action_submit()
            return True
        return isinstance(field, Input) and await type_into(field, event)

    def action_submit(self) -> None:
        answers = [str(field.value) for field in self._fields]
        try:
            self._check(answers)
        except InputError as error:
            self._complaint.update(plain(f"✗ {error}"))
        else:
            self.finish(answers)

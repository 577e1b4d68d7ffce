"""A form of labelled fields, which stays open until its answers pass a check.

On every row of every form, the arrows and Tab move, Enter confirms and Escape cancels.
"""

from collections.abc import Callable, Sequence
from itertools import chain
from typing import ClassVar, NamedTuple

from textual import events
from textual.binding import BindingType
from textual.containers import Horizontal
from textual.suggester import SuggestFromList
from textual.widgets import Input, Label, Static

from qsopad.app.editor.dialogs.base import Dialog, message_above, type_into
from qsopad.app.editor.dialogs.choice import Choice
from qsopad.app.editor.spans import plain
from qsopad.formats.io.text import printable
from qsopad.formats.qso.problem import InputError

_STEPS = {"left": -1, "right": 1}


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


class WrongAnswer(InputError):
    """A form's check may raise this, so that the cursor goes to the row at fault."""

    def __init__(self, message: str, row: int) -> None:
        super().__init__(message)
        self.row = row


class _Pick(Static, can_focus=True):
    """A row with fixed choices. The sideways arrows and the first letters go through them, and Space lists them."""

    def __init__(self, label: str, choices: list[str], value: str) -> None:
        super().__init__(classes="pick")
        self._label = label
        self._choices = choices
        self._take(choices.index(value))

    @property
    def value(self) -> str:
        return self._choices[self._number]

    def take_key(self, event: events.Key) -> bool:
        """Act on a key at once, and say whether it was one for this field."""
        if event.key == "space":
            self._list_choices()
        elif event.key in _STEPS:
            self._take((self._number + _STEPS[event.key]) % len(self._choices))
        elif event.character and event.character.isalnum():
            self._take(_next_with(event.character, self._choices, self._number))
        else:
            return False
        return True

    def on_click(self) -> None:
        self._list_choices()

    def _list_choices(self) -> None:
        self.app.push_screen(_PickList(self._label, self._choices, self._number, self._take))

    def _take(self, number: int) -> None:
        self._number = number
        self.update(plain(f"‹ {_title_of(self.value)} ›"))


class _PickList(Choice):
    """Hands its result over at once. Textual's own way would be too late for the next key of a burst."""

    def __init__(self, title: str, choices: list[str], start: int, take: Callable[[int], None]) -> None:
        super().__init__(title, [_title_of(choice) for choice in choices], start=start)
        self._choices = choices
        self._take = take

    async def take_key(self, event: events.Key | events.Paste) -> bool:
        if isinstance(event, events.Key) and event.character and event.character.isalnum():
            self._options.highlighted = _next_with(event.character, self._choices, self._options.highlighted or 0)
            return True
        return await super().take_key(event)

    def choose(self, number: int) -> None:
        self._take(number)
        super().choose(number)


def _title_of(choice: str) -> str:
    return choice or "(none)"


def _next_with(letter: str, choices: list[str], current: int) -> int:
    """Find the next choice that starts with a letter, going round the end; `current` if there is none."""
    for number in chain(range(current + 1, len(choices)), range(current)):
        if choices[number].upper().startswith(letter.upper()):
            return number
    return current


def _field_for(question: Question) -> Input | _Pick:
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
    return _Pick(question.label, choices, question.value if question.value in choices else choices[0])


def _hint_for(questions: Sequence[Question]) -> str:
    moving = ["↑↓ move"] if len(questions) > 1 else []
    choosing = ["←→ or Space choose"] if any(question.choices for question in questions) else []
    return " · ".join([*moving, *choosing, "Enter confirms", "Esc cancels"])


class Form(Dialog[list[str]]):
    BINDINGS: ClassVar[list[BindingType]] = [
        ("enter,f9,ctrl+s", "submit"),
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
        if isinstance(event, events.Key) and event.key == "enter":
            return False
        if isinstance(field, _Pick):
            return isinstance(event, events.Key) and field.take_key(event)
        return isinstance(field, Input) and await type_into(field, event)

    def action_submit(self) -> None:
        answers = [field.value for field in self._fields]
        try:
            self._check(answers)
        except WrongAnswer as error:
            field = self._fields[error.row]
            is_only_next = field is not self.focused and not field.value
            self._complaint.update(plain("" if is_only_next else f"✗ {error}"))
            self.set_focus(field)
        except InputError as error:
            self._complaint.update(plain(f"✗ {error}"))
        else:
            self.finish(answers)

"""Lists to choose from: any options, a problem's fixes, and the themes."""

from collections.abc import Callable, Sequence
from typing import ClassVar, NamedTuple, TypeVar

from rich.text import Text
from textual import events
from textual.binding import BindingType
from textual.widgets import OptionList

from qsopad.app.editor.dialogs.base import Dialog, as_text, message_above
from qsopad.app.editor.textual_internals import run_binding

_T = TypeVar("_T")
_AS_ARROWS = {"tab": "down", "shift+tab": "up"}


class _Options(Dialog[_T]):
    """A few options, of which Enter or a click chooses one."""

    def __init__(self, title: str, options: Sequence[Text | str], message: Text | str = "", start: int = 0) -> None:
        self._options = OptionList(*map(as_text, options))
        self._options.highlighted = start
        super().__init__(title, *message_above(message), self._options)

    def choose(self, number: int) -> None:
        raise NotImplementedError

    async def take_key(self, event: events.Key | events.Paste) -> bool:
        if isinstance(event, events.Paste):
            return False
        if event.key == "enter" and self._options.highlighted is not None:
            self.choose(self._options.highlighted)
            return True
        key = _AS_ARROWS.get(event.key, event.key)
        return await run_binding(self._options, key) or await super().take_key(event)

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self.choose(event.option_index)


class Choice(_Options[int]):
    hint = "Enter chooses · Esc cancels"

    def choose(self, number: int) -> None:
        self.finish(number)


class ThemeChoice(Choice):
    """Each theme is tried on as the highlight reaches it."""

    def __init__(self, names: list[str], current: str, try_on: Callable[[str], None]) -> None:
        super().__init__("Theme", names, start=names.index(current))
        self._names = names
        self._try_on = try_on

    def on_option_list_option_highlighted(self, event: OptionList.OptionHighlighted) -> None:
        self._try_on(self._names[event.option_index])


class ChosenFix(NamedTuple):
    number: int
    everywhere: bool


class FixChoice(_Options[ChosenFix]):
    BINDINGS: ClassVar[list[BindingType]] = [("a,A", "everywhere")]
    hint = "Enter fixes this one · A fixes all of its kind · Esc cancels"

    def choose(self, number: int) -> None:
        self.finish(ChosenFix(number, everywhere=False))

    def action_everywhere(self) -> None:
        self.finish(ChosenFix(self._options.highlighted or 0, everywhere=True))

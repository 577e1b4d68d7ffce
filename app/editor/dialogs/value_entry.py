"""Asks for one field's value, with those on offer that ADIF lists."""

from collections.abc import Callable, Sequence
from contextlib import suppress

from qsopad.app.document.changes.field_entry import OfferedValue
from qsopad.app.editor.appearance import Inks
from qsopad.app.editor.dialogs.listing import ListDialog
from qsopad.app.editor.spans import Spans, fit
from qsopad.formats.io.text import printable
from qsopad.formats.qso.problem import InputError

_NONE_CHOSEN = -1
_MOST_OFFERS_SHOWN = 10
_OTHER_ROWS = 5
_LINE_BREAK_SIGNS = str.maketrans("␍␊", "\r\n")


class ValueEntry(ListDialog[str]):
    def __init__(
        self,
        title: str,
        inks: Inks,
        *,
        value: str | None,
        offers: Sequence[OfferedValue],
        advice: str,
        check: Callable[[str], object],
        explain: Callable[[str], str] | None = None,
    ) -> None:
        """`value` is None for many QSOs. `check` may raise InputError, which keeps the dialog open.

        `explain` says what a value would change. It may raise InputError too.
        """
        self._explain = explain
        self._value = value
        value = value or ""
        self._offers = offers
        self._shown = list(offers)
        self._advice = advice
        self._check = check
        self._value_width = max((len(offer.value) for offer in offers), default=0)
        self.hint = "↑↓ move · Enter confirms · Esc cancels" if offers else "Enter confirms · Esc cancels"
        super().__init__(title, inks, placeholder="Leave empty to remove the field", text=printable(value))
        self.box.styles.height = min(len(offers), _MOST_OFFERS_SHOWN) + _OTHER_ROWS
        self.cursor = next((at for at, offer in enumerate(offers) if _is(offer, value)), _NONE_CHOSEN)

    def count(self) -> int:
        return len(self._shown)

    def row(self, at: int, width: int) -> Spans:
        offer = self._shown[at]
        return (fit(offer.value, self._value_width + 2), "bold"), (offer.meaning, "dim")

    def foot(self, width: int) -> list[Spans]:
        effect = ""
        if self._explain and self._chosen_value() != self._value:
            with suppress(InputError):  # It may be only half typed.
                effect = self._explain(self._chosen_value())
        return [((effect, "accent") if effect else (self._advice, "dim"),)]

    def search(self, text: str) -> None:
        """Offer the values that start with the text, and then those that have it in their meaning."""
        text = text.strip().lower()
        starting = [offer for offer in self._offers if offer.value.lower().startswith(text)]
        starting.sort(key=lambda offer: not _is(offer, text))
        meaning = [offer for offer in self._offers if text in offer.meaning.lower() and offer not in starting]
        self._shown = starting + meaning
        self.cursor = 0 if text and self._shown else _NONE_CHOSEN

    def move(self, step: int) -> None:
        """Above the first offer, what was typed counts as it stands."""
        self.cursor = max(min(self.cursor + step, self.count() - 1), _NONE_CHOSEN)

    def _chosen_value(self) -> str:
        if self.cursor != _NONE_CHOSEN:
            return self._shown[self.cursor].value
        if self._value and self.input.value == printable(self._value):
            return self._value
        return self.input.value.translate(_LINE_BREAK_SIGNS)

    def choose(self) -> None:
        value = self._chosen_value()
        if value == self._value:
            self.finish(None)
            return
        try:
            self._check(value)
        except InputError as error:
            self.complain(str(error))
        else:
            self.finish(value)


def _is(offer: OfferedValue, text: str) -> bool:
    """Say whether a text is this very value. A band may be typed without its unit."""
    value = offer.value.lower()
    return value == text.lower() or (text.isdigit() and value == f"{text}m")

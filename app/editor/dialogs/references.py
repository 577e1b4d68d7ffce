"""Finds a park or a summit by its name, or lists the nearest."""

from collections.abc import Callable

from qsopad.app.editor.appearance import Inks
from qsopad.app.editor.dialogs.finder import Finder
from qsopad.app.editor.dialogs.listing import exactly
from qsopad.app.editor.spans import Spans, fit, paragraph
from qsopad.app.reference.reference_lists import Found

_REFERENCE_WIDTH = 12
_PLACE_WIDTH = 12
_FOOT_ROWS = 2


class ReferenceFinder(Finder[Found]):
    hint = "Enter: I am there · Esc cancels"

    def __init__(self, find: Callable[[str], list[Found]], inks: Inks, *, text: str, near: str, day: str) -> None:
        """`near` names the own position, if there is one."""
        self._near = near
        self._day = day
        super().__init__("Your park or summit", find, inks, placeholder="Type words of its name or region", text=text)

    def row(self, at: int, width: int) -> Spans:
        _, listing, route = self.found[at]
        place = f"{route.kilometres:,.0f} km" if route else listing.region
        name_width = width - _REFERENCE_WIDTH - _PLACE_WIDTH - 2
        is_current = listing.is_active and listing.is_valid_on(self._day)
        name = listing.name if is_current else f"(closed) {listing.name}"
        return (
            (fit(listing.reference, _REFERENCE_WIDTH) + " ", "reference"),
            (fit(name, name_width) + " ", "" if is_current else "dim"),
            (fit(place, _PLACE_WIDTH), "dim"),
        )

    def head(self, width: int) -> list[Spans]:
        if self.found_for is None:
            text = "Searching…"
        elif self.found:
            text = f"The nearest to {self._near} come first." if self._near else ""
        elif self.found_for.strip() or self._near:
            text = "Nothing in the installed lists matches."
        else:
            text = "With your grid in the log or the settings, the nearest are listed."
        return [((text, "dim"),)]

    def foot(self, width: int) -> list[Spans]:
        rows: list[Spans] = []
        if self.found:
            programme, listing, _ = self.found[self.cursor]
            facts = [programme.upper(), *listing.details(self._day), listing.grid]
            rows = paragraph(" · ".join(fact for fact in facts if fact), "dim", width)
        return exactly(_FOOT_ROWS, rows)

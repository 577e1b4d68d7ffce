"""The list of spots. They are fetched only while it is open."""

from collections.abc import Callable, Sequence
from datetime import datetime
from typing import NamedTuple

from qsopad.app.editor.appearance import Inks
from qsopad.app.editor.dialogs.listing import ListDialog, exactly
from qsopad.app.editor.features.spots.marked_spots import CURRENT_MINUTES, Marker, SpotFilter, SpotMark, current
from qsopad.app.editor.keys import spelt
from qsopad.app.editor.spans import Spans, clipped, fit, paragraph, width_of, wrapped
from qsopad.app.station.spots.feeds import Feed
from qsopad.app.station.spots.spot import Spot
from qsopad.formats.qso.problem import plural

_WHILE_FETCHING_SECONDS = 0.1
_WHILE_IDLE_SECONDS = 1.0
_FOOT_ROWS = 3
_HEADINGS = "        kHz  Mode    Call         Reference    Age  Name"
_MARK_WIDTH = 6
_MARK_ROLES = {SpotMark.NEW: "good bold", SpotMark.QRT: "warning", SpotMark.OWN: "accent"}


class ChosenSpot(NamedTuple):
    spot: Spot
    tunes: bool


class _Row(NamedTuple):
    spot: Spot
    mark: SpotMark


class SpotsDialog(ListDialog[ChosenSpot]):
    def __init__(
        self,
        feeds: Sequence[Feed],
        marker: Marker,
        inks: Inks,
        *,
        clock: Callable[[], datetime],
        text: str,
        own_filter: str,
        tune_key: str,
    ) -> None:
        """`own_filter` names the band and the mode that the operator is on."""
        self._feeds = feeds
        self._marker = marker
        self._clock = clock
        self._own_filter = own_filter
        self._filter = SpotFilter(text)
        self._all: list[_Row] = []
        self._shown: list[_Row] = []
        self._shown_for: object = None
        hints = ["Enter starts its line"]
        if tune_key:
            hints.append(f"{spelt(tune_key)} also tunes")
        if own_filter:
            hints.append(f"Tab: {own_filter}")
        self.hint = " · ".join([*hints, "Esc closes"])
        placeholder = "Type to filter, such as: 20m 40m cw new"
        super().__init__("Spots", inks, placeholder=placeholder, text=text, classes="full")
        self.input.cursor_blink = False  # The list may stay open for hours, on a battery.
        self.keys["tab"] = self._switch_own_filter
        self.keys[tune_key] = lambda: self._finish(tunes=True)

    def on_mount(self) -> None:
        self._follow_feeds()

    def _follow_feeds(self) -> None:
        """Have the feeds refreshed, and look again soon. The timer ends with the dialog."""
        for feed in self._feeds:
            feed.refresh()
        is_fetching = any(feed.is_fetching for feed in self._feeds)
        self.set_timer(_WHILE_FETCHING_SECONDS if is_fetching else _WHILE_IDLE_SECONDS, self._follow_feeds)
        self._show_news()

    def _show_news(self) -> None:
        """Show whatever has come. The cursor stays with its activator."""
        now = self._clock()
        state = (now.minute, [(feed.is_fetching, feed.notice, feed.spots) for feed in self._feeds])
        if state == self._shown_for:
            return
        self._shown_for = state
        at_cursor = self._shown[self.cursor].spot.activation if self._shown else None
        spots = current([spot for feed in self._feeds for spot in feed.spots], now)
        self._all = [_Row(spot, self._marker.mark(spot, now)) for spot in spots]
        self._apply_filter()
        for at, row in enumerate(self._shown):
            if row.spot.activation == at_cursor:
                self.cursor = at
        self.move(0)
        self.show()

    def _apply_filter(self) -> None:
        self._shown = [row for row in self._all if self._filter.passes(row.spot, row.mark)]

    def _switch_own_filter(self) -> None:
        self.input.value = "" if self.input.value.strip() == self._own_filter else f"{self._own_filter} "
        self.input.cursor_position = len(self.input.value)

    def search(self, text: str) -> None:
        self._filter = SpotFilter(text)
        self._apply_filter()

    def count(self) -> int:
        return len(self._shown)

    def choose(self) -> None:
        self._finish(tunes=False)

    def _finish(self, *, tunes: bool) -> None:
        if self._shown:
            self.finish(ChosenSpot(self._shown[self.cursor].spot, tunes))

    def row(self, at: int, width: int) -> Spans:
        spot, mark = self._shown[at]
        minutes = max(int((self._clock() - spot.time).total_seconds()) // 60, 0)
        columns = (
            (f"{spot.hertz / 1000:11.1f}  ", "band"),
            (fit(spot.mode, 7) + " ", "mode"),
            (fit(spot.call, 12) + " ", "call"),
            (fit(spot.reference, 11) + " ", "reference"),
            (f"{minutes:3}′  ", "time"),
        )
        name = fit(spot.name, width - width_of(columns) - _MARK_WIDTH - 1)
        row = (*columns, (f"{name} ", ""), (fit(mark.value, _MARK_WIDTH), _MARK_ROLES.get(mark, "dim")))
        if mark in (SpotMark.WORKED, SpotMark.QRT):
            return tuple((text, "dim") for text, _ in row)
        return row

    def head(self, width: int) -> list[Spans]:
        pieces = [(self._state_of(feed),) for feed in self._feeds]
        return [*wrapped(pieces, width, gap=" · "), ((_HEADINGS, "dim"),)]

    def _state_of(self, feed: Feed) -> tuple[str, str]:
        title = feed.service.title
        count = sum(row.spot.programme == title.lower() for row in self._all)
        if feed.notice:
            kept = " (earlier spots shown)" if count else ""
            return f"✗ {title}: {feed.notice}{kept}", "warning"
        if feed.is_fetching and not count:
            return f"{title}: fetching…", "dim"
        return f"{title}: {plural(count, 'spot')}", "dim"

    def foot(self, width: int) -> list[Spans]:
        rows: list[Spans] = []
        if self._shown:
            spot = self._shown[self.cursor].spot
            rows.append(clipped([(f" {spot.call} at {spot.reference} {spot.name}", "")], width))
            spotter = f" by {spot.spotter}" if spot.spotter else ""
            comment = f": {spot.comment}" if spot.comment else ""
            rows += paragraph(f"Spotted at {spot.time:%H:%M}{spotter}{comment}", "dim", width)
        else:
            rows = paragraph(self._why_empty(), "", width)
        return exactly(_FOOT_ROWS, rows)

    def _why_empty(self) -> str:
        if self._all:
            return "No spot matches the filter."
        if any(feed.spots for feed in self._feeds):
            return f"No spot is from the last {CURRENT_MINUTES} minutes. Your clock says {self._clock():%H:%M} UTC."
        if any(feed.notice for feed in self._feeds):
            return "qsopad keeps trying while this list is open. Logging needs no connection."
        return ""

"""The top bar: the file and whether saving has failed, what the next QSO gets, the radio, and live mode."""

from collections.abc import Iterator, Sequence
from enum import IntEnum, auto

from qsopad.app.document.live import sending
from qsopad.app.editor.spans import Span, Spans
from qsopad.app.editor.widgets.bar_layout import BarItem, laid_out
from qsopad.app.editor.widgets.painted import SceneWidget
from qsopad.app.station.radio.rig import Reading
from qsopad.formats.programmes.activations import activations
from qsopad.formats.qso.modes import family, family_in
from qsopad.formats.qso.shared_radio import own_calls
from qsopad.formats.qso.spoken import spoken_mode

_MOST_REFERENCES = 12
_LONGEST_FILE_NAME = 29
_LONGEST_EXCHANGE = 30
_LONGEST_CAUSE = 50


class _Rank(IntEnum):
    """What gives way first. From `LIVE` on, they are the shortest forms of what must stay in view."""

    SAVED = auto()
    CALL = auto()
    FILE = auto()
    EVERY_REFERENCE = auto()
    LISTENING = auto()
    CLOCK = auto()
    RADIO = auto()
    CAUSE = auto()
    LIVE = auto()
    REFERENCE = auto()
    TUNING = auto()
    EXCHANGE = auto()
    TROUBLE = auto()
    NOT_SAVED = auto()


class TopBar(SceneWidget):
    def rows(self, width: int, height: int) -> Sequence[Spans]:
        name = self.scene.session.store.path.name
        if len(name) > _LONGEST_FILE_NAME:
            name = f"{name[:14]}…{name[-14:]}"
        left = [BarItem(_Rank.FILE, [(name, "bold")]), self._saving()]
        right = [*self._own_station(), *self._tuning(), *self._to_send(), *self._wsjtx(), *self._live_mode()]
        return [laid_out(left, right, width)]

    def _saving(self) -> BarItem:
        store = self.scene.session.store
        if store.status.failure:
            key = self.scene.keys.label("save")
            shorter = BarItem(_Rank.NOT_SAVED, [(f" NOT SAVED ({key}) ", "error reverse")])
            text = f" NOT SAVED: {store.status.cause[:_LONGEST_CAUSE]} ({key}) "
            return BarItem(_Rank.CAUSE, [(text, "error reverse")], shorter)
        if store.status.revision != self.scene.document.revision:
            return BarItem(_Rank.SAVED, [("saving", "dim")])
        return BarItem(_Rank.SAVED, [("saved " if store.exists else "new", "dim")])  # As wide, so that nothing jumps.

    def _own_station(self) -> Iterator[BarItem]:
        yield BarItem(_Rank.CALL, [("+".join(own_calls(self.scene.in_force())), "call")])
        references = self._own_references()
        if references:
            first, *others = references
            shorter = BarItem(_Rank.REFERENCE, [(first, "reference"), (f" +{len(others)}" if others else "", "dim")])
            if len(references) > _MOST_REFERENCES:
                yield shorter
            else:
                yield BarItem(_Rank.EVERY_REFERENCE, [("  ".join(references), "reference")], shorter)

    def _own_references(self) -> list[str]:
        document = self.scene.document
        fields = self.scene.in_force()
        references = []
        for programme in document.resources.programmes.of(fields):
            for activation in activations(programme, fields):
                has_location = activation.location and document.progress.is_split(activation)
                references.append(activation.site.reference + (f"@{activation.location}" if has_location else ""))
        return references

    def _tuning(self) -> Iterator[BarItem]:
        """Show where the next QSO is logged: by the radio or else by the text, and then why not by the radio."""
        live = self.scene.session.live
        reading = live.rig.reading if live.rig else None
        if reading and reading.frequency and (live.on or live.will_go_on(self.scene.session.document)):
            spans = self._as_logged(reading)
            yield BarItem(_Rank.RADIO, [("Radio ", "accent"), *spans], BarItem(_Rank.TUNING, spans))
            return
        fields = self.scene.in_force()
        if "BAND" in fields or "MODE" in fields:
            yield BarItem(_Rank.TUNING, [(fields.get("BAND", ""), "band"), (" ", ""), (spoken_mode(fields), "mode")])
        if reading and reading.frequency:
            key = self.scene.keys.label("live")
            yield _trouble(f"Radio not logged until {key or 'live mode'}", "Radio not logged")
        elif reading:
            yield _trouble(f"Radio {reading.status}", "No radio")

    def _as_logged(self, reading: Reading) -> list[Span]:
        """Add the data mode that is in force, which a radio cannot name."""
        fields = self.scene.in_force()
        is_sound_card = family_in(fields) == "DIGITAL" and family(reading.mode) in ("", "PHONE")
        return [(reading.status, "accent"), (f" {spoken_mode(fields)}" if is_sound_card else "", "mode")]

    def _to_send(self) -> Iterator[BarItem]:
        words = sending.due_now(self.scene.document, self.scene.session.live)
        if words:
            yield BarItem(_Rank.EXCHANGE, [("Send ", ""), (" ".join(words)[:_LONGEST_EXCHANGE], "exchange bold")])

    def _wsjtx(self) -> Iterator[BarItem]:
        if self.scene.session.wsjtx == "listening":
            yield BarItem(_Rank.LISTENING, [("WSJT-X", "accent")])
        elif self.scene.session.wsjtx == "failed":
            yield BarItem(_Rank.TROUBLE, [("No WSJT-X", "warning")])

    def _live_mode(self) -> Iterator[BarItem]:
        live = self.scene.session.live
        if live.on:
            sign = (" LIVE ", "good reverse")
            yield BarItem(_Rank.CLOCK, [sign, (f" {live.clock():%H:%M:%S}Z", "bold")], BarItem(_Rank.LIVE, [sign]))


def _trouble(text: str, shorter: str) -> BarItem:
    return BarItem(_Rank.CAUSE, [(text, "warning")], BarItem(_Rank.TROUBLE, [(shorter, "warning")]))

"""The panel's rows about what a key would write: two readings to choose from, Enter's offers, and what F4 would do."""

from collections.abc import Sequence

from qsopad.app.document.live import sending, tidying
from qsopad.app.document.live.shared_times import shared_time_note
from qsopad.app.document.views.line_view import View
from qsopad.app.editor.scene import Scene
from qsopad.app.editor.spans import Span, Spans, clipped, wrapped
from qsopad.app.editor.widgets.first_steps import call_to_remember
from qsopad.formats.qso.problem import errors_among
from qsopad.parsers.loose_reading import LooseReading

_KEY = "accent bold"
_KEYS_THAT_CHOOSE = ("Tab", "Shift+Tab")


def rows(scene: Scene, view: View, width: int) -> list[Spans]:
    """Give the rows for the line that the panel is about."""
    readings: Sequence[LooseReading] = view.readings
    if not readings and view.problems:
        readings = tidying.readings_of(scene.document, view.index)
    fix_key = scene.keys.label("fix")
    if len(readings) > 1:
        return wrapped(_choices(readings, fix_key), width, "   ")
    if view.readings:
        return wrapped(_offers(readings[0]), width, " ")
    if readings and fix_key:
        return [clipped([(f" {fix_key}", _KEY), (" writes ", ""), (" / ".join(readings[0].lines), "bold")], width)]
    return []


def invitations(scene: Scene, view: View, width: int) -> list[Spans]:
    """Give a row for what F4 does on a line that has nothing else to fix. Whoever types on can ignore it."""
    fix_key = scene.keys.label("fix")
    if not fix_key or view.provisional or errors_among(view.problems):
        return []
    parts = sending.parts_to_ask_for(scene.document, view.index)
    if parts:
        return [clipped([(f" {fix_key}", _KEY), (f" asks what you send: {', '.join(parts)}", "accent")], width)]
    call = call_to_remember(scene, view) if scene.typist.typing_on is None else ""
    if call:
        return [clipped([(f" {fix_key}", _KEY), (f" remembers {call}: each new log starts with it", "accent")], width)]
    is_quiet = scene.session.live.on or view.problems or scene.typist.typing_on is not None
    shared = "" if is_quiet else shared_time_note(scene.document, view.index)
    if shared:
        spans = [
            (f" {shared}. ", "dim"),
            (fix_key, _KEY),
            (" spreads QSOs evenly between the times that you type", "dim"),
        ]
        return [clipped(spans, width)]
    return []


def remembered(scene: Scene, view: View, width: int) -> list[Spans]:
    """Give a row for the name and the state that Tab takes from earlier QSOs."""
    spans: list[Span] = []
    for name, value in scene.typist.remembered(view).items():
        spans += [(", and again", "dim")] if spans else [(" Tab", _KEY), (" takes", "dim")]
        spans += [(f" the {name.lower()} ", "dim"), (value, "bold")]
    return [clipped(spans, width)] if spans else []


def _choices(readings: Sequence[LooseReading], fix_key: str) -> list[list[Span]]:
    choices = [
        [(key, _KEY), (f" {reading.summary}", "bold")]
        for key, reading in zip(_KEYS_THAT_CHOOSE, readings, strict=False)
    ]
    if len(readings) > len(_KEYS_THAT_CHOOSE) and fix_key:
        choices.append([(fix_key, _KEY), (" more", "")])
    return choices


def _offers(reading: LooseReading) -> list[list[Span]]:
    """Say what Enter takes that is not typed, with the parts from one source together."""
    by_source: dict[str, list[str]] = {}
    for offer in reading.received_offers:
        by_source.setdefault(offer.source, []).append(f"{offer.part} {offer.word}")
    for offer in reading.sent_offers:
        by_source.setdefault(offer.source, []).append(f"your {offer.part} {offer.word}")
    if not by_source:
        return []
    text = "; ".join(f"{', '.join(parts)} {source}" for source, parts in by_source.items())
    return [[("Enter", _KEY)], *([(word, "dim")] for word in f"takes {text}".split())]

"""What leads a newcomer to a first QSO: the lines to type, and the offer to remember the own call."""

from qsopad.app.config import settings
from qsopad.app.document.views.line_view import View
from qsopad.app.editor.scene import Scene
from qsopad.app.editor.spans import Spans, paragraph


def rows(scene: Scene, width: int) -> list[Spans]:
    """Give the preview's rows for a log that has no sound QSO yet."""
    examples = scene.document.guide.first_steps
    today = scene.session.live.clock().date()
    texts = [example.text.format(today=today) for example in examples]
    widest = max(len(text) for text, example in zip(texts, examples, strict=True) if example.note)
    steps: list[Spans] = [(), ((" To begin, type lines like these on the left:", "bold"),), ()]
    for text, example in zip(texts, examples, strict=True):
        steps.append(((f"   {text:<{widest}}  ", "accent"), (example.note, "dim")))
    return [*steps, (), *paragraph(_advice(scene), "dim", width), *_way_to_recent_logs(scene)]


def _advice(scene: Scene) -> str:
    advice = []
    if scene.session.live.on:
        advice.append("Live mode is on: Enter writes the date and time for you.")
    elif scene.keys.label("live"):
        advice.append(f"On the air, press {scene.keys.label('live')}:")
        advice.append("then Enter writes the date and time for you.")
    if scene.keys.label("help"):
        advice.append(f"{scene.keys.label('help')} shows all the shorthand.")
    advice.append("The log saves itself.")
    return " ".join(advice)


def _way_to_recent_logs(scene: Scene) -> list[Spans]:
    key = scene.keys.label("open")
    if not key or scene.session.store.exists or not scene.session.recent_logs.had_any:
        return []
    return [(), ((f" {key}", "accent bold"), (" opens a recent log.", ""))]


def call_to_remember(scene: Scene, view: View) -> str:
    """Give the own call that a line sets, if the settings have none yet; else nothing."""
    document = scene.document
    if document.resources.settings.call or view.qso or view.problems or view.provisional:
        return ""
    call = document.in_force(view.index).get("STATION_CALLSIGN", "")
    if not call or settings.complaint("call", call):
        return ""
    was_set_before = view.index > 0 and "STATION_CALLSIGN" in document.in_force(view.index - 1)
    return "" if was_set_before else call

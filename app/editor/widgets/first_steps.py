"""What leads a newcomer to a first QSO: the new log's questions, and the offer to remember the own call."""

from typing import NamedTuple

from qsopad.app.config import settings
from qsopad.app.document.live import first_questions
from qsopad.app.document.views.line_view import View
from qsopad.app.editor.scene import Scene
from qsopad.app.editor.spans import Spans, clipped, paragraph
from qsopad.parsers.loose_reading import FirstQuestion

_TITLE_WIDTH = 20


class _Step(NamedTuple):
    questions: tuple[FirstQuestion, ...]
    title: str
    example: str


_PROMPTS = {
    FirstQuestion.CALL: "Your call?",
    FirstQuestion.REFERENCE: "Your park or summit?",
    FirstQuestion.FREQUENCY: "Frequency and mode?",
    FirstQuestion.MODE: "Mode?",
}
_FIRST_STEPS = (
    _Step((FirstQuestion.CALL,), "Your call", "k1abc"),
    _Step((FirstQuestion.REFERENCE,), "Your park or summit", "us-0001, or nothing"),
    _Step((FirstQuestion.FREQUENCY, FirstQuestion.MODE), "Frequency and mode", "14062 cw"),
)


def _question(scene: Scene, index: int) -> FirstQuestion | None:
    return first_questions.question_at(scene.document, index, has_radio=scene.session.live.has_radio)


def _has_date(scene: Scene) -> bool:
    return "QSO_DATE" in first_questions.given_above(scene.document, len(scene.document.lines) - 1)


def prompt(scene: Scene, index: int) -> str:
    """Give the question that stands, dimmed, in an empty line of a new log; else nothing."""
    question = _question(scene, index)
    if question is not FirstQuestion.TIME:
        return _PROMPTS[question] if question else ""
    if scene.session.live.on:
        return "First call?"
    return "Time and call?" if _has_date(scene) else "First call, or the date?"


def rows(scene: Scene, width: int) -> list[Spans]:
    """Give the preview's rows for a log that has no sound QSO yet."""
    steps = _examples(scene) if scene.document.guide.first_steps else _questions(scene)
    advice = paragraph(_advice(scene), "dim", width)
    return [(), *(clipped(step, width) for step in steps), (), *advice, *_way_to_recent_logs(scene)]


def _questions(scene: Scene) -> list[Spans]:
    asked = _question(scene, len(scene.document.lines) - 1)
    steps: list[Spans] = [((" To begin, answer on the left:", "bold"),), ()]
    has_come = asked is None
    for step in (*_FIRST_STEPS, *_last_steps(scene)):
        is_asked = asked in step.questions
        title = f" {'>' if is_asked else ' '} {step.title:<{_TITLE_WIDTH}} "
        has_come = has_come or is_asked
        example = step.example if has_come else ""  # Beside a question that is past, it would pass for the answer.
        steps.append(((title, "bold" if is_asked else "dim"), (example, "accent" if is_asked else "dim")))
    return steps


def _last_steps(scene: Scene) -> list[_Step]:
    asks_time = (FirstQuestion.TIME,)
    live = scene.session.live
    if live.on:
        return [_Step(asks_time, "The first call", "w1aw")]
    if _has_date(scene):
        return [_Step(asks_time, "Time and call", "1235 w1aw")]
    return [
        _Step(asks_time, "On the air: a call", "w1aw"),
        _Step(asks_time, "From paper: a date", f"{live.clock():%Y-%m-%d}"),
    ]


def _examples(scene: Scene) -> list[Spans]:
    examples = scene.document.guide.first_steps
    today = scene.session.live.clock().date()
    texts = [example.text.format(today=today) for example in examples]
    widest = max(len(text) for text, example in zip(texts, examples, strict=True) if example.note)
    steps: list[Spans] = [((" To begin, type lines like these on the left:", "bold"),), ()]
    for text, example in zip(texts, examples, strict=True):
        steps.append(((f"   {text:<{widest}}  ", "accent"), (example.note, "dim")))
    return steps


def _advice(scene: Scene) -> str:
    advice = []
    if scene.session.live.on:
        advice.append("Live mode is on: Enter writes the date and time for you.")
    elif not scene.document.guide.first_steps and not _has_date(scene):
        advice.append("On the air, Enter writes the date and time for you.")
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

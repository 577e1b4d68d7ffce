"""The form that describes a contest which qsopad does not know, and keeps it among the user's own."""

from functools import partial
from pathlib import Path

from qsopad.app.convert import exporting
from qsopad.app.document.changes import setup_changes
from qsopad.app.editor.dialogs.form import Question
from qsopad.app.editor.whole_text import confirm_new_values
from qsopad.app.editor.workspace import Workspace
from qsopad.formats.contests import simple_rules
from qsopad.formats.contests.catalog import Catalog
from qsopad.formats.contests.model import Contest
from qsopad.formats.contests.simple_rules import COUNTED_BY_CALL, Scope, SentItem, SimpleRules
from qsopad.formats.io import folders
from qsopad.formats.io.files import read_bytes
from qsopad.formats.io.limits import DESCRIPTION_BYTES
from qsopad.formats.qso.problem import InputError

_MOST_PARTS = 4
_WITH_REPORT = "a report, such as 599"
_WITHOUT_REPORT = "no report"


async def ask_rules(workspace: Workspace, title: str) -> Contest:
    """Ask for a contest's rules, starting from those that were given before, and read the log by them."""
    known = workspace.resources.contests.find(title)
    earlier = _earlier_answers(known.name)
    shown = earlier or SimpleRules(title="" if known.title else title)
    check = partial(_check, workspace.resources.contests, earlier.name if earlier else "")
    rules = _rules_of(await workspace.prompts.ask("Describe a contest", *_questions(shown), check=check))
    description = simple_rules.as_description(rules)
    trial = partial(setup_changes.by_new_rules, workspace.document, simple_rules.contest_of(rules))
    intent = await workspace.after_reading("Checking the change", trial)
    await confirm_new_values(workspace, f"By these rules of {rules.name}", intent)
    exporting.write({_path_for(rules.name): description.encode()}, make_folder=True)
    workspace.resources.contests.forget()
    workspace.document.reset()
    await workspace.read_to_end()
    workspace.say(f"{rules.name} is among your contests. Describe it again to change its rules.")
    return workspace.resources.contests.find(rules.name)


def _path_for(name: str) -> Path:
    return folders.config() / "contests" / f"{SimpleRules(name).name.lower()}.toml"


def _earlier_answers(name: str) -> SimpleRules | None:
    path = _path_for(name)
    if not path.is_file():
        return None
    return simple_rules.rules_in(read_bytes(path, DESCRIPTION_BYTES).decode(errors="replace"))


def _questions(rules: SimpleRules) -> list[Question]:
    parts = [*rules.parts, *[""] * _MOST_PARTS][:_MOST_PARTS]
    multipliers = ["", *COUNTED_BY_CALL, *(item for item in SentItem if item is not SentItem.SERIAL)]
    return [
        Question("Name", rules.title, example="such as Club Sprint"),
        Question("Each sends", _WITH_REPORT if rules.has_report else _WITHOUT_REPORT, [_WITH_REPORT, _WITHOUT_REPORT]),
        *(Question("  and then", part, ["", *SentItem]) for part in parts),
        Question("A station counts", rules.stations_count, list(Scope)),
        Question("Points for a QSO", rules.points, example='1, or "cw 2 phone 1", or km'),
        Question("Multiplier: each", rules.multiplier, multipliers),
        Question("A multiplier counts", rules.multipliers_count, list(Scope)),
    ]


def _rules_of(answers: list[str]) -> SimpleRules:
    title, report, *parts, stations_count, points, multiplier, multipliers_count = answers
    return SimpleRules(
        title=title.strip(),
        has_report=report == _WITH_REPORT,
        parts=tuple(SentItem(part) for part in parts if part),
        stations_count=Scope(stations_count),
        points=points.strip(),
        multiplier=multiplier,
        multipliers_count=Scope(multipliers_count),
    )


def _check(contests: Catalog, being_changed: str, answers: list[str]) -> None:
    """Refuse answers that make no contest, and a name whose description would be lost or hidden."""
    rules = _rules_of(answers)
    simple_rules.as_description(rules)
    known = contests.find(rules.name)
    if rules.name != being_changed and (known.title or _path_for(rules.name).exists()):
        raise InputError(f"{known.title or rules.name} is described already: choose it, or give this one another name")

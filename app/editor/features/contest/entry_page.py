"""The last look at a contest entry before it is written: its categories, its score, and what a robot may refuse."""

import re
from collections.abc import Mapping
from enum import Enum, auto
from typing import ClassVar, NamedTuple

from rich.console import Group, RenderableType
from rich.table import Table
from rich.text import Text
from textual import events
from textual.binding import BindingType
from textual.containers import VerticalScroll
from textual.widgets import Static

from qsopad.app.convert.exporting import Export
from qsopad.app.editor.appearance import Inks
from qsopad.app.editor.dialogs.base import Dialog
from qsopad.app.editor.features.contest.entry_views import score_table
from qsopad.app.editor.spans import Span, plain
from qsopad.app.reference.resources import Resources
from qsopad.app.rules.contests.contest_entries import entry_of
from qsopad.app.rules.contests.operating_time import OperatingTime, operating_time
from qsopad.app.rules.contests.score import Score
from qsopad.app.rules.contests.score_sheet import score_log
from qsopad.app.rules.grouping import grouped
from qsopad.formats.cabrillo import header
from qsopad.formats.io.output import UNNAMED
from qsopad.formats.io.progress import Tick
from qsopad.formats.qso.problem import Problem, plural

_TAGS_SHOWN = (*header.CHOICES, "CATEGORY", "LOCATION", "OPERATORS", "CLUB", "CLAIMED-SCORE")
_MOST_WARNINGS_LISTED = 200
_QSO_LINE = re.compile(rb"^(?:X-)?QSO:", re.MULTILINE)


class Step(Enum):
    """What the user wants next."""

    WRITE = auto()
    NAME = auto()
    HEADER = auto()
    BONUSES = auto()
    WARNING = auto()


class Proof(NamedTuple):
    """An entry that is ready in memory."""

    header: Mapping[str, str]
    """By tag, as the file has it."""
    score: Score
    time: OperatingTime
    warnings: list[Problem]
    left_out: str
    """What errors keep out of the file, in words."""
    has_joined_places: bool
    """Some QSO has several lines in the file."""

    @property
    def takes_bonuses(self) -> bool:
        rules = self.score.contest.scoring
        return bool(rules and rules.takes_bonuses)


class EntryPage(Dialog[Step]):
    BINDINGS: ClassVar[list[BindingType]] = [("enter,f9", "write")]
    hint = "↑↓ scroll · Esc cancels"

    def __init__(self, proof: Proof, file_name: str, inks: Inks) -> None:
        self._steps = {"h": Step.HEADER, "n": Step.NAME}
        labels = {"Enter": f"writes {file_name}", "H": "header"}
        if proof.takes_bonuses:
            self._steps["b"] = Step.BONUSES
            labels["B"] = "bonuses"
        if proof.warnings:
            self._steps["w"] = Step.WARNING
            labels["W"] = "first warning"
        labels["N"] = "other name"
        page = VerticalScroll(Static(_page(proof, inks)), classes="page")
        keys = Static(inks.text(_in_a_row(labels, first_role="accent", second_role="")), classes="keys")
        title = f"{proof.header.get('CALLSIGN', '')} in {proof.score.contest.name}: before you write the entry"
        super().__init__(title, page, keys, classes="full")

    async def take_key(self, event: events.Key | events.Paste) -> bool:
        if isinstance(event, events.Key) and event.key.lower() in self._steps:
            self.finish(self._steps[event.key.lower()])
            return True
        return await super().take_key(event)

    def action_write(self) -> None:
        self.finish(Step.WRITE)


def _in_a_row(pairs: Mapping[str, str], *, first_role: str, second_role: str) -> list[Span]:
    spans: list[Span] = []
    for first, second in pairs.items():
        spans += [(" · ", "dim"), (f"{first} ", first_role), (second, second_role)]
    return spans[1:]


def _page(proof: Proof, inks: Inks) -> Group:
    """The complaints come before the notes, so that a small screen shows them without scrolling."""
    side_by_side = Table.grid(padding=(0, 4))
    side_by_side.add_row(_categories(proof.header, inks), score_table(proof.score))
    working, *findings = proof.score.findings()
    notes = proof.score.notes("No bonus is declared: B lists them.")
    if proof.has_joined_places:
        notes.insert(0, "A QSO on a county line has a line in the file for each county, and each counts above.")
    if proof.time.allowed_hours:
        notes.insert(0, proof.time.in_words())
    parts: list[RenderableType] = [side_by_side, Text(), inks.text([(working, "accent")])]
    parts += [plain(finding) for finding in findings]
    parts += _complaints(proof, inks)
    parts.append(Text())
    parts += [plain(note) for note in notes]
    return Group(*parts)


def _categories(values: Mapping[str, str], inks: Inks) -> Table:
    table = Table.grid(padding=(0, 1))
    table.add_column(no_wrap=True)
    table.add_column(max_width=22, overflow="fold")
    for tag in _TAGS_SHOWN:
        label = inks.text([(tag.removeprefix("CATEGORY-").replace("-", " ").capitalize(), "dim")])
        if values.get(tag):
            table.add_row(label, plain(values[tag]))
        elif tag in ("CATEGORY-OPERATOR", "CATEGORY-POWER"):
            table.add_row(label, inks.text([("not given", "warning")]))
    return table


def _complaints(proof: Proof, inks: Inks) -> list[RenderableType]:
    parts: list[RenderableType] = []
    if proof.left_out:
        parts.append(inks.text([(f"✗ {proof.left_out} with errors will be left out.", "error")]))
    if not proof.warnings:
        return parts or [inks.text([("✓ No problems were found that the sponsor's log robot would report.", "good")])]
    count = plural(len(proof.warnings), "warning")
    parts.append(inks.text([(f"! {count}, which the sponsor's log robot or checker may also report:", "warning")]))
    listing = Table.grid(padding=(0, 1))
    listing.add_column(no_wrap=True)
    listing.add_column(overflow="fold")
    groups = grouped(proof.warnings)
    for problem, more in groups[:_MOST_WARNINGS_LISTED]:
        message = f"{problem.message} (and {more:,} more)" if more else problem.message
        listing.add_row(inks.text([(f"  {problem.file or 'line'} {problem.line}", "dim")]), plain(message))
    if len(groups) > _MOST_WARNINGS_LISTED:
        listing.add_row("", "…")
    return [*parts, listing]


def proof_of(export: Export, contest_name: str, resources: Resources, _tick: Tick) -> Proof:
    """Gather what the page shows, from the very QSOs and header that the file has."""
    entry = entry_of(export.log, resources.contests, contest_name)
    score = score_log(entry.log, entry.contest, resources.countries)
    return Proof(
        header=_header_in(export.files[UNNAMED]),
        score=score,
        time=operating_time(entry.log, score.contest),
        warnings=[problem for problem in export.problems if not problem.error],
        left_out=export.left_out,
        has_joined_places=len(_QSO_LINE.findall(export.files[UNNAMED])) > len(entry.log.qsos),
    )


def _header_in(content: bytes) -> dict[str, str]:
    values: dict[str, str] = {}
    for line in content.decode("ascii").splitlines():
        tag, _, value = line.partition(":")
        if tag.endswith(("QSO", "QTC")):
            break
        values[tag] = f"{values.get(tag, '')}{value}".strip()
    return values

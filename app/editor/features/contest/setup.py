"""Choosing a contest: for the QSOs to come, and for those of its period that the log has already."""

from collections.abc import Sequence

from qsopad.app.document.changes import setup_changes, taking_in
from qsopad.app.document.changes.taking_in import Outing
from qsopad.app.document.live import sending
from qsopad.app.editor.appearance import Inks
from qsopad.app.editor.dialogs.listing import ListDialog, exactly
from qsopad.app.editor.features.contest.describing import ask_rules
from qsopad.app.editor.features.contest.sent_form import ask_sent_exchange, ask_sent_words
from qsopad.app.editor.spans import Spans, fit, paragraph
from qsopad.app.editor.whole_text import confirm_change
from qsopad.app.editor.workspace import Workspace
from qsopad.formats.contests.catalog import undescribed
from qsopad.formats.contests.model import LONGEST_CONTEST, Contest
from qsopad.formats.contests.periods import Span
from qsopad.formats.contests.search import Fixture, fixtures, search
from qsopad.formats.qso.problem import InputError, plural
from qsopad.formats.qso.record import DAY, to_moment

_NAME_WIDTH = 16
_DATES_WIDTH = 13
_FOOT_ROWS = 6
_MOST_OUTINGS = 6
_ABOUT_DESCRIBING = "A short form asks for its exchange, duplicates, points and multiplier."


async def choose_contest(workspace: Workspace) -> None:
    await _require_contest_lines(workspace)
    catalog = workspace.resources.contests
    contests = await workspace.prompts.in_background("Listing the contests", lambda _: catalog.known.values())
    chooser = ContestChooser(fixtures(contests, _now(workspace)), workspace.appearance.inks)
    chosen = await workspace.prompts.show(chooser)
    await _enter(workspace, chosen if chosen.title else await ask_rules(workspace, chooser.input.value.strip()))


async def describe_contest(workspace: Workspace) -> None:
    await workspace.read_to_end()
    index = workspace.text.cursor_line
    contest = await ask_rules(workspace, workspace.document.contest_at(index).name)
    if workspace.document.contest_at(index).name != contest.name:
        await _require_contest_lines(workspace)
        await _enter(workspace, contest)
    elif sending.parts_to_ask_for(workspace.document, index):
        await ask_sent_exchange(workspace, index)


async def _require_contest_lines(workspace: Workspace) -> None:
    await workspace.read_to_end()
    document = workspace.document
    if not document.editing.contests:
        raise InputError(f"in {document.shorthand.upper()}, give CONTEST_ID and STX_STRING in a factor above the QSOs")


def _now(workspace: Workspace) -> int:
    return to_moment(workspace.session.live.clock())


async def _enter(workspace: Workspace, contest: Contest) -> None:
    document = workspace.document
    outings = await workspace.after_reading("Reading the log", lambda _: taking_in.outings_for(document, contest))
    outing = await _choose_outing(workspace, contest, outings[:_MOST_OUTINGS]) if outings else None
    if outing:
        await _take_in(workspace, contest, outing)
        return
    if not outings and document.qsos() and contest.name not in document.contest_names():
        workspace.say(f"No QSO of the log fits the period, bands and modes of {contest.name}: it is for those to come.")
    workspace.text.apply(setup_changes.choose_contest(document, contest.name))
    workspace.text.go_to_end()
    document.finish()
    if sending.sent_parts(document, workspace.text.cursor_line):
        await ask_sent_exchange(workspace, workspace.text.cursor_line)


async def _choose_outing(workspace: Workspace, contest: Contest, outings: list[Outing]) -> Outing | None:
    """Ask which QSOs were made in the contest. None comes first, where they may well have nothing to do with it."""
    choices: list[Outing | None] = [*outings]
    is_earlier_running = _is_due(contest, _now(workspace)) and _now(workspace) - outings[0].end > LONGEST_CONTEST
    choices.insert(0 if is_earlier_running or not contest.period else len(choices), None)
    titles = [_in_words(outing) if outing else "None: it is only for the QSOs to come" for outing in choices]
    fitting = "its period, bands and modes" if contest.period else "the log's last stretch"
    message = f"These QSOs of {fitting} are in no contest yet. The log's other QSOs stay as they are."
    return choices[await workspace.prompts.choose(f"Which QSOs were made in {contest.name}?", titles, message)]


def _in_words(outing: Outing) -> str:
    return f"{plural(len(outing.lines), 'QSO')}, {Span(outing.start, outing.end + 1).in_words()}"


def _is_due(contest: Contest, now: int) -> bool:
    """Say whether a contest is running, or starts within a day."""
    session = contest.period.next_session(now) if contest.period else None
    return session is not None and session.start < now + DAY


async def _take_in(workspace: Workspace, contest: Contest, outing: Outing) -> None:
    document = workspace.document
    parts = sending.parts_lacking(document, contest, outing.lines)
    sent = await ask_sent_words(workspace, contest, parts) if parts else []
    is_running = _is_due(contest, _now(workspace)) and _now(workspace) - outing.end < LONGEST_CONTEST
    goes_on = is_running or not contest.period or len(outing.lines) == len(document.qsos())
    approved = await workspace.after_reading(
        "Checking the change", lambda tick: taking_in.take_in(document, contest, outing, sent, tick, goes_on=goes_on)
    )
    await confirm_change(workspace, f"Enter {contest.name}", approved)
    workspace.text.apply(approved)
    await workspace.read_to_end()
    last = max(index for index, row in enumerate(document.parse.rows) if row.qso and row.qso.event == contest.name)
    if not goes_on:
        workspace.text.go_to(last)
    else:
        workspace.text.go_to_end()
    count = plural(len(outing.lines), "QSO")
    workspace.say(f"{contest.name} has taken in {count}. {workspace.keys.label('export')} writes the entry.")


async def edit_sent_exchange(workspace: Workspace) -> None:
    await workspace.read_to_end()
    index = workspace.text.cursor_line
    if sending.sent_parts(workspace.document, index):
        await ask_sent_exchange(workspace, index)
    elif not workspace.document.editing.contests:
        raise InputError(f"in {workspace.document.shorthand.upper()}, give STX_STRING in a factor above the QSOs")
    elif workspace.document.contest_at(index).exchange:
        workspace.say("You send only a serial, and it is counted for you.")
    elif workspace.document.contest_at(index).name:
        await describe_contest(workspace)
    else:
        await choose_contest(workspace)


class ContestChooser(ListDialog[Contest]):
    hint = "Enter chooses · Esc cancels"

    def __init__(self, fixtures: Sequence[Fixture], inks: Inks) -> None:
        self._fixtures = fixtures
        self._shown = list(fixtures)
        super().__init__("Contests", inks, placeholder="Type any part of its name", classes="form")

    def count(self) -> int:
        return len(self._shown) + 1  # The last row is for a contest that is not listed.

    def row(self, at: int, width: int) -> Spans:
        if at == len(self._shown):
            return ((fit("Another contest: describe it…", width), "accent"),)
        fixture = self._shown[at]
        remark = " this weekend" if fixture.is_this_weekend else ""
        return (
            (fit(fixture.contest.title, width - len(remark) - _NAME_WIDTH - _DATES_WIDTH - 2), ""),
            (remark, "good"),
            (f" {fit(fixture.contest.name, _NAME_WIDTH)}", "dim"),
            (f" {fit(fixture.dates(), _DATES_WIDTH)}", "good" if fixture.is_this_weekend else "accent"),
        )

    def foot(self, width: int) -> list[Spans]:
        rows: list[Spans] = [(("─" * width, "dim"),)]
        for sentence in self._shown[self.cursor].details() if self.cursor < len(self._shown) else [_ABOUT_DESCRIBING]:
            rows += paragraph(sentence, "", width)
        return exactly(_FOOT_ROWS, rows)

    def search(self, text: str) -> None:
        self._shown = search(text, self._fixtures)

    def choose(self) -> None:
        is_listed = self.cursor < len(self._shown)
        self.finish(self._shown[self.cursor].contest if is_listed else undescribed(self.input.value))

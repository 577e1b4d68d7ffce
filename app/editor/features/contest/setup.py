"""Choosing a contest, and saying what the own station sends in it."""

from collections.abc import Sequence
from functools import partial

from qsopad.app.document.changes import setup_changes
from qsopad.app.document.live import sending
from qsopad.app.document.live.sending import SentPart
from qsopad.app.editor.appearance import Inks
from qsopad.app.editor.dialogs.form import Question
from qsopad.app.editor.dialogs.listing import ListDialog, exactly
from qsopad.app.editor.spans import Spans, fit, paragraph
from qsopad.app.editor.workspace import Workspace
from qsopad.formats.contests.exchange import GAP, first_that_accepts
from qsopad.formats.contests.model import Contest
from qsopad.formats.contests.search import Fixture, fixtures, search
from qsopad.formats.qso.problem import InputError, did_you_mean, nearest, quoted
from qsopad.formats.qso.record import to_moment

_SIGNS_OF_THE_SHORTHAND = frozenset(".,<>[]{}#")
_NAME_WIDTH = 16
_DATES_WIDTH = 13
_FOOT_ROWS = 6
_NOTHING_FOUND = 'No known contest matches. For any other contest, type a line such as "contest my-club".'


async def choose_contest(workspace: Workspace) -> None:
    await workspace.read_to_end()
    document = workspace.document
    if not document.editing.contests:
        raise InputError(f"in {document.kind.upper()}, give CONTEST_ID and STX_STRING in a factor above the QSOs")
    catalog = workspace.resources.contests
    now = to_moment(workspace.session.live.clock())
    contests = await workspace.prompts.in_background("Listing the contests", lambda _: catalog.known.values())
    chosen = await workspace.prompts.show(ContestChooser(fixtures(contests, now), workspace.appearance.inks))
    workspace.text.apply(setup_changes.choose_contest(document, chosen.name))
    workspace.text.go_to_end()
    document.finish()
    if sending.sent_parts(document, workspace.text.cursor_line):
        await ask_sent_exchange(workspace, workspace.text.cursor_line)


async def edit_sent_exchange(workspace: Workspace) -> None:
    await workspace.read_to_end()
    index = workspace.text.cursor_line
    if sending.sent_parts(workspace.document, index):
        await ask_sent_exchange(workspace, index)
    elif not workspace.document.editing.contests:
        raise InputError(f"in {workspace.document.kind.upper()}, give STX_STRING in a factor above the QSOs")
    elif workspace.document.contest_at(index).exchange:
        workspace.say("You send only a serial, and it is counted for you.")
    else:
        await choose_contest(workspace)


async def ask_sent_exchange(workspace: Workspace, index: int) -> None:
    """Ask for each part that is sent in the contest in force on a line, and write them into the log."""
    document = workspace.document
    contest = document.contest_at(index)
    parts = sending.sent_parts(document, index)
    words = [GAP] * len(contest.exchange)
    for count, each in enumerate(parts, 1):
        title = f"What you send in {contest.name}"
        if len(parts) > 1:
            title += f": {count} of {len(parts)}"
        is_counted = each.may_be_serial and each.word.isdigit()
        question = Question(f"Your {each.part.name}", "" if is_counted else each.word or each.likely)
        (answer,) = await workspace.prompts.ask(title, question, message=_advice(each), check=partial(_check, each))
        words[each.number] = answer.strip().upper() or GAP

    was_lacking = any(each.is_needed and not each.word for each in parts)
    approved = await workspace.after_reading(
        "Checking the change", lambda _: setup_changes.set_sent(document, index, words, for_earlier_qsos=was_lacking)
    )
    if approved:
        workspace.text.apply_keeping_cursor(approved)


def _advice(sent: SentPart) -> str:
    advice = f"Type {_choices(sent)}"
    if sent.may_be_serial:
        return f"{advice}, or nothing to send a serial."
    advice += "." if sent.is_needed else ", or nothing."
    if any(kind.joined > 1 for kind in sent.kinds):
        advice += " On a county line, join the counties with /."
    return advice


def _choices(sent: SentPart) -> str:
    return " or ".join(kind.title for kind in sent.kinds if kind.name != "serial")


def _unlisted_choices(sent: SentPart) -> str:
    return " or ".join(kind.title for kind in sent.kinds if not kind.values) or "something else"


def _check(sent: SentPart, answers: list[str]) -> None:
    """Refuse a word that the part cannot have. Any side's will do: a station may be away from its call's home."""
    word = answers[0].strip().upper()
    if not word and (sent.may_be_serial or not sent.is_needed):
        return
    if not word:
        raise InputError(f"the {sent.part.name} is sent in every QSO")
    if sent.may_be_serial and word.isdigit():
        raise InputError("serials are counted for you: leave this empty")
    if word in sent.part.never:
        raise InputError(f"in this contest, a station in {word} sends {_unlisted_choices(sent)}")
    is_one_word = len(word.split()) == 1 and _SIGNS_OF_THE_SHORTHAND.isdisjoint(word)
    if not is_one_word or not (first_that_accepts(sent.kinds, word) or sent.part.kind_of(word)):
        listed = sorted(value for kind in sent.kinds for value in kind.values)
        close = nearest(word, listed) if len(word) > 2 else ()
        raise InputError(f"{quoted(word)} is not {_choices(sent)}{did_you_mean(close)}")


class ContestChooser(ListDialog[Contest]):
    hint = "Enter chooses · Esc cancels"

    def __init__(self, fixtures: Sequence[Fixture], inks: Inks) -> None:
        self._fixtures = fixtures
        self._shown = list(fixtures)
        super().__init__("Contests", inks, placeholder="Type any part of its name", classes="form")

    def count(self) -> int:
        return len(self._shown)

    def row(self, at: int, width: int) -> Spans:
        fixture = self._shown[at]
        remark = " this weekend" if fixture.is_this_weekend else ""
        return (
            (fit(fixture.contest.title, width - len(remark) - _NAME_WIDTH - _DATES_WIDTH - 2), ""),
            (remark, "good"),
            (f" {fit(fixture.contest.name, _NAME_WIDTH)}", "dim"),
            (f" {fit(fixture.dates(), _DATES_WIDTH)}", "good" if fixture.is_this_weekend else "accent"),
        )

    def head(self, width: int) -> list[Spans]:
        return [] if self._shown else paragraph(_NOTHING_FOUND, "dim", width)

    def foot(self, width: int) -> list[Spans]:
        rows: list[Spans] = [(("─" * width, "dim"),)]
        for sentence in self._shown[self.cursor].details() if self._shown else ():
            rows += paragraph(sentence, "", width)
        return exactly(_FOOT_ROWS, rows)

    def search(self, text: str) -> None:
        self._shown = search(text, self._fixtures)

    def choose(self) -> None:
        if self._shown:
            self.finish(self._shown[self.cursor].contest)

"""The form for what the own station sends in a contest."""

from functools import partial

from qsopad.app.document.changes import setup_changes
from qsopad.app.document.live import sending
from qsopad.app.document.live.sending import SentPart
from qsopad.app.editor.dialogs.form import Question, WrongAnswer
from qsopad.app.editor.whole_text import confirm_new_values
from qsopad.app.editor.workspace import Workspace
from qsopad.formats.contests.exchange import GAP, first_that_accepts
from qsopad.formats.contests.model import Contest
from qsopad.formats.qso.problem import InputError, did_you_mean, nearest, quoted

_SIGNS_OF_THE_SHORTHAND = frozenset(".,<>[]{}#")


async def ask_sent_exchange(workspace: Workspace, index: int) -> None:
    """Ask what is sent in the contest in force on a line, and write it into the log."""
    document = workspace.document
    parts = sending.sent_parts(document, index)
    words = await ask_sent_words(workspace, document.contest_at(index), parts)
    was_lacking = any(each.is_needed and not each.word for each in parts)
    approved = await workspace.after_reading(
        "Checking the change", lambda _: setup_changes.set_sent(document, index, words, for_earlier_qsos=was_lacking)
    )
    if approved:
        await confirm_new_values(workspace, "What you sent", approved.intent)
        workspace.text.apply_keeping_cursor(approved)


async def ask_sent_words(workspace: Workspace, contest: Contest, parts: list[SentPart]) -> list[str]:
    """Ask for these parts, and give a word or a gap for each part of the contest's exchange."""
    questions = []
    for each in parts:
        is_counted = each.may_be_serial and each.word.isdigit()
        questions.append(Question(f"Your {each.part.name}", "" if is_counted else each.word or each.likely))
    message = "\n".join(_advice(each, is_named=len(parts) > 1) for each in parts)
    title = f"What you send in {contest.name}"
    answers = await workspace.prompts.ask(title, *questions, message=message, check=partial(_check_all, parts))
    words = [GAP] * len(contest.exchange)
    for each, answer in zip(parts, _spread(answers), strict=True):
        words[each.number] = answer.strip().upper() or GAP
    return words


def _spread(answers: list[str]) -> list[str]:
    """Share out a whole exchange that is typed into the first row, as in `2a ema`."""
    words = answers[0].split()
    return words if len(words) == len(answers) else answers


def _advice(sent: SentPart, *, is_named: bool) -> str:
    advice = f"{sent.part.name.capitalize()}: {_choices(sent)}" if is_named else f"Type {_choices(sent)}"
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


def _check_all(parts: list[SentPart], answers: list[str]) -> None:
    for row, (sent, answer) in enumerate(zip(parts, _spread(answers), strict=True)):
        try:
            _check(sent, answer.strip().upper())
        except InputError as error:
            raise WrongAnswer(str(error), row) from None


def _check(sent: SentPart, word: str) -> None:
    """Refuse a word that the part cannot have. Any side's will do: a station may be away from its call's home."""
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

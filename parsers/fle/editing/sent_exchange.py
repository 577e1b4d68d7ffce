"""The exchange that the own station sends: what is in force, and the line that says it."""

import re

from qsopad.formats.contests.exchange import GAP
from qsopad.formats.contests.model import NO_CONTEST, Contest
from qsopad.parsers.editing import Change
from qsopad.parsers.fle.language import FleParse
from qsopad.parsers.fle.reading import sent_exchange
from qsopad.parsers.fle.state import SERIAL_SIGN, State
from qsopad.parsers.fle.syntax import Token


def words_in_force(state: State) -> list[str]:
    """Give what the next QSO sends, with its serial: a word or a gap for each part, as far as they are known."""
    fields = {"STX": str(state.serial)} if state.setup.counts else {}
    fields |= sent_exchange.fields(state) | state.setup.fields
    contest = state.setup.contest or NO_CONTEST
    return list(contest.words(fields, sent=True))


def with_serial_sign(words: list[str], contest: Contest) -> list[str]:
    """Put the sign for the running serial into its part, unless that has another word."""
    return [SERIAL_SIGN if index == contest.serial_part and word == GAP else word for index, word in enumerate(words)]


def line_for(words: list[str]) -> str:
    """Write the line that puts a sent exchange in force. Parts that are not sent are left out."""
    return "".join(f",{word.lower()}" for word in words if word != GAP)


def line_to_send(words: list[str], contest: Contest) -> str:
    """Write the line after which these parts are sent, with a gap for the serial."""
    line = line_for(with_serial_sign(words, contest))
    if _would_pass_for_serial(words, contest):
        return ",-" + line  # This stops the counting.
    return line or ",-"


def set_sent(parse: FleParse, index: int, words: list[str], *, for_earlier_qsos: bool) -> Change | None:
    """Put a sent exchange in force on a line. It takes the place of one that no QSO has sent yet."""
    setup = parse.state_after(index).setup
    contest = setup.contest or NO_CONTEST
    if line_for(with_serial_sign(words, contest)) == line_for(list(setup.sent)):
        return None
    new_line = line_to_send(words, contest)
    first = _first_with_same_exchange(parse, index)
    has_been_sent = any(row.qso for row in parse.rows[first : index + 1])
    if has_been_sent and not for_earlier_qsos:
        text = parse.lines[index]
        is_above = parse.rows[index].qso or not text.strip()
        return Change(index, index + 1, [new_line, text] if is_above else [text, new_line])

    text = parse.lines[first]
    syntax = parse.syntax(first)
    if syntax.starts_with_keyword:
        return Change(first, first + 1, [text, new_line])
    for token in reversed(syntax.tokens):
        text = _without_sent_parts(text, token)
    return Change(first, first + 1, [new_line, text] if text.strip() else [new_line])


def _would_pass_for_serial(words: list[str], contest: Contest) -> bool:
    """Say whether an exchange is a number that one side sends in the place of the serial, such as its department."""
    if len(words) != 1 or contest.serial_part != 0 or not words[0].isdigit():
        return False
    return any(kind.name != "serial" and kind.accepts(words[0]) for kind in contest.exchange[0].home_kinds)


def _first_with_same_exchange(parse: FleParse, index: int) -> int:
    """Find the line from which the contest and the sent exchange have been what they are on this one."""
    setup = parse.state_after(index).setup
    while index > 0:
        above = parse.state_after(index - 1).setup
        is_same_contest = above.contest is setup.contest and above.reads_exchange == setup.reads_exchange
        if not is_same_contest or above.sent != setup.sent:
            break
        index -= 1
    return index


def _without_sent_parts(text: str, token: Token) -> str:
    if token.kind != "EXCHANGE":
        return text
    received = re.sub(r",[^.,]*", "", token.text)
    before = text[: token.start]
    return (before + received if received else before.rstrip()) + text[token.end :]

"""Puts stretches of an FLE text into a contest, so that the lines between and below them mean what they did."""

from qsopad.parsers.fle.editing import sent_exchange
from qsopad.parsers.fle.language import FleParse
from qsopad.parsers.fle.rows import state_of
from qsopad.parsers.fle.state import State
from qsopad.parsers.fle.writing.composer import Composer
from qsopad.parsers.fle.writing.restoring import restore
from qsopad.parsers.incremental import Revision


def with_contest_around(
    parse: FleParse, name: str, stretches: list[range], sent: list[str], *, goes_on: bool
) -> list[str]:
    """Give the whole text with a contest started above each stretch of lines, and ended below it."""
    parse.finish()
    starts = {_outside_remark(parse, stretch.start - 1, step=-1) + 1 for stretch in stretches}
    lasts = {_outside_remark(parse, stretch.stop - 1, step=1) for stretch in stretches}
    end = len(parse.lines) if parse.lines[-1].strip() else len(parse.lines) - 1
    is_open_at_end = goes_on and not any(row.qso for row in parse.rows[max(lasts) + 1 :])
    if is_open_at_end:
        lasts.remove(max(lasts))
    elif goes_on:
        starts.add(end)

    composer = Composer(parse.language.reader, parse.language.start, is_revising=True)
    for index in range(end + 1):
        if index in starts:
            _start(composer, name, sent, is_first=index == min(starts))
        if index < end:
            _keep_line(composer, parse, index)
        if index in lasts:
            _end(composer, parse.state_after(index), is_last=index == max(lasts) and not goes_on)
    return [*composer.lines, ""]


def _outside_remark(parse: FleParse, index: int, *, step: int) -> int:
    """Find the nearest line, upwards or downwards, after which no brace is open."""
    while 0 <= index < len(parse.lines) - 1 and parse.state_after(index).in_remark:
        index += step
    return index


def _keep_line(composer: Composer, parse: FleParse, index: int) -> None:
    state = state_of(parse.rows[index])
    if composer.state == parse.state_after(index - 1):
        composer.add_unread(parse.lines[index], state)
    else:
        composer.add(parse.lines[index], is_closed_below=state.in_remark)


def _start(composer: Composer, name: str, sent: list[str], *, is_first: bool) -> None:
    was_counting = composer.state.setup.counts
    composer.add(f"contest {name.lower()}")
    if composer.state.setup.lacks_exchange_on:
        composer.add("exchange on")
    contest = composer.state.setup.contest
    if is_first and not was_counting and composer.state.setup.counts and composer.state.serial != 1:
        composer.add(",1")  # An earlier contest has left its count.
    if sent and contest:
        composer.add(sent_exchange.line_to_send(sent, contest))


def _end(composer: Composer, before: State, *, is_last: bool) -> None:
    """End the contest, and put back what was in force. In the end that is the count too, which a later one takes up."""
    composer.add("contest")
    if is_last and not before.setup.counts and composer.state.serial != before.serial:
        composer.add(f"serial {before.serial}")
        composer.add("serial off")
    restore(composer, before, Revision())

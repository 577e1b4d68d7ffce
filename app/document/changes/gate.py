"""The gate through which everything passes that qsopad itself writes into a log.

In shorthand, a change to one line can reach every line below it, and the QSOs that are yet to be typed. So a new text
is taken only if its parse differs from the old one by an `Intent`, and by nothing else. The editor writes only what is
`Approved`, and only this module makes that.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from qsopad.app.document.changes.comparing import Refused, Stretch, difference, held_to
from qsopad.app.document.changes.intent import Intent
from qsopad.app.document.core.document import SWEEPING_LINES, Document
from qsopad.formats.io.limits import LINE_CHARACTERS
from qsopad.formats.io.progress import Tick, idle
from qsopad.parsers.editing import Change
from qsopad.parsers.incremental import AnyParse, AnyRow

_FIRST_LOOK_LINES = 200
"""A change that spills over shows within so many lines, nearly always."""
_LINES_PER_TICK = 2000
_UNWRITABLE = "this cannot be written here"


@dataclass(frozen=True)
class Approved:
    """A change of the text that has passed the gate."""

    change: Change
    intent: Intent
    """All that it does, with each value that followed by itself. This is what the user is shown."""
    old_lines: list[str]
    """Those that it replaces."""
    read_ahead: Document | None = None
    """The whole new text, if the gate had to read that. This spares the editor the same work."""

    def fits(self, lines: list[str]) -> bool:
        """Say whether a text still has the lines that the change was made for."""
        return lines[self.change.start : self.change.stop] == self.old_lines

    def applied_to(self, lines: list[str]) -> list[str]:
        """Give a copy of the text, with the change made."""
        start, stop, new = self.change
        return [*lines[:start], *new, *lines[stop:]]


def approve(
    document: Document, intent: Intent, changes: Iterable[Change], tick: Tick = idle, read_ahead: Document | None = None
) -> Approved:
    """Give the first of these changes that does just what is intended. Raises Refused if none does.

    It reads only as far as a change reaches. Errors elsewhere in the log do not hinder it. `read_ahead` is the whole
    new text, if there is only one change and that has been read already.
    """
    old = _read_to_end(document)
    cause = _UNWRITABLE
    for change in changes:
        try:
            trial = _Trial(document, old, change, intent.named_lines(), read_ahead)
            if trial.take_first_look():
                held_to(intent, *trial.stretches())
            trial.finish(tick)
            return trial.approved(held_to(intent, *trial.stretches()))
        except Refused as refusal:
            cause = refusal.cause
    raise Refused(cause)


def approve_nearby(
    document: Document, intent: Intent, changes: Iterable[Change], *, as_typed: Sequence[str] = ()
) -> Approved:
    """Do as `approve`, but read only the changed lines, and take the log to end with them.

    This is for what must be done within a key's time. `as_typed` are the operator's own words for those lines, in
    strict shorthand, if the intent comes on top of that.
    """
    parse = document.parse
    cause = _UNWRITABLE
    for change in changes:
        start, stop = parse.whole_statements(change.start, change.stop)
        above = document.lines[start : change.start]
        below = document.lines[change.stop : stop]
        old_lines = document.lines[change.start : change.stop]
        old = parse.excerpt(start, [*above, *(as_typed or old_lines), *below])
        new = parse.excerpt(start, [*above, *change.lines, *below])
        try:
            _require_short_lines(change, old_lines)
            return Approved(change, held_to(intent, _whole(old, start), _whole(new, start)), old_lines)
        except Refused as refusal:
            cause = refusal.cause
    raise Refused(cause)


def approve_words(
    document: Document, change: Change, tick: Tick = idle, read_ahead: Document | None = None
) -> Approved:
    """Take new words that the operator has chosen, such as `20m` for `20n`, and find out all that they do.

    No intent can be stated before such words are read. So the caller must show the one that this gives, before it
    makes the change.
    """
    trial = _Trial(document, _read_to_end(document), change, read_ahead=read_ahead)
    trial.finish(tick)
    return trial.approved(difference(*trial.stretches()))


def whole_text(document: Document, lines: list[str]) -> Change:
    """Give the change that makes these lines of a document's."""
    return Change(0, len(document.lines), lines).trimmed(document.lines)


def _read_to_end(document: Document) -> AnyParse:
    if document.crash:
        raise Refused("the log cannot be read")
    return document.parse.copy().finish() if document.parse.busy else document.parse


def _require_short_lines(change: Change, old_lines: list[str]) -> None:
    longest = max(map(len, change.lines))
    if longest > LINE_CHARACTERS and longest > max(map(len, old_lines), default=0):
        raise Refused(f"that would make a line longer than the limit of {LINE_CHARACTERS:,} characters")


def _whole(excerpt: AnyParse, start: int) -> Stretch:
    return Stretch(start, excerpt.rows, excerpt.handed_down(len(excerpt.rows)))


@dataclass
class _Reached:
    """Lines of the new text. The parse tells this, and not its trial: a cycle would keep a whole log in memory."""

    start: int
    stop: int

    def widen(self, start: int, _: int, rows: Sequence[AnyRow]) -> None:
        self.start = min(self.start, start)
        self.stop = max(self.stop, start + len(rows))


class _Trial:
    """A change that is made in a copy of the parse, and the stretch of lines that it has reached so far."""

    def __init__(
        self,
        document: Document,
        old: AnyParse,
        change: Change,
        named_lines: Sequence[int] = (),
        read_ahead: Document | None = None,
    ) -> None:
        self._old = old
        self._change = change
        self._old_lines = old.lines[change.start : change.stop]
        _require_short_lines(change, self._old_lines)
        start = min(change.start, min(named_lines, default=change.start))
        stop = max(change.stop, max(named_lines, default=0) + 1) + change.lines_added
        self._reached = _Reached(start, stop)
        self._read_ahead = read_ahead
        if not read_ahead and len(self._old_lines) > SWEEPING_LINES:
            lines = [*old.lines[: change.start], *change.lines, *old.lines[change.stop :]]
            self._read_ahead = Document(lines, document.shorthand, document.resources, is_checked=document.is_checked)
        if self._read_ahead:
            self._new = self._read_ahead.parse
            self._reached = _Reached(0, len(self._new.lines))
        else:
            self._new = old.copy(self._reached.widen)
            self._new.replace(*change)

    def take_first_look(self) -> bool:
        """Read a little way beyond the change, and say whether it reaches further still."""
        if self._read_ahead:
            return False
        self._new.finish(self._reached.stop + _FIRST_LOOK_LINES)
        return self._new.busy

    def finish(self, tick: Tick) -> None:
        """Read as far as the change reaches."""
        if self._read_ahead and self._read_ahead.finish(tick).crash:
            raise Refused("the new text cannot be read")
        while self._new.busy:
            tick(self._new.settled, len(self._new.lines))
            self._new.work(_LINES_PER_TICK)

    def stretches(self) -> tuple[Stretch, Stretch]:
        """Give what has been reached, as it was and as it is. Until all is read, the end of the log is left out."""
        old = self._old
        new = self._new
        start = self._reached.start
        stop = min(self._reached.stop, new.settled)
        old_rows = old.rows[start : stop - self._change.lines_added]
        new_rows = new.rows[start:stop]
        if new.busy:
            return Stretch(start, old_rows, None), Stretch(start, new_rows, None)
        return (
            Stretch(start, old_rows, old.handed_down(len(old.lines))),
            Stretch(start, new_rows, new.handed_down(len(new.lines))),
        )

    def approved(self, intent: Intent) -> Approved:
        return Approved(self._change, intent, self._old_lines, self._read_ahead)

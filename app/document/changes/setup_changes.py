"""Changes to how a log is set up: the own station, the contest, the sent exchange, the header and interpolation.

Each takes a document that has been read, and raises InputError if the change cannot be written there.
"""

from collections.abc import Iterator, Mapping, Sequence
from copy import copy

from qsopad.app.document.changes import gate
from qsopad.app.document.changes.comparing import Stretch, difference
from qsopad.app.document.changes.gate import Approved
from qsopad.app.document.changes.intent import ANY, Intent
from qsopad.app.document.changes.linked_fields import together_at
from qsopad.app.document.core.document import Document
from qsopad.formats.contests.exchange import GAP
from qsopad.formats.contests.model import Contest
from qsopad.formats.io.progress import Tick
from qsopad.formats.qso.problem import InputError
from qsopad.formats.qso.record import Fields
from qsopad.parsers.editing import Change, ContestEditing
from qsopad.parsers.incremental import Carried

SERIALS = dict.fromkeys(("STX", "STX_STRING", Carried.COUNTING, Carried.BAND_SERIALS), ANY)
"""For `Intent.may_take`, where serials are counted anew."""


def intent_to_put_in_force(document: Document, index: int, name: str, value: str) -> Intent:
    """Say that the QSOs below a line get a value, until another line gives them another."""
    values = {name: value} | together_at(document, index, document.in_force(index), {name: value})
    is_at_end = not document.has_qso_below(index)
    return Intent(to_come=values if is_at_end else {}, may_take=values, from_line=index + 1)


def put_in_force(document: Document, index: int, name: str, value: str) -> Approved:
    """Give the own grid, park, summit or WWFF reference to the QSOs that follow a line."""
    intent = intent_to_put_in_force(document, index, name, value)
    return gate.approve(document, intent, ways_to_put_in_force(document, index, name, intent))


def ways_to_put_in_force(document: Document, index: int, name: str, intent: Intent) -> Iterator[Change]:
    """Write the field alone, and then with those that go with it, should they not follow by themselves."""
    values = {field: value for field, value in intent.may_take.items() if value is not ANY}
    yield document.editing.put_in_force(index, {name: values[name]})
    yield document.editing.put_in_force(index, values)


def start_with(document: Document, lines: list[str], station: Fields) -> Approved:
    """Give a log that has only its first lines others, which name this own station."""
    return gate.approve(document, Intent(to_come=station, may_take=station), [gate.whole_text(document, lines)])


def choose_contest(document: Document, name: str) -> Approved:
    """Put a contest in force for the next QSO. Those that the log has keep theirs."""
    may_take = _taken_from_contest(document, name)
    intent = Intent(to_come={Carried.CONTEST: name}, may_take=may_take, from_line=len(document.lines))
    return gate.approve(document, intent, [gate.whole_text(document, _contests(document).with_contest(name))])


def _taken_from_contest(document: Document, name: str) -> dict[str, str | None]:
    contest = document.resources.contests.find(name)
    from_exchange = dict.fromkeys(contest.exchange_fields, ANY)  # The description copies a zone or a section there.
    return {**SERIALS, **from_exchange, "CONTEST_ID": ANY, Carried.CONTEST: contest.name if name else ""}


def by_new_rules(document: Document, contest: Contest, tick: Tick) -> Intent:
    """Find out what the same text would mean, if the user had this description of a contest."""
    resources = copy(document.resources)
    resources.contests = resources.contests.with_own(contest)
    trial = Document(list(document.lines), document.shorthand, resources, is_checked=False).finish(tick)
    return difference(Stretch(0, document.parse.rows, None), Stretch(0, trial.parse.rows, None))


def set_sent(document: Document, index: int, words: list[str], *, for_earlier_qsos: bool) -> Approved | None:
    """Send these parts of the exchange from a line on, with a gap for the serial; None if they are sent already."""
    change = _contests(document).set_sent(index, words, for_earlier_qsos=for_earlier_qsos)
    if not change:
        return None
    may_take = dict(SERIALS)
    if GAP not in words and len(words) > 1:
        may_take["STX_STRING"] = " ".join(words)
    return gate.approve(document, Intent(may_take=may_take, from_line=0 if for_earlier_qsos else index), [change])


def set_header(document: Document, values: dict[str, str]) -> Approved:
    """Give tags of the Cabrillo header these values. A new CONTEST holds for the QSOs too."""
    may_take = _taken_from_contest(document, values["CONTEST"]) if "CONTEST" in values else {}
    intent = Intent(may_take=may_take, header=_as_lists(values))
    return gate.approve(document, intent, [gate.whole_text(document, _contests(document).set_header(values))])


def set_entry_header(document: Document, contest_name: str, values: dict[str, list[str]]) -> Approved:
    """Do the same for one of the log's contests, with a line for each of a tag's values."""
    lines = _contests(document).set_entry_header(contest_name, values)
    return gate.approve(document, Intent(header=values), [gate.whole_text(document, lines)])


def set_edi_header(document: Document, values: dict[str, str]) -> Approved:
    """Give keys of the EDI header these values, for all bands."""
    lines = _contests(document).set_edi_header(values)
    return gate.approve(document, Intent(header=_as_lists(values)), [gate.whole_text(document, lines)])


def _as_lists(values: dict[str, str]) -> Mapping[str, Sequence[str]]:
    return {tag: [value] if value else [] for tag, value in values.items()}


def _contests(document: Document) -> ContestEditing:
    if not document.editing.contests:
        raise InputError(f"{document.shorthand.upper()} has no lines for a contest or a header")
    return document.editing.contests


def switch_interpolation(document: Document) -> tuple[Approved, bool]:
    """Switch it on for the whole log or, if it is on all through, off. Says also whether it is now on."""
    carry_over = document.editing.carry_over
    if not carry_over:
        raise InputError(f"{document.shorthand.upper()} has no interpolation: each record has its own time")
    is_on = carry_over.with_interpolation(on=True) != document.lines
    change = gate.whole_text(document, carry_over.with_interpolation(on=is_on))
    intent = Intent(to_come={Carried.INTERPOLATION: "on" if is_on else ""}, may_take={"TIME_ON": ANY, "QSO_DATE": ANY})
    return gate.approve(document, intent, [change]), is_on

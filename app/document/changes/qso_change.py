"""Changes the fields of one QSO, and accepts the new text only if its parse has every other QSO as it was.

Unlike a bulk change, it reads only the lines that the change can reach, and errors elsewhere do not hinder it.
"""

from qsopad.app.document.core.document import Document
from qsopad.formats.adif.tables import differing
from qsopad.formats.io.limits import LINE_CHARACTERS
from qsopad.formats.io.progress import Tick, idle
from qsopad.formats.qso.problem import InputError, errors_among
from qsopad.formats.qso.record import Fields, Qtc
from qsopad.parsers.editing import Change, wrong_fields
from qsopad.parsers.incremental import AnyParse, AnyRow

_FIRST_LOOK_LINES = 200
"""A change that spills over shows within so many lines, nearly always."""
_LINES_PER_TICK = 2000


def change_for(document: Document, index: int, values: Fields, tick: Tick = idle) -> Change:
    """Find the lightest change that gives the QSO on a line these values. An empty one removes its field.

    The document must have been read to its end. Raises InputError if the shorthand cannot say it.
    """
    for change in document.editing.qso_changes(index, values):
        if max(map(len, change.lines)) > LINE_CHARACTERS:
            raise InputError(f"that would make a line longer than the limit of {LINE_CHARACTERS:,} characters")
        if _is_right(document.parse, change, index, values, tick):
            return change
    raise InputError("this cannot be written here without changing something else too, so nothing is changed")


def _is_right(old: AnyParse, change: Change, index: int, values: Fields, tick: Tick) -> bool:
    new = old.copy()
    new.replace(*change)
    new.work(_FIRST_LOOK_LINES + len(change.lines))
    if new.busy and not _differs_as_wanted(old, new, old.rows[index], values):
        return False
    while new.busy:
        tick(new.settled, len(new.lines))
        new.work(_LINES_PER_TICK)
    return _differs_as_wanted(old, new, old.rows[index], values) and _count_errors(new) <= _count_errors(old)


def _differs_as_wanted(old: AnyParse, new: AnyParse, changed: AnyRow, values: Fields) -> bool:
    old_rows = [row for row in old.rows if row.qso]
    new_rows = [row for row in new.rows if row.qso]
    if len(old_rows) != len(new_rows) or _qtcs_of(old) != _qtcs_of(new):
        return False
    for before, after in zip(old_rows, new_rows, strict=True):
        if before is after and before is not changed:
            continue
        assert before.qso and after.qso
        if before is changed:
            wrong = wrong_fields(before.qso, values, after.qso)
        else:
            wrong = differing(before.qso.fields, after.qso.fields)
        if wrong or before.dropped != after.dropped:
            return False
    return True


def _qtcs_of(parse: AnyParse) -> list[Qtc]:
    return [row.extra._replace(line=0) for row in parse.rows if row.extra and isinstance(row.extra, Qtc)]


def _count_errors(parse: AnyParse) -> int:
    return sum(len(errors_among(row.problems)) for row in parse.rows if row.problems)

"""What a new log asks for before its first QSO. Each answer is an ordinary line, and any other line will do too."""

from qsopad.app.document.core.document import Document
from qsopad.formats.qso.record import Fields, own_call
from qsopad.parsers.loose_reading import FirstQuestion

_MOST_LINES = 20
"""Whoever has typed more knows the shorthand."""


def is_asking(document: Document, index: int) -> bool:
    """Say whether a line is the end of a log that is only being begun, in a shorthand that takes bare answers."""
    if len(document.lines) > _MOST_LINES or document.crash or not document.editing.bare_words:
        return False
    return index < document.lines_read and not any(line.strip() for line in document.lines[index + 1 :])


def is_before_first_qso(document: Document, index: int) -> bool:
    return is_asking(document, index) and document.previous_qso_line(index) is None


def given_above(document: Document, index: int) -> Fields:
    return document.in_force(index - 1) if index else {}


def question_at(document: Document, index: int, *, has_radio: bool) -> FirstQuestion | None:
    """Give what the log asks on a line. After a first QSO, that is only a frequency or a mode which it still lacks."""
    if not is_asking(document, index):
        return None
    given = given_above(document, index)
    is_first = document.previous_qso_line(index) is None
    has_skipped = index > 0 and not document.lines[index - 1].strip()
    if is_first and given.keys().isdisjoint(("BAND", "MODE", "QSO_DATE", "CONTEST_ID")):
        if not own_call(given):
            return FirstQuestion.CALL
        if not has_skipped and not document.resources.programmes.of(given):
            return FirstQuestion.REFERENCE
    if "BAND" not in given and not has_radio:
        return FirstQuestion.FREQUENCY
    if "MODE" not in given and not has_radio:
        return FirstQuestion.MODE
    return FirstQuestion.TIME if is_first else None

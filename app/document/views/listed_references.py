"""What the installed lists add to a line that gives an own reference: its name, and hints."""

from qsopad.app.document.core.document import Document
from qsopad.app.rules.checks.listed import (
    OWN_FIELDS,
    ListedReference,
    about_own_grid,
    check_field,
    is_grid_wanted,
    own_references,
)
from qsopad.formats.qso.clock import utc_today
from qsopad.formats.qso.problem import Problem
from qsopad.formats.qso.record import Fields

_LINES_TO_THE_FIRST_QSO = 12


def given_on(document: Document, index: int) -> list[ListedReference]:
    """Give the own references that a line without a QSO puts in force."""
    if not document.resources.lists.installed or document.qso_at(index):
        return []
    fields = document.in_force(index)
    above = document.in_force(index - 1) if index else {}
    if all(fields.get(name) == above.get(name) for name in OWN_FIELDS):
        return []
    text = document.lines[index].upper()
    return [each for each in own_references(document.resources, fields) if each.reference in text]


def describe(document: Document, index: int) -> str:
    """Say in a few words what a line without a QSO does, with the name of any own reference that it gives."""
    parts = [document.describe(index)]
    for programme, reference, listing in given_on(document, index):
        if listing:
            parts += [listing.name, *listing.details(fields_of_next_qso(document, index)["QSO_DATE"])]
        else:
            parts.append(f"{reference} is not in {programme.name}'s list")
    return " · ".join(part for part in parts if part)


def own_reference_hints(document: Document, index: int) -> list[Problem]:
    """Give, for a line with an own reference, what its first QSO will be warned of; and the offer of its grid."""
    given = given_on(document, index)
    if not given:
        return []
    fields = fields_of_next_qso(document, index)
    hints: list[Problem] = []
    for name in OWN_FIELDS:
        hints += check_field(fields, document.resources, name)
    hints = [hint for hint in hints if any(hint.value == each.reference for each in given)]
    listing = given[0].listing
    if listing and is_grid_wanted(listing, fields):
        hints.append(about_own_grid(listing, fields))
    return [hint for hint in hints if hint.code not in document.resources.settings.ignore]


def fields_of_next_qso(document: Document, index: int) -> Fields:
    """Give what is in force at a line, with what the next few lines add before any QSO. The date is today if none."""
    fields = document.in_force(index)
    for below in range(index + 1, min(index + _LINES_TO_THE_FIRST_QSO, document.lines_read)):
        if document.qso_at(below):
            break
        fields = fields | document.in_force(below)
    return {"QSO_DATE": utc_today()} | fields

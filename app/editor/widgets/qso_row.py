"""The QSOs on the screen as rows of the preview, in columns that line up under their headings."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from qsopad.app.document.views.line_view import View
from qsopad.app.editor.spans import Span, Spans, clipped, fit, width_of
from qsopad.app.editor.widgets.columns import COLUMNS, NOTES, PreviewColumn, Subject, WidthClaim, share_out, typed_texts

_BLANK: Span = (" ", "")
_LEAST_FOR_A_MESSAGE = 16


@dataclass(frozen=True, eq=False, slots=True)
class Cells:
    """One QSO's cells. There is one object for each, so that what is made from it is quickly found again."""

    subject: Subject
    forms: tuple[tuple[Spans, ...], ...]
    """For each column, a form for each of its steps."""
    widths: tuple[int, ...]
    """Those of all the forms, in one run."""


class _Placed(NamedTuple):
    """A column that is shown."""

    number: int
    width: int
    form: int


@dataclass(frozen=True, eq=False, slots=True)
class ScreenColumns:
    """The columns of one screen, but for the notes, which take the rest of its width."""

    width: int
    placed: tuple[_Placed, ...]
    spilled: tuple[int, ...]
    """The numbers of the columns whose cells go among the notes."""


@lru_cache(maxsize=512)
def cells_of(view: View, *, is_first_of_entity: bool, is_doubtful: bool) -> Cells:
    assert view.qso
    subject = Subject(view, view.qso, is_first_of_entity, is_doubtful)
    forms = []
    widths = []
    for column in COLUMNS:
        cell = list(column.cell(subject))
        cell_widths = [width_of(form) for form in cell]
        missing = len(column.steps) - len(cell)
        forms.append(tuple(cell + cell[-1:] * missing))
        widths += cell_widths + cell_widths[-1:] * missing
    return Cells(subject, tuple(forms), tuple(widths))


def layout_for(width: int, rows: Sequence[Cells]) -> ScreenColumns:
    """Choose the columns for the QSOs that are on the screen."""
    nothing = (0,) * sum(len(column.steps) for column in COLUMNS)
    widest = tuple(map(max, zip(nothing, *(row.widths for row in rows), strict=True)))
    return _layout(width, widest)


@lru_cache(maxsize=256)
def _layout(width: int, widest: tuple[int, ...]) -> ScreenColumns:
    remaining = iter(widest)
    claims = []
    for column in COLUMNS:
        of_column = [next(remaining) for _ in column.steps]
        is_wanted = any(of_column) or not column.is_optional
        claims.append(WidthClaim(column.steps, of_column) if is_wanted else WidthClaim((), ()))
    placed = []
    spilled = []
    for number, column_width in enumerate(share_out(width, claims)):
        if column_width and COLUMNS[number] is not NOTES:
            placed.append(_Placed(number, column_width, _form_for(claims[number], column_width)))
        elif COLUMNS[number].spills:
            spilled.append(number)
    return _one_object_for(width, tuple(placed), tuple(spilled))


_one_object_for = lru_cache(maxsize=64)(ScreenColumns)
"""A letter more in one cell seldom moves a column, and then no other row is made anew."""


def _form_for(claim: WidthClaim, width: int) -> int:
    """Choose the fullest form in which all of a column's cells fit; failing that, the shortest."""
    return max((form for form, widest in enumerate(claim.widest) if widest <= width), default=0)


@lru_cache(maxsize=16)
def heading_row(layout: ScreenColumns) -> Spans:
    spans: list[Span] = []
    for number, width, _ in layout.placed:
        spans += _aligned(((COLUMNS[number].heading, ""),), COLUMNS[number], width)
    if layout.width - width_of(spans) >= len(NOTES.heading):
        spans.append((NOTES.heading, ""))
    return clipped(spans, layout.width)


@lru_cache(maxsize=512)
def qso_row(cells: Cells, layout: ScreenColumns) -> Spans:
    spans: list[Span] = []
    for number, width, form in layout.placed:
        spans += _aligned(cells.forms[number][form], COLUMNS[number], width)
    checked = cells.subject.view.checked
    if checked and checked.row.dropped:
        struck = [(text, "dim strike") for text, _ in spans]
        return clipped([*struck, ("dropped", "dim")], layout.width)
    urgent = [(mark.short, mark.role) for mark in cells.subject.view.marks if mark.is_urgent]
    if urgent and width_of([*spans, *urgent]) > layout.width:
        return clipped([*clipped(spans, max(layout.width - width_of(urgent) - 1, 0)), _BLANK, *urgent], layout.width)
    notes = _notes(cells, layout, room=layout.width - width_of(spans))
    return clipped([*spans, *notes], layout.width)


def _aligned(cell: Spans, column: PreviewColumn, width: int) -> Spans:
    """Pad or cut a cell to its column, with the blank that follows."""
    cell = clipped(cell, width)
    padding = " " * (width - width_of(cell))
    if column.is_right_aligned:
        return ((padding, ""), *cell, _BLANK)
    return (*cell, (padding + " ", ""))


def _notes(cells: Cells, layout: ScreenColumns, room: int) -> list[Span]:
    """Give the marks, the first warning, and what else was typed."""
    view = cells.subject.view
    marks = [mark for mark in view.marks if mark.points is None]
    warnings = [problem for problem in view.problems if problem.code != "duplicate" or not view.marks]
    texts = _texts(cells, layout)

    notes: list[Span] = [(mark.text, mark.role) for mark in marks]
    if width_of(_spaced(notes + texts[:1])) > room:
        notes = [(mark.short or mark.text, mark.role) for mark in marks]
    left = room - width_of(_spaced([*notes, *texts[:1], ("", "")]))
    if not warnings or left < _LEAST_FOR_A_MESSAGE:  # The sign beside the line's number is enough.
        return _spaced(notes + texts)
    return _spaced([*notes, *texts[:1], (fit(f"! {warnings[0].message}"[:300], left).rstrip(), "warning")])


def _texts(cells: Cells, layout: ScreenColumns) -> list[Span]:
    subject = cells.subject
    texts = [span for number in layout.spilled for span in cells.forms[number][0]]
    texts += [(mark.listings[0].name, "reference") for mark in subject.view.marks if mark.listings][:1]
    return texts + typed_texts(subject)


def _spaced(notes: list[Span]) -> list[Span]:
    return [span for note in notes for span in (_BLANK, note)][1:]

"""Rows of styled text, and the ways to fit them into a width."""

from collections.abc import Iterable, Sequence

from rich.cells import cell_len, set_cell_size
from rich.text import Text

from qsopad.formats.io.text import printable
from qsopad.formats.qso.problem import Problem

Span = tuple[str, str]
"""Text, and its roles with blanks between them; later roles lie on top. Hundreds are made for each key, so it is a
plain tuple."""
Spans = tuple[Span, ...]
"""One row. If its first span has no text, that span's roles are those of the whole row."""

_LONGEST_PARAGRAPH = 1000


def printable_lines(text: str) -> str:
    """Keep the line breaks, and make every other control character visible."""
    return "\n".join(map(printable, text.split("\n")))


def plain(text: str) -> Text:
    """Wrap text for Textual's own widgets, which would read a string as markup."""
    return Text(printable_lines(text))


def width_of(spans: Iterable[Span]) -> int:
    text = "".join([text for text, _ in spans])
    return len(text) if text.isascii() else cell_len(text)


def fit(text: str, width: int) -> str:
    """Pad a text, or cut it with a mark, to exactly this width."""
    if text.isascii() and len(text) <= width:
        return text.ljust(width)
    if cell_len(text) <= width:
        return set_cell_size(text, width)
    if width <= 0:
        return ""
    return set_cell_size(text, width - 1) + "…"


def clipped(spans: Sequence[Span], width: int) -> Spans:
    """Cut a row to a width."""
    kept: list[Span] = []
    for text, roles in spans:
        size = cell_len(text)
        if size > width:
            if width > 0 and text.strip():
                kept.append((fit(text, width), roles))
            break
        kept.append((text, roles))
        width -= size
    return tuple(kept)


def wrapped(pieces: Iterable[Sequence[Span]], width: int, gap: str = " ") -> list[Spans]:
    """Fill rows with pieces, none of which is split."""
    rows: list[Spans] = []
    room = 0
    for piece in pieces:
        size = width_of(piece) + len(gap)
        if size > room:
            rows.append(((" ", ""), *clipped(piece, width - 1)))
            room = width - size
        else:
            rows[-1] += ((gap, ""), *piece)
            room -= size
    return rows


def paragraph(text: str, roles: str, width: int) -> list[Spans]:
    """Wrap a text of one style at its blanks."""
    words = text[:_LONGEST_PARAGRAPH].split(" ")
    return wrapped(([(word, roles)] for word in words), width)


def sign_of(problem: Problem) -> Span:
    """Give the sign that tells an error from a warning without colour."""
    return ("✗", "error") if problem.error else ("!", "warning")

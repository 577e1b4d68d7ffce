"""Splits text into cells, whatever separates them, and even where quotes were typed by hand."""

import csv
import re
from collections import Counter
from collections.abc import Iterator

from qsopad.formats.io.text import split_lines
from qsopad.formats.io.zeros import GapWarning
from qsopad.formats.qso.problem import Problem
from qsopad.formats.tables.headings import field_for
from qsopad.formats.tables.shapes import is_value
from qsopad.formats.tables.sheet import Sheet, SheetRow

BLANKS = " "
"""As a separator, it stands for any run of them."""
_SEPARATORS = (",", ";", "\t", "|", "，", BLANKS)
_DECLARED_SEPARATOR = re.compile(r'"?sep=(.)"?\s*', re.I)
_DECORATION = re.compile(r"\s*+```\w*+\s*+|(?=.*[-=]{3})[-=+|: \t]*+|\x1a")
"""A line that is only a code fence, a rule under the headings, or DOS's end of the file."""
_LINES_TRIED = 60
_MOST_LINES_IN_A_ROW = 200
_GAP = re.compile("\0{2,}")


def split(text: str) -> Sheet:
    """Split a whole text."""
    sheet = Sheet([])
    lines = lines_of(text, sheet.problems)
    separator = separator_of(lines)
    sheet.rows = rows_of(lines, separator, sheet.problems)
    return sheet


def separator_of(lines: list[str]) -> str:
    """Find the separator that the first line declares, or else the one that gives most cells with a meaning."""
    declared = _DECLARED_SEPARATOR.fullmatch(lines[0])
    if declared:
        return declared[1]
    sample = [line for line in lines[: 10 * _LINES_TRIED] if line.strip()][:_LINES_TRIED]

    def meaningful_cells(separator: str) -> float:
        rows = rows_of(sample, separator, [])
        count = sum(1 for row in rows for cell in row.cells if is_value(cell) or field_for(cell))
        return count / 2 if separator == BLANKS else count  # Blanks also stand beside the real separator.

    return max(_SEPARATORS, key=meaningful_cells)


def rows_of(lines: list[str], separator: str, problems: list[Problem]) -> list[SheetRow]:
    """Split lines into rows, without the empty ones. A quote that is never closed adds a problem."""
    lines = ["" if _DECORATION.fullmatch(line) else line for line in lines]
    if _DECLARED_SEPARATOR.fullmatch(lines[0] if lines else ""):
        lines[0] = ""
    found = _split_at_blanks(lines) if separator == BLANKS else _split_at(separator, lines, problems)
    rows = (SheetRow(row.line, [cell.strip() for cell in row.cells]) for row in found)
    return [row for row in rows if any(row.cells)]


def lines_of(text: str, problems: list[Problem]) -> list[str]:
    """Split into lines. What follows zeros on a line has lost its first cells, and so is left out."""
    lines = split_lines(text)
    if "\0" not in text:
        return lines
    for index, line in enumerate(lines):
        before, *after = _GAP.split(line)
        if after:
            problems.append(GapWarning(index + 1, 0, [piece for piece in after if piece.strip()]).problem())
        lines[index] = before.replace("\0", "")
    return lines


def _split_at(separator: str, lines: list[str], problems: list[Problem]) -> Iterator[SheetRow]:
    widths = Counter(
        line.count(separator) + 1 for line in lines[:_LINES_TRIED] if separator in line and '"' not in line
    )
    index = 0
    while index < len(lines):
        cells = lines[index].split(separator)
        line_count = 1
        if '"' in lines[index] and not _has_only_ditto_quotes(cells, widths):
            quoted_cells, line_count = _split_quoted(lines[index : index + _MOST_LINES_IN_A_ROW], separator)
            if quoted_cells is None:
                message = "a quote on this line is not closed at the end of a cell, so the quotes are kept as text"
                problems.append(Problem("unread-text", message, line=index + 1))
            cells = quoted_cells or cells
        yield SheetRow(index + 1, cells)
        index += line_count


def _has_only_ditto_quotes(cells: list[str], widths: Counter[int]) -> bool:
    """Say whether each quote stands alone in its cell, in a row that then has as many cells as others do."""
    return len(cells) in widths and all(cell.strip() == '"' for cell in cells if cell.lstrip().startswith('"'))


def _split_quoted(lines: list[str], separator: str) -> tuple[list[str] | None, int]:
    """Read the row that starts at the first line, and count its lines. It has no cells if its quotes do not pair."""
    without_padding = (re.sub(rf'(?<=\S)" +(?={re.escape(separator)}|$)', '"', line) + "\n" for line in lines)
    for attempt in ((line + "\n" for line in lines), without_padding):
        reader = csv.reader(attempt, delimiter=separator, skipinitialspace=True, strict=True)
        try:
            return next(reader), reader.line_num
        except csv.Error:
            continue
    return None, 1


def _split_at_blanks(lines: list[str]) -> Iterator[SheetRow]:
    """Split at blanks. Where some rows lack a cell, it takes columns that line up to tell which."""
    headings = max(lines[:_LINES_TRIED], key=_count_headings, default="")
    if _count_headings(headings) < 2:
        yield from (SheetRow(index + 1, line.split()) for index, line in enumerate(lines))
        return
    first = lines.index(headings)
    gap = re.compile(" {2,}" if "  " in headings.strip() else " +")
    width = len(gap.split(headings.strip()))
    is_any_short = any(len(gap.split(line.strip())) != width for line in lines[first:] if line.strip())
    starts = _column_starts(headings, gap, lines[first:]) if is_any_short else []
    for index, line in enumerate(lines):
        if index < first:
            cells = [line]
        elif starts:
            cells = [line[start:stop] for start, stop in zip(starts, [*starts[1:], None], strict=True)]
        else:
            cells = gap.split(line.strip(), maxsplit=width - 1)
            if len(cells) < width:
                cells = line.split(maxsplit=width - 1)
        yield SheetRow(index + 1, cells)


def _count_headings(line: str) -> int:
    return sum(1 for word in line.split() if field_for(word))


def _column_starts(headings: str, gap: re.Pattern[str], lines: list[str]) -> list[int]:
    """Find, before each heading, a position that is blank on every line. Empty if the columns do not line up."""
    starts = [0]
    indent = len(headings) - len(headings.lstrip())
    for blanks in gap.finditer(headings.rstrip(), indent):
        positions = range(blanks.start(), blanks.end())
        free = [position for position in positions if all(not line[position : position + 1].strip() for line in lines)]
        if not free:
            return []
        starts.append(free[-1] + 1)
    return starts

"""Gaps in a log: runs of zero bytes that stand where a power cut or a crash kept text from reaching the disk.

A gap may hide any number of line ends, so the text before it and the text after it never belong together. This module
has the warning that every reader gives, and divides the lines of the formats that are read line by line.
"""

import re
from dataclasses import dataclass, field

from qsopad.formats.qso.problem import Problem, in_source_order, quoted
from qsopad.formats.qso.record import Log, Qso, Qtc, TextRange

ZEROS = re.compile("\0+")


@dataclass
class GapWarning:
    """The one warning for a gap, while what is lost beside it is still being gathered."""

    line: int
    column: int
    left_out: list[str] = field(default_factory=list)
    """The text beside the zeros that no longer makes a QSO."""

    def problem(self) -> Problem:
        message = (
            "there are zero bytes here, probably from a power cut: "
            "QSOs may be missing, and the nearest ones may be incomplete"
        )
        if self.left_out:
            message += f". Left out: {', '.join(map(quoted, self.left_out))}"
        return Problem("zeros", message, line=self.line, start=self.column, end=self.column)


@dataclass
class Gap:
    """Zeros in a file that is read line by line."""

    index: int
    """Of the empty line that stands for the zeros in `DividedLines.lines`."""
    text_before: bool
    """The line above that one ran into the zeros, and may lack its end."""
    text_after: bool
    """The line below it came out of the zeros, and may lack its start."""
    left_out: list[str] = field(default_factory=list)


class DividedLines:
    """A file's lines, divided so that each gap, and the text on either side of it, has a line of its own."""

    def __init__(self, lines: list[str], free_text: re.Pattern[str] | None = None) -> None:
        """Divide a file's lines. A single zero inside a match of `free_text` is a character, and no gap."""
        self.lines = lines
        self.gaps: list[Gap] = []
        self._starts: list[tuple[int, int]] = []
        """The line and column in the file at which each of `lines` starts."""
        if "\0" in "".join(lines):
            self.lines = []
            for number, line in enumerate(lines, 1):
                self._divide(number, line, free_text)

    def _divide(self, number: int, line: str, free_text: re.Pattern[str] | None) -> None:
        start = 0
        runs = _gaps_in(line, free_text)
        for run in runs:
            before = line[start : run.start()]
            if before.strip():
                self._add(before, number, start)
                if start:
                    self.gaps[-1].text_after = True
            self.gaps.append(Gap(len(self.lines), text_before=bool(before.strip()), text_after=False))
            self._add("", number, run.start())
            start = run.end()
        rest = line[start:]
        if rest.strip() or not runs:
            self._add(rest, number, start)
        if rest.strip() and runs:
            self.gaps[-1].text_after = True

    def _add(self, text: str, number: int, column: int) -> None:
        self.lines.append(text)
        self._starts.append((number, column))

    def line_in_file(self, index: int) -> int:
        """Give the number in the file of one of `lines`."""
        if not self._starts:
            return index + 1
        number, _ = self._starts[index]
        return number

    def leave_out(self, index: int, gap: Gap) -> None:
        """Empty a line that a gap has robbed of its meaning. The gap's warning quotes it."""
        gap.left_out.append(self.lines[index].strip())
        self.lines[index] = ""

    def indent(self, index: int, blanks: int) -> None:
        """Give a line back the blanks that a gap took from its start."""
        number, column = self._starts[index]
        self.lines[index] = " " * blanks + self.lines[index]
        self._starts[index] = (number, column - blanks)

    def with_remarks(self, remark_sign: str) -> list[str]:
        """Give the lines as an editor should hold them: a remark tells of each gap, and keeps what was left out."""
        gaps = {gap.index: gap for gap in self.gaps}
        if not gaps:
            return self.lines
        lines = []
        for index, line in enumerate(self.lines):
            if index in gaps:
                lines.append(f"{remark_sign} Zeros from a power cut")
                lines += [f"{remark_sign} Left out: {text}" for text in gaps[index].left_out]
            else:
                lines.append(line)
        if len(self.lines) - 1 in gaps:
            lines.append("")  # Or the next QSO would be typed into the remark.
        return lines

    def place_in_file(self, log: Log) -> Log:
        """Take a log that was read from `lines`, give it the file's own places, and add each gap's warning."""
        if not self.gaps:
            return log
        divided_line: dict[tuple[int, int], int] = {}
        for qso in log.qsos:
            line, start, _ = self._range_in_file((qso.line, 0, 0))
            divided_line[line, start] = qso.line
            qso.line = line
            qso.start = start
        locate_divided = log.locate

        def locate(qso: Qso, name: str) -> TextRange:
            line = divided_line.get((qso.line, qso.start))
            if line is None:
                return qso.line, qso.start, qso.start
            return self._range_in_file(locate_divided(Qso(qso.fields, line=line), name))

        log.locate = locate
        for at, extra in enumerate(log.extras):
            if isinstance(extra, Qtc):
                log.extras[at] = extra._replace(line=self.line_in_file(extra.line - 1))
        warnings = [self._warning(gap) for gap in self.gaps]
        problems = [self._problem_in_file(problem) for problem in log.problems]
        log.problems = in_source_order(warnings + problems)
        return log

    def _warning(self, gap: Gap) -> Problem:
        line, column = self._starts[gap.index]
        return GapWarning(line, column, gap.left_out).problem()

    def _range_in_file(self, in_lines: TextRange) -> TextRange:
        line, start, end = in_lines
        number, column = self._starts[line - 1]
        return number, max(column + start, 0), max(column + end, 0)

    def _problem_in_file(self, problem: Problem) -> Problem:
        line, start, end = self._range_in_file((problem.line, problem.start, problem.end))
        also = self._range_in_file(problem.also) if problem.also else None
        return problem._replace(line=line, start=start, end=end, also=also)


def _gaps_in(line: str, free_text: re.Pattern[str] | None) -> list[re.Match[str]]:
    """Find the runs of zeros in a line, unless there is only one zero and it stands in free text."""
    if free_text and line.count("\0") == 1:
        zero = line.index("\0")
        if any(text.start() < zero < text.end() for text in free_text.finditer(line)):
            return []
    return list(ZEROS.finditer(line))

"""Reading a shorthand's file: what FLE and FAE have in common."""

from typing import NamedTuple

from qsopad.app.convert.description import Shorthand
from qsopad.formats.io.encoding import Encoding, decode
from qsopad.formats.io.limits import LINE_CHARACTERS
from qsopad.formats.io.progress import Tick, idle
from qsopad.formats.io.text import split_lines
from qsopad.formats.io.zeros import DividedLines
from qsopad.formats.qso.problem import InputError
from qsopad.formats.qso.record import Log
from qsopad.parsers.incremental import AnyLanguage, AnyParse

_LINES_BETWEEN_TICKS = 5000
_SURELY_TOO_LONG = 4 * LINE_CHARACTERS + 8
"""So many bytes are too many for a line in any encoding."""
_LINE_ENDS = (b"\n", b"\r", bytes(8))
"""A gap of zeros ends a line too."""


class ShorthandText(NamedTuple):
    """A shorthand file's lines, and how the file was saved."""

    divided: DividedLines
    encoding: Encoding

    def parse(self, language: AnyLanguage, tick: Tick = idle) -> Log:
        """Read the lines as a log, whose places are those in the file."""
        log = parse_lines(language, self.divided.lines, tick).log()
        log = self.divided.place_in_file(log)
        log.problems += self.encoding.warnings()
        return log


def decode_shorthand(content: bytes, shorthand: Shorthand, codec: str = "") -> ShorthandText:
    """Turn a file's bytes into lines. Raises InputError if it is no text, or if a line is too long."""
    _refuse_huge_line(content)
    text, encoding = decode(content, codec)
    divided = shorthand.divide_at_zeros(split_lines(text))
    if max(map(len, divided.lines)) > LINE_CHARACTERS:
        index = next(index for index, line in enumerate(divided.lines) if len(line) > LINE_CHARACTERS)
        raise _too_long(divided.line_in_file(index))
    return ShorthandText(divided, encoding)


def parse_lines(language: AnyLanguage, lines: list[str], tick: Tick = idle) -> AnyParse:
    """Parse a text to its end, and tell `tick` of the progress."""
    parse = language.parse(lines)
    while parse.busy:
        tick(parse.settled, len(lines))
        parse.work(_LINES_BETWEEN_TICKS)
    return parse


def _refuse_huge_line(content: bytes) -> None:
    """Find a line that is surely too long in the bytes, before a huge file is held in memory twice."""
    for start in range(0, len(content) - _SURELY_TOO_LONG, _SURELY_TOO_LONG):
        stop = start + _SURELY_TOO_LONG
        if all(content.find(line_end, start, stop) < 0 for line_end in _LINE_ENDS):
            raise _too_long(content.count(b"\n", 0, start) + 1)


def _too_long(number: int) -> InputError:
    return InputError(f"line {number} is longer than the limit of {LINE_CHARACTERS:,} characters")

"""Undoes what a mail program does to a log in a message's body. Every line keeps its number."""

import re
from collections import Counter

from qsopad.formats.io.text import split_lines
from qsopad.formats.qso.problem import Problem, plural

_QUOTE_MARKS = re.compile(r"[ \t]*+(?:>[ \t]*+)++")
_QUOTED_LOG = re.compile(rf"(?:^|(?<=\r)){_QUOTE_MARKS.pattern}(?:start-of-log|qso)[ \t]*:", re.I | re.M)
_CONTACT_TAG = re.compile(r"\s*+(?:qso|x-qso|qtc)\s*:", re.I)
_REST_OF_A_CONTACT = re.compile(r"[ \t]*+[\w/+-][\w/+. \t-]*+", re.A)
_WRAPPING_WIDTH = 60
"""No mail program wraps a line that is shorter."""


def undo_mail(text: str) -> tuple[str, list[Problem]]:
    """Take off quote marks and join wrapped QSO lines, with a warning for each of the two."""
    lines = split_lines(text)
    problems = []
    if ">" in text and _QUOTED_LOG.search(text):
        problems.append(_unquote(lines))
    joined = _unwrap(lines)
    if joined:
        message = f"a mail program seems to have wrapped {plural(len(joined), 'QSO line')}: the parts are joined again"
        problems.append(Problem("mail", message, line=joined[0] + 1))
    return "\n".join(lines) if problems else text, problems


def _unquote(lines: list[str]) -> Problem:
    quoted_lines = []
    for index, line in enumerate(lines):
        marks = _QUOTE_MARKS.match(line)
        if marks:
            lines[index] = line[marks.end() :]
            quoted_lines.append(index + 1)
    return Problem(
        "mail", 'the log is quoted as in an e-mail: the ">" before each line is ignored', line=quoted_lines[0]
    )


def _unwrap(lines: list[str]) -> list[int]:
    """Join each wrapped line to its rest, which leaves an empty line. Gives the indexes of the joined ones."""
    suspects = [index for index in range(len(lines) - 1) if _may_be_wrapped(lines[index], lines[index + 1])]
    if not suspects:
        return []
    usual_words = _usual_word_count(lines, set(suspects))
    joined = []
    for index in suspects:
        line = lines[index].rstrip()
        rest = lines[index + 1].strip()
        if _is_wrapped(line, rest, usual_words):
            lines[index] = line[:-1] + lines[index + 1] if line.endswith("=") else f"{line} {rest}"
            lines[index + 1] = ""
            joined.append(index)
    return joined


def _may_be_wrapped(line: str, following: str) -> bool:
    if ":" in following or not _CONTACT_TAG.match(line) or not _REST_OF_A_CONTACT.fullmatch(following):
        return False
    return following == following.upper() or line != line.upper()  # A greeting is not in capitals.


def _usual_word_count(lines: list[str], suspects: set[int]) -> int | None:
    """Count the words that most of the surely whole QSO lines have; None if those are too few to tell."""
    whole = [line for index, line in enumerate(lines) if index not in suspects and _CONTACT_TAG.match(line)]
    if len(whole) < len(suspects):
        return None
    counts = Counter(len(line.split()) for line in whole)
    return max(counts, key=lambda count: counts[count])


def _is_wrapped(line: str, rest: str, usual_words: int | None) -> bool:
    if line.endswith("="):  # Quoted-printable's own sign.
        return True
    words = len(line.split())
    if usual_words is not None:
        return words < usual_words
    is_lopsided = not _has_equal_sides(words)
    return is_lopsided or _has_equal_sides(words + len(rest.split())) or len(line) >= _WRAPPING_WIDTH


def _has_equal_sides(words: int) -> bool:
    """Say whether the words after the tag, frequency, mode, date and time can be two calls with equal exchanges."""
    return (words - 5) % 2 == 0

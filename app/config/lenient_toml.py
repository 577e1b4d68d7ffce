"""TOML as people write it by hand: a Windows path pasted between double quotes, or a slip on one line."""

import re
import tomllib
from collections.abc import Collection
from typing import Any, NamedTuple

_TOKEN = re.compile(
    r"""
      \#.*                                              # A remark.
    | "{3}(?s:.*?)"{3} | '{3}(?s:.*?)'{3} | '.*?'       # Texts that are left as they are.
    | (?<![\w-]) (?P<key>[\w-]+) [ \t]* =
    | " (?P<text>
          (?:[^"\\\n] | \\.)*+ (?="[ \t]*(?:[,\]}\#\r\n]|\Z))  # As TOML has it, if the value may end there.
        | [^"\n]*                                       # Else up to the first quote, as in "C:\logs\".
      ) "
    """,
    re.VERBOSE,
)
_WINDOWS_PATH = re.compile(r"[A-Za-z]:\\|\\\\")
_CONTROL_CHARACTER = re.compile(r"[\x00-\x1f]")
_STATEMENT_START = re.compile(r"""[ \t]*(?:\[|[\w."'-]+[ \t]*[=:])""")
_PLACE = re.compile(r" \(at (?:line \d+, column \d+|end of document)\)$")
_MOST_LINES = 1000
"""Each statement is tried with all that come before it, so a longer file would take too long."""


class Slip(NamedTuple):
    """A statement that is not TOML."""

    line: int
    cause: str
    is_heading: bool
    """It starts a table, all of which is left out with it."""


def with_paths_escaped(text: str, path_keys: Collection[str]) -> str:
    r"""Double the backslashes of each path that was written with single ones.

    In TOML, "C:\Users" is an error, and "C:\new" has a line break in it. A path that is right as TOML is not changed.
    """
    pieces = []
    done = 0
    key = ""
    for token in _TOKEN.finditer(text):
        key = token["key"] or key
        written = token["text"] or ""
        is_path = key in path_keys or _WINDOWS_PATH.match(written)
        if is_path and not _is_escaped(written):
            pieces += [text[done : token.start("text")], written.replace("\\", "\\\\")]
            done = token.end("text")
    return "".join([*pieces, text[done:]])


def _is_escaped(written: str) -> bool:
    try:
        path = tomllib.loads(f'path = "{written}"')["path"]
    except tomllib.TOMLDecodeError:
        return False
    return not _CONTROL_CHARACTER.search(path)


def read_around_slips(text: str) -> tuple[dict[str, Any], list[Slip]]:
    """Give the values of the statements that can be read, and the others. Raises TOMLDecodeError for a huge file."""
    lines = text.split("\n")
    try:
        return tomllib.loads(text), []
    except tomllib.TOMLDecodeError:
        if len(lines) > _MOST_LINES:
            raise
    values: dict[str, Any] = {}
    slips = []
    sound_text = ""
    is_in_lost_table = False
    for span in _statements(lines):
        statement = "".join(f"{lines[index]}\n" for index in span)
        is_heading = statement.lstrip().startswith("[")
        if is_heading:
            is_in_lost_table = False
        if is_in_lost_table:
            continue
        try:
            values = tomllib.loads(sound_text + statement)
        except tomllib.TOMLDecodeError as error:
            slips.append(Slip(span.start + 1, _PLACE.sub("", str(error)), is_heading))
            is_in_lost_table = is_heading
        else:
            sound_text += statement
    return values, slips


def _statements(lines: list[str]) -> list[range]:
    """Divide the lines where a key or a heading starts. Only an open list or text goes on over other lines."""
    starts = [0]
    for index in range(1, len(lines)):
        first_line = lines[starts[-1]]
        value = first_line.partition("=")[2].lstrip()
        may_go_on = value.startswith(("[", '"""', "'''")) and not _is_toml("\n".join(lines[starts[-1] : index]))
        if _STATEMENT_START.match(lines[index]) or not may_go_on:
            starts.append(index)
    return [range(start, stop) for start, stop in zip(starts, [*starts[1:], len(lines)], strict=True)]


def _is_toml(text: str) -> bool:
    try:
        tomllib.loads(f"{text}\n")
    except tomllib.TOMLDecodeError:
        return False
    return True

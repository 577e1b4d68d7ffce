"""Messages and progress on the terminal. Whatever a log holds is shown as text, and never obeyed."""

import errno
import os
import re
import sys
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

from qsopad.formats.io.text import printable

_QUIET_SECONDS = 0.7
"""Work that ends sooner shows no progress."""
_SECONDS_BETWEEN_UPDATES = 0.1
_BAR_WIDTH = 20
_WITHIN_A_LINE = re.compile(r"[^\t\r\n]+|\r(?!\n)")


def say(text: str) -> None:
    """Print a line of a message, to standard error. If nobody reads that any more, the work goes on without it."""
    try:
        _print_line(text, sys.stderr)
    except BrokenPipeError:
        discard_rest(sys.stderr)


def say_error(text: str) -> None:
    say(f"qsopad: error: {text}")


def say_warnings(texts: Iterable[str]) -> None:
    for text in texts:
        say(f"qsopad: warning: {text}")


def show(text: str) -> None:
    """Print a line of a command's result, to standard output."""
    _print_line(text, sys.stdout)


def _print_line(text: str, stream: TextIO) -> None:
    encoding = stream.encoding or "utf-8"
    encodable = printable(text).encode(encoding, "replace").decode(encoding)
    with _noticing_closed_pipe():
        print(encodable, file=stream)


def show_json(text: str) -> None:
    """Print JSON that is all ASCII, to standard output."""
    with _noticing_closed_pipe():
        print(text)


def show_bytes(content: bytes) -> None:
    """Write a file's content to standard output, with its own encoding and line ends."""
    with _noticing_closed_pipe():
        sys.stdout.flush()
        sys.stdout.buffer.write(content)


def flush_output() -> None:
    with _noticing_closed_pipe():
        sys.stdout.flush()


@contextmanager
def _noticing_closed_pipe() -> Iterator[None]:
    """Raise BrokenPipeError on Windows too, which calls writing to a closed pipe an invalid argument."""
    try:
        yield
    except OSError as error:
        if error.errno == errno.EINVAL:
            raise BrokenPipeError from None
        raise


def discard_rest(stream: TextIO) -> None:
    """Send nowhere what is still written to a stream, or waits in it. Python would report that when it exits."""
    nowhere = os.open(os.devnull, os.O_WRONLY)
    os.dup2(nowhere, stream.fileno())
    os.close(nowhere)


def show_table(rows: Sequence[Sequence[str]], *, numbers: bool = False) -> None:
    """Print rows in columns. With `numbers`, all columns but the first are aligned to the right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = []
        for index, (cell, width) in enumerate(zip(row, widths, strict=True)):
            is_number = numbers and index > 0
            cells.append(cell.rjust(width) if is_number else cell.ljust(width))
        show("  ".join(cells).rstrip())


def is_terminal(path: Path) -> bool:
    """Say whether a path such as /dev/tty names a terminal."""
    if not path.is_char_device():
        return False
    descriptor = os.open(path, os.O_WRONLY | getattr(os, "O_NOCTTY", 0))
    try:
        return os.isatty(descriptor)
    finally:
        os.close(descriptor)


def for_terminal(content: bytes) -> bytes:
    """Put a sign in the place of each control character of an exported file, but for tabs and line ends."""
    text = content.decode("utf-8-sig", "replace")
    shown = _WITHIN_A_LINE.sub(lambda piece: printable(piece[0]), text)
    if shown != text:
        say_warnings(["control characters are shown as symbols on a terminal; -o FILE writes them unchanged"])
    return shown.encode()


class ProgressBar:
    """A bar on standard error, if that is a terminal and the work takes long enough to wonder about."""

    def __init__(self) -> None:
        self._due = time.monotonic() + _QUIET_SECONDS
        self._width = 0

    def update(self, title: str, done: int, total: int) -> None:
        """Show how far the work is. Where `total` is 0, `done` counts the bytes of a download of unknown size."""
        if time.monotonic() < self._due or not sys.stderr.isatty():
            return
        self._due = time.monotonic() + _SECONDS_BETWEEN_UPDATES
        if total:
            filled = "#" * (_BAR_WIDTH * done // total)
            amount = f"[{filled.ljust(_BAR_WIDTH, '-')}] {done / total:.0%}"
        else:
            amount = f"{done // 1000:,} kB"
        text = f"{title} {amount}  (Ctrl+C cancels)"
        print(f"\r{text.ljust(self._width)}", end="", file=sys.stderr, flush=True)
        self._width = len(text)

    def clear(self) -> None:
        if self._width:
            print(f"\r{' ' * self._width}\r", end="", file=sys.stderr, flush=True)
            self._width = 0


@contextmanager
def progress() -> Iterator[ProgressBar]:
    """Give a progress bar, and take it off the screen when the work ends."""
    bar = ProgressBar()
    try:
        yield bar
    finally:
        bar.clear()

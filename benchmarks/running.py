"""Starts the real editor, or Textual's stock TextArea, in a pseudo-terminal, and times its start and its keys."""

import random
import string
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from itertools import cycle
from pathlib import Path

from terminal import QSOPAD, Terminal

BACKSPACE = "\x7f"
CALL_START = "zl4"
"""What each timed call starts with. No made-up log has such a call."""

_STOCK_EDITOR = """
from textual.app import App
from textual.widgets import TextArea
class Stock(App):
    def compose(self):
        yield TextArea(open("log.txt").read(), soft_wrap=False, show_line_numbers=True)
    def on_mount(self):
        area = self.query_one(TextArea)
        area.cursor_blink = False
        area.move_cursor(area.document.end)
Stock().run()
"""


@contextmanager
def _running(command: list[str], text: str, ready: str, folder: Path | None) -> Iterator[Terminal]:
    with tempfile.TemporaryDirectory() as scratch:
        folder = folder or Path(scratch)
        (folder / "log.txt").write_text(text)
        with Terminal(command, folder) as terminal:
            terminal.type("", until=ready, patience=300)
            yield terminal


def qsopad_with(
    text: str, *flags: str, ready: str = " QSOs", folder: Path | None = None
) -> AbstractContextManager[Terminal]:
    """Open a text in qsopad, and wait until `ready` is painted: by default, until all is read and checked."""
    return _running([*QSOPAD, "log.txt", *flags], text, ready, folder)


def stock_editor_with(text: str) -> AbstractContextManager[Terminal]:
    """Open a made-up log in a stock TextArea, and wait until its end is painted."""
    return _running([sys.executable, "-c", _STOCK_EDITOR], text, ready="vk9zz", folder=None)


def seconds_since_start(terminal: Terminal) -> float:
    return time.perf_counter() - terminal.started


def seconds_to_first_qso(text: str, *flags: str, folder: Path | None = None) -> float:
    """Time qsopad from its start until the preview shows a QSO of a made-up log."""
    with qsopad_with(text, *flags, ready="VK9ZZ", folder=folder) as terminal:
        return seconds_since_start(terminal)


def timed_calls(rounds: int) -> list[str]:
    """Give the calls that `key_times` types."""
    pick = random.Random(2)
    return [CALL_START + "".join(pick.sample(string.ascii_lowercase, 4)) for _ in range(rounds)]


def key_times(
    terminal: Terminal, rounds: int = 15, before_call: str = "", painted_as: Callable[[str], str] = str.upper
) -> list[float]:
    """Type the letters of calls, and time each until the call is painted. Only the preview has it in capitals."""
    terminal.rest(0.5)
    terminal.type(before_call + CALL_START, until=CALL_START)
    times = []
    for call in timed_calls(rounds):
        times += letter_times(terminal, call.removeprefix(CALL_START), painted_as)
    return times


def slowest_key(terminal: Terminal, seconds: float, painted_as: Callable[[str], str] = str.upper) -> float:
    """Type almost without a pause, so that whatever holds the screen holds a key too. It leaves nothing typed."""
    terminal.type(f"{CALL_START}z", until=painted_as(f"{CALL_START}z"))
    end = time.perf_counter() + seconds
    letters = cycle(string.ascii_lowercase)
    slowest = 0.0
    while time.perf_counter() < end:
        letter = next(letters)
        slowest = max(slowest, terminal.type(BACKSPACE + letter, until=painted_as(CALL_START + letter)))
        terminal.rest(0.01)
    terminal.type(BACKSPACE * len(f"{CALL_START}z"))
    return slowest


def letter_times(terminal: Terminal, letters: str, painted_as: Callable[[str], str] = str.upper) -> list[float]:
    """Type the rest of a call, time each letter until the preview has it, and take them all back."""
    times = []
    call = CALL_START
    for letter in letters:
        terminal.rest(0.05)
        call += letter
        times.append(terminal.type(letter, until=painted_as(call)))
    terminal.type(BACKSPACE * len(letters))
    terminal.rest(0.1)
    return times

"""The changes to many QSOs at once, in the real editor, on a large log that a station's logger wrote."""

import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from editor import peak_megabytes
from figures import Figure, Figures, ms, seconds_taken
from logs import loggers_adi
from running import BACKSPACE, CALL_START, key_times, qsopad_with
from terminal import QSOPAD, Terminal, environment

_QSOS = 30_000
_CTRL_P = "\x10"
_F4 = "\x1bOS"
_F7 = "\x1b[18~"
_DONE = "undoes it all"
_PATIENCE_SECONDS = 300


def bulk() -> Figures:
    """Time a key, and four changes that each reach every QSO, one after the other in one editor."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "logger.adi").write_text(loggers_adi(_QSOS))
        _export(folder, "logger.adi", "fle", "log.fle")
        text = (folder / "log.fle").read_text()

        def export_seconds() -> float:
            return seconds_taken(lambda: _export(folder, "log.fle", "adi", "log.adi"))

        changes: dict[str, Callable[[Terminal], str]] = {"sort": _sort, "shift": _shift, "set": _set, "fix all": _fix}
        with qsopad_with(text, ready=f"{_QSOS:,} QSOs") as terminal:
            yield Figure("key, 30,000 QSOs of 24 fields", ms(statistics.median(key_times(terminal))))
            terminal.type(BACKSPACE * len(CALL_START))
            before = export_seconds()
            yield Figure("export of that log to ADI", f"{before:.1f} s")
            for name, prepare in changes.items():
                seconds = _seconds_to_change(terminal, last_key=prepare(terminal))
                after = export_seconds()
                ratio = seconds / statistics.mean([before, after])
                yield Figure(f"{name}, against the exports before and after it", f"{seconds:.1f} s = {ratio:.2f}x")
                before = after
            if sys.platform == "linux":
                yield Figure("peak memory, after all four", f"{peak_megabytes(terminal):.0f} MB")


def _export(folder: Path, source: str, kind: str, target: str) -> None:
    (folder / target).unlink(missing_ok=True)
    command = [*QSOPAD, "export", source, "--to", kind, "-o", target]
    subprocess.run(command, cwd=folder, env=environment(folder), check=True, capture_output=True)


def _seconds_to_change(terminal: Terminal, last_key: str) -> float:
    """Time a change until it is reported, and until a QSO that is then typed is counted, as it is once all are read."""
    terminal.rest(1)
    start = time.perf_counter()
    terminal.type(last_key, until="Make this change", patience=_PATIENCE_SECONDS)
    terminal.type("\r", until=_DONE, patience=_PATIENCE_SECONDS)
    terminal.type("\x1b[1;5F" + CALL_START + "xy", until=f"{_QSOS + 1:,} QSOs", patience=_PATIENCE_SECONDS)
    seconds = time.perf_counter() - start
    terminal.type(BACKSPACE * len(CALL_START + "xy"), until=f"{_QSOS:,} QSOs")
    terminal.rest(2)
    return seconds


# Each of these leads up to a change, and gives the key that starts it.


def _sort(terminal: Terminal) -> str:
    _find_in_palette(terminal, "Sort by time")
    return "\r"


def _shift(terminal: Terminal) -> str:
    _find_in_palette(terminal, "Shift times")
    terminal.type("\r", until="Offset")
    terminal.type("+2h")
    return "\r"


def _set(terminal: Terminal) -> str:
    _find_in_palette(terminal, "Set or remove a field")
    terminal.type("\r", until="Value")
    for keys in ("QSL_VIA", "\t", "bureau"):
        terminal.rest(1)
        terminal.type(keys)
    return "\r"


def _fix(terminal: Terminal) -> str:
    terminal.type(_F7)
    terminal.rest(1)
    terminal.type(_F4, until="fixes all")
    return "a"


def _find_in_palette(terminal: Terminal, title: str) -> None:
    terminal.type(_CTRL_P + title)
    terminal.rest(1)

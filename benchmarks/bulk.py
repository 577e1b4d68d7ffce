"""The real editor on a large log that a station's logger wrote: changes to many QSOs, arrivals, and a long session."""

import re
import socket
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from editor import peak_megabytes
from figures import Figure, Figures, ms, seconds_taken
from logs import loggers_adi
from running import BACKSPACE, CALL_START, key_times, qsopad_with, slowest_key
from terminal import QSOPAD, Terminal, environment
from wsjtx_framing import framed

_QSOS = 30_000
_CTRL_END = "\x1b[1;5F"
_CTRL_F = "\x06"
_CTRL_G = "\x07"
_CTRL_L = "\x0c"
_CTRL_P = "\x10"
_DOWN = "\x1b[B"
_ESCAPE = "\x1b[27u"
_F4 = "\x1bOS"
_F5 = "\x1b[15~"
_F6 = "\x1b[17~"
_F7 = "\x1b[18~"
_F8 = "\x1b[19~"
_DIALOGS = (_F6, _CTRL_L, _F5, _CTRL_P, _CTRL_G)
"""The table, the problems, the summary, the palette and a form."""
_DONE = "undoes it all"
_PATIENCE_SECONDS = 300
_ARRIVAL = b"<EOH><call:4>N0AB<mode:3>FT8<band:3>40m<qso_date:8>20240301<time_on:4>1300<EOR>"

_Change = Callable[[Terminal], str]
"""Leads up to a change, and gives the key that starts it."""


def bulk() -> Figures:
    """Time a key, and four changes that each reach every QSO, one after the other in one editor."""
    text = _as_fle(loggers_adi(_QSOS))
    changes: dict[str, _Change] = {"sort": _sort, "shift": _shift, "set": _set, "fix all": _fix}
    with _opened(text) as terminal:
        yield Figure("key, 30,000 QSOs of 24 fields", ms(statistics.median(key_times(terminal))))
        terminal.type(BACKSPACE * len(CALL_START))
        before = _export_seconds(text)
        yield Figure("export of that log to ADI", f"{before:.1f} s")
        for name, change in changes.items():
            seconds = _seconds_to_change(terminal, change)
            after = _export_seconds(text)
            yield _against_exports(name, seconds, before, after)
            before = after


def fixing() -> Figures:
    """Time the fixing of all duplicates, where each QSO is logged twice, and of all times that go back."""
    header, *records = loggers_adi(_QSOS).splitlines()
    oldest_first = records[::-1]
    each_twice = [record for record in oldest_first[: _QSOS // 2] for _ in range(2)]
    yield _fixing_figure("duplicates", _as_fle("\n".join([header, *each_twice])), qsos_left=_QSOS // 2)
    in_order = _as_fle("\n".join([header, *oldest_first]))
    yield _fixing_figure("times that go back", _without_later_dates(in_order), qsos_left=_QSOS)


def _without_later_dates(text: str) -> str:
    """Give a log as if its operator had never typed a new day."""
    head, _, rest = text.partition("\ndate ")
    return f"{head}\ndate " + re.sub(r"(?m)^(date|day) .*\n", "", rest)


def _fixing_figure(name: str, text: str, qsos_left: int) -> Figure:
    with _opened(text, "--line", "1", settings='ignore = ["wrong-zone"]') as terminal:
        before = _export_seconds(text)
        seconds = _seconds_to_change(terminal, _fix_sure, qsos_left)
        return _against_exports(f"fix all {name}", seconds, before, _export_seconds(text))


def arrival() -> Figures:
    """Find the slowest key in a dialog, while a QSO arrives from WSJT-X and is saved."""
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as trial:
        trial.bind(("127.0.0.1", 0))
        address = trial.getsockname()
    _, port = address
    with (
        _opened(_as_fle(loggers_adi(_QSOS)), "--wsjtx", str(port)) as terminal,
        socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as wsjtx,
    ):
        terminal.type(_CTRL_F, until="Esc")
        threading.Timer(0.5, wsjtx.sendto, [framed(_ARRIVAL), address]).start()
        slowest = slowest_key(terminal, seconds=3, painted_as=str.lower)
        yield Figure("slowest key in a dialog, while a QSO arrives, 30,000 QSOs", ms(slowest))
        seconds = terminal.type(_ESCAPE, until="Added N0AB")
        yield Figure("from closing the dialog until that QSO is shown", ms(seconds))


def long_session() -> Figures:
    """Open five dialogs and change every QSO, ten times over. After each, type until the garbage has been collected."""
    changes = [_sort, _set, _fix, *[_shift] * 7]
    slowest = 0.0
    with _opened(_as_fle(loggers_adi(_QSOS))) as terminal:
        for change in changes:
            for key in _DIALOGS:
                terminal.type(key, until="Esc", patience=_PATIENCE_SECONDS)
                terminal.rest(0.3)
                terminal.type(_ESCAPE, until=" QSOs")
            _make_change(terminal, last_key=change(terminal))
            terminal.type(_CTRL_END)
            slowest = max(slowest, slowest_key(terminal, seconds=3))
        yield Figure("slowest key after ten changes to 30,000 QSOs", ms(slowest))
        if sys.platform == "linux":
            yield Figure("peak memory, after fifty dialogs and those changes", f"{peak_megabytes(terminal):.0f} MB")


@contextmanager
def _opened(text: str, *flags: str, settings: str = "") -> Iterator[Terminal]:
    """Open a log, and wait until all is read and checked."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        config = folder / "home" / "config"
        config.mkdir(parents=True)
        (config / "settings.toml").write_text(settings)
        with qsopad_with(text, *flags, ready=f"{_QSOS:,} QSOs", folder=folder) as terminal:
            yield terminal


def _as_fle(adi: str) -> str:
    return _export(adi, "adi", "fle")


def _export_seconds(text: str) -> float:
    return seconds_taken(lambda: _export(text, "fle", "adi"))


def _export(text: str, kind: str, target: str) -> str:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / f"log.{kind}").write_text(text)
        command = [*QSOPAD, "export", f"log.{kind}", "--to", target, "-o", f"log.{target}"]
        subprocess.run(command, cwd=folder, env=environment(folder), check=True, capture_output=True)
        return (folder / f"log.{target}").read_text()


def _against_exports(name: str, seconds: float, *export_times: float) -> Figure:
    ratio = seconds / statistics.mean(export_times)
    return Figure(f"{name}, against the exports before and after it", f"{seconds:.1f} s = {ratio:.2f}x")


def _seconds_to_change(terminal: Terminal, change: _Change, qsos_left: int = _QSOS) -> float:
    """Time a change until it is reported, and until a QSO that is then typed is counted, as it is once all are read."""
    last_key = change(terminal)
    terminal.rest(1)
    start = time.perf_counter()
    _make_change(terminal, last_key)
    terminal.type(_CTRL_END + CALL_START + "xy", until=f"{qsos_left + 1:,} QSOs", patience=_PATIENCE_SECONDS)
    seconds = time.perf_counter() - start
    terminal.type(BACKSPACE * len(CALL_START + "xy"), until=f"{qsos_left:,} QSOs")
    terminal.rest(2)
    return seconds


def _make_change(terminal: Terminal, last_key: str) -> None:
    terminal.type(last_key, until="Make this change", patience=_PATIENCE_SECONDS)
    terminal.type("\r", until=_DONE, patience=_PATIENCE_SECONDS)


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
    for keys in ("\r", "QSL_VIA", "\r", "bureau"):
        terminal.type(keys)
        terminal.rest(1)
    return "\r"


def _fix(terminal: Terminal) -> str:
    """Choose the last problem's fix. It is doubtful, so it comes after the choice to leave the log as it is."""
    terminal.type(_F7 + _F4, until="fixes all", patience=_PATIENCE_SECONDS)
    terminal.type(_DOWN)
    return "a"


def _fix_sure(terminal: Terminal) -> str:
    """Choose the next problem's fix, which must be sure."""
    terminal.type(_F8 + _F4, until="fixes all", patience=_PATIENCE_SECONDS)
    return "a"


def _find_in_palette(terminal: Terminal, title: str) -> None:
    terminal.type(_CTRL_P + title)
    terminal.rest(1)

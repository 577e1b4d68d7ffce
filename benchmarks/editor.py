"""The real editor in a pseudo-terminal: from a key being sent to its result being painted."""

import os
import shutil
import socket
import statistics
import string
import subprocess
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from figures import Figure, Figures, ms
from logs import DATE_LINE, EMPTY_LINE, MYCALL_LINE, TYPED_LOGS, fae_log, fle_log
from running import (
    BACKSPACE,
    CALL_START,
    key_times,
    letter_times,
    qsopad_with,
    seconds_since_start,
    seconds_to_first_qso,
    stock_editor_with,
    timed_calls,
)
from terminal import Terminal

_CTRL_Z = "\x1a"
_LARGE = 100_000
_QSOS_ENTERED = 20
_IDLE_SECONDS = 20


def keys() -> Figures:
    """Time a key in logs of several sizes, against a stock TextArea."""
    with stock_editor_with(fle_log(100)) as terminal:
        stock = statistics.median(key_times(terminal, painted_as=str.lower))
    yield Figure("key, stock TextArea, 100 lines", ms(stock))
    yield _key_figure(stock, 100)
    yield _key_figure(stock, 10_000)
    yield _key_figure(stock, 10_000, "--live")
    yield _key_figure(stock, _LARGE)
    yield _key_figure(stock, _LARGE, "--line", str(EMPTY_LINE))


def _key_figure(stock: float, qsos: int, *flags: str) -> Figure:
    """Time keys in one log. A large one gets enough of them to tell the slowest 1%."""
    with qsopad_with(fle_log(qsos), *flags) as terminal:
        times = key_times(terminal, rounds=75 if qsos == _LARGE else 15)
    median = statistics.median(times)
    value = f"{ms(median)} = {median / stock:.2f}x"
    if qsos == _LARGE:
        value += f", slowest 1% from {ms(statistics.quantiles(times, n=100)[-1])}"
    return Figure(" ".join([f"key, {qsos:,} QSOs", *flags]), value)


def typed_keys() -> Figures:
    """Time a key in a park log and in Sweepstakes. They and a stock TextArea take turns, so the load is the same."""
    with ExitStack() as stack:
        stock = stack.enter_context(stock_editor_with(fle_log(100)))
        logs = {name: TYPED_LOGS[name](10_000) for name in ("park", "Sweepstakes")}
        terminals = {name: stack.enter_context(qsopad_with(text)) for name, text in logs.items()}
        for terminal in (stock, *terminals.values()):
            terminal.type(CALL_START, until=CALL_START)
        stock_times = []
        times: dict[str, list[float]] = {name: [] for name in terminals}
        for call in timed_calls(rounds=15):
            letters = call.removeprefix(CALL_START)
            stock_times += letter_times(stock, letters, painted_as=str.lower)
            for name, terminal in terminals.items():
                times[name] += letter_times(terminal, letters)
    for name in terminals:
        median = statistics.median(times[name])
        yield Figure(f"key, {name} log, 10,000 QSOs", f"{ms(median)} = {median / statistics.median(stock_times):.2f}x")


def kinds() -> Figures:
    """Time a key in FAE against FLE. They take turns, so a busy machine slows both alike."""
    fae = fae_log(10_000)
    margin, _, _ = fae.splitlines()[-1].partition("-")
    texts = {"FLE": fle_log(10_000), "FAE": f"{fae}{margin}- 2359 "}
    times: dict[str, list[float]] = {name: [] for name in texts}
    for _ in range(4):
        for name, text in texts.items():
            with qsopad_with(text) as terminal:
                times[name] += key_times(terminal, rounds=8)
    ratio = statistics.median(times["FAE"]) / statistics.median(times["FLE"])
    yield Figure("key, 10,000 QSOs, FAE against FLE", f"{ratio:.2f}x")


def opening() -> Figures:
    """Time the start with real-looking logs of several sizes, against a stock TextArea."""
    logs = [("park", 100), ("park", 10_000), ("park", _LARGE), ("Sweepstakes", 10_000)]
    texts = {f"{name} log, {qsos:,} QSOs": TYPED_LOGS[name](qsos) for name, qsos in logs}
    stock_times = []
    times: dict[str, list[float]] = {title: [] for title in texts}
    for _ in range(9):
        with stock_editor_with(fle_log(100)) as terminal:
            stock_times.append(seconds_since_start(terminal))
        for title, text in texts.items():
            times[title].append(seconds_to_first_qso(text))
    stock = statistics.median(stock_times)
    for title in texts:
        median = statistics.median(times[title])
        yield Figure(f"open, {title}, to the first QSO shown", f"{median:.2f} s = {median / stock:.2f}x")
    for name in ("park", "Sweepstakes"):
        with qsopad_with(TYPED_LOGS[name](10_000)) as terminal:
            seconds = seconds_since_start(terminal)
        yield Figure(f"open, {name} log, 10,000 QSOs, until all are checked", f"{seconds:.1f} s")


def large() -> Figures:
    """Time all else that is done in a log of 100,000 QSOs."""
    text = fle_log(_LARGE)
    with qsopad_with(text) as terminal:
        yield Figure("open, 100,000 QSOs, until all are read and checked", f"{seconds_since_start(terminal):.1f} s")
        yield Figure("Enter, 100,000 QSOs", ms(_enter_seconds(terminal, last_line=text.count("\n") + 1)))
        yield Figure("undo, 100,000 QSOs", ms(_undo_seconds(terminal)))
        yield Figure("paste of 10,000 lines, to its last QSO shown", ms(_paste_seconds(terminal)))
        terminal.rest(1)
        if sys.platform == "linux":
            yield Figure("peak memory, 100,000 QSOs and that paste", f"{peak_megabytes(terminal):.0f} MB")
    with qsopad_with(text, "--line", str(MYCALL_LINE)) as terminal:
        yield _top_line_figure(terminal, "mycall", painted="K1ABC")
    with qsopad_with(text, "--line", str(DATE_LINE)) as terminal:
        terminal.type(BACKSPACE)
        yield _top_line_figure(terminal, "the date", painted="1990-01-0")


def _enter_seconds(terminal: Terminal, last_line: int) -> float:
    """Add some QSOs to the large log, and time each Enter until the next line's number is painted."""
    times = []
    for number, letter in enumerate(string.ascii_lowercase[:_QSOS_ENTERED], 1):
        terminal.type(f"{CALL_START}a{letter}", until=f"{_LARGE + number:,} QSOs")
        terminal.rest(0.1)
        times.append(terminal.type("\r", until=f"{last_line + number} "))
        terminal.rest(0.1)
    return statistics.median(times)


def _undo_seconds(terminal: Terminal) -> float:
    """Take those QSOs back. Each needs two undos, and the second changes the count."""
    times = []
    for left in reversed(range(_QSOS_ENTERED)):
        terminal.type(_CTRL_Z)
        terminal.rest(0.1)
        times.append(terminal.type(_CTRL_Z, until=f"{_LARGE + left:,} QSOs"))
        terminal.rest(0.1)
    return statistics.median(times)


def _paste_seconds(terminal: Terminal) -> float:
    lines = fle_log(10_000).splitlines()[EMPTY_LINE:]
    paste = "\n".join([*lines[:9_999], "zl4zz"])
    return terminal.type(f"\x1b[200~{paste}\x1b[201~", until="ZL4ZZ")


def _top_line_figure(terminal: Terminal, name: str, painted: str) -> Figure:
    """Time a digit at the end of a line that every QSO depends on. `painted` is what the preview shows before it."""
    times = []
    for digit in "23456789" * 3:
        terminal.rest(0.2)
        times.append(terminal.type(digit, until=painted + digit))
        terminal.rest(0.2)
        terminal.type(BACKSPACE)
    value = f"{ms(statistics.median(times))}, slowest {ms(max(times))}"
    return Figure(f"key in {name} at the top of 100,000 QSOs", value)


def idle() -> Figures:
    """Measure the processor time that live mode takes while nothing is typed. It needs Linux."""
    if sys.platform != "linux":
        return
    if shutil.which("rigctld"):
        with _dummy_radio() as address:
            yield _idle_figure("idle, live, following a radio", "--rig", address)
    else:
        yield _idle_figure("idle, live")


def _idle_figure(title: str, *flags: str) -> Figure:
    with qsopad_with(fle_log(100), "--live", *flags) as terminal:
        terminal.rest(3)
        before = _processor_seconds(terminal)
        terminal.rest(_IDLE_SECONDS)
        share = (_processor_seconds(terminal) - before) / _IDLE_SECONDS
    return Figure(title, f"{share:.2%} of a core")


@contextmanager
def _dummy_radio() -> Iterator[str]:
    """Run Hamlib's dummy radio on a free port, and give its address."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        _, port = probe.getsockname()
    with subprocess.Popen(["rigctld", "-m", "1", "-T", "127.0.0.1", "-t", str(port)]) as daemon:
        try:
            yield f"127.0.0.1:{port}"
        finally:
            daemon.kill()


def peak_megabytes(terminal: Terminal) -> float:
    rows = Path(f"/proc/{terminal.process.pid}/status").read_text().splitlines()
    _, kilobytes, _ = next(row for row in rows if row.startswith("VmHWM")).split()
    return int(kilobytes) / 1000


def _processor_seconds(terminal: Terminal) -> float:
    _, _, after_name = Path(f"/proc/{terminal.process.pid}/stat").read_text().rpartition(")")
    user_ticks, system_ticks = after_name.split()[11:13]
    return (int(user_ticks) + int(system_ticks)) / os.sysconf("SC_CLK_TCK")

"""The editor with a history of 200,000 QSOs and full-sized lists, against the editor with neither."""

import json
import random
import sqlite3
import statistics
import string
import subprocess
import tempfile
from contextlib import closing, suppress
from pathlib import Path

import psutil
from figures import Figure, Figures, ms
from lists import activation, install_lists, reference_times
from logs import station
from running import CALL_START, key_times, qsopad_with, seconds_since_start, timed_calls
from terminal import QSOPAD, Terminal, environment

_SMALL_LOGS = 200
_QSOS_IN_A_SMALL_LOG = 500
_QSOS_IN_THE_LARGE_LOG = 100_000
_STATIONS = 40_000
_QSOS_WITH_A_REGULAR = 50
_ROUNDS = 8
_TURNS = 4
_SETTLING_SECONDS = 3
_IDLE_SECONDS = 30
_CTRL_P = "\x10"


def _qso_lines(pick: random.Random, calls: list[str], year: int, count: int) -> list[str]:
    """Make up QSOs, of which a third have a name and a town, and a fifth a park."""
    lines = ["mycall k1abc", "20m cw"]
    for call in pick.choices(calls, k=count):
        date = f"{year}-{pick.randint(1, 12):02}-{pick.randint(1, 28):02}"
        line = f"{date} {pick.randrange(24):02}{pick.randrange(60):02} {call}"
        if pick.random() < 1 / 3:
            name = "".join(pick.choices(string.ascii_lowercase, k=5)).title()
            line += f" @{name} <qth:{name}ton>"
        if pick.random() < 1 / 5:
            line += f" us-{pick.randint(1, 9700):04}"
        lines.append(line)
    return lines


def write_history(folder: Path) -> None:
    """Write many small logs and one large ADI file, and name them in the settings.

    Every second timed key ends the call of a regular, and the others have calls to complete.
    """
    pick = random.Random(4)
    calls = [station(pick).call for _ in range(_STATIONS)]
    regulars = [call[:length] for call in timed_calls(_ROUNDS) for length in (len(CALL_START) + 2, len(call))]
    all_qsos = _SMALL_LOGS * _QSOS_IN_A_SMALL_LOG + _QSOS_IN_THE_LARGE_LOG
    calls += regulars * (_QSOS_WITH_A_REGULAR * _STATIONS // all_qsos)
    logs = folder / "logs"
    logs.mkdir()
    for number in range(_SMALL_LOGS):
        lines = _qso_lines(pick, calls, 1970 + number // 10, _QSOS_IN_A_SMALL_LOG)
        (logs / f"{number}.fle").write_text("\n".join(lines))
    (folder / "large.fle").write_text("\n".join(_qso_lines(pick, calls, 1969, _QSOS_IN_THE_LARGE_LOG)))
    export = [*QSOPAD, "export", "large.fle", "--to", "adi", "-o", "logs/large.adi"]
    subprocess.run(export, cwd=folder, env=environment(folder), check=True, capture_output=True)
    settings = folder / "home" / "config" / "settings.toml"
    settings.parent.mkdir(parents=True, exist_ok=True)
    settings.write_text(f"history = [{json.dumps(str(logs))}]")


def _is_indexed(folder: Path) -> bool:
    address = (folder / "home" / "cache" / "history-1.sqlite").as_uri()
    with suppress(sqlite3.Error), closing(sqlite3.connect(f"{address}?mode=ro", uri=True)) as index:
        return bool(index.execute("SELECT * FROM about").fetchall())
    return False


def _processor_seconds(terminal: Terminal, *, with_indexer: bool) -> float:
    editor = psutil.Process(terminal.process.pid)
    processes = [editor, *editor.children()] if with_indexer else [editor]
    times = [process.cpu_times() for process in processes]
    return float(sum(each.user + each.system for each in times))


def _compared(title: str, times: list[float], plain_times: list[float]) -> Figure:
    median = statistics.median(times)
    ratio = median / statistics.median(plain_times)
    return Figure(f"{title}, against neither", f"{ms(median)} = {ratio:.2f}x, slowest {ms(max(times))}")


def _search_seconds(terminal: Terminal) -> float:
    terminal.type(f"{_CTRL_P}past qsos\r", until="other files")
    terminal.rest(0.5)
    return terminal.type("\x1b[200~nowhere\x1b[201~", until="No QSO")


def history() -> Figures:
    """Time the keys with both and with neither. They take turns, so a busy machine slows both alike."""
    with tempfile.TemporaryDirectory() as one, tempfile.TemporaryDirectory() as other:
        with_both = Path(one)
        without = Path(other)
        install_lists(with_both)
        write_history(with_both)
        log = activation(1000)

        with qsopad_with(log, folder=with_both) as terminal:
            while_indexing = key_times(terminal, _ROUNDS, before_call="us-0002 ")
            assert not _is_indexed(with_both), "the indexing was over before the keys were"
            while not _is_indexed(with_both):
                terminal.rest(0.2)
            yield Figure("indexing 200,000 QSOs, in the background", f"{seconds_since_start(terminal):.0f} s")
            terminal.rest(2)
        megabytes = (with_both / "home" / "cache" / "history-1.sqlite").stat().st_size / 1e6
        yield Figure("the index", f"{megabytes:.0f} MB")

        calls: dict[Path, list[float]] = {with_both: [], without: []}
        parks: dict[Path, list[float]] = {with_both: [], without: []}
        processor = {with_both: 0.0, without: 0.0}
        for _ in range(_TURNS):
            for folder in calls:
                with qsopad_with(log, folder=folder) as terminal:
                    terminal.rest(_SETTLING_SECONDS)
                    before = _processor_seconds(terminal, with_indexer=False)
                    calls[folder] += key_times(terminal, _ROUNDS, before_call="us-0002 ")
                    processor[folder] += _processor_seconds(terminal, with_indexer=False) - before
                    assert ("Last 19" in terminal.text_since(0)) == (folder == with_both)
                    parks[folder] += reference_times(terminal)
        yield _compared("a key in a call, with history and lists", calls[with_both], calls[without])
        yield Figure("the same keys in processor time", f"{processor[with_both] / processor[without]:.2f}x")
        yield _compared("the key that ends a park", parks[with_both], parks[without])
        yield _compared("a key during the first indexing", while_indexing, calls[without])

        with qsopad_with(log, "--live", folder=with_both) as terminal:
            terminal.rest(_SETTLING_SECONDS)
            before = _processor_seconds(terminal, with_indexer=True)
            terminal.rest(_IDLE_SECONDS)
            share = (_processor_seconds(terminal, with_indexer=True) - before) / _IDLE_SECONDS
            yield Figure("idle, live, with the indexing process", f"{share:.2%} of a core")
            yield Figure("a search of all 200,000 QSOs", ms(_search_seconds(terminal)))

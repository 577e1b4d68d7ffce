"""What contests cost the editor: a key in a large contest log, and the start with many descriptions."""

import random
import re
import shutil
import statistics
import string
import sys
import tempfile
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple

from figures import Figure, Figures, ms
from logs import Station, fle_log, station
from running import CALL_START, letter_times, qsopad_with, seconds_since_start
from terminal import Terminal

from qsopad.formats.contests.catalog import BUILT_IN_FOLDER, Catalog

_QSOS = 10_000
_ROUNDS_OF_KEYS = 25
_STARTS = 15
_MINUTES = 24 * 60
_QSOS_ON_A_BAND = 200
_SQUARE_OF_PREFIX = {"k": "fn31", "w": "fn20", "ve": "fn03", "ja": "pm95", "zl": "re54"}
_SQUARE_OF_PREFIX |= {"dl": "jo51", "g": "io92", "on": "jo20", "ea": "in80"}
"""A locator far from its call's entity would get a warning, which the plain log does not have."""
_WITH_OTHER_DESCRIPTIONS = """
import pathlib, sys
from qsopad.formats.contests import catalog
catalog.BUILT_IN_FOLDER = pathlib.Path(sys.argv.pop(1))
from qsopad.app.cli import main
main()
"""


class _Contest(NamedTuple):
    """How to make up a contest's log, whose QSOs are all in its period."""

    opening: list[str]
    bands: list[str]
    exchange: Callable[[random.Random, Station], str]


def _locator_exchange(pick: random.Random, worked: Station) -> str:
    subsquare = "".join(pick.choices(string.ascii_lowercase[:24], k=2))
    return f".{pick.randint(1, 999)}.{_SQUARE_OF_PREFIX[worked.call[:2].rstrip('12345')]}{subsquare}"


_CONTESTS = {
    "CQ WW": _Contest(
        ["mycall k1abc", "contest cq-ww-cw", "date 2025-11-29", "cw ,5"],
        ["40m", "20m", "15m"],
        lambda _, worked: f".{worked.cq_zone}",
    ),
    "CQ WPX": _Contest(
        ["mycall k1abc", "contest cq-wpx-cw", "date 2025-05-24", "cw"],
        ["40m", "20m", "15m"],
        lambda pick, _: f".{pick.randint(1, 999)}",
    ),
    "IARU Region 1 VHF": _Contest(
        ["mycall oz1xyz", "mygrid jo55ww", "contest iaru-r1-vhf", "exchange on", "date 2025-03-01", "ssb"],
        ["2m", "70cm", "23cm"],
        _locator_exchange,
    ),
}


def _contest_log(contest: _Contest, qsos: int) -> str:
    pick = random.Random(1)
    lines = list(contest.opening)
    for number in range(qsos):
        if number % _QSOS_ON_A_BAND == 0:
            lines.append(pick.choice(contest.bands))
        hours, minutes = divmod(number * _MINUTES // qsos, 60)
        worked = station(pick)
        lines.append(f"{hours:02}{minutes:02} {worked.call} {contest.exchange(pick, worked)}")
    return "\n".join(lines) + "\n"


def contest_keys() -> Figures:
    """Time a key in contest logs against a plain one. All are open at once and take turns, so noise slows all alike."""
    texts = {"plain": fle_log(_QSOS)}
    texts |= {name: _contest_log(contest, _QSOS) for name, contest in _CONTESTS.items()}
    times: dict[str, list[float]] = {name: [] for name in texts}
    pick = random.Random(2)
    with ExitStack() as stack:
        terminals = {name: stack.enter_context(qsopad_with(text)) for name, text in texts.items()}
        for name, terminal in terminals.items():
            # The exchange stands before the call, so that every letter gives a whole QSO, which is scored.
            exchange = _CONTESTS[name].exchange(pick, Station(CALL_START, 32)) if name in _CONTESTS else ""
            terminal.rest(0.5)
            terminal.type(f"{exchange} {CALL_START}".lstrip(), until=CALL_START)
        for _ in range(_ROUNDS_OF_KEYS):
            letters = "".join(pick.sample(string.ascii_lowercase, 4))
            for name, terminal in terminals.items():
                times[name] += letter_times(terminal, letters)
    plain = statistics.median(times["plain"])
    for name in texts:
        median = statistics.median(times[name])
        yield Figure(f"key, {_QSOS:,} QSOs, {name}", f"{ms(median)} = {median / plain:.2f}x")


def descriptions() -> Figures:
    """Time the start with all descriptions, against that with only the first release's 27 files, in turn."""
    contest_log = _contest_log(_CONTESTS["CQ WW"], 100)
    texts = {
        "plain log": fle_log(100),
        "contest log": contest_log,
        "contest without a description": contest_log.replace("cq-ww-cw", "town-sprint"),
    }
    with tempfile.TemporaryDirectory() as few, tempfile.TemporaryDirectory() as many:
        few_files = _copy_descriptions(_files_of_first_release(), Path(few))
        many_files = _copy_descriptions(sorted(BUILT_IN_FOLDER.glob("*.toml")), Path(many))
        contests = len(Catalog(built_in_folder=Path(many)).names)
        yield Figure("descriptions", f"{many_files} files with {contests} contests, against {few_files} files")
        for name, text in texts.items():
            times = []
            ratios = []
            for _ in range(_STARTS):
                times.append(_seconds_to_start(text, many))
                ratios.append(times[-1] / _seconds_to_start(text, few))
            yield Figure(f"start, {name}", f"{statistics.median(times):.2f} s = {statistics.median(ratios):.2f}x")


def _files_of_first_release() -> list[Path]:
    """Find the files that describe a contest which the first release knew."""
    catalog = Catalog()
    names = {name for name in catalog.names if catalog.reads_exchange_unasked(name)}
    paths = sorted(BUILT_IN_FOLDER.glob("*.toml"))
    return [path for path in paths if names.intersection(re.findall(r'(?m)^name = "(.*)"', path.read_text("utf-8")))]


def _copy_descriptions(paths: list[Path], folder: Path) -> int:
    for path in paths:
        shutil.copy(path, folder)
    return len(paths)


def _seconds_to_start(text: str, descriptions_folder: str) -> float:
    """Time the editor, with these for its built-in descriptions, until it has read and checked a log."""
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "log.fle").write_text(text)
        command = [sys.executable, "-c", _WITH_OTHER_DESCRIPTIONS, descriptions_folder, "log.fle"]
        with Terminal(command, Path(scratch)) as terminal:
            terminal.type("", until="100 QSOs")
            return seconds_since_start(terminal)

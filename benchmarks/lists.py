"""The editor with full-sized lists of parks and summits, against the editor without any."""

import random
import statistics
import string
import subprocess
import tempfile
from pathlib import Path

from figures import Figure, Figures, ms, seconds_taken
from logs import fle_log
from running import BACKSPACE, key_times, qsopad_with, seconds_to_first_qso
from terminal import QSOPAD, Terminal, environment

_PARKS = 97_000
_SUMMITS = 184_000
_RESERVES = 69_000
_STARTS = 21
_TURNS = 4


def _place(pick: random.Random) -> tuple[str, str]:
    """Make up a name, and a position as two cells."""
    words = ["".join(pick.choices(string.ascii_lowercase, k=pick.randint(4, 9))).title() for _ in range(3)]
    return " ".join(words), f"{pick.uniform(-60, 70):.4f},{pick.uniform(-180, 180):.4f}"


def made_up_lists() -> dict[str, str]:
    """Make the three lists, with 350,000 references in all. US-0001 to US-9700 are among them."""
    pick = random.Random(3)
    parks = ["reference,name,active,locationDesc,latitude,longitude"]
    for country in ("US", "CA", "GB", "DE", "FR", "JP", "AU", "ES", "IT", "PL"):
        for number in range(1, _PARKS // 10 + 1):
            name, position = _place(pick)
            parks.append(f"{country}-{number:04},{name} State Park,1,{country}-AA,{position}")
    summits = ["SummitCode,AssociationName,RegionName,SummitName,AltM,Latitude,Longitude,Points,ValidFrom,ValidTo"]
    for number in range(_SUMMITS):
        name, position = _place(pick)
        reference = f"W{number // 10_000}/{number // 500 % 20:02}-{number % 500 + 1:03}"
        summits.append(f"{reference},Association,Region,{name},900,{position},4,01/01/1980,31/12/2099")
    reserves = ["reference,status,name,latitude,longitude,country"]
    for number in range(_RESERVES):
        name, position = _place(pick)
        reserves.append(f"K{number // 5000}FF-{number % 5000 + 1:04},active,{name} Reserve,{position},Country")
    return {"pota": "\n".join(parks), "sota": "\n".join(summits), "wwff": "\n".join(reserves)}


def install_lists(folder: Path) -> float:
    """Install the made-up lists for an editor that runs in a folder, and give the seconds that this took."""
    for name, text in made_up_lists().items():
        (folder / f"{name}.csv").write_text(text)

    def install() -> None:
        for path in folder.glob("*.csv"):
            _run(folder, "update", "--from", path.name)

    return seconds_taken(install)


def _run(folder: Path, *arguments: str) -> None:
    subprocess.run([*QSOPAD, *arguments], cwd=folder, env=environment(folder), check=True, stdout=subprocess.DEVNULL)


def activation(qsos: int) -> str:
    """Make a log from a park, in which every third QSO is with another park."""
    lines = fle_log(qsos).splitlines()
    for index in range(6, len(lines), 3):
        if lines[index][:4].isdigit():
            lines[index] += f" us-{index % 9000 + 1:04}"
    return "\n".join(["mypota us-0001", *lines, ""])


def reference_times(terminal: Terminal) -> list[float]:
    """Time the last digit of a park, each time of one that has not been looked up, until its mark is painted."""
    terminal.type("zz us-", until="us-")
    times = []
    for number in range(9101, 9600, 37):
        terminal.type(str(number)[:3])
        terminal.rest(0.1)
        times.append(terminal.type(str(number)[3], until=f"US-{number}"))
        terminal.type(BACKSPACE * 4)
    return times


def lists() -> Figures:
    """Time the start and the keys with the lists and without. They take turns, so a busy machine slows both alike."""
    with tempfile.TemporaryDirectory() as one, tempfile.TemporaryDirectory() as other:
        with_lists = Path(one)
        without = Path(other)
        yield Figure("installing 350,000 references", f"{install_lists(with_lists):.1f} s")
        seconds = seconds_taken(lambda: _run(with_lists, "lookup", "--name", "park", "--grid", "fn42"))
        yield Figure("qsopad lookup --name, in all of them", f"{seconds:.2f} s")

        starts: dict[Path, list[float]] = {with_lists: [], without: []}
        for _ in range(_STARTS):
            for folder, times in starts.items():
                times.append(seconds_to_first_qso(activation(100), folder=folder))
        ratios = [ours / plain for ours, plain in zip(starts[with_lists], starts[without], strict=True)]
        yield Figure("open an activation, with lists against without", f"{statistics.median(ratios):.3f}x")

        calls: dict[Path, list[float]] = {with_lists: [], without: []}
        parks: dict[Path, list[float]] = {with_lists: [], without: []}
        for _ in range(_TURNS):
            for folder in calls:
                with qsopad_with(activation(1000), folder=folder) as terminal:
                    calls[folder] += key_times(terminal, rounds=8, before_call="us-0002 ")
                    parks[folder] += reference_times(terminal)
        for title, times_in in (("a key in a call", calls), ("the key that ends a park", parks)):
            median = statistics.median(times_in[with_lists])
            ratio = median / statistics.median(times_in[without])
            yield Figure(f"{title}, with lists against without", f"{ms(median)} = {ratio:.2f}x")

"""Whole logs without the editor: converting, the libraries, and look-ups."""

import csv
import gc
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
import tracemalloc
from datetime import UTC, datetime
from functools import partial
from itertools import pairwise
from pathlib import Path

import adif_io
import openpyxl
from figures import Figure, Figures, compared, processor_seconds
from logs import TYPED_LOGS, fae_log, fle_log, loggers_adi, park_log, station
from running import seconds_to_first_qso
from terminal import QSOPAD, environment

from qsopad.app.reference.resources import Resources
from qsopad.app.rules.review import review_log
from qsopad.formats import adif
from qsopad.formats.adif import adi_writer
from qsopad.parsers import callsign, fae, fle

_QSOS_CONVERTED = 50_000
_EXPORT = [*QSOPAD, "export", "log.fle", "--to", "adi", "-o", "log.adi", "--force"]
_READ_WITH_ADIF_IO = [sys.executable, "-c", "import adif_io; adif_io.read_from_file('log.adi')"]


def _run(command: list[str], folder: Path, *, may_fail: bool = False) -> float:
    """Run a command, and give its peak memory in MB."""
    process = subprocess.Popen(command, cwd=folder, env=environment(folder), stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status and not may_fail:
        raise RuntimeError(f"{command} failed")
    units_in_a_megabyte = 1e6 if sys.platform == "darwin" else 1e3
    return usage.ru_maxrss / units_in_a_megabyte


def convert() -> Figures:
    """Time `qsopad export` from FLE to ADI, against adif_io reading the result."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for name, make_log in TYPED_LOGS.items():
            (folder / "log.fle").write_text(make_log(_QSOS_CONVERTED))
            value = compared(lambda: _run(_EXPORT, folder), lambda: _run(_READ_WITH_ADIF_IO, folder), runs=3)
            yield Figure(f"{name} log to ADI, {_QSOS_CONVERTED:,} QSOs, against adif_io", value)
        (folder / "log.fle").write_text(park_log(10))
        start = statistics.median(processor_seconds(lambda: _run(_EXPORT, folder)) for _ in range(5))
        yield Figure("ten QSOs to ADI", f"{start:.2f} s")
    for name, make_log in TYPED_LOGS.items():
        yield Figure(f"{name} log: reading, checking, writing", _shares(make_log(_QSOS_CONVERTED)))


def _shares(text: str) -> str:
    """Give the share of the processor's time that each step of converting takes."""
    gc.disable()  # As in the commands.
    times = [time.process_time()]
    log = fle.parse(text)
    times.append(time.process_time())
    review_log(log, Resources())
    times.append(time.process_time())
    adi_writer.write(log)
    times.append(time.process_time())
    gc.enable()
    return ", ".join(f"{(end - start) / (times[-1] - times[0]):.0%}" for start, end in pairwise(times))


def million() -> Figures:
    """Convert a log that is larger than any real one."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "log.fle").write_text(fle_log(1_000_000))
        start = time.perf_counter()
        megabytes = _run(_EXPORT, folder)
        yield Figure("bare log to ADI, 1,000,000 QSOs", f"{time.perf_counter() - start:.1f} s, {megabytes:,.0f} MB")


def checking() -> Figures:
    """Time `qsopad check` on another program's log, and `qsopad tidy` against `check`."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        (folder / "log.adi").write_text(loggers_adi(10_000))
        check = partial(_run, [*QSOPAD, "check", "log.adi"], folder)
        value = compared(check, partial(_run, _READ_WITH_ADIF_IO, folder), runs=3)
        yield Figure("checking a logger's 10,000 QSOs, against adif_io", value)
        tidy = partial(_run, [*QSOPAD, "tidy", "log.fle", "-o", "tidied.fle", "--force"], folder)
        check = partial(_run, [*QSOPAD, "check", "log.fle"], folder, may_fail=True)
        for qsos, loose in ((10_000, False), (100_000, False), (1_000, True), (10_000, True)):
            (folder / "log.fle").write_text(park_log(qsos, loose=loose))
            title = f"tidying {qsos:,} {'loose' if loose else 'strict'} lines, against checking them"
            yield Figure(title, compared(tidy, check, runs=1))


def memory() -> Figures:
    """Find what each further QSO adds to the peak memory of `qsopad export` to ADI, for each kind of input."""
    sizes = (40_000, 80_000)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        for qsos in sizes:
            _write_in_each_format(folder, qsos)
        for name in ("fle", "adi", "csv", "xlsx", "wide.adi"):
            export = [*QSOPAD, "export", "--to", "adi", "-o", "out.adi", "--force"]
            fewer, more = (_run([*export, f"{qsos}.{name}"], folder) for qsos in sizes)
            kilobytes = 1000 * (more - fewer) / (sizes[1] - sizes[0])
            yield Figure(f"memory for each QSO, from {name}", f"{kilobytes:.1f} kB")


def _write_in_each_format(folder: Path, qsos: int) -> None:
    """Write one log of about 10 fields in several formats, and as ADI with 14 more fields."""
    (folder / f"{qsos}.fle").write_text(fle_log(qsos))
    for kind in ("adi", "csv"):
        _run([*QSOPAD, "export", f"{qsos}.fle", "--to", kind, "-o", f"{qsos}.{kind}"], folder)
    more_fields = "".join(f"<APP_X_F{number}:6>value{number % 10} " for number in range(14))
    with (folder / f"{qsos}.adi").open() as narrow, (folder / f"{qsos}.wide.adi").open("w") as wide:
        wide.writelines(line.replace("<EOR>", more_fields + "<EOR>") for line in narrow)
    workbook = openpyxl.Workbook(write_only=True)
    sheet = workbook.create_sheet()
    with (folder / f"{qsos}.csv").open(encoding="utf-8-sig", newline="") as table:
        for row in csv.reader(table):
            sheet.append(row)
    workbook.save(folder / f"{qsos}.xlsx")


def libraries() -> Figures:
    """Measure the ADIF and FAE libraries."""
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "log.adi")
        for qsos in (10_000, 100_000):
            path.write_bytes(adi_writer.write(fle.parse(park_log(qsos))).files[""])
            yield _streaming_memory(path)
        value = compared(lambda: adif.read_from_file(path), lambda: adif_io.read_from_file(str(path)))
        yield Figure("reading 100,000 QSOs of ADI, against adif_io", value)
        path.write_bytes(path.read_bytes().replace(b"<EOR>", b"<NOTES:16>pwr <5 W, dipole <EOR>"))
        value = compared(lambda: adif.read_from_file(path), lambda: adif_io.read_from_file(str(path)))
        yield Figure("the same, with a < in a note of each", value)
    in_fle = fle_log(10_000)
    in_fae = fae_log(10_000)
    value = compared(lambda: fae.compile(in_fae), lambda: adi_writer.write(fle.parse(in_fle)), runs=9)
    yield Figure("10,000 FAE records to ADI, against the same in FLE", value)


def _streaming_memory(path: Path) -> Figure:
    tracemalloc.start()
    count = sum(1 for _ in adif.stream_from_file(path))
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return Figure(f"streaming {count:,} QSOs, peak memory", f"{peak / 1e6:.1f} MB")


def club_log() -> Figures:
    """Measure Club Log's data. That may not be shipped, so CTY_XML must name an unpacked cty.xml."""
    if not os.environ.get("CTY_XML"):
        yield Figure("Club Log data", "skipped: set CTY_XML to an unpacked cty.xml")
        return
    path = Path(os.environ["CTY_XML"]).absolute()
    yield _start_with_cached_data(path)
    yield _look_ups(path)


def _start_with_cached_data(path: Path) -> Figure:
    text = fle_log(100)
    with_data = []
    without_data = []
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        callsign.load(path, cache=folder / "home/cache")
        for _ in range(15):
            with_data.append(seconds_to_first_qso(text, "--cty", str(path), folder=folder))
            without_data.append(seconds_to_first_qso(text, folder=folder))
    ratio = statistics.median(with_data) / statistics.median(without_data)
    return Figure("the editor's start with a cached cty.xml", f"{ratio - 1:+.0%}")


def _look_ups(path: Path) -> Figure:
    try:
        from pyhamtools import Callinfo, LookupLib
    except ImportError:
        return Figure("look-ups against pyhamtools", "skipped: pip install pyhamtools")
    pick = random.Random(1)
    calls = [station(pick).call.upper() + pick.choice(["", "", "", "/P"]) for _ in range(20_000)]
    now = datetime.now(UTC)
    ours = callsign.load(path)
    theirs = Callinfo(LookupLib(lookuptype="clublogxml", filename=str(path)))
    value = compared(
        lambda: [callsign.lookup(call, now, ours) for call in calls],
        lambda: [theirs.get_all(call, now) for call in calls],
    )
    return Figure("20,000 look-ups, against pyhamtools", value)

"""`qsopad merge` on two large logs, against the export of both."""

import os
import subprocess
import tempfile
from pathlib import Path

from figures import Figure, Figures, seconds_taken
from logs import fle_log
from terminal import QSOPAD, environment

from qsopad.formats.adif import adi_writer
from qsopad.formats.qso.record import Log, Qso
from qsopad.parsers import fle

_QSOS = 50_000
_PAIRS = {
    "ADI into ADI": ("ours.adi", "theirs.adi"),
    "ADI into FLE": ("ours.fle", "theirs.adi"),
    "LoTW's report into FLE": ("ours.fle", "report.adi"),
}


def merging() -> Figures:
    """Time merges of which half the records fill in a QSO and half are new, and a report that confirms every QSO."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        _write_logs(folder)
        for title, files in _PAIRS.items():
            exports = sum(_processor_seconds(folder, "export", file, "--to", "adi") for file in files)
            seconds = _processor_seconds(folder, "merge", *files)
            yield Figure(f"merge 50,000 into 50,000, {title}", f"{seconds:.1f} s = {seconds / exports:.2f}x")


def _write_logs(folder: Path) -> None:
    text = fle_log(_QSOS)
    qsos = fle.parse(text).qsos
    theirs = [
        Qso(qso.fields | {"QTH": f"Town {number}"} | ({"CALL": f"{qso.fields['CALL']}/P"} if number % 2 else {}))
        for number, qso in enumerate(qsos)
    ]
    confirmed = [Qso(qso.fields | {"QSL_RCVD": "Y", "QSLRDATE": "20250101", "CQZ": "5"}) for qso in qsos]
    (folder / "ours.fle").write_text(text)
    (folder / "ours.adi").write_bytes(_adi(qsos))
    (folder / "theirs.adi").write_bytes(_adi(theirs))
    (folder / "report.adi").write_bytes(_adi(confirmed).replace(b"<PROGRAMID:6>qsopad", b"<PROGRAMID:4>LoTW"))


def _adi(qsos: list[Qso]) -> bytes:
    (content,) = adi_writer.write(Log(qsos), utf8=True).files.values()
    return content


def _processor_seconds(folder: Path, *arguments: str) -> float:
    """Run a command, and give the processor's time for it. Windows does not count that, so there it is the clock's."""
    command = [*QSOPAD, *arguments]
    before = os.times()
    seconds = seconds_taken(
        lambda: subprocess.run(command, cwd=folder, env=environment(folder), check=True, capture_output=True)
    )
    after = os.times()
    return (after.children_user + after.children_system - before.children_user - before.children_system) or seconds

"""Other people's programs read what we write."""

import subprocess
import sys
from pathlib import Path

import adif_io
import pytest

from qsopad.formats.adif.tables import BANDS, ENUMERATIONS, MODES, SUBMODES

TQSL = next((path for pattern in ("libtqsllib.so", "*/libtqsllib.so") for path in Path("/usr/lib").glob(pattern)), None)
LOG = [
    "mycall k1abc",
    "date 2024-03-01",
    "20m cw 14.062",
    "1200 w1aw @René <a <b>",
    "ft4 01 e7/k2abc/p -12 +03",
    "usb 40m 12:02:30 dl1abc <notes:one\\ntwo>",
    "2m fm 03 n2abc <prop_mode:SAT> <sat_name:AO-91>",
]
HEAD = ["mycall k1abc", "2024-03-01 2m cw 1200"]
VALUES = [
    *(f"<mode:{mode}>" for mode in sorted(MODES)),
    *(f"<mode:{mode}> <submode:{submode}>" for submode, mode in SUBMODES.items()),
    *(f"<{field}:{band}>" for field in ("band", "band_rx") for band in BANDS),
    *(f"<prop_mode:{path.lower()}>" for path in ENUMERATIONS["Propagation_Mode"]),
    *(f"<prop_mode:sat> <sat_name:{name}>" for name in ("so-50", "arsene", "SO50", "ISS", "AO-07")),
    "<band:> <freq:40.68>",
]
QSOS_IN_A_RUN = 90

needs_tqsl = pytest.mark.skipif(
    not TQSL or sys.platform != "linux", reason="needs LoTW's converter (Debian: trustedqsl)"
)


@pytest.fixture
def upload(export, tmp_path):
    """Export a log as ADI. Gives what LoTW's converter says of each QSO, and our own warnings."""

    def convert(log):
        result = export(log, "adi", "-o", "lotw.adi", "--force", "--all")
        command = [sys.executable, Path(__file__).with_name("tqsl_converter.py"), TQSL, "lotw.adi"]
        environment = {"HOME": str(tmp_path), "TQSLDIR": str(tmp_path)}
        done = subprocess.run(command, env=environment, capture_output=True, text=True, check=True)
        return done.stdout.splitlines(), result.err

    return convert


def test_adif_io_reads_the_same_values(export):
    expected = export(LOG).json
    expected[0]["NAME"] = "Rene"
    expected[2]["NOTES"] = "one\r\ntwo"
    qsos, _ = adif_io.read_from_string(export(LOG, "adi").out)
    assert [dict(qso) for qso in qsos] == expected


@needs_tqsl
def test_lotws_converter_accepts_a_sound_log(upload):
    verdicts, _ = upload(LOG)
    assert verdicts == ["accepted"] * 4


@needs_tqsl
@pytest.mark.parametrize(
    ("field", "code"),
    [
        ("<sat_name:AO-91>", "[lotw]"),
        ("<prop_mode:SAT>", "[lotw]"),
        ("<mode:XYZ>", "[not-listed]"),
        ("<call:W1-A>", "[bad-call]"),
        ("<time_on:>", "[missing-field]"),
    ],
)
def test_a_qso_that_lotws_converter_refuses_is_warned_of(upload, field, code):
    verdicts, warnings = upload(["mycall k1abc", f"2024-03-01 2m fm 1200 w1aw {field}"])
    assert verdicts[0] != "accepted"
    assert code in warnings


@needs_tqsl
@pytest.mark.parametrize("first", range(0, len(VALUES), QSOS_IN_A_RUN))
def test_no_value_that_lotws_converter_refuses_passes_without_a_warning(upload, first):
    log = HEAD + [f"w1aw {value}" for value in VALUES[first : first + QSOS_IN_A_RUN]]
    verdicts, warnings = upload(log)
    warned_lines = {int(line.split(":")[1]) for line in warnings.splitlines() if line.endswith("[lotw]")}
    assert len(verdicts) == len(log) - len(HEAD)
    for number, verdict in enumerate(verdicts, len(HEAD) + 1):
        assert verdict == "accepted" or number in warned_lines, log[number - 1]


@needs_tqsl
def test_a_satellite_in_lower_case_is_accepted_without_a_warning(upload):
    verdicts, warnings = upload([*HEAD, "w1aw <prop_mode:sat> <sat_name:so-50>"])
    assert verdicts == ["accepted"]
    assert "[lotw]" not in warnings

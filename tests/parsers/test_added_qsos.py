"""A QSO that is added to a converted log takes nothing that was said of another station."""

from hypothesis import given
from hypothesis import strategies as st

from qsopad.formats.qso.record import Log, Qso
from qsopad.parsers import fae, fle
from qsopad.parsers.fae import writer as fae_writer
from qsopad.parsers.fle import writer as fle_writer
from qsopad.parsers.fle.language import Fle

OURS = {"QSO_DATE": "20240301", "TIME_ON": "1200", "BAND": "20m", "MODE": "CW", "STATION_CALLSIGN": "K1ABC"}
THEIRS = {
    "DXCC": "412",
    "GRIDSQUARE": "JI55vi",
    "PFX": "TN8",
    "NAME": "Mary Ann",
    "QSL_RCVD": "Y",
    "QSLRDATE": "20240401",
    "QSLMSG": "tnx Mary",
    "COMMENT": "up 2",
    "RST_RCVD": "339",
    "RST_SENT": "599K",
    "SRX_STRING": "A.B",
    "SIG": "POTA",
    "SIG_INFO": "US-0002",
    "TIME_OFF": "1201",
    "APP_LOTW_2XQSL": "Y",
    "APP_QSOPAD_XQSO": "N",
}
THEIR_FIELD_NAMES = st.sets(st.sampled_from(sorted(THEIRS)))
RUNS = st.lists(st.tuples(THEIR_FIELD_NAMES, st.integers(1, 4)), min_size=1, max_size=3)
"""Runs of QSOs: which of the other station's fields they share, and how many QSOs do."""


def log_of(runs):
    qsos = []
    for names, length in runs:
        theirs = {name: THEIRS[name] for name in sorted(names)}
        qsos += [Qso({"CALL": "TN8K"} | OURS | theirs) for _ in range(length)]
    return Log(qsos)


def lines_of(output):
    return output.files[""].decode().split("\n")


def with_line(lines, index, added):
    return "\n".join([*lines[:index], added, *lines[index:]])


def taken_by_added_qso(log):
    (added,) = [qso for qso in log.qsos if qso.fields["CALL"] == "K9ZZ"]
    return THEIRS.items() & added.fields.items()


@given(RUNS)
def test_a_qso_added_anywhere_in_fle_takes_nothing_of_another_station(runs):
    lines = lines_of(fle_writer.write(log_of(runs), Fle()))
    for index in range(len(lines)):
        log = fle.parse(with_line(lines, index, "2359 k9zz"))
        assert not taken_by_added_qso(log)


@given(RUNS)
def test_a_record_added_beside_any_in_fae_takes_nothing_of_another_station(runs):
    lines = lines_of(fae_writer.write(log_of(runs)))
    for index, line in enumerate(lines):
        if line.lstrip().startswith("- "):
            margin, _, _ = line.partition("-")
            log = fae.parse(with_line(lines, index, f"{margin}- 2359 K9ZZ"))
            assert not taken_by_added_qso(log)

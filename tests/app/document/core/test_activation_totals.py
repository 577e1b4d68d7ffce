"""What the bar counts is what the upload files hold."""

from collections import defaultdict

from documents import exported, opened
from hypothesis import given
from hypothesis import strategies as st

from qsopad.formats.adif import adi_reader

HEAD = ["mycall k1abc", "mypota us-0001", "mywwff kff-0001", "mysota w1/cr-001", "2024-06-01 20m cw 1200"]
SETTINGS = [
    "mycall k1abc",
    "mycall k1abc/p",
    "mycall n1aa",
    "mycall",
    "mycall hiram",
    "operator n2bb",
    "operator bob",
    "operator",
    "mypota us-0001 us-0002",
    "mypota us-0001@us-mi",
    "mypota",
    "mystate wi",
    "mystate",
    "mywwff",
    "mysota w1/cr-002",
    "day +",
    "date 2999-01-01",
    "40m",
    "usb",
    "ssb",
    "ft4",
]
QSOS = [
    "w1aw",
    "w1aw/p",
    "w2aw",
    "w3aw",
    "k1abc",
    "n2bb",
    "<call:WØAW>",
    "w0aw",
    "w1aw us-1111 us-2222",
    "w1aw kff-0002",
    "w1aw <sig_info:US-1111>",
    "w2aw <prop_mode:RPT>",
    "w2aw <mode:CW-R>",
    "w2aw <mode:DATA>",
    "w3aw <pota_ref:x>",
    "w3aw <time_on:>",
    "w3aw <band:3m>",
    "w4aw oops",
    "w1aw g/ld-008",
    "delete",
]
LINES = st.one_of(st.sampled_from(SETTINGS), st.sampled_from(QSOS), st.sampled_from(QSOS))


def counts_in_adi_files(files, programme):
    """Count as the programme would, from the files alone."""
    contacts = defaultdict(set)
    for number, content in enumerate(files):
        for qso in adi_reader.read(content).qsos:
            record = qso.fields
            mode = "SSB" if record["MODE"] == "SSB" else record.get("SUBMODE", record["MODE"])
            day = record["QSO_DATE"] if programme == "POTA" else ""
            theirs = record.get("SIG_INFO") if programme == "POTA" else ""
            contact = record["CALL"], record["BAND"], mode, record["QSO_DATE"], theirs
            contacts[record["STATION_CALLSIGN"], record["MY_SIG_INFO"], day, number].add(contact)
    return sorted((*activation[:3], len(found)) for activation, found in contacts.items())


def counts_in_sotas_file(files):
    """Count the different stations of each activation, from the file alone."""
    stations = defaultdict(set)
    for row in b"".join(files).decode().splitlines():
        _, call, summit, date, _, _, _, worked, *_ = row.split(",")
        day, month, year = date.split("/")
        stations[call, summit, f"20{year}{month}{day}"].add(worked.removesuffix("/P"))
    return sorted((*activation, len(found)) for activation, found in stations.items())


def live_counts(document, programme):
    """Give what the bar shows for each activation that has a QSO."""
    progress = document.progress
    activations = set()
    for line in document.totals.lines.between(0, len(document.lines)):
        for contribution in line.contributions:
            if contribution.activation.site.programme == programme:
                activations.add(progress.locations.merged(contribution.activation))
    counts = [(each.site.call, each.site.reference, each.day, progress.standing(each).counted) for each in activations]
    return sorted(counts)


def uploads(document, target):
    return exported(document, target).files.values()


@given(st.lists(LINES, min_size=1, max_size=25), st.lists(st.tuples(st.integers(0), LINES), max_size=4))
def test_the_live_counts_equal_the_exported_ones_after_any_edits(lines, edits):
    document = opened(*HEAD, *lines)
    for place, line in edits:
        index = len(HEAD) + place % len(lines)
        document.replace(index, index + 1, [line])
        document.finish()
    assert live_counts(document, "POTA") == counts_in_adi_files(uploads(document, "pota"), "POTA")
    assert live_counts(document, "WWFF") == counts_in_adi_files(uploads(document, "wwff"), "WWFF")
    assert live_counts(document, "SOTA") == counts_in_sotas_file(uploads(document, "sota"))

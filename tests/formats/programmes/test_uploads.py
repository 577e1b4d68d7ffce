"""What POTA's, WWFF's and SOTA's files hold."""

from pathlib import Path

import pytest

from qsopad.formats import adif

HEAD = ["mycall k1abc", "date 2024-06-01", "20m cw"]


@pytest.fixture
def upload(export):
    """Export lines below HEAD: SOTA's one file to standard output, and the others' files to the folder `out`."""

    def command(programme, *lines):
        text = "\n".join([*HEAD, *lines])
        if programme == "sota":
            return export(text, programme)
        return export(text, programme, "-o", "out")

    return command


def written(*names):
    """Give, for each file, the named fields of each record."""
    files = {}
    for path in Path("out").iterdir():
        qsos, _ = adif.read_from_file(path)
        files[path.name] = [" ".join(qso.get(name, "-") for name in names) for qso in qsos]
    return files


def records(*names):
    """Give the named fields of each record in the only file."""
    (only,) = written(*names).values()
    return only


def column(result, index):
    """Give one column of SOTA's CSV."""
    return [row.split(",")[index] for row in result.out.splitlines()]


def test_references_without_their_sig_are_told_by_their_shape(upload):
    upload("pota", "<my_sig_info:us-0001>", "1200 w1aw <sig_info:US-0002,K-0003>", "w2aw <sig_info:KFF-0002>")
    assert records("CALL", "MY_SIG", "MY_SIG_INFO", "SIG", "SIG_INFO") == [
        "W1AW POTA US-0001 POTA US-0002",
        "W1AW POTA US-0001 POTA K-0003",
        "W2AW POTA US-0001 - -",
    ]


@pytest.mark.parametrize(
    "fields", ["<my_sig_info:KFF-0001>", "<my_sig_info:DL-02335>", "<my_sig:WCA> <my_sig_info:US-0001>"]
)
def test_another_programmes_reference_is_no_park(upload, fields):
    assert "no QSO is from a POTA reference" in upload("pota", fields, "1200 w1aw").err


def test_wwff_knows_its_references_without_a_sig(upload):
    upload("wwff", "<my_sig_info:KFF-0001>", "1200 w1aw <sig_info:DLFF-0002>")
    assert records("MY_SIG_INFO", "SIG", "SIG_INFO") == ["KFF-0001 WWFF DLFF-0002"]


def test_sota_knows_its_references_without_a_sig(upload):
    assert column(upload("sota", "1200 w1aw <sig_info:G/LD-008>"), 8) == ["G/LD-008"]


def test_a_sig_info_that_no_upload_can_keep_is_warned_of(upload):
    assert '"US0002" has no SIG' in upload("pota", "mypota us-0001", "1200 w1aw <sig_info:US0002>").err


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (["mypota us-4239@us-mi"], ["mypota us-4239@us-wi"]),
        (["mypota us-4239", "mystate mi"], ["mystate wi"]),
        (["mypota us-4239", "mystate mi"], ["mypota us-4239@us-wi"]),
    ],
)
def test_a_park_in_two_states_gets_a_file_for_each(upload, first, second):
    result = upload("pota", *first, "1200 w1aw", *second, "1210 w1aw")
    assert written("MY_SIG_INFO", "MY_STATE") == {
        "K1ABC@US-4239-20240601-US-MI.adi": ["US-4239 MI"],
        "K1ABC@US-4239-20240601-US-WI.adi": ["US-4239 WI"],
    }
    has_two_states = "mystate mi" in first and "mystate wi" not in second
    assert result.err.count("warning") == result.err.count("[park-state]") == has_two_states


def test_a_state_that_is_given_late_does_not_split_the_park(upload):
    upload("pota", "mypota us-0001", "1200 w1aw", "mystate me", "w2aw")
    assert written("CALL") == {"K1ABC@US-0001-20240601.adi": ["W1AW", "W2AW"]}


def test_qsos_without_a_state_in_a_park_with_two_are_warned_of(upload):
    result = upload("pota", "mypota us-4239", "1200 w1aw", "mystate mi", "w2aw", "mystate wi", "w3aw")
    assert written("CALL")["K1ABC@US-4239-20240601.adi"] == ["W1AW"]
    assert "[no-location]" in result.err


def test_wwffs_file_has_no_pota_field(upload):
    upload("wwff", "mypota us-0001", "mywwff kff-0001", "1200 w1aw us-0002 <app_x_pota_name:Acadia>")
    (file,) = Path("out").iterdir()
    assert "POTA" not in file.read_text()
    assert "US-000" not in file.read_text()


def test_a_clubs_operators_share_one_file(upload):
    result = upload("pota", "mypota us-0001", "operator n1aa", "1200 w1aw", "operator n2bb", "w2aw")
    assert written("STATION_CALLSIGN", "OPERATOR") == {"K1ABC@US-0001-20240601.adi": ["K1ABC N1AA", "K1ABC N2BB"]}
    assert "warning" not in result.err


def test_a_clubs_qso_without_an_operator_is_warned_of(upload):
    assert "[no-operator]" in upload("pota", "mypota us-0001", "1200 w1aw", "operator n2bb", "w2aw").err


def test_a_call_that_is_also_an_operators_is_no_clubs(upload):
    result = upload("pota", "mypota us-0001", "1200 w1aw", "operator n2bb", "w2aw", "operator k1abc", "w3aw")
    assert "warning" not in result.err


def test_a_short_activation_is_named_and_a_complete_one_is_not(upload):
    ten = [f"1200 w{number}aw" for number in range(10)]
    result = upload("pota", "mypota us-0001", *ten, "mypota us-0002", "1400 w1aw")
    (line,) = [line for line in result.err.splitlines() if "not enough" in line]
    assert line == "qsopad: not enough QSOs for POTA US-0002 on 2024-06-01: 1/10, 9 to go"


def test_wwffs_operator_is_the_home_call_even_if_it_is_as_short_as_the_prefix(upload):
    upload("wwff", "mycall aa7v/vp2v", "mywwff vpff-0001", "1200 w1aw")
    assert records("OPERATOR") == ["AA7V"]


@pytest.mark.parametrize("programme", ["pota", "wwff"])
@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("<mode:FT2>", "MFSK FT2"),
        ("<mode:psk31> <submode:psk31>", "PSK PSK31"),
        ("<mode:> <submode:FT4>", "MFSK FT4"),
        ("<mode:CW-R>", "CW -"),
        ("<mode:NFM>", "FM -"),
    ],
)
def test_an_upload_has_adifs_mode(upload, programme, typed, expected):
    upload(programme, "mypota us-0001", "mywwff kff-0001", f"1200 w1aw {typed}")
    assert records("MODE", "SUBMODE") == [expected]


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("1200 w1aw <mode:PHONE>", "Did you mean SSB"),
        ("1200 w1aw <mode:DATA-U>", "such as FT8"),
        ("1200 w1aw <operator:Bob Smith>", '"Bob Smith"'),
        ("1200 w1aw <operator:Hiram>", 'a callsign in OPERATOR, not "Hiram"'),
        ("1200 w1aw <station_callsign:Hiram>", "a callsign in STATION_CALLSIGN"),
    ],
)
def test_what_pota_would_refuse_is_an_error(upload, line, words):
    result = upload("pota", "mypota us-0001", line)
    assert result.code == 1
    assert words in result.err


@pytest.mark.parametrize(
    "line",
    [
        "k1abc",
        "ve3/k1abc/p",
        "n1aa <operator:N1AA>",
        *(f"w2aw <prop_mode:{path}>" for path in ("rpt", "ECH", "IRL", "INTERNET")),
    ],
)
def test_a_qso_that_earns_no_credit_is_left_out_with_a_warning(upload, line):
    lines = ["mypota us-0001", "mysota w1/cr-001", "1200 w1aw <prop_mode:SAT> <sat_name:SO-50>", line]
    assert "1 QSO left out, starting here: not valid for POTA credit" in upload("pota", *lines).err
    assert records("CALL") == ["W1AW"]
    assert column(upload("sota", *lines), 7) == ["W1AW"]


def test_an_upload_in_which_nothing_counts_is_empty_and_says_so(upload):
    result = upload("pota", "mypota us-0001", "1200 k1abc")
    assert records("CALL") == []
    assert "wrote 0 QSOs" in result.err


def test_a_programme_that_bars_no_path_keeps_a_repeater_qso(upload, configure):
    configure("programmes/bota.toml", "name = 'BOTA'\nreference = 'B/G-\\d{4}'\nthreshold = 2")
    upload("bota", "<my_sig:BOTA> <my_sig_info:B/G-0001>", "1200 w1aw <prop_mode:RPT>")
    assert records("CALL") == ["W1AW"]


def test_a_park_that_was_renamed_after_the_activation_is_warned_of_once(upload):
    result = upload("pota", "date 2022-06-01", "mypota k-0001", "1200 w1aw", "w2aw")
    assert result.err.count("[old-reference]") == 1


@pytest.mark.parametrize(
    ("mode", "word"),
    [
        ("CW", "CW"),
        ("CW-R", "CW"),
        ("USB", "SSB"),
        ("NFM", "FM"),
        ("AM", "AM"),
        ("C4FM", "DV"),
        ("DMR", "DV"),
        ("FT4", "Data"),
        ("RTTY", "Data"),
        ("PKTUSB", "Data"),
        ("SSTV", "Other"),
        ("XYZ", "Other"),
    ],
)
def test_sota_gets_its_own_mode_words(upload, mode, word):
    assert column(upload("sota", "mysota w1/cr-001", f"1200 w1aw <mode:{mode}>"), 6) == [word]


def test_sotas_rows_are_in_time_order_whatever_their_summit(upload):
    lines = [
        "mysota w1/cr-001",
        "1400 w1aw",
        "1200 w2aw",
        "mysota w1/cr-002",
        "1300 w3aw",
        "mysota",
        "1330 w4aw g/ld-008",
    ]
    result = upload("sota", *lines)
    assert column(result, 4) == ["1200", "1300", "1330", "1400"]
    assert "summit-again" not in result.err

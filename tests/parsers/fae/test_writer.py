"""Writing any log as FAE."""

from hypothesis import given, settings
from hypothesis import strategies as st

from qsopad.formats.adif.tables import differing
from qsopad.formats.qso.record import Log, Qso
from qsopad.parsers import fae, fle
from qsopad.parsers.fae import writer

REQUIRED = {
    "CALL": ["W1AW", "SIG1A", "RAEM", "20m"],
    "QSO_DATE": ["20240301", "20240302"],
    "TIME_ON": ["1200", "120530"],
    "BAND": ["20m", "40M"],
    "MODE": ["SSB", "ssb"],
}
OPTIONAL = {
    "FREQ": ["14.1", "7.1", "14"],
    "SUBMODE": ["USB", "lsb"],
    "RST_SENT": ["59", "14", "x"],
    "RST_RCVD": ["57"],
    "STATION_CALLSIGN": ["K1A", "K2A"],
    "COMMENT": ["a b", "-", "...", '"q" x', ' "q" ', "// x", ":x", "NAME", "alias", "é", "EPC"],
    "NOTES": ["a\r\nb", "a\r\n\r\n  b\r\n", "..."],
    "EPC": ["1", "a\r\nb"],
    "APP_N1MM_ID": ["x"],
    "NAME_X": ["y"],
}


@st.composite
def records(draw):
    """Draw records that each keep most fields of the one before, as in real logs."""
    any_field = st.sampled_from([(name, value) for name, values in (REQUIRED | OPTIONAL).items() for value in values])
    changes = st.tuples(st.lists(st.sampled_from([*OPTIONAL]), max_size=4), st.lists(any_field))
    fields = {name: values[0] for name, values in REQUIRED.items()} | dict(draw(st.lists(any_field)))
    made = []
    for dropped, changed in draw(st.lists(changes, min_size=1, max_size=8)):
        fields = {name: value for name, value in fields.items() if name not in dropped} | dict(changed)
        made.append(fields)
    return made


@settings(max_examples=120)
@given(records())
def test_the_text_gives_the_same_records(records):
    output = writer.write(Log([Qso(dict(fields)) for fields in records]))
    assert output.problems == []
    text = output.files[""].decode()
    for got, wanted in zip(fae.compile(text).ir.records, records, strict=True):
        assert differing(dict(got), wanted) == [], text


def test_the_own_station_and_the_conditions_are_factored_out():
    lines = [
        "mycall k1abc",
        "2024-03-01 20m cw",
        "1200 w1aw",
        "01 w2aw",
        "40m 02 w3aw 5",
        "03 w4aw 4 @Bo",
    ]
    log = fle.parse("\n".join(lines))
    assert writer.write(log).files[""].decode().splitlines() == [
        "STATION_CALLSIGN K1ABC 2024-03-01 CW",
        "  20m",
        "    - 1200 W1AW 599 599",
        "    - 1201 W2AW 599 599",
        "  40m",
        "    - 1202 W3AW 559 599",
        "    - 1203 W4AW 549 599 NAME Bo",
    ]


def test_a_value_that_does_not_fit_is_reported_and_never_changed():
    output = writer.write(fle.parse("2024-03-01 20m cw 1200 w1aw <cqz:99> <swl:yes>"))
    assert [problem.field for problem in output.problems] == ["CQZ", "SWL"]
    assert all(problem.error for problem in output.problems)

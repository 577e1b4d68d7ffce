"""Whatever is written as FLE reads back the same, and looks as if a person had typed it."""

from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import long_lists

from qsopad.formats.adif import adi_reader, adi_writer
from qsopad.formats.adif.tables import FIELDS, differing
from qsopad.formats.qso.record import Declaration, Log, Qso
from qsopad.parsers.fle import parse, writer
from qsopad.parsers.fle.language import Fle

LIKELY = {
    "CALL": ["W1AW", "dl1abc/p", "RAEM", "FN31PR", "20M", "K1 A", "DROP"],
    "QSO_DATE": ["20240301", "20240302", "20241301", "00010101"],
    "TIME_ON": ["1200", "1205", "120530", "0959", "2400", "935"],
    "BAND": ["20m", "40M", "11m"],
    "FREQ": ["14.062", "7.0300", "14", "14062", ".475", "14,1"],
    "MODE": ["CW", "SSB", "ft8", "MFSK", "PSK31", "OLIVIA", "DATA"],
    "SUBMODE": ["USB", "FT4", "OLIVIA 8/250", "X"],
    "RST_SENT": ["599", "59", "579", "-10", "+03", "5", "5NN"],
    "RST_RCVD": ["599", "59", "449", "-17"],
    "STATION_CALLSIGN": ["K1ABC", "K1ABC/P"],
    "OPERATOR": ["K1ABC", "A B", "@K1A"],
    "MY_POTA_REF": ["US-0001", "US-0001,US-0002", "US-0001,US-0001"],
    "POTA_REF": ["US-1111", "KFF-0001"],
    "WWFF_REF": ["KFF-0001"],
    "SIG": ["POTA", "WWFF"],
    "SIG_INFO": ["US-1111"],
    "MY_SIG": ["POTA", "SOTA"],
    "MY_LAT": ["N041 30.001", "E000 00.000"],
    "MY_STATE": ["CT", "ct"],
    "STX": ["1", "2", "3", "007", "x"],
    "STX_STRING": ["1 A", "FN42", "5", "- A", "a.b", "#"],
    "SRX": ["12", "-3"],
    "SRX_STRING": ["12 B", "ct", "14"],
    "CONTEST_ID": ["CQ-WPX-CW", "my test"],
    "NAME": ["Bob", "Mary Ann"],
    "COMMENT": ["name: x", "tx_pwr:5", '"a":b', "eor"],
    "QSLMSG": ["tnx", "a # b"],
    "TX_PWR": ["5", "100"],
    "APP_QSOPAD_XQSO": ["Y", "N"],
    "APP_QSOPAD_TX": ["0", "1", "12"],
}
CONTESTS = ["CQ-WPX-CW", "CQ-WW-CW", "ARRL-DX-CW", "NAQP-CW", "ARRL-VHF-JAN"]
ODD_NAMES = ["EPC", "APP_X_Y", "SEQ (S)", 'A"B\\', "ÄB"]
AWKWARD_TEXT = [*"<>[]{}#@,.\\\"' \t\n\xa0é漢\x1b", "\r\n", "a", "\\n", "\\u{41}", "drop", "20m"]

JUNK = st.lists(st.sampled_from(AWKWARD_TEXT), min_size=1, max_size=4).map("".join)
LIKELY_FIELDS = st.sampled_from([(name, value) for name, values in LIKELY.items() for value in values])
JUNK_FIELDS = st.tuples(st.sampled_from([*LIKELY] * 5 + [*FIELDS] + ODD_NAMES * 9), JUNK)


@st.composite
def records(draw):
    """Draw records of which each keeps most fields of the one before it, as in real logs."""
    changes = st.tuples(
        st.lists(st.sampled_from([*LIKELY, *ODD_NAMES])),
        st.lists(LIKELY_FIELDS),
        st.lists(JUNK_FIELDS, max_size=2),
    )
    fields = dict(draw(long_lists(LIKELY_FIELDS, runs=3)))
    made = []
    for dropped, likely, junk in draw(st.lists(changes, min_size=1, max_size=9)):
        kept = {name: value for name, value in fields.items() if name not in dropped}
        fields = kept | dict(likely) | dict(junk)
        made.append(fields)
    return [fields for fields in made if fields]


def as_fle(log):
    output = writer.write(log, Fle())
    assert output.problems == []
    return output.files[""].decode()


@settings(max_examples=200)
@given(records())
def test_any_records_come_back_with_nothing_lost_or_invented(records):
    text = as_fle(Log([Qso(dict(fields)) for fields in records]))
    back = parse(text)
    assert [problem for problem in back.problems if problem.error] == [], text
    for fields, qso in zip(records, back.qsos, strict=True):
        assert differing(fields, qso.fields) == [], text


ORDINARY = {"CALL": "W1AW", "QSO_DATE": "20240301", "TIME_ON": "1200", "BAND": "20m", "MODE": "CW"}


@settings(max_examples=300)
@given(records(), st.sampled_from([{}, ORDINARY, ORDINARY, ORDINARY]), st.sampled_from(["", "", *CONTESTS]))
def test_a_forecast_text_means_what_one_that_is_read_back_does(records, usual, contest):
    named = {"CONTEST_ID": contest} if contest else {}
    records = [usual | fields | named for fields in records]
    log = Log([Qso(dict(fields), event=contest) for fields in records])
    text = writer.write(log, Fle(), is_checked_later=True).files[""].decode()
    back = parse(text)
    assert [problem for problem in back.problems if problem.error] == [], text
    for read_back, qso in zip(parse(as_fle(log)).qsos, back.qsos, strict=True):
        assert differing(read_back.fields, qso.fields) == [], text


def test_it_writes_what_a_person_would_type():
    text = """\
mycall k1abc/p
mypota us-0001
<tx_pwr:5> <my_rig:K2>
date 2024-03-01
20m cw 14.062
1235 w1aw 5 7 @Hiram
40 dl1abc/p de-0123 <park to park>
42 14.063 ve3xyz 9 44 #fn03
40m ssb
1301 n2abc <age:9>
"""
    assert as_fle(parse(text)) == text


def test_declarations_survive_adi_to_fle_to_adi():
    declarations = [Declaration("SweaterSize", "E", "{S,M,L}"), Declaration("APP_X_WPM", "N")]
    qso = Qso({"CALL": "W1AW", "SWEATERSIZE": "M", "APP_X_WPM": "18"})
    adi = adi_writer.write(Log([qso], extras=declarations)).files[""]
    shorthand = as_fle(adi_reader.read(adi))
    adi_again = adi_writer.write(parse(shorthand)).files[""].decode()
    assert "<USERDEF1:19:E>SweaterSize,{S,M,L}" in adi_again
    assert adi_again.endswith("<CALL:4>W1AW <SWEATERSIZE:1>M <APP_X_WPM:2:N>18 <EOR>\r\n")


def test_what_an_exchange_says_is_not_said_again():
    text = """\
contest arrl-ss-cw
date 2024-03-01
20m cw
2100 w1aw ,#,a,99,ema .1.a.38.ct
01 w2aw ,2 .2.a.38.ct
01 w3aw ,3 .3.a.38.ct
01 w4aw ,4 .4.a.38.ct
01 w5aw ,5 .5.a.38.ct
"""
    assert as_fle(parse(text)) == text

"""Our own CSV comes back as the same QSOs."""

from hypothesis import given, settings
from hypothesis import strategies as st

from qsopad.app.convert import reading
from qsopad.app.reference.resources import Resources
from qsopad.formats.io.output import UNNAMED
from qsopad.formats.qso.record import Log, Qso
from qsopad.formats.tables import csv_writer

AWKWARD = ["=1+1", "'=1", "''-x", "-12", '"', "ditto", " a ", "a\r\nb", "7032", "20", "usb", "935", "2024-03-13", "V2"]
AWKWARD += [
    "20240313",
    "0935",
    "093507",
    "<call:4>W1AW <eor>",
    "\nmycall k1abc\n",
    "\nQSO: 1 2 3456",
    "w1aw",
    "{",
    "\0",
]
VALUES = st.sampled_from(AWKWARD) | st.text(st.characters(codec="utf-8"), min_size=1)
OTHER_NAMES = [
    "BAND",
    "FREQ",
    "MODE",
    "SUBMODE",
    "RST_SENT",
    "NOTES",
    "QSO_DATE_OFF",
    "APP_X_Y",
    "WEATHER",
    "DATE",
    "my own",
]
QSOS = st.fixed_dictionaries(
    dict.fromkeys(["CALL", "QSO_DATE", "TIME_ON"], VALUES), optional=dict.fromkeys(OTHER_NAMES, VALUES)
)


@settings(max_examples=200)
@given(st.lists(QSOS, min_size=1, max_size=4), st.sampled_from(["log.csv", "log.txt"]))
def test_any_qsos_come_back_the_same(records, name):
    content = csv_writer.write(Log([Qso(fields) for fields in records])).files[UNNAMED]
    log = reading.read(content, name, Resources())
    assert [qso.fields for qso in log.qsos] == records
    assert log.problems == []


def test_it_is_still_read_after_a_spreadsheet_has_saved_it(export, table):
    original = export(["mycall k1abc", "2024-03-13 14.062 cw", "0935 w1aw @Bob <=ok>"]).json
    lines = [
        "CALL;QSO_DATE;TIME_ON;BAND;FREQ;MODE;RST_SENT;RST_RCVD;STATION_CALLSIGN;NAME;COMMENT",
        "W1AW;13.03.2024;9:35;20m;14,062;CW;599;599;K1ABC;Bob;'=ok",
    ]
    assert table(lines).json == original

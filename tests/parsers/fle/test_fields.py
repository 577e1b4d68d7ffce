import pytest
from fle_logs import column, qsos, read

from qsopad.formats.qso.record import Origin


def test_a_plain_qso_has_exactly_these_fields():
    (fields,) = qsos("1200 w1aw")
    assert list(fields.items()) == [
        ("CALL", "W1AW"),
        ("QSO_DATE", "20240301"),
        ("TIME_ON", "1200"),
        ("BAND", "20m"),
        ("MODE", "CW"),
        ("RST_SENT", "599"),
        ("RST_RCVD", "599"),
        ("STATION_CALLSIGN", "K1ABC"),
    ]


def test_a_qso_knows_where_each_field_came_from():
    (qso,) = read("1200 w1aw").qsos
    assert qso.origin("CALL") is Origin.TYPED
    assert qso.origin("BAND") is Origin.INHERITED
    assert qso.origin("RST_SENT") is Origin.DEFAULT


@pytest.mark.parametrize(
    ("line", "band", "frequency"),
    [("1200 w1aw 7,0305", "40m", "7.0305"), ("1200 14.350 w1aw", "20m", "14.350")],
)
def test_a_frequency_gives_the_band(line, band, frequency):
    (fields,) = qsos(line)
    assert (fields["BAND"], fields["FREQ"]) == (band, frequency)


@pytest.mark.parametrize("words", ["40m 14.062", "14.062 40m"])
def test_a_band_wins_over_a_frequency_that_is_not_in_it(words):
    (fields,) = qsos(f"1200 {words} w1aw")
    assert (fields["BAND"], fields.get("FREQ")) == ("40m", None)


@pytest.mark.parametrize(
    ("line", "band", "call"),
    [("1200 w1aw 1.25m", "1.25m", "W1AW"), ("1200 2m 2m0abc", "2m", "2M0ABC"), ("1200 ft8ww", "20m", "FT8WW")],
)
def test_bands_and_modes_are_told_from_calls_and_frequencies(line, band, call):
    (fields,) = qsos(line)
    assert (fields["BAND"], fields["CALL"], fields.get("FREQ")) == (band, call, None)


@pytest.mark.parametrize(
    ("words", "mode", "submode", "report"),
    [
        ("fm", "FM", None, "59"),
        ("jt65", "JT65", None, "-10"),
        ("ft4", "MFSK", "FT4", "-10"),
        ("c4fm", "DIGITALVOICE", "C4FM", "59"),
        ("olivia 8/250", "OLIVIA", "OLIVIA 8/250", "599"),
        ("vara fm 1200", "DYNAMIC", "VARA FM 1200", "599"),
    ],
)
def test_a_mode_or_submode_brings_its_usual_reports(words, mode, submode, report):
    (fields,) = qsos(f"1200 {words} w1aw")
    assert (fields["MODE"], fields.get("SUBMODE")) == (mode, submode)
    assert (fields["RST_SENT"], fields["RST_RCVD"]) == (report, report)


def test_a_mode_field_overrules_the_mode_with_its_submode_and_reports():
    (fields,) = qsos("1200 usb w1aw <mode:FT8>")
    assert (fields["MODE"], fields.get("SUBMODE")) == ("FT8", None)
    assert (fields["RST_SENT"], fields["RST_RCVD"]) == ("-10", "-10")


@pytest.mark.parametrize(
    ("line", "sent", "received"),
    [
        ("1200 14.350 w1aw 5", "559", "599"),
        ("1200 w1aw 5 44 1.25m fm", "55", "44"),
        ("1200 4 w1aw @Bo 5nn", "549", "599"),
        ("1200 jt65 w1aw -17 +03", "-17", "+03"),
    ],
)
def test_short_reports_are_spelt_out_for_the_lines_mode(line, sent, received):
    (fields,) = qsos(line)
    assert (fields["RST_SENT"], fields["RST_RCVD"]) == (sent, received)


def test_two_names_are_joined():
    assert column(qsos("1200 w1aw @Mary @Ann"), "NAME") == ["Mary Ann"]


def test_text_stays_text_inside_brackets():
    (fields,) = qsos(r"1200 w1aw <40m {x} # c:\new> [a <b>]")
    assert fields["COMMENT"] == r"40m {x} # c:\new"
    assert fields["QSLMSG"] == "a <b>"
    assert fields["BAND"] == "20m"


def test_a_fields_value_may_have_escapes():
    assert column(qsos(r"1200 w1aw <qth:\sa\>b\n>"), "QTH") == [" a>b\n"]


def test_a_field_name_in_capitals_is_a_comment():
    assert column(qsos("1200 w1aw <OP: Rob>", "w2aw"), "COMMENT") == ["OP: Rob", None]


def test_a_field_on_a_qsos_line_is_that_qsos_alone():
    assert column(qsos("1200 w1aw <age:9>", "w2aw"), "AGE") == ["9", None]


def test_a_field_on_its_own_line_stays_in_force_and_one_qso_can_leave_it_out():
    log = qsos("<qth:Ely>", "1200 w1aw", "w2aw <qth:>", "w3aw")
    assert column(log, "QTH") == ["Ely", None, "Ely"]


def test_the_own_power_stays_in_force_until_it_is_cleared():
    log = qsos("1200 w1aw <tx_pwr:5>", "w2aw", "<tx_pwr:>", "w3aw")
    assert column(log, "TX_PWR") == ["5", "5", None]


@pytest.mark.parametrize(
    ("line", "name", "value"),
    [
        ("MYGRID\tfn42AB", "MY_GRIDSQUARE", "FN42ab"),
        ("ops k2a, k3b", "OPERATOR", "K2A"),
        ("mylat 41,5", "MY_LAT", "N041 30.000"),
        ("qslmsg tnx  {x} es 73 # no", "QSLMSG", "tnx es 73"),
    ],
)
def test_a_keyword_puts_its_field_in_force(line, name, value):
    assert column(qsos(line, "1200 w1aw", "w2aw"), name) == [value, value]


def test_a_keyword_without_a_value_clears_its_field():
    assert column(qsos("ops k2a, k3b", "1200 w1aw", "operator", "w2aw"), "OPERATOR") == ["K2A", None]


def test_empty_brackets_leave_out_the_qsl_message():
    assert column(qsos("qslmsg tnx", "1200 w1aw", "w2aw []"), "QSLMSG") == ["tnx", None]


def test_several_parks_make_a_list():
    assert column(qsos("1200 w1aw us-1111 pota us-2222@us-mi"), "POTA_REF") == ["US-1111,US-2222@US-MI"]


def test_references_are_told_apart_by_their_shape():
    (fields,) = qsos("1200 w1aw 3daff-0002 e7-0001 g/ld-008")
    assert (fields["WWFF_REF"], fields["POTA_REF"], fields["SOTA_REF"]) == ("3DAFF-0002", "E7-0001", "G/LD-008")


def test_the_special_interest_is_wwff_or_else_the_first_park():
    log = qsos("1200 w1aw us-1111 pota us-2222@us-mi", "w2aw 3daff-0002 e7-0001 g/ld-008")
    assert column(log, "SIG") == ["POTA", "WWFF"]
    assert column(log, "SIG_INFO") == ["US-1111", "3DAFF-0002"]


def test_the_own_special_interest_is_wwff_or_else_the_first_park():
    log = qsos("mypota us-0001, us-0002", "1200 w1aw", "mywwff kff-0001", "w2aw")
    assert column(log, "MY_SIG") == ["POTA", "WWFF"]
    assert column(log, "MY_SIG_INFO") == ["US-0001", "KFF-0001"]


def test_a_mode_that_takes_the_place_of_a_held_one_is_not_described_as_no_mode(document):
    assert document("2024-03-01 20m <mode:PSK31>\n40m ssb").describe(1) == "2024-03-01 · 40m · SSB"

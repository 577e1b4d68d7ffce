import pytest
from documents import opened, read_afresh
from hypothesis import given, settings
from hypothesis import strategies as st

from qsopad.app.document.changes.field_entry import new_values, offers_for
from qsopad.app.document.changes.revising import change_qso
from qsopad.app.reference.resources import Resources
from qsopad.formats.qso.problem import InputError

HEAD = ["mycall k1abc", "date 2024-03-01", "20m cw 14.062"]


def changed(lines, index, name, typed, kind="fle"):
    document = opened(*lines, kind=kind)
    values = new_values(document.qso_at(index).fields, name, typed)
    document.replace(*change_qso(document, index, values).change)
    return document.finish()


@pytest.mark.parametrize(
    ("line", "name", "typed", "result"),
    [
        ("1235 w1aw 5 7 # loud", "NAME", "Bob", "1235 w1aw 5 7 @Bob # loud"),
        ("1235 w1aw @Al 5", "NAME", "Al B", "1235 w1aw <name:Al B> 5"),
        ("1235 w1aw <pfx:W1>", "NAME", "Al B", "1235 w1aw <name:Al B> <pfx:W1>"),
        ("1235 w1aw @Al 5", "NAME", "", "1235 w1aw 5"),
        ("1235 w1aw", "CALL", "w2aw", "1235 w2aw"),
        ("1235 w1aw", "TIME_ON", "9:05", "0905 w1aw"),
        ("1235 w1aw @Al", "RST_RCVD", "449", "1235 w1aw 599 449 @Al"),
        ("1235 w1aw", "RST_RCVD", "", "1235 w1aw <rst_rcvd:>"),
        ("1235 w1aw <cqz:4> <pfx:W1>", "CQZ", "5", "1235 w1aw <cqz:5> <pfx:W1>"),
        ("1235 w1aw <cqz:4> <pfx:W1>", "CQZ", "", "1235 w1aw <pfx:W1>"),
        ("1235 w1aw", "COMMENT", "a > b", r"1235 w1aw <comment:a \> b>"),
        ("1235 w1aw oops", "GRIDSQUARE", "fn31", "1235 w1aw oops #fn31"),
    ],
)
def test_a_value_is_written_as_an_operator_would(line, name, typed, result):
    assert changed([*HEAD, line], 3, name, typed).lines[3:] == [result]


@pytest.mark.parametrize(
    ("name", "typed", "result"),
    [
        ("BAND", "40m", ["1235 40m w1aw", "20m 14.062"]),
        ("TIME_ON", "1135", ["1135 w1aw", "1235"]),
        ("QSO_DATE", "2024-02-29", ["2024-02-29 1235 w1aw", "2024-03-01"]),
        ("TX_PWR", "5", ["1235 w1aw <tx_pwr:5>", "<tx_pwr:>"]),
    ],
)
def test_what_would_stay_in_force_is_put_back_for_the_next_qso(name, typed, result):
    assert changed([*HEAD, "1235 w1aw", "40 w2aw"], 3, name, typed).lines[3:] == [*result, "40 w2aw"]


@pytest.mark.parametrize(
    ("name", "typed", "result"),
    [
        ("FREQ", "7032", ["1235 7.032 w1aw", "20m 14.062"]),
        ("BAND", "40", ["1235 40m w1aw", "20m 14.062"]),
        ("MODE", "ft4", ["1235 ft4 w1aw", "cw"]),
        ("TX_PWR", "5", ["1235 w1aw <tx_pwr:5>", "<tx_pwr:>"]),
    ],
)
def test_a_change_of_the_last_qso_does_not_reach_the_one_that_is_typed_next(name, typed, result):
    assert changed([*HEAD, "1235 w1aw"], 3, name, typed).lines[3:] == result


def test_errors_on_other_lines_are_no_hindrance():
    lines = [*HEAD, "1230 w0aw 20n", "1235 w1aw", "sbb"]
    assert changed(lines, 4, "NAME", "Al").lines == [*HEAD, "1230 w0aw 20n", "1235 w1aw @Al", "sbb"]


def test_interpolated_neighbours_keep_their_times():
    document = changed([*HEAD, "interpolate on", "1200 w1aw", "w2aw", "1210 w3aw"], 6, "TIME_ON", "1230")
    assert [qso.fields["TIME_ON"] for qso in document.qsos()] == ["1200", "1205", "1230"]


def test_an_interpolated_time_can_be_corrected():
    document = changed([*HEAD, "interpolate on", "1200 w1aw", "w2aw", "w3aw", "1230 w4aw"], 5, "TIME_ON", "1201")
    assert document.lines[5:7] == ["1201 w2aw", "1220 w3aw"]


def test_a_zone_follows_its_exchange():
    document = changed([*HEAD, "contest cq-ww-cw", "1200 dl1abc ,5 .15"], 4, "SRX", "14")
    assert (document.lines[4], document.qsos()[0].fields["CQZ"]) == ("1200 dl1abc ,5 .14", "14")


@pytest.mark.parametrize(
    ("name", "typed", "result"),
    [
        ("PFX", "", ["  - 1200 W1AW 14.062", "    CQZ 5"]),
        ("FREQ", "7032", ["  - 1200 W1AW 7.032", "    PFX W1 CQZ 5"]),
        ("QTH", "St Ives", ['  - QTH "St Ives" 1200 W1AW 14.062', "    PFX W1 CQZ 5"]),
    ],
)
def test_fae_keeps_the_lines_of_a_record(name, typed, result):
    lines = ["2024-03-01 CW", "  - 1200 W1AW 14.062", "    PFX W1 CQZ 5"]
    assert changed(lines, 1, name, typed, "fae").lines[1:] == result


@pytest.mark.parametrize(
    ("name", "typed"), [("NOTES", 'a\r\n"b"'), ("APP_ME_X", "1"), ("MODE", "RTTY"), ("BAND", "2m")]
)
def test_fae_takes_any_value(name, typed):
    document = changed(["2024-03-01 20m CW", "  - 1200 W1AW", "  - 1201 W2AW"], 1, name, typed, "fae")
    assert [qso.fields.get(name) == typed for qso in read_afresh(document).qsos] == [True, False]


def test_fae_changes_the_datum_in_its_place():
    lines = ["2024-03-01 20m CW", "  - 1200 W1AW NAME Al // loud", "  - 1201 W2AW"]
    assert changed(lines, 1, "NAME", "Bob", "fae").lines[1] == "  - 1200 W1AW NAME Bob // loud"


def test_fae_says_where_an_inherited_field_must_be_removed():
    with pytest.raises(InputError, match="inherits TX_PWR from line 1"):
        changed(["2024-03-01 20m CW TX_PWR 5", "  - 1200 W1AW"], 1, "TX_PWR", "", "fae")


@pytest.mark.parametrize(
    ("name", "typed"), [("QSO_DATE", "2024-02-30"), ("TIME_ON", "25:00"), ("CALL", ""), ("TX_PWR", "1,500")]
)
def test_what_no_qso_can_have_is_refused(name, typed):
    with pytest.raises(InputError):
        new_values({}, name, typed)


@pytest.mark.parametrize(
    ("band", "name", "typed", "values"),
    [
        ("20m", "FREQ", "10120", {"FREQ": "10.120", "BAND": "30m"}),
        ("3cm", "FREQ", "10120", {"FREQ": "10120"}),
        ("20m", "TIME_ON", "12:3", {"TIME_ON": "1203"}),
        ("20m", "QSO_DATE", "13.3.2024", {"QSO_DATE": "20240313"}),
        ("20m", "BAND", "70 cm", {"BAND": "70cm"}),
        ("20m", "TX_PWR", "0,5 W", {"TX_PWR": "0.5"}),
    ],
)
def test_a_value_is_read_as_in_a_table(band, name, typed, values):
    assert new_values({"BAND": band}, name, typed) == values


def test_the_states_on_offer_are_those_of_the_entity():
    assert {"ON", "BC"} <= {offer.value for offer in offers_for("STATE", {"CALL": "VE3ABC"}, Resources().countries)}


LINES = st.sampled_from(
    [
        *("1235 w1aw 5 7", "40 dl1abc @Uwe #jo50 {loud}", "g4abc us-0001 <hi>", "7.032 13:01:02 f5abc <tx_pwr:5>"),
        *("ssb 1400 k2abc ,5 .14", "k3abc oops", "40m", "day +", "interpolate on", "serial on", "timezone +2"),
        *("<my_rig:K3> <qth:Ely>", "1500 k4abc <mode:RTTY> <rst_sent:>", "{ 1200 n1abc", "} n2abc", "delete"),
    ]
)
VALUES = st.sampled_from(
    [
        *(("CALL", "raem"), ("TIME_ON", "0001"), ("QSO_DATE", "20240101"), ("BAND", "2m"), ("FREQ", "3.560")),
        *(("FREQ", ""), ("NAME", "Jo <3"), ("NAME", ""), ("TX_PWR", "100"), ("MY_RIG", ""), ("QTH", "")),
        *(("STX", "77"), ("SRX", "9"), ("RST_SENT", "339"), ("NOTES", "a\r\nb"), ("STATION_CALLSIGN", "K9ZZ")),
        ("SUBMODE", "FT4"),
    ]
)


@settings(max_examples=300)
@given(st.lists(LINES, max_size=6), VALUES, st.integers(0, 9))
def test_a_fresh_parse_has_the_value_and_every_other_qso_as_it_was(lines, value, choice):
    document = opened(*HEAD, "1200 w0aw", *lines, "w9aw")
    before = read_afresh(document).qsos
    number = choice % len(before)
    values = new_values(before[number].fields, *value)
    try:
        document.replace(*change_qso(document, before[number].line - 1, values).change)
    except InputError:
        assert any("{" in line for line in lines)
        return
    after = read_afresh(document).qsos
    assert {name: after[number].fields.get(name, "") for name in values} == values
    del before[number], after[number]
    assert [qso.fields for qso in after] == [qso.fields for qso in before]

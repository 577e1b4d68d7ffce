import pytest
from wsjtx_datagrams import logged

from qsopad.app.document.changes.arrivals import arrival_of, with_arrivals
from qsopad.app.document.live.live import Live
from qsopad.app.station.wsjtx import logged_qso
from qsopad.formats.adif.tables import differing

CW_LOG = ["mycall k1abc", "mygrid fn42ab", "mypota us-0001", "2024-03-01 20m cw 14.062", "1200 k9zz"]


@pytest.fixture
def after(document):
    """Give a log with QSOs from WSJT-X, and then some typed lines."""

    def log(lines, *arrivals, typed=(), kind="fle"):
        qsos = [logged_qso(logged(**changes)) for changes in arrivals]
        new_lines = with_arrivals(document("\n".join(lines), kind), lines, qsos)
        result = document("\n".join([*new_lines[:-1], *typed]), kind)
        assert result.counts.errors == 0, result.lines
        return result

    return log


def test_saving_a_waiting_qso_leaves_the_open_log_alone(document):
    log = document("\n".join([*CW_LOG, "w2aw"]))
    saved = with_arrivals(log, [*CW_LOG, "40m 1210 w2aw"], [logged_qso(logged())])
    assert [qso.fields["BAND"] for qso in document("\n".join([*saved, "w3aw"])).qsos()] == ["20m", "40m", "20m", "40m"]
    assert log.lines == [*CW_LOG, "w2aw"]
    assert [qso.fields["BAND"] for qso in log.qsos()] == ["20m", "20m"]


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"rst_rcvd": "", "gridsquare": ""},
        {"mode": "MFSK", "submode": "FT4", "band": "6m", "freq": "50.319"},
        {"name": "Mary Ann", "comment": "a <b> {c # d", "tx_pwr": "5", "operator": "K1XYZ"},
        {"call": "PJ4/K1ABC", "qso_date": "20240302", "time_on": "000015"},
    ],
)
@pytest.mark.parametrize("kind", ["fle", "fae"])
def test_a_qso_has_just_the_fields_that_were_sent(after, changes, kind):
    (qso,) = after([""], changes, kind=kind).qsos()
    assert differing(qso.fields, logged_qso(logged(**changes))) == []


def test_a_qso_takes_the_own_park_and_the_longer_own_grid(after):
    fields = after(CW_LOG, {}).qsos()[-1].fields
    assert (fields["MY_POTA_REF"], fields["MY_GRIDSQUARE"].upper()) == ("US-0001", "FN42AB")


def test_a_qso_takes_nothing_that_was_said_of_another_station(after):
    fields = after([*CW_LOG, "<name:Tom> <qsl_rcvd:Y> <freq_rx:14.064>"], {}).qsos()[-1].fields
    assert {"NAME", "QSL_RCVD", "FREQ_RX"}.isdisjoint(fields)


def test_a_qso_is_only_for_the_call_that_made_it(after, export):
    log = after(["mycall k1xyz k1abc"], {})
    assert export(log.lines, "adi").out.count("<STATION_CALLSIGN") == 1
    assert log.qsos()[0].fields["STATION_CALLSIGN"] == "K1ABC"


@pytest.mark.parametrize("more", [[], ["timezone +2"], ["contest cq-wpx-cw", "exchange on", "1201 k8zz .5"]])
def test_what_is_typed_next_means_what_it_would_have_meant(after, document, more):
    arrivals = [
        {"tx_pwr": "5", "my_gridsquare": "FN43"},
        {"call": "W2AW", "qso_date": "20240302", "band": "40m", "freq": "7.075"},
    ]
    with_them = after([*CW_LOG, *more], *arrivals, typed=["5 n0ab .7"])
    without_them = document("\n".join([*CW_LOG, *more, "5 n0ab .7"]))
    assert differing(with_them.qsos()[-1].fields, without_them.qsos()[-1].fields) == []


def test_a_qso_takes_nothing_from_the_one_that_came_before(after):
    second = after(CW_LOG, {"tx_pwr": "5"}, {"call": "W2AW"}).qsos()[-1]
    assert "TX_PWR" not in second.fields


def test_a_qso_is_given_no_serial_that_was_not_sent(after):
    log = after([*CW_LOG, "exchange on", "contest cq-wpx-cw"], {}, {"call": "W2AW", "stx": "17"})
    assert [qso.fields.get("STX") for qso in log.qsos()[1:]] == [None, "17"]


FIELD_DAY = {"contest_id": "ARRL-FIELD-DAY", "srx_string": "3A WI", "class": "3A", "arrl_sect": "WI"}


@pytest.mark.parametrize("contest", ["arrl-fd", "arrl-field-day"])
def test_a_field_day_qso_takes_the_sent_exchange(after, contest):
    log = after([*CW_LOG[:4], f"contest {contest}", ",1d,ema", "1200 k9zz .2a.ct"], FIELD_DAY, typed=["w3aw .1a.ri"])
    sent = {(qso.fields["CONTEST_ID"], qso.fields["STX_STRING"], qso.fields.get("MY_ARRL_SECT")) for qso in log.qsos()}
    assert len(log.qsos()) == 3
    assert [exchange for _, exchange, _ in sent] == ["1D EMA"]


def test_a_qso_of_another_contest_takes_no_exchange(after):
    log = after([*CW_LOG, "contest cq-ww-cw", ",5"], FIELD_DAY)
    assert {"STX", "STX_STRING"}.isdisjoint(log.qsos()[-1].fields)


@pytest.mark.parametrize(("sent", "following"), [("17", "18"), ("1", "2"), ("", "2")])
def test_a_serial_that_was_sent_is_not_sent_again(after, sent, following):
    log = after([*CW_LOG[:4], "contest cq-wpx-cw", "1200 k9zz .5"], {"stx": sent}, typed=["w3aw .7"])
    assert [qso.fields.get("STX", "") for qso in log.qsos()] == ["1", sent, following]


def test_a_sent_serial_goes_into_the_rest_of_the_exchange(after):
    log = after([*CW_LOG[:4], "contest club", ",#,ma", "1200 k9zz .5"], {"stx": "17"}, typed=["w3aw .7"])
    assert [qso.fields["STX_STRING"] for qso in log.qsos()] == ["1 MA", "17 MA", "18 MA"]


@pytest.mark.parametrize("mode", ["ssb", "ft8"])
def test_serials_that_are_counted_by_band_go_on_by_band(after, mode):
    lines = ["mycall k1abc", "mygrid fn42ab", "contest iaru-r1-uhf", "exchange on", f"2024-03-01 70cm {mode}"]
    arrival = {"stx": "9", "band": "23cm", "freq": "1296.174"}
    log = after([*lines, "1200 k9zz .1.fn31pr"], arrival, typed=["70cm w3aw .1.fn31pr", "23cm w4aw .1.fn31pr"])
    assert [qso.fields["STX"] for qso in log.qsos()] == ["1", "9", "2", "10"]


def test_a_qso_below_untimed_ones_is_added_and_says_that_they_move(document):
    log = document("\n".join([*CW_LOG, "interpolate on", "w2aw", ""]))
    approved, warning = arrival_of(log, Live(), logged_qso(logged()))
    assert (approved.intent.values, warning) == (
        {6: {"TIME_ON": "1220"}},
        "The interpolated times above it have moved.",
    )


def test_a_line_that_is_being_typed_keeps_the_serial_that_it_may_have_sent(document):
    log = document("\n".join([*CW_LOG[:4], "contest cq-wpx-cw", "1200 k9zz .5", "w3aw"]))
    live = Live()
    live.new_line.index = 6
    approved, warning = arrival_of(log, live, logged_qso(logged(stx="2")))
    after_it = document("\n".join(approved.applied_to(log.lines)))
    assert (after_it.qsos()[-1].fields["STX"], warning) == ("2", "It sent serial 2, so check yours.")


def test_a_run_of_qsos_has_one_line_that_restores_the_mode(after):
    lines = after(CW_LOG, {}, {"call": "W2AW"}, {"call": "W3AW"}).lines
    assert len(lines) == len(CW_LOG) + 4
    assert lines[-1] == "cw 14.062 1200  # as before"


def test_a_digital_log_follows_the_other_program(after):
    lines = after(["mycall k1abc", "mygrid fn42"], {}, {"call": "W2AW", "band": "40m", "freq": "7.075"}).lines
    assert len(lines) == 4


def test_a_qso_that_is_in_the_log_is_not_added_again(after):
    assert len(after(CW_LOG, {}, {}, {"time_on": "124030"}).qsos()) == 3


def test_a_record_goes_under_the_factors_in_force(after):
    log = after(
        ["STATION_CALLSIGN K1ABC MY_POTA_REF US-0001", "  2024-03-01 20m CW", "    - 1200 K9ZZ"], {}, kind="fae"
    )
    assert log.lines[3].startswith("    - ")
    assert [(qso.fields["MODE"], qso.fields["MY_POTA_REF"]) for qso in log.qsos()] == [
        ("CW", "US-0001"),
        ("FT8", "US-0001"),
    ]


def test_a_record_goes_above_factors_that_would_make_it_wrong(after):
    log = after(["MY_POTA_REF US-0001 2024-03-01 20m USB", "  - 1200 K9ZZ"], {}, kind="fae")
    fields = log.qsos()[0].fields
    assert (fields["MODE"], fields.get("SUBMODE"), fields["MY_POTA_REF"]) == ("FT8", None, "US-0001")


@pytest.mark.parametrize("tuning", ["7.030", "cw", "40m rtty"])
@pytest.mark.parametrize("begun", ["", "07 w9re 1"])
def test_a_qso_is_logged_and_leaves_the_typed_ones_their_band_and_mode_even_if_that_is_none(document, tuning, begun):
    log = document("\n".join(["mycall k1abc", "contest arrl-fd", ",2a,ema", f"2024-03-01 {tuning} 1200 w1aw", begun]))
    live = Live()
    live.new_line.index = 4
    approved, warning = arrival_of(log, live, logged_qso(logged(**FIELD_DAY)))
    after_it = document("\n".join(approved.applied_to(log.lines)))
    assert (after_it.qsos()[1].fields["MODE"], after_it.qsos()[1].fields["BAND"], warning) == ("FT8", "20m", "")
    for name in ("BAND", "FREQ", "MODE"):
        assert after_it.handed_down().get(name) == log.handed_down().get(name)


@pytest.mark.parametrize("kind", ["fle", "fae"])
def test_a_qso_that_is_kept_as_a_remark_warns_until_it_is_logged(document, kind):
    remark = document("", kind).editing.as_remark(logged_qso(logged()))
    assert [problem.code for problem in document(remark, kind).problems_at(0)] == ["unlogged-qso"]
    assert (
        differing(document(remark.replace("# ", "").replace("//", "-"), kind).qsos()[0].fields, logged_qso(logged()))
        == []
    )

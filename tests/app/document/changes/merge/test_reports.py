"""A service's report confirms QSOs and fills them in. It adds none, and guesses nothing."""

import pytest
from documents import log_of, merged, opened, plan_for

from qsopad.app.document.changes.merge.plan import LeftOutBecause
from qsopad.app.document.changes.merge.reports import service_of
from qsopad.formats.qso.confirmations import Confirmation

HEAD = ["mycall k1abc", "date 2024-03-01", "20m cw"]
LOTW = "ARRL Logbook of the World Status Report\n<PROGRAMID:4>LoTW\n<eoh>\n"
EQSL = "Received eQSLs for K1ABC\n<PROGRAMID:21>eQSL.cc DownloadInBox\n<EOH>\n"
W1AW = {"call": "W1AW", "time_on": "120000"}
CONFIRMED = W1AW | {"qsl_rcvd": "Y", "qslrdate": "20240310", "station_callsign": "K1ABC"}


def gained(line, report):
    ours = opened(*HEAD, line)
    (qso,) = merged(ours, report).qsos()
    return dict(qso.fields.items() - ours.qsos()[0].fields.items())


@pytest.mark.parametrize(
    ("header", "record", "service"),
    [
        (LOTW, W1AW, Confirmation.LOTW),
        ("", W1AW | {"APP_LoTW_RXQSL": "2024-03-10"}, Confirmation.LOTW),
        (EQSL, W1AW, Confirmation.EQSL),
        ("", W1AW | {"app_qrzlog_status": "N"}, Confirmation.QRZ),
        ("x <PROGRAMID:10>QRZLogbook <eoh>", W1AW, Confirmation.QRZ),
        ("x <PROGRAMID:6>Logger <eoh>", W1AW | {"app_qrzlog_status": "C"}, None),
        ("x <PROGRAMID:20>eQSL.cc DownloadADIF <eoh>", W1AW, None),
        ("", CONFIRMED, None),
    ],
)
def test_a_report_is_told_by_its_content(header, record, service):
    assert service_of(log_of(record, header=header)) is service


def test_lotw_confirms_in_its_own_fields_and_fills_in_the_place():
    report = log_of(CONFIRMED | {"state": "CT", "gridsquare": "FN31PR", "my_state": "MA", "freq": "14.0"}, header=LOTW)
    assert gained("1200 w1aw #fn31 <lotw_qsl_rcvd:N>", report) == {
        "LOTW_QSL_RCVD": "Y",
        "LOTW_QSLRDATE": "20240310",
        "STATE": "CT",
    }


def test_eqsl_gives_nothing_of_the_other_side_of_the_qso():
    card = W1AW | {"time_on": "1207", "rst_sent": "339", "qsl_sent": "Y", "qslmsg": "TNX", "eqsl_qslrdate": "20240305"}
    assert gained("1200 w1aw", log_of(card, header=EQSL)) == {
        "EQSL_QSL_RCVD": "Y",
        "EQSL_QSLRDATE": "20240305",
        "QSLMSG_RCVD": "TNX",
    }


def test_qrz_confirms_in_its_own_fields():
    report = log_of(W1AW | {"app_qrzlog_status": "C", "app_qrzlog_qsldate": "20240302", "qsl_rcvd": "N", "name": "Al"})
    assert gained("1200 w1aw", report) == {"APP_QRZLOG_STATUS": "C", "APP_QRZLOG_QSLDATE": "20240302", "NAME": "Al"}


@pytest.mark.parametrize(
    ("lines", "changes", "confirmed"),
    [
        (["1150 w1aw", "1200 w1aw"], {}, [None, "Y"]),
        (["1229 w1aw"], {}, ["Y"]),
        (["ft4 1200 w1aw"], {"mode": "", "APP_LoTW_MODE": "DATA"}, ["Y"]),
        (["1200 w1aw", "ssb w1aw"], {"mode": "SSB"}, [None, "Y"]),
        (["2355 w1aw"], {"qso_date": "20240302", "time_on": "0005"}, ["Y"]),
    ],
)
def test_the_qso_that_a_record_confirms(lines, changes, confirmed):
    log = merged(opened(*HEAD, *lines), log_of(CONFIRMED | changes, header=LOTW))
    assert [qso.fields.get("LOTW_QSL_RCVD") for qso in log.qsos()] == confirmed


@pytest.mark.parametrize(
    ("lines", "changes", "reason"),
    [
        (["1231 w1aw"], {}, LeftOutBecause.NO_MATCH),
        (["40m 1200 w1aw"], {}, LeftOutBecause.NO_MATCH),
        (["ssb 1210 w1aw"], {}, LeftOutBecause.NO_MATCH),
        (["1200 w1aw"], {"station_callsign": "K1ABC/P"}, LeftOutBecause.NO_MATCH),
        (["1150 w1aw", "1205 w1aw"], {}, LeftOutBecause.SEVERAL_MATCH),
        (["1200 w1aw"], {"qsl_rcvd": "N"}, LeftOutBecause.NOT_CONFIRMED),
        (["mycall k1abc k1xyz", "1200 w1aw"], {}, LeftOutBecause.SHARED),
    ],
)
def test_what_is_listed_and_not_taken(lines, changes, reason):
    plan = plan_for(opened(*HEAD, *lines), log_of(CONFIRMED | changes, header=LOTW))
    assert ([each.reason for each in plan.left_out], plan.changes_anything) == ([reason], False)


def test_a_qso_that_has_its_own_record_is_not_confirmed_by_a_later_one():
    report = log_of(CONFIRMED | {"qsl_rcvd": "N"}, CONFIRMED | {"time_on": "121000"}, header=LOTW)
    assert not plan_for(opened(*HEAD, "1200 w1aw"), report).changes_anything


def test_the_same_report_again_changes_nothing():
    report = log_of(CONFIRMED, header=LOTW)
    plan = plan_for(merged(opened(*HEAD, "1200 w1aw"), report), report)
    assert (plan.changes_anything, plan.nothing_new) == (False, 1)

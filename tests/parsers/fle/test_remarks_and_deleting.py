from fle_logs import column, qsos, read

from qsopad.parsers import fle


def test_a_line_goes_on_after_a_remark_in_braces():
    assert column(qsos("1200 w1aw { x } 5"), "RST_SENT") == ["559"]


def test_a_remark_in_braces_may_run_over_lines():
    assert column(qsos("1200 w1aw", "{ a", "w9zz } w2aw"), "CALL") == ["W1AW", "W2AW"]


def test_a_hash_makes_the_line_a_remark():
    assert column(qsos("1200 w1aw", "# w8zz"), "CALL") == ["W1AW"]


def test_each_lone_delete_or_drop_takes_one_more_qso_away():
    assert column(qsos("1200 w1aw", "w2aw", "w3aw", "delete", "drop"), "CALL") == ["W1AW"]


def test_a_dropped_qsos_time_and_band_stay_in_force():
    log = qsos("1200 w1aw", "05 40m w2aw error", "w3aw")
    assert column(log, "CALL") == ["W1AW", "W3AW"]
    assert column(log, "TIME_ON") == ["1200", "1205"]
    assert column(log, "BAND") == ["20m", "40m"]


def test_a_drop_that_may_be_of_a_remark_still_drops_but_is_warned_of():
    log = read("1200 w1aw signal drop at end", "w2aw <wrong call> drop", "w3aw sbb drop")
    assert not log.qsos
    assert [(problem.code, problem.error) for problem in log.problems] == [("doubtful-drop", False)]


def test_a_delete_with_no_qso_left_is_the_only_error():
    log = fle.parse("\n".join(["w1aw", "delete", "delete"]))
    assert [(problem.line, problem.code) for problem in log.problems] == [(3, "nothing-to-delete")]

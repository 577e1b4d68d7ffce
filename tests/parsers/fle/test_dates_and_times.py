import pytest
from fle_logs import column, qsos


def dates_and_times(*lines):
    return [f"{fields['QSO_DATE']} {fields['TIME_ON']}" for fields in qsos(*lines)]


def test_a_short_time_overwrites_the_end_of_the_last_one():
    log = qsos("935 w1aw", "40 w2aw", "2 w3aw", "1001 w4aw")
    assert column(log, "TIME_ON") == ["0935", "0940", "0942", "1001"]


def test_a_qso_without_a_time_keeps_the_last_one():
    assert dates_and_times("1001 w1aw", "w2aw") == ["20240301 1001", "20240301 1001"]


def test_minutes_never_start_the_next_hour_or_day():
    assert dates_and_times("1258 w1aw", "02 w2aw") == ["20240301 1258", "20240301 1202"]


@pytest.mark.parametrize(
    ("line", "time"),
    [("9:05 w1aw", "0905"), ("1207z w1aw", "1207"), ("12:09:30 w1aw", "120930"), ("w1aw 12:15", "1215")],
)
def test_a_time_may_have_colons_or_a_z(line, time):
    assert dates_and_times(line) == [f"20240301 {time}"]


def test_a_short_time_ends_the_seconds():
    assert column(qsos("12:09:30 w1aw", "11 w2aw"), "TIME_ON") == ["120930", "1211"]


@pytest.mark.parametrize(
    ("words", "date"),
    [
        ("24-2-28", "20240228"),
        ("69-2-28", "20690228"),
        ("70-2-28", "19700228"),
        ("07.03.2024", "20240307"),
        ("25/03/2024", "20240325"),
        ("03/26/2024", "20240326"),
        ("04/04/2024", "20240404"),
        ("2024–03–11", "20240311"),
    ],
)
def test_a_date_may_stand_on_a_qsos_line_in_any_clear_spelling(words, date):
    assert dates_and_times("1200 w1aw", f"{words} w2aw") == ["20240301 1200", f"{date} 1200"]


@pytest.mark.parametrize(("line", "date"), [("date 2024 3 9", "20240309"), ("date 20240310", "20240310")])
def test_after_the_word_date_a_date_needs_no_dashes(line, date):
    assert column(qsos(line, "1200 w1aw"), "QSO_DATE") == [date]


def test_each_plus_adds_a_day():
    log = qsos("24-2-28 2350 w1aw", "day ++ 0010 w2aw", "day+ w3aw")
    assert column(log, "QSO_DATE") == ["20240228", "20240301", "20240302"]


def test_local_times_become_utc():
    assert dates_and_times("timezone +9", "0800 w1aw", "timezone -3:30", "2200 w2aw") == [
        "20240229 2300",
        "20240302 0130",
    ]


def test_a_time_with_z_is_utc_in_any_timezone():
    assert dates_and_times("timezone +9", "0800 w1aw", "2310z w2aw") == ["20240229 2300", "20240229 2310"]


def test_interpolation_runs_across_midnight():
    assert dates_and_times("interpolate on", "2350 w1aw", "w2aw", "w3aw", "day +", "0020 w4aw") == [
        "20240301 2350",
        "20240302 0000",
        "20240302 0010",
        "20240302 0020",
    ]


def test_nothing_is_interpolated_after_the_last_typed_time():
    assert column(qsos("interpolate on", "1200 w1aw", "1220 w2aw", "w3aw"), "TIME_ON") == ["1200", "1220", "1220"]


@pytest.mark.parametrize("gone", [["w9aw drop"], ["w9aw", "delete"]], ids=["dropped", "deleted"])
def test_a_qso_that_is_gone_takes_no_part_in_interpolation(gone):
    log = qsos("interpolate on", "1200 w1aw", "w2aw", *gone, "1210 w3aw")
    assert column(log, "TIME_ON") == ["1200", "1205", "1210"]


def test_nothing_is_interpolated_where_time_runs_backwards():
    log = qsos("interpolate on", "1200 w1aw", "w2aw", "1100 w3aw")
    assert column(log, "TIME_ON") == ["1200", "1200", "1100"]


def test_an_option_turns_interpolation_on():
    log = qsos("1200 w1aw", "w2aw", "1210 w3aw", interpolate=True)
    assert column(log, "TIME_ON") == ["1200", "1205", "1210"]


def test_the_text_overrules_the_interpolation_option():
    log = qsos("interpolate off", "1200 w1aw", "w2aw", "1210 w3aw", interpolate=True)
    assert column(log, "TIME_ON") == ["1200", "1200", "1210"]

import pytest

from qsopad.formats.qso import typed
from qsopad.formats.qso.problem import InputError


@pytest.mark.parametrize(
    ("text", "clock"),
    [
        *[("12:3", "1203"), ("12.3", "1230"), ("935", "0935"), ("12:35:00", "123500"), ("12h", "1200")],
        *[("1pm", "1300"), ("12:17U", "1217"), ("９：３５", "0935")],
    ],
)
def test_a_time(text, clock):
    assert typed.clock(text) == clock


@pytest.mark.parametrize("text", ["12", "", "2460", "noon", "08:09J", "12:35+02"])
def test_what_is_no_time_in_utc_is_refused(text):
    with pytest.raises(InputError, match="is not a time"):
        typed.clock(text)


@pytest.mark.parametrize("text", ["2024-3-4", "20240304", "4.3.2024", "4 Mar 2024", "March 4, 2024"])
def test_a_date(text):
    assert typed.day(text) == "20240304"


@pytest.mark.parametrize(
    ("text", "cause"),
    [("3/4/2024", "2024-03-04 or 2024-04-03"), ("13.3.24", "2013-03-24 or 2024-03-13"), ("2024-02-30", "not a date")],
)
def test_a_date_that_is_none_or_two_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        typed.day(text)


@pytest.mark.parametrize(
    ("text", "megahertz"),
    [
        *[("10120", "10.120"), ("14,062", "14.062"), ("14062.5", "14.0625"), ("10368.1", "10368.1")],
        *[
            ("10120 MHz", "10120"),
            ("10120.500 kHz", "10.120500"),
            ("14,062.5 kHz", "14.0625"),
            ("14.062.000 Hz", "14.062000"),
            (".475", "0.475"),
        ],
        *[("14,062 kHz", "14.062"), ("475,500 kHz", "0.475500"), ("27.555MHz", "27.555"), ("27555", ""), ("hf", "")],
    ],
)
def test_a_frequency(text, megahertz):
    assert typed.megahertz(text) == megahertz


def test_the_band_settles_a_frequencys_unit():
    assert typed.megahertz("10120", band="3cm") == "10120"


@pytest.mark.parametrize(
    ("text", "number"), [("5", "5"), ("0,5 W", "0.5"), ("0,500", "0.500"), ("+3", "3"), ("1,500", ""), ("qrp", "")]
)
def test_a_number(text, number):
    assert typed.number(text) == number


@pytest.mark.parametrize(("text", "watts"), [("0,5 W", "0.5"), ("1.5kW", "1500"), ("500 mW", "0.5"), ("kw", "")])
def test_a_power(text, watts):
    assert typed.watts(text) == watts


@pytest.mark.parametrize(
    ("text", "minutes"),
    [("+5", 300), ("−5", -300), ("+5,5", 330), ("+0530", 330), ("-1:30", -90), ("90 min", 90), ("1d 2h", 1560)],
)
def test_an_offset(text, minutes):
    assert typed.offset(text) == minutes * 60


@pytest.mark.parametrize("text", ["", "+", "5", "+30", "+5.30", "+-5", "5x", "1h30", "999999999d"])
def test_a_doubtful_offset_is_refused(text):
    with pytest.raises(InputError, match="is not an offset"):
        typed.offset(text)

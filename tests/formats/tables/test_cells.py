"""Values as people type them and as spreadsheets change them."""

import pytest

PLAIN = {"Date": "2024-03-13", "Time": "09:35", "Call": "W1AW", "Band": "20m", "Mode": "CW"}


@pytest.fixture
def column(table):
    """Read a table in which one column has these cells. It may take the place of another."""

    def read(heading, *cells, instead_of=None, flags=()):
        others = {name: cell for name, cell in PLAIN.items() if name not in (heading, instead_of)}
        lines = [";".join([heading, *others]), *(";".join([cell, *others.values()]) for cell in cells)]
        return table(lines, *flags)

    return read


@pytest.mark.parametrize(
    ("cell", "clock"),
    [
        ("935", "0935"),
        ("5", "0005"),
        ("9:35", "0935"),
        ("9.35", "0935"),
        ("9.3", "0930"),
        ("9h35", "0935"),
        ("0935z", "0935"),
        ("93507", "093507"),
        ("9:35:07 PM", "213507"),
        ("12:05 a.m.", "0005"),
        ("12 PM", "1200"),
        ("0.399305556", "0935"),
        ("０９：３５", "0935"),
        ("2024-03-13 09:35", "0935"),
    ],
)
def test_a_time(column, cell, clock):
    assert column("Time", cell).json[0]["TIME_ON"] == clock


@pytest.mark.parametrize(
    "cell",
    [
        *("20240313", "2024/3/13", "13/03/2024", "3/13/2024", "13.3.2024", "13032024", "13 Mar 2024", "13-Mar-24"),
        *("Wednesday, March 13, 2024", "13. März 2024", "2024年3月13日", "45364", "2024-03-13 00:00:00"),
    ],
)
def test_a_date(column, cell):
    (qso,) = column("Date", cell).json
    assert (qso["QSO_DATE"], qso["TIME_ON"]) == ("20240313", "0935")


@pytest.mark.parametrize(
    "cell",
    [
        "2024-03-13 09:35",
        "2024-03-13T09:35Z",
        "3/13/2024 9:35 AM",
        "13 Mar 2024 0935",
        "45364.399305556",
        "2024-03-12T23:35-10:00",
    ],
)
@pytest.mark.parametrize("heading", ["Date", "UTC"])
def test_a_date_with_its_time(table, heading, cell):
    (qso,) = table([f"{heading};Call;Band;Mode", f"{cell};W1AW;20m;CW"]).json
    assert (qso["QSO_DATE"], qso["TIME_ON"]) == ("20240313", "0935")


@pytest.mark.parametrize(
    ("cells", "first"),
    [
        (["03/04/2024", "13/04/2024"], "20240403"),
        (["03/04/2024", "03/14/2024"], "20240304"),
        (["03.04.2024"], "20240403"),
        (["04/04/2024"], "20240404"),
        (["13/04/24", "14/04/24"], "20240413"),
    ],
)
def test_the_whole_column_tells_the_order_of_a_date(column, cells, first):
    assert column("Date", *cells).json[0]["QSO_DATE"] == first


@pytest.mark.parametrize(
    ("cells", "flag", "first"),
    [
        (["03/04/2024"], "--day-first", "20240403"),
        (["03/04/2024"], "--month-first", "20240304"),
        (["24/03/13", "24/03/14"], "--year-first", "20240313"),
        (["13/03/2024", "03/14/2024"], "--day-first", "20240313"),
    ],
)
def test_an_order_that_cannot_be_told_is_refused_with_the_flag_that_settles_it(column, cells, flag, first):
    refused = column("Date", *cells)
    assert refused.code == 2
    assert flag in refused.err
    assert column("Date", *cells, flags=[flag]).json[0]["QSO_DATE"] == first


def test_one_day_with_a_short_year_is_read_day_first_with_a_warning(column):
    result = column("Date", "13/03/24")
    assert result.json[0]["QSO_DATE"] == "20240313"
    assert "--year-first" in result.err


@pytest.mark.parametrize(
    ("heading", "cells", "band", "frequency"),
    [
        ("Band", ["20"], "20m", None),
        ("Band", ["10", "40"], "10m", None),
        ("Band", ["10", "7"], "30m", None),
        ("Band (MHz)", ["10"], "30m", None),
        ("Band", ["70 cm"], "70cm", None),
        ("Band", ["75"], "80m", None),
        ("Band", ["14MHz"], "20m", None),
        ("Band", ["14.062"], "20m", "14.062"),
        ("Freq", ["14,062"], "20m", "14.062"),
        ("Freq", ["14062.5"], "20m", "14.0625"),
        ("Freq", ["14,062.5"], "20m", "14.0625"),
        ("Freq", ["14062000"], "20m", "14.062000"),
        ("Freq", ["10120"], "30m", "10.120"),
        ("Freq", ["10368.1"], "3cm", "10368.1"),
        ("Freq", ["7032 kHz"], "40m", "7.032"),
        ("Freq", ["1.4062E+01"], "20m", "14.062"),
        ("Freq", ["14", "7"], "20m", None),
        ("Freq", ["20m", "7.032"], "20m", None),
        ("kHz", ["475"], "630m", "0.475"),
    ],
)
def test_a_band_or_a_frequency(column, heading, cells, band, frequency):
    qso = column(heading, *cells, instead_of="Band").json[0]
    assert (qso["BAND"], qso.get("FREQ")) == (band, frequency)


def test_the_rows_band_tells_the_unit_of_its_frequency(table):
    assert table(["Date,Time,Call,Band,Freq,Mode", "2024-03-13,0935,W1AW,3cm,10120,CW"]).json[0]["FREQ"] == "10120"


@pytest.mark.parametrize(
    ("heading", "cell", "fields"),
    [
        ("Mode", "usb", {"MODE": "SSB", "SUBMODE": "USB"}),
        ("Call", "kØabc", {"CALL": "K0ABC"}),
        ("Power", "0,5 W", {"TX_PWR": "0.5"}),
        ("Sent", "599 001", {"RST_SENT": "599", "STX_STRING": "001"}),
        ("QSL sent", "x", {"QSL_SENT": "Y"}),
        ("Locator", "FN31PR", {"GRIDSQUARE": "FN31pr"}),
        ("Park", "us–0001", {"POTA_REF": "US-0001"}),
        ("Name", "Ｂｊøｒｎ–", {"NAME": "Ｂｊøｒｎ–"}),
    ],
)
def test_another_value(column, heading, cell, fields):
    assert column(heading, cell).json[0].items() >= fields.items()


def test_a_report_in_decibels_gets_back_its_sign(table):
    (qso,) = table(["Date,Time,Call,Band,Mode,Sent,Rcvd", "2024-03-13,0935,W1AW,20m,FT8,3,-5"]).json
    assert (qso["RST_SENT"], qso["RST_RCVD"]) == ("+03", "-05")


def test_a_value_that_makes_no_sense_is_kept_and_warned_of_at_its_row_and_column(table):
    result = table(["Date,Time,Call,Band,Mode", "2024-03-13,noon,W1AW,20m,CW"])
    assert result.json[0]["TIME_ON"] == "noon"
    assert 'log.csv:2:2: warning: TIME_ON "noon"' in result.err


@pytest.mark.parametrize(("cell", "day"), [("13.03.69", "20690313"), ("13.03.70", "19700313")])
def test_a_year_of_two_digits_is_from_1970_to_2069(column, cell, day):
    assert column("Date", cell, flags=["--day-first"]).json[0]["QSO_DATE"] == day


def times_of(result):
    return [qso["TIME_ON"] for qso in result.json]


def moments_of(result):
    return [f"{qso['QSO_DATE']} {qso['TIME_ON']}" for qso in result.json]


@pytest.mark.parametrize(
    ("heading", "cells", "clocks"),
    [
        ("Time", ["14", "14.05", "14.1"], ["1400", "1405", "1410"]),
        ("Time", ["0,05", "9", "9,3"], ["0005", "0900", "0930"]),
        ("Time (hh.mm)", ["14", "15"], ["1400", "1500"]),
        ("Time", ["5", "14", "105"], ["0005", "0014", "0105"]),
        ("Time", ["115", "1230", "10215"], ["000115", "001230", "010215"]),
        ("Time", ["10215", "1230", "115"], ["010215", "001230", "000115"]),
        ("Time", ["122815", "1230", "123145"], ["122815", "1230", "123145"]),
        ("Time", ["0935", "1230", "140215"], ["0935", "1230", "140215"]),
        ("Time (HHMMSS)", ["115", "1230"], ["000115", "001230"]),
    ],
)
def test_a_bare_number_is_read_as_its_column_has_its_times(column, heading, cells, clocks):
    result = column(heading, *cells, instead_of="Time")
    assert times_of(result) == clocks
    assert "is read as" not in result.err


@pytest.mark.parametrize(
    ("cells", "said"),
    [
        (["1230", "140000", "180000"], "00:12:30"),
        (["14", "14:05"], "00:14"),
        (["14", "15"], "00:14"),
        (["14.5", "14.75"], "14:50"),
    ],
)
def test_a_bare_number_that_its_column_does_not_settle_is_warned_of(column, cells, said):
    assert f'log.csv:2:1: warning: the time "{cells[0]}" is read as {said},' in column("Time", *cells).err


@pytest.mark.parametrize(
    ("cell", "moment"),
    [
        ("26:00", "20240314 0200"),
        ("24:00", "20240314 0000"),
        ("2400", "20240314 0000"),
        ("1.083333333", "20240314 0200"),
        ("-1:30", "20240312 2230"),
    ],
)
def test_a_time_outside_its_day_moves_the_date_with_a_warning(column, cell, moment):
    result = column("Time", cell)
    assert moments_of(result) == [moment]
    assert "check the date" in result.err


def test_a_time_with_its_zone_is_moved_to_utc_with_the_date_from_above(table):
    lines = ["Date,Time (JST),Call,Band,Mode", "2024-03-13,08:09J,W1AW,20m,CW", ",09:10J,K2ABC,20m,CW"]
    result = table(lines)
    assert moments_of(result) == ["20240312 2309", "20240313 0010"]
    assert "Shift times" not in result.err


def test_hamlogs_columns_are_known(table):
    rows = [["JA1ABC", "24/10/07", "08:09J"], ["W1AW", "24/10/07", "12:17U"]]
    rest = ["599", "579", "14.025", "CW", "1001", "PM95", "J", "Taro", "Tokyo", "rain", "", "8"]
    result = table([",".join(f'"{cell}"' for cell in [*row, *rest]) for row in rows])
    assert moments_of(result) == ["20241006 2309", "20241007 1217"]
    wanted = {"RST_SENT": "599", "RST_RCVD": "579", "NAME": "Taro", "GRIDSQUARE": "PM95", "COMMENT": "rain"}
    assert result.json[0].items() >= wanted.items()


def test_a_flag_is_not_taken_for_the_time(table):
    (qso, _) = table(["Date,Call,Band,Mode,Flag", "2024-03-13,W1AW,20m,CW,8", "2024-03-13,K2ABC,20m,CW,0"]).json
    assert "TIME_ON" not in qso


@pytest.mark.parametrize(
    ("heading", "cell", "day"),
    [
        ("Date (MM.DD.YYYY)", "03.04.2024", "20240304"),
        ("Date M/D/Y", "3/4/24", "20240304"),
        ("DD/MM/YYYY", "03/04/2024", "20240403"),
        ("Date (JJ/MM/AAAA)", "03/04/2024", "20240403"),
        ("Datum JJ.MM.TT", "24.03.04", "20240304"),
        ("Date (month first)", "3/4/2024", "20240304"),
        ("Date (yymmdd)", "240304", "20240304"),
        ("Date DDMMYY", "50324", "20240305"),
        ("Date (MM/DD/YYYY)", "13/04/2024", "20240413"),
    ],
)
def test_a_heading_may_give_the_order_of_its_dates(column, heading, cell, day):
    assert column(heading, cell, instead_of="Date").json[0]["QSO_DATE"] == day


@pytest.mark.parametrize(
    ("title", "heading", "warns"),
    [
        ("All times local", "Time", True),
        ("Field day (times in EST)", "Time", True),
        ("Exported 2024-05-01. All times local", "Time", True),
        ("Exported 2024-05-01 10:15 EST", "Time", False),
        ("Alle Zeiten MESZ", "Zeit", True),
        ("Times are UTC+2", "Time", True),
        ("All times local", "UTC", False),
        ("All times UTC (local is UTC+2)", "Time", False),
        ("Our local club net", "Time", False),
        ("Das ist mein Log", "Zeit", False),
    ],
)
def test_a_title_may_say_that_the_times_are_local(table, title, heading, warns):
    result = table([title, f"Date,{heading},Call,Band,Mode", "2024-03-13,09:35,W1AW,20m,CW"])
    assert ("Shift times" in result.err) is warns


def test_frequencies_on_160_m_are_no_times(table):
    qso = table(["13.3.2024;1.8325;1405;W1AW;CW", "13.3.2024;1.83251;1406;K2ABC;CW"]).json[0]
    assert (qso["FREQ"], qso["TIME_ON"]) == ("1.8325", "1405")

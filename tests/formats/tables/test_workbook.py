import io
import zipfile
from datetime import date, datetime, time, timedelta

import openpyxl
import pytest
from openpyxl.utils.datetime import MAC_EPOCH

from qsopad.formats.io import archives
from qsopad.formats.tables import workbook

HEAD = ["Date", "Time", "Call", "Freq", "Mode"]
ROW = [date(2024, 3, 4), time(9, 35), "W1AW", 14.062, "CW"]
QSO = {"CALL": "W1AW", "QSO_DATE": "20240304", "TIME_ON": "0935", "BAND": "20m", "MODE": "CW", "FREQ": "14.062"}


def book(**sheets):
    made = openpyxl.Workbook()
    made.remove(made.active)
    for name, rows in sheets.items():
        sheet = made.create_sheet(name)
        for row in rows:
            sheet.append(row)
    content = io.BytesIO()
    made.save(content)
    return content.getvalue()


def with_sheet_xml(change):
    content = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(book(Log=[HEAD, ROW]))) as old, zipfile.ZipFile(content, "w", 8) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name.endswith("sheet1.xml") else old.read(name))
    return content.getvalue()


@pytest.fixture
def read(table):
    return lambda content, *flags: table(content, *flags, name="log.xlsx")


@pytest.mark.parametrize(
    "rows",
    [
        [HEAD, ROW],
        [["My log"], [], [None, *HEAD], [None, *ROW]],
        [HEAD, [datetime(2024, 3, 4), 935, "W1AW", 14062, "CW"]],
        [["When", *HEAD[2:]], [datetime(2024, 3, 4, 9, 34, 59, 999000), *ROW[2:]]],
        [ROW],
    ],
)
def test_a_spreadsheets_own_cells_are_read(read, rows):
    assert read(book(Log=rows)).json == [QSO]


def test_every_sheet_with_a_log_is_read_and_the_others_are_named(read):
    result = read(book(Notes=[["Buy coax"]], March=[HEAD, ROW], April=[HEAD, [date(2024, 4, 1), "noon", *ROW[2:]]]))
    assert [qso["QSO_DATE"] for qso in result.json] == ["20240304", "20240401"]
    assert 'no log was found in "Notes"' in result.err
    assert 'log.xlsx[April]:2:2: warning: TIME_ON "noon"' in result.err


def test_one_sheet_can_be_picked(read):
    content = book(March=[HEAD, ROW, ROW], April=[HEAD, ROW])
    assert read(content, "--sheet", "april").json == [QSO]
    assert 'it has "March", "April"' in read(content, "--sheet", "May").err


def test_a_formula_without_its_result_is_warned_of(read):
    assert "without their results" in read(book(Log=[[*HEAD, "Power"], [*ROW, "=2+3"]])).err


def test_a_wrong_size_in_the_file_hides_no_row(read):
    assert read(with_sheet_xml(lambda xml: xml.replace(b'ref="A1:E2"', b'ref="A1"'))).json == [QSO]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda xml: xml + b" " * 2_000_000, "larger than the limit of 1 MB"),
        (lambda xml: xml.replace(b'<row r="2"', b'<row r="2000000000"'), "limit of 10,000 cells"),
        (lambda xml: b'<!DOCTYPE a [<!ENTITY b "c">]>' + xml, "damaged"),
        (lambda xml: xml[:-40], "damaged"),
    ],
    ids=["packed bomb", "vast sheet", "entity", "cut off"],
)
def test_a_workbook_that_is_out_of_bounds_is_refused(read, monkeypatch, change, words):
    monkeypatch.setattr(archives, "FILE_BYTES", 1_000_000)
    monkeypatch.setattr(workbook, "WORKBOOK_CELLS", 10_000)
    result = read(with_sheet_xml(change))
    assert result.code == 2
    assert words in result.err


def changed_book(rows, *, merged=(), formats=None, epoch=None):
    made = openpyxl.Workbook()
    made.epoch = epoch or made.epoch
    for row in rows:
        made.active.append(row)
    for cells in merged:
        made.active.merge_cells(cells)
    for cell, number_format in (formats or {}).items():
        made.active[cell].number_format = number_format
    content = io.BytesIO()
    made.save(content)
    return content.getvalue()


def test_a_merged_cell_counts_in_each_row_that_it_covers(read):
    rows = [[*HEAD, "Park"], [], [*ROW, "US-0001"], [*ROW[:2], "K2ABC"], [*ROW[:2], "K3ABC", *ROW[3:]], ROW]
    qsos = read(changed_book(rows, merged=["F1:F2", "F3:F5", "D3:D4"])).json
    assert [qso.get("MY_POTA_REF") for qso in qsos] == ["US-0001", "US-0001", "US-0001", None]
    assert qsos[1]["FREQ"] == "14.062"


def test_a_qso_that_takes_two_rows_is_one_qso(read):
    rows = [[*HEAD, "Comment"], [*ROW, "long"], [*[None] * 5, "story"]]
    result = read(changed_book(rows, merged=[f"{letter}2:{letter}3" for letter in "ABCDE"]))
    assert len(result.json) == 1
    assert '"story" has no call' in result.err


@pytest.mark.parametrize("epoch", [None, MAC_EPOCH])
@pytest.mark.parametrize(
    ("value", "number_format", "day", "clock"),
    [
        (14, "0.00", "20240304", "1400"),
        (115, "000000", "20240304", "000115"),
        (5, r"00\:00", "20240304", "0005"),
        (1230, '00":"00":"00', "20240304", "001230"),
        (935, "hh:mm", "20240304", "0935"),
        (time(0, 9, 35), "mm:ss", "20240304", "0935"),
        (26 / 24, "hh:mm", "20240305", "0200"),
        (timedelta(hours=26), "[h]:mm", "20240305", "0200"),
        (-1 / 24, "h:mm;@", "20240303", "2300"),
    ],
)
def test_a_time_is_read_with_its_number_format(read, epoch, value, number_format, day, clock):
    (qso,) = read(changed_book([HEAD, [ROW[0], value, *ROW[2:]]], formats={"B2": number_format}, epoch=epoch)).json
    assert (qso["QSO_DATE"], qso["TIME_ON"]) == (day, clock)


def test_a_time_that_shows_the_calendars_first_day_stays_on_its_own(read):
    assert read(book(Log=[HEAD, [ROW[0], datetime(1900, 1, 1, 9, 35), *ROW[2:]]])).json == [QSO]


@pytest.mark.parametrize(("epoch", "number"), [(None, 45355), (MAC_EPOCH, 43893)])
def test_a_bare_number_is_a_day_of_the_workbooks_own_calendar(read, epoch, number):
    assert read(changed_book([HEAD, [number, *ROW[1:]]], epoch=epoch)).json == [QSO]


@pytest.mark.parametrize(
    ("cells", "days", "said"),
    [
        ([date(2024, 12, 3), "13/03/2024"], ["20240312", "20240313"], "2024-12-03 is read as 2024-03-12"),
        (["03/31/2024", date(2024, 1, 4)], ["20240331", "20240401"], "2024-01-04 is read as 2024-04-01"),
        ([date(2024, 3, 12), "13/03/2024"], ["20240312", "20240313"], "Check that it has not swapped"),
    ],
)
def test_a_column_that_is_half_turned_into_dates_is_put_right_with_a_warning(read, cells, days, said):
    result = read(book(Log=[HEAD, *([cell, *ROW[1:]] for cell in cells)]))
    assert [qso["QSO_DATE"] for qso in result.json] == days
    assert said in result.err

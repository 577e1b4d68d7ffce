import io
import zipfile
from datetime import date, datetime, time

import openpyxl
import pytest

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

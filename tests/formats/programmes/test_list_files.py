"""A list that a spreadsheet has saved again gives the same references."""

import csv
import io
import re

import pytest
from made_up_lists import PARKS, RESERVES, SUMMITS

from qsopad.formats.programmes import list_files


def saved_with(text, separator, change=str):
    saved = io.StringIO()
    rows = [[change(cell) for cell in row] for row in csv.reader(io.StringIO(text, newline=""))]
    width = max(map(len, rows))
    csv.writer(saved, delimiter=separator).writerows(row + [""] * (width - len(row)) for row in [*rows, []])
    return saved.getvalue()


def in_german(cell):
    cell = re.sub(r"^(-?\d+)\.(\d+)$", r"\1,\2", cell)
    cell = re.sub(r"^(\d{4})-(\d\d)-(\d\d)$", r"\3.\2.\1", cell)
    return re.sub(r"^(\d\d)/(\d\d)/(\d{4})$", r"\1.\2.\3", cell)


def in_american(cell):
    cell = re.sub(r"^0?(\d+)/0?(\d+)/20(\d\d)$", r"\2/\1/\3", cell)
    return re.sub(r"^20(\d\d)-0?(\d+)-0?(\d+)$", r"\2/\3/\1", cell)


def in_one_column(text):
    saved = io.StringIO()
    lines = text.replace("two\nlines", "two lines").splitlines()
    csv.writer(saved, delimiter=";").writerows(line.split(";") for line in lines)
    return saved.getvalue()


LISTS = {"pota": PARKS, "sota": SUMMITS, "wwff": RESERVES}
WAYS = {
    "semicolons": lambda text: saved_with(text, ";", in_german).encode("cp1252"),
    "declared separator": lambda text: f"sep=;\r\n{saved_with(text, ';')}".encode("utf-8-sig"),
    "tabs": lambda text: saved_with(text, "\t").encode("utf-16"),
    "month first": lambda text: saved_with(text, ",", in_american).encode(),
    "one column": lambda text: in_one_column(text).encode(),
}


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("programme", LISTS)
def test_a_list_that_was_saved_again_is_the_same(way, programme):
    text = LISTS[programme]
    saved = WAYS[way](text)
    assert list_files.programme_of(saved) == programme
    assert list(list_files.read(saved, programme)) == list(list_files.read(text.encode(), programme))


def test_names_that_a_spreadsheet_took_for_windows_1252_are_put_right():
    garbled = PARKS.replace("Río", "Öland").encode().decode("cp1252").encode()
    assert list(list_files.read(garbled, "pota"))[-1].name == "Parque Öland Ejemplo"

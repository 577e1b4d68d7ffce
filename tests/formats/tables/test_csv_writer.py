import csv
import io

import pytest

LOG = [
    "mycall k1abc/p",
    "date 2024-03-01",
    "20m ft8",
    '0035 w1aw -12 +03 <=1+1> [@x, "y"] <qth:-a>',
]


@pytest.fixture
def row(export):
    (only_row,) = csv.DictReader(io.StringIO(export(LOG, "csv").out))
    return only_row


def test_the_file_starts_with_a_byte_order_mark_and_the_names(export):
    assert export(LOG, "csv").out.startswith("\ufeffCALL,")


def test_a_time_gets_a_colon(row):
    assert row["TIME_ON"] == "00:35"


def test_signed_numbers_stay_numbers(row):
    assert row["RST_SENT"] == "-12"
    assert row["RST_RCVD"] == "+03"


def test_text_that_looks_like_a_formula_stays_text(row):
    assert row["COMMENT"] == "'=1+1"
    assert row["QSLMSG"] == '\'@x, "y"'
    assert row["QTH"] == "'-a"

"""Splitting a record gives what walking it gives, and takes the records that real programs write."""

from unittest import mock

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qsopad.formats.adif import adi_reader
from qsopad.formats.adif.adi_plain import RecordSplitter

NAMES = ["CALL", "band", "NOTES", "NAME", "QTH", "APP_X_Y", "Seq (S)", "PROGRAMID", "AGE", "STATE", "Größe", "eh"]
VALUE_PARTS = [*"W1 W1 <>/\n\t\x1céà\xa0…漢", "", "<b>", "<age:1>", "<eor>", " // ", ":1>"]
TYPE_LETTERS = [""] * 5 + [":S"]
LENGTH_SLIPS = [0] * 20 + [1, -1, 9]
GAPS = ["", " ", "\n", "\r\n"] * 5 + [
    " // a remark\n",
    "//é ",
    " // a\n// b\n",
    " // <b>\n",
    " // <b\n",
    " x",
    "\x1a",
    "\0",
    "<",
]
LEADS = ["", "\n"] * 4 + ["\n// a remark\n", "== 2 ==\n", "LL:4>W1AW ", "<b>", "<age:0"]


@st.composite
def adi_fields(draw, name, codec):
    """Make one field, whose length counts bytes or characters, and is seldom wrong."""
    value = "".join(draw(st.lists(st.sampled_from(VALUE_PARTS), max_size=4)))
    length = draw(st.sampled_from([len(value), len(value.encode(codec, "replace"))]))
    length = max(length + draw(st.sampled_from(LENGTH_SLIPS)), 0)
    return f"<{name}:{length}{draw(st.sampled_from(TYPE_LETTERS))}>{value}{draw(st.sampled_from(GAPS))}"


@st.composite
def adi_files(draw):
    codec = draw(st.sampled_from(["utf-8", "utf-8", "cp1252"]))
    text = draw(st.sampled_from(["", "A log of QSOs, as some program has written it\n<EOH>"]))
    for _ in range(6):
        names = draw(st.lists(st.sampled_from(NAMES), min_size=1, max_size=3))
        fields = [draw(adi_fields(name, codec)) for name in names]
        text += f"{draw(st.sampled_from(LEADS))}{''.join(fields)}<EOR>"
    return text.encode(codec, "replace")


def read_and_count_splits(content):
    """Give a file's log, and how many of its QSOs were not walked."""
    results = []
    split = RecordSplitter.fields

    def noting(*arguments):
        results.append(split(*arguments))
        return results[-1]

    with mock.patch.object(RecordSplitter, "fields", noting):
        log = adi_reader.read(content)
    return log, sum(1 for fields in results if fields)


def test_splitting_a_record_gives_what_walking_it_gives():
    splits = []

    @settings(max_examples=120)
    @given(adi_files().filter(lambda content: b"\0" not in content[:64] and content.count(b"\x1c") < 3))
    def compare(content):
        split, count = read_and_count_splits(content)
        with mock.patch.object(RecordSplitter, "fields", return_value=None):
            walked = adi_reader.read(content)
        assert split == walked
        assert [list(qso.fields) for qso in split.qsos] == [list(qso.fields) for qso in walked.qsos]
        splits.append(count)

    compare()
    assert sum(splits) > 120, "splitting was hardly tried"


@pytest.mark.parametrize(
    ("field", "value"),
    [
        (b"<STATE:2>AR // Arkansas\r\n", "AR"),
        (b"// The next QSO\n<STATE:2>AR", "AR"),
        ("<QTH:5>Cádiz ".encode(), "Cádiz"),
        ("<QTH:6>Cádiz ".encode(), "Cádiz"),
        ("<QTH:5>Cádiz ".encode("cp1252"), "Cádiz"),
        (b"<NOTES:14>pwr <5 W, <b>! ", "pwr <5 W, <b>!"),
        ("<NOTES:9>Jörg, <5W\n".encode(), "Jörg, <5W"),
        (b"<NAME:4>Bob \n", "Bob "),
        (b"<SAT_MODE:3>VU\n", "VU"),
    ],
)
def test_a_common_irregular_record_is_not_walked(field, value):
    log, count = read_and_count_splits(b"<EOH>" + field + b"<EOR>")
    assert [list(qso.fields.values()) for qso in log.qsos] == [[value]]
    assert count == 1


def test_only_the_first_record_that_gives_a_fields_type_is_walked():
    _, count = read_and_count_splits(b"<EOH>" + b"<APP_X_WPM:2:N>18<EOR>" * 3)
    assert count == 2

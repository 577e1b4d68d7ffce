import pytest

from qsopad.formats.adif import adx_reader, adx_writer
from qsopad.formats.io.output import UNNAMED
from qsopad.formats.qso.record import Declaration

ADX = """\
<?xml version="1.0"?>
<ADX><HEADER><USERDEF FIELDID="1" TYPE="E" ENUM="{S,M}">SIZE</USERDEF></HEADER><RECORDS>
<RECORD><CALL>W1AW</CALL><NOTES>a
b</NOTES><USERDEF FIELDNAME="Size">M</USERDEF><APP PROGRAMID="X" FIELDNAME="Y" TYPE="n">1</APP></RECORD>
<RECORD><CALL>K1A</CALL><NAME_INTL>Zoë &amp; Bo</NAME_INTL></RECORD>
</RECORDS></ADX>"""
RECORDS = [
    {"CALL": "W1AW", "NOTES": "a\r\nb", "SIZE": "M", "APP_X_Y": "1"},
    {"CALL": "K1A", "NAME_INTL": "Zoë & Bo"},
]


def test_user_and_application_fields_are_read():
    assert [qso.fields for qso in adx_reader.read(ADX.encode()).qsos] == RECORDS


def test_fields_and_declarations_survive_writing():
    written = adx_writer.write(adx_reader.read(ADX.encode())).files[UNNAMED]
    log = adx_reader.read(written)
    assert [qso.fields for qso in log.qsos] == RECORDS
    assert log.all(Declaration) == [Declaration("SIZE", "E", "{S,M}"), Declaration("APP_X_Y", "N")]


def test_a_cut_off_file_gives_what_it_has_and_says_where_it_ends():
    log = adx_reader.read(ADX[: ADX.index("Zoë")].encode())
    assert [qso.fields["CALL"] for qso in log.qsos] == ["W1AW", "K1A"]
    assert [(problem.code, problem.severity, problem.line) for problem in log.problems] == [("cut-off", "warning", 5)]


@pytest.mark.parametrize("entity", ['"aaaa"', 'SYSTEM "secret.txt"'])
def test_xml_entities_are_refused(entity):
    text = f"<!DOCTYPE ADX [<!ENTITY e {entity}>]><ADX><RECORDS><RECORD><CALL>&e;</CALL></RECORD></RECORDS></ADX>"
    log = adx_reader.read(text.encode())
    assert log.qsos == []
    assert [problem.severity for problem in log.problems] == ["error"]


@pytest.mark.parametrize(
    ("typed", "element", "warnings"),
    [
        ("@René", "<NAME_INTL>René</NAME_INTL>", 0),
        ("[a<b&c\x1b]", "<QSLMSG>a&lt;b&amp;c </QSLMSG>", 1),
        ("<web:é>", "<WEB>e</WEB>", 1),
    ],
    ids=["a field with an _INTL twin", "a control character", "a field without a twin"],
)
def test_a_value_is_written_as_adx_can_hold_it_with_a_warning_if_that_changes_it(export, typed, element, warnings):
    result = export(["mycall k1abc/p", "date 2024-03-01", "20m cw", f"1200 f5abc {typed}"], "adx")
    assert element in result.out
    assert result.err.count("warning") == warnings


def test_end_of_file_marks_are_passed_over():
    log = adx_reader.read(ADX.encode() + b"\r\n\x1a\x1a\r\n")
    assert [qso.fields for qso in log.qsos] == RECORDS
    assert not log.problems

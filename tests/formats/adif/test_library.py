import inspect
import io
from datetime import UTC, datetime, timedelta

import adif_io
import pytest

from qsopad.formats import adif

TEXT = (
    "Two contacts.\n<adif_ver:5>3.1.0<eoh>\n"
    "<QSO_DATE:8>20210505 <time_on:4>1140<CALL:4>k1aa<mode:2>CW<BAND:3>40M<NOTES:11>the <eor> .<QTH:0><EOR>\n"
    "<QSO_DATE:8>20210505<TIME_ON:6>113005<CALL:4>G4AA<MODE:2>CW<FREQ:1>7<NAME:3>Zoë<EOR>"
)


def test_the_qsos_are_those_that_adif_io_reads():
    ours, _ = adif.read_from_string(TEXT)
    theirs, _ = adif_io.read_from_string(TEXT)
    assert [dict(qso) for qso in ours] == [dict(qso) for qso in theirs]
    assert [adif.time_on(qso) for qso in ours] == [adif_io.time_on(qso) for qso in theirs]


def test_the_text_is_that_which_adif_io_writes():
    ours, our_header = adif.read_from_string(TEXT)
    theirs, their_header = adif_io.read_from_string(TEXT)
    assert str(our_header) == str(their_header)
    assert [str(qso) for qso in ours] == [str(qso) for qso in theirs]


def test_pandas_makes_the_same_table_as_of_adif_ios_qsos():
    pandas = pytest.importorskip("pandas", reason="needs pandas, which `make test-windows` does not install")
    ours, _ = adif.read_from_string(TEXT)
    theirs, _ = adif_io.read_from_string(TEXT)
    our_table = pandas.DataFrame(sorted(ours, key=adif.time_on))
    their_table = pandas.DataFrame(sorted(theirs, key=adif_io.time_on))
    assert our_table.equals(their_table)


def test_every_function_of_adif_io_is_here_with_the_same_arguments():
    for name, function in inspect.getmembers(adif_io, inspect.isfunction):
        assert list(inspect.signature(getattr(adif, name)).parameters) == list(inspect.signature(function).parameters)


def test_a_qso_is_case_blind():
    qso = adif.qso_from_dict({"srx": 7})
    qso["Band"] = "20m"
    assert dict(qso) == {"SRX": "7", "BAND": "20m"}
    assert qso["srx"] == "7"
    assert "band" in qso


def test_an_empty_value_removes_a_field():
    qso = adif.qso_from_dict({"call": "K1A", "name": ""})
    qso["CALL"] = None
    assert dict(qso) == {}
    assert qso.get("name") is None


@pytest.mark.parametrize("encoding", ["UTF-8", "latin-1", "utf-16"])
def test_a_written_file_reads_back_with_its_line_breaks(encoding):
    qsos = [adif.qso_from_dict({"CALL": "K1A", "NOTES": "é\r\nb", "QTH": "x"})]
    adif.write_to_file("log.adi", qsos, encoding=encoding)
    read, headers = adif.read_from_file("log.adi", encoding)
    assert read == qsos
    assert headers["programid"] == "qsopad"


@pytest.mark.parametrize(
    ("fields", "length"),
    [
        ({"TIME_OFF": "2350"}, timedelta(0)),
        ({"TIME_OFF": "0010"}, timedelta(minutes=20)),
        ({"TIME_OFF": "2350", "QSO_DATE_OFF": "20210507"}, timedelta(days=2)),
    ],
)
def test_a_qso_never_ends_before_it_began(fields, length):
    qso = adif.qso_from_dict({"QSO_DATE": "20210505", "TIME_ON": "2350", **fields})
    assert adif.time_off(qso) == datetime(2021, 5, 5, 23, 50, tzinfo=UTC) + length


def test_a_location_is_read_as_degrees():
    assert adif.degrees_from_location("N052 26.592") == pytest.approx(52.4432)


@pytest.mark.parametrize(
    ("degrees", "is_latitude", "location"),
    [(52.4432, True, "N052 26.592"), (52.9999999, True, "N053 00.000"), (-1.5, False, "W001 30.000")],
)
def test_degrees_are_written_as_a_location(degrees, is_latitude, location):
    assert adif.location_from_degrees(degrees, lat=is_latitude) == location


def test_an_empty_text_is_an_empty_log():
    assert adif.read_from_string("") == ([], {})


@pytest.mark.parametrize("text", ["only a title", "a title <adif_ver:5>3.1.0"])
def test_a_header_without_its_end_is_an_error(text):
    with pytest.raises(adif.AdifHeaderWithoutEOHError):
        adif.read_from_string(text)


def test_a_last_record_without_its_end_is_read_with_a_warning():
    with pytest.warns(adif.AdifWarning, match="no <EOR>"):
        qsos, _ = adif.read_from_string("<CALL:3>K1A")
    assert qsos == [{"CALL": "K1A"}]


def test_a_field_with_two_values_is_an_error_that_names_the_place():
    with pytest.raises(adif.AdifDuplicateFieldError, match="1:9: AGE"):
        adif.read_from_string("<AGE:1>1<AGE:1>2<EOR>")


def test_a_field_with_two_values_is_an_error_whatever_the_values_say():
    with pytest.raises(adif.AdifDuplicateFieldError, match=r'1:11: NOTES appears again: "same value is kept as"$'):
        adif.read_from_string("<NOTES:1>a<NOTES:21>same value is kept as<EOR>")


def test_a_field_with_the_same_value_twice_is_only_a_warning():
    with pytest.warns(adif.AdifWarning, match="AGE appears twice"):
        assert adif.read_from_string("<AGE:1>1<AGE:1>1<EOR>")[0] == [{"AGE": "1"}]


def test_the_stream_reads_only_as_far_as_it_is_taken():
    file = io.BytesIO(b"x<PROGRAMID:1>y<EOH>" + b"<CALL:3>K1A<EOR>\n" * 200_000)
    stream = adif.stream_from_file(file)
    assert next(stream)["call"] == "K1A"
    assert stream.headers["programid"] == "y"
    assert file.tell() < 1_000_000
    assert sum(1 for _ in stream) == 199_999

import pytest
from wsjtx_datagrams import logged
from wsjtx_framing import framed

from qsopad.app.station.wsjtx import logged_qso


def test_a_logged_qso_has_its_fields_but_the_empty_ones():
    fields = logged_qso(logged(rst_rcvd="", name="Jürgen"))
    assert (fields["CALL"], fields["FREQ"], fields["NAME"]) == ("W1AW", "14.075500", "Jürgen")
    assert "RST_RCVD" not in fields


def test_bytes_after_the_record_are_passed_over():
    assert logged_qso(logged() + b"\x00\x01") == logged_qso(logged())


def test_a_datagram_that_is_cut_short_anywhere_is_ignored():
    whole = logged()
    assert [length for length in range(len(whole)) if logged_qso(whole[:length])] == []


@pytest.mark.parametrize(
    "datagram",
    [
        b"hello",
        b"\x00" + logged()[1:],
        framed(b"<call:4>W1AW <qso_date:8>20240301 <time_on:4>1200 <eor>", kind=5),
        framed(bytes(range(256))),
        logged(call=""),
        logged(qso_date="20241301"),
    ],
    ids=["text", "magic", "type", "binary", "no call", "no date"],
)
def test_other_datagrams_are_ignored(datagram):
    assert logged_qso(datagram) is None

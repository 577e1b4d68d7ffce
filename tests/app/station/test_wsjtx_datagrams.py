import pytest
from wsjtx_datagrams import as_list, bare, logged
from wsjtx_framing import framed

from qsopad.app.station.wsjtx import logged_qso


def test_all_three_forms_give_the_same_qso():
    assert logged_qso(bare()) == logged_qso(logged())
    assert logged_qso(as_list()) == logged_qso(logged(freq="14.0755"))


def test_a_listed_mode_gets_adifs_name():
    fields = logged_qso(as_list(mode="FT4"))
    assert (fields["MODE"], fields["SUBMODE"]) == ("MFSK", "FT4")


@pytest.mark.parametrize(
    ("exchanges", "fields"),
    [
        (("2A CT", "1D EMA"), {"SRX_STRING": "1D EMA"}),
        (("559 0013", "569 MA"), {"STX": "13", "SRX_STRING": "MA"}),
        (("570007 IO91NP", "590123 JO22DB"), {"STX": "7", "SRX": "123"}),
        (("FN42", "FN31"), {}),
    ],
)
def test_listed_exchanges_give_the_serials_and_what_was_received(exchanges, fields):
    assert logged_qso(as_list(exchanges=exchanges)) == logged_qso(as_list()) | fields


def test_a_logged_qso_has_its_fields_but_the_empty_ones():
    fields = logged_qso(logged(rst_rcvd="", name="Jürgen"))
    assert (fields["CALL"], fields["FREQ"], fields["NAME"]) == ("W1AW", "14.075500", "Jürgen")
    assert "RST_RCVD" not in fields


def test_bytes_after_the_record_are_passed_over():
    assert logged_qso(logged() + b"\x00\x01") == logged_qso(logged())


@pytest.mark.parametrize("whole", [logged(), bare(), as_list().partition(b"K1ABC")[0][:-8]], ids=["12", "bare", "5"])
def test_a_datagram_that_is_cut_short_anywhere_is_ignored(whole):
    assert logged_qso(whole)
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

import queue
import shutil
import socket
import socketserver
import subprocess
import threading
import time
from contextlib import closing

import pytest
from made_up_flrig import made_up_flrig

from qsopad.app.config.settings import RadioAddress
from qsopad.app.station.radio import rig
from qsopad.app.station.radio.flrig import value_in
from qsopad.app.station.radio.link import Unreadable
from qsopad.app.station.radio.tuning import dial_for


@pytest.fixture(autouse=True)
def quick(monkeypatch):
    for name, seconds in (("POLL_SECONDS", 0.01), ("RETRY_SECONDS", 0.02), ("FRESH_SECONDS", 0.5)):
        monkeypatch.setattr(rig, name, seconds)


def reading(radio, status):
    """The reading, once its status is this."""
    for _ in range(2000):
        if (found := radio.reading).status == status:
            return found[:2]
        time.sleep(0.005)
    raise AssertionError(f"{radio.reading} never became {status!r}")


def read_transmitter(radio):
    results = queue.SimpleQueue()
    radio.read_transmitter(results.put)
    return results.get(timeout=10).reading


class Radio(socketserver.StreamRequestHandler):
    def handle(self):
        for line in self.rfile:
            self.server.asked.add(line)
            self.wfile.write(self.server.replies.get(line.strip(), b""))


@pytest.fixture
def daemon():
    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), Radio) as server:
        server.daemon_threads, server.replies, server.asked = True, {}, set()
        server.handle_error = lambda *_: None
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()


def tuned(hertz, mode):
    return {
        b"+f": b"get_freq:\nFrequency: %d\nRPRT 0\n" % hertz,
        b"+m": b"get_mode:\nMode: %s\nPassband: 0\nRPRT 0\n" % mode,
        b"+s": b"get_split_vfo:\nSplit: 0\nTX VFO: VFOA\nRPRT 0\n",
    }


def test_no_fault_of_the_radio_leaves_a_frequency_and_the_link_only_reads(daemon):
    radio = rig.Rig(RadioAddress(*daemon.server_address))
    for replies, status, expected in [
        (tuned(14_062_000, b"CWR"), "14.062 CWR", ("14.062", "CW")),
        ({b"+f": b"get_freq:\nRPRT -5\n"}, "error -5", ("", "")),
        (tuned(7_074_500, b"PKTUSB"), "7.0745 PKTUSB", ("7.0745", "")),
        ({}, "no answer", ("", "")),
        (tuned(145_500_000, b"FM-D"), "145.500 FM-D", ("145.500", "")),
        ({b"+f": b"hello\n" * 20}, "not rigctld", ("", "")),
        (tuned(9_000_000, b"AM"), "9.000 in no band", ("", "")),
    ]:
        daemon.replies = replies
        assert reading(radio, status) == expected
    radio.close()
    assert daemon.asked == {b"+f\n", b"+m\n", b"+s\n"}


@pytest.mark.skipif(not shutil.which("rigctld"), reason="needs Hamlib's rigctld (Debian: libhamlib-utils)")
def test_the_real_daemon_comes_goes_and_comes_back():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        address = probe.getsockname()
    radio = None
    for _ in range(2):
        with subprocess.Popen(["rigctld", "-m", "1", "-T", "127.0.0.1", "-t", str(address[1])]) as process:
            try:
                radio = radio or rig.Rig(RadioAddress(*address))
                assert reading(radio, "145.000 FM") == ("145.000", "FM")
                with socket.create_connection(address) as knob:
                    knob.sendall(b"F 7185000\nM LSB 0\n")
                    assert reading(radio, "7.185 LSB") == ("7.185", "LSB")
            finally:
                process.kill()
        assert reading(radio, "not connected") == ("", "")
    radio.close()


@pytest.mark.skipif(not shutil.which("rigctld"), reason="needs Hamlib's rigctld (Debian: libhamlib-utils)")
def test_in_split_operation_the_transmit_side_is_read():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        address = probe.getsockname()
    with subprocess.Popen(["rigctld", "-m", "1", "-T", "127.0.0.1", "-t", str(address[1])]) as process:
        try:
            with closing(rig.Rig(RadioAddress(*address))) as radio:
                reading(radio, "145.000 FM")
                with socket.create_connection(address) as knob:
                    knob.sendall(b"F 436795000\nS 1 VFOB\nI 145850000\nX FM 0\n")
                    reading(radio, "436.795 FM split")
                    assert read_transmitter(radio) == ("145.850", "FM", "436.795 FM split", "436.795", True)
        finally:
            process.kill()


def test_split_without_a_transmit_frequency_gives_no_frequency(daemon):
    split = {b"+s": b"get_split_vfo:\nSplit: 1\nTX VFO: VFOB\nRPRT 0\n", b"+i": b"RPRT -11\n", b"+x": b"RPRT -11\n"}
    daemon.replies = tuned(14_025_000, b"CW") | split
    with closing(rig.Rig(RadioAddress(*daemon.server_address))) as radio:
        reading(radio, "14.025 CW split")
        assert read_transmitter(radio)[:3] == ("", "", "split, but no transmit frequency")


def test_the_transmit_side_is_asked_for_only_on_request_and_is_forgotten_on_another_band(daemon):
    split = {
        b"+s": b"get_split_vfo:\nSplit: 1\nTX VFO: VFOB\nRPRT 0\n",
        b"+i": b"get_split_freq:\nTX Frequency: 14027000\nRPRT 0\n",
        b"+x": b"get_split_mode:\nTX Mode: CW\nTX Passband: 0\nRPRT 0\n",
    }
    daemon.replies = tuned(14_025_000, b"CW") | split
    with closing(rig.Rig(RadioAddress(*daemon.server_address))) as radio:
        reading(radio, "14.025 CW split")
        assert daemon.asked == {b"+f\n", b"+m\n", b"+s\n"}
        assert read_transmitter(radio).frequency == "14.027"
        daemon.asked.clear()
        daemon.replies = tuned(14_025_100, b"CW") | split
        assert reading(radio, "14.0251 CW split") == ("14.027", "CW")
        daemon.replies = tuned(7_025_000, b"CW") | split
        assert reading(radio, "7.025 CW split") == ("7.025", "CW")
    assert daemon.asked == {b"+f\n", b"+m\n", b"+s\n"}


@pytest.mark.parametrize("refusal", [b"RPRT 1\n", b"RPRT 1\n7074000\n"], ids=["gqrx", "sdr++"])
def test_a_program_that_refuses_the_extended_commands_is_asked_plainly(daemon, refusal):
    daemon.replies = {b"+f": refusal, b"f": b"7074000\n", b"m": b"USB\n2800\n", b"s": b"0\nVFOA\n"}
    with closing(rig.Rig(RadioAddress(*daemon.server_address))) as radio:
        assert reading(radio, "7.074 USB") == ("7.074", "USB")


def test_a_program_that_ignores_the_question_about_split_is_still_followed(daemon):
    daemon.replies = tuned(14_062_000, b"CW") | {b"+s": b""}
    with closing(rig.Rig(RadioAddress(*daemon.server_address))) as radio:
        assert reading(radio, "14.062 CW") == ("14.062", "CW")


def test_a_reading_expires_unless_it_is_renewed(daemon, monkeypatch):
    monkeypatch.setattr(rig, "POLL_SECONDS", 3600)
    daemon.replies = tuned(14_062_000, b"CW")
    with closing(rig.Rig(RadioAddress(*daemon.server_address))) as radio:
        reading(radio, "14.062 CW")
        assert reading(radio, "no answer") == ("", "")


def tune(radio, hertz, mode):
    results = queue.SimpleQueue()
    radio.tune(dial_for(hertz, mode), results.put)
    return results.get(timeout=10)


@pytest.mark.parametrize(
    ("hertz", "mode", "commands"),
    [
        (7_185_000, "SSB", ["M LSB 0", "F 7185000"]),
        (5_357_000, "SSB", ["M USB 0", "F 5357000"]),
        (14_285_000, "SSB", ["M USB 0", "F 14285000"]),
        (7_074_000, "FT8", ["M PKTUSB 0", "F 7074000"]),
        (7_032_000, "CW", ["F 7032000"]),
        (7_032_000, "", ["F 7032000"]),
        (7_032_000, "USB 0\nT 1", ["F 7032000"]),
    ],
)
def test_a_radio_in_cw_is_sent_only_a_known_mode_and_the_frequency(hertz, mode, commands):
    assert dial_for(hertz, mode).commands("CW") == commands


def test_a_radio_that_stays_where_it_was_is_not_called_tuned(daemon):
    daemon.replies = tuned(14_062_000, b"CW") | {b"+F 7032000": b"set_freq: 7032000\nRPRT 0\n"}
    with closing(rig.Rig(RadioAddress(*daemon.server_address))) as radio:
        reading(radio, "14.062 CW")
        assert tune(radio, 7_032_000, "CW").trouble == "the radio has 14.062 CW"
    assert daemon.asked == {b"+f\n", b"+m\n", b"+s\n", b"+F 7032000\n"}


def test_a_radio_that_comes_back_is_not_tuned_late(daemon):
    with closing(rig.Rig(RadioAddress(*daemon.server_address))) as radio:
        assert tune(radio, 7_032_000, "CW").trouble == "the radio is not connected"
        daemon.replies = tuned(14_062_000, b"CW")
        reading(radio, "14.062 CW")
    assert daemon.asked == {b"+f\n", b"+m\n", b"+s\n"}


@pytest.mark.skipif(not shutil.which("rigctld"), reason="needs Hamlib's rigctld (Debian: libhamlib-utils)")
def test_the_real_daemon_is_tuned_and_a_split_is_noticed():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        address = probe.getsockname()
    with subprocess.Popen(["rigctld", "-m", "1", "-T", "127.0.0.1", "-t", str(address[1])]) as process:
        try:
            with closing(rig.Rig(RadioAddress(*address))) as radio:
                reading(radio, "145.000 FM")
                assert tune(radio, 7_185_500, "SSB") == (("7.1855", "LSB", "7.1855 LSB", "", False), "")
                with socket.create_connection(address) as knob:
                    knob.sendall(b"S 1 VFOB\nI 7190000\nX LSB 0\n")
                    reading(radio, "7.1855 LSB split")
                assert "still transmits on 7.190" in tune(radio, 7_200_000, "SSB").trouble
        finally:
            process.kill()


def flrig_radio(flrig):
    return closing(rig.Rig(RadioAddress(*flrig.server_address, is_flrig=True)))


def test_flrig_is_followed_only_while_it_has_a_radio():
    with made_up_flrig(xcvr="", vfo="14070000", mode="USB") as flrig, flrig_radio(flrig) as radio:
        assert reading(radio, "not seen by flrig") == ("", "")
        flrig.values |= {"xcvr": "TS-570", "vfo": "14062000", "mode": "CW-R"}
        assert reading(radio, "14.062 CW-R") == ("14.062", "CW")
        flrig.values["mode"] = "FSK"
        assert reading(radio, "14.062 FSK") == ("14.062", "RTTY")
        flrig.values["mode"] = "DATA-U"
        assert reading(radio, "14.062 DATA-U") == ("14.062", "")
    assert all(method.startswith("rig.get_") for method in flrig.asked)


def test_flrig_in_split_transmits_on_the_other_vfo():
    with made_up_flrig(split=1) as flrig, flrig_radio(flrig) as radio:
        reading(radio, "14.062 CW split")
        assert read_transmitter(radio) == ("14.064", "CW", "14.062 CW split", "14.062", True)


def test_flrig_is_tuned_by_the_radios_own_names_for_its_modes():
    with made_up_flrig() as flrig, flrig_radio(flrig) as radio:
        reading(radio, "14.062 CW")
        assert tune(radio, 7_185_000, "SSB").reading.status == "7.185 LSB"
        assert tune(radio, 7_040_000, "RTTY") == (("7.040", "RTTY", "7.040 FSK", "", False), "")
        assert tune(radio, 7_074_000, "FT8").trouble == "the radio has 7.074 FSK"


def test_rigctld_is_sent_no_web_request_when_it_is_taken_for_flrig(daemon):
    daemon.replies = {b"\\chk_vfo": b"0\n"}
    with flrig_radio(daemon) as radio:
        assert reading(radio, "not flrig") == ("", "")
    assert daemon.asked == {b"\\chk_vfo\n"}


@pytest.mark.parametrize("reply", [b"", b"<html>", b"<methodResponse/>", b'<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'])
def test_a_reply_that_is_not_flrigs_is_refused(reply):
    with pytest.raises(Unreadable, match="not flrig"):
        value_in(reply)

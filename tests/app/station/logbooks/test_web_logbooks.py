"""Cloudlog, Wavelog and QRZ: their places, their failures, and their keys."""

import os
import stat

import keyring
import pytest
from keyring.backend import KeyringBackend
from logbook_stand_ins import KEYS, WAVELOG_FIRST_KEY, Failure

from qsopad.app.config.accounts import Account, LogbookName
from qsopad.app.reference.resources import Resources
from qsopad.app.station.logbooks import keys, web_logbook
from qsopad.app.station.logbooks.cloudlog import Cloudlog
from qsopad.formats.qso.problem import InputError

HEAD = "mycall k1abc\ndate 2026-06-01\n20m cw\n"
LOG = HEAD + "1405 w1aw\n1406 k2abc\n1407 dl1abc\n"
CALLS = ["W1AW", "K2ABC", "DL1ABC"]
ACCOUNT = Account(LogbookName.CLOUDLOG, "https://log.example.org")


@pytest.fixture(params=["cloudlog", "wavelog", "wavelog's first API", "qrz"])
def service(request, stand_ins, monkeypatch):
    if request.param == "wavelog's first API":
        monkeypatch.setenv("QSOPAD_WAVELOG_KEY", WAVELOG_FIRST_KEY)
        return "wavelog"
    return request.param


@pytest.mark.parametrize(
    ("failure", "notice"),
    [
        (Failure.CUT, "the reply was interrupted"),
        (Failure.DROP, "the reply was interrupted"),
        (Failure.ODD, "is not one that"),
        (Failure.REDIRECT, "redirects"),
        (Failure.KEY, "the key was refused"),
    ],
)
def test_a_failure_stops_at_once_and_the_next_upload_sends_the_rest(upload, stand_ins, service, failure, notice):
    stand_ins.fail(failure, after=1)
    result = upload(service, LOG)
    assert result.code == 1 and notice in result.out and "line 5 K2ABC, line 6 DL1ABC" in result.out
    assert len(stand_ins.requests) == 3
    assert os.environ[f"QSOPAD_{service.upper()}_KEY"] not in result.out + result.err
    again = upload(service)
    assert again.code == 0 and "2 QSOs to send" in again.out
    assert stand_ins.calls(service) == CALLS


def test_a_slow_server_gives_a_notice(upload, stand_ins, monkeypatch):
    monkeypatch.setattr(web_logbook, "TIMEOUT_SECONDS", 2)
    stand_ins.fail(Failure.SLOW)
    assert "did not answer in time" in upload("cloudlog", LOG).out


def test_success_without_a_stored_qso_is_not_believed(upload, stand_ins, service):
    stand_ins.fail(Failure.IGNORE, after=1)
    result = upload(service, LOG)
    assert result.code == 1 and "dropped it" in result.out and "line 5 K2ABC" in result.out
    assert upload(service).code == 0
    assert stand_ins.calls(service) == ["W1AW", "DL1ABC", "K2ABC"]


def test_a_busy_server_is_asked_again_after_its_wait(upload, stand_ins):
    stand_ins.fail(Failure.BUSY, after=1)
    assert (upload("wavelog", LOG).code, stand_ins.calls("wavelog")) == (0, CALLS)


def test_a_wrong_key_sends_nothing_and_is_not_repeated(upload, stand_ins, service, monkeypatch):
    monkeypatch.setenv(f"QSOPAD_{service.upper()}_KEY", "not/the-key")
    result = upload(service, LOG)
    assert (result.code, len(stand_ins.requests)) == (1, 1)
    assert "the key was refused" in result.out and "the-key" not in result.out


def test_no_signal_gives_a_notice(upload, stand_ins):
    stand_ins.__exit__()
    result = upload("cloudlog", LOG)
    assert result.code == 1 and "Cloudlog: nothing can go: no connection" in result.out


def test_a_key_in_the_clear_goes_through_no_proxy(upload, stand_ins, monkeypatch):
    monkeypatch.delenv("NO_PROXY", raising=False)
    monkeypatch.delenv("no_proxy", raising=False)
    monkeypatch.setenv("http_proxy", stand_ins.url(""))
    assert upload("cloudlog", LOG).code == 0
    assert all(path.startswith("/cloudlog/") for path in stand_ins.requests)


@pytest.mark.parametrize(
    ("url", "warns"),
    [("http://log.example.org", True), ("https://log.example.org", False), ("http://localhost:8080", False)],
)
def test_plain_http_beyond_this_computer_earns_a_warning(url, warns):
    logbook = Cloudlog(ACCOUNT._replace(url=url), "secret", Resources())
    assert any("plain HTTP" in caution for caution in logbook.cautions()) == warns
    assert "secret" not in repr(logbook)


def test_letters_outside_ascii_arrive_as_each_service_takes_them(upload, stand_ins):
    for name in ("cloudlog", "qrz"):
        upload(name, HEAD + "1405 dl1abc @Jürgen\n")
    assert [stand_ins.stored(name)[0]["NAME"] for name in ("cloudlog", "qrz")] == ["Jürgen", "Jurgen"]


@pytest.mark.parametrize("service", ["cloudlog", "wavelog"])
def test_a_parks_qsos_go_to_the_parks_location(upload, stand_ins, service):
    result = upload(service, HEAD + "1200 w1aw\nmygrid fn54\nmypota us-0001\n1405 k2abc\n")
    assert result.code == 0 and "from Acadia (" in result.out
    assert [each["LOCATION"] for each in stand_ins.stored(service)] == ["Home", "Acadia"]


@pytest.mark.parametrize("service", ["cloudlog", "wavelog"])
@pytest.mark.parametrize("place", ["mypota us-0009", "mygrid fn31", "mygrid fn31\nmypota us-0009"])
def test_qsos_from_a_place_with_no_location_are_not_filed_at_home(upload, stand_ins, service, place):
    result = upload(service, f"{HEAD}{place}\n1405 w1aw\n")
    assert (result.code, stand_ins.calls(service)) == (1, [])
    assert "no station location is for" in result.out


def test_cloudlog_finds_a_parks_location_by_its_name(upload, stand_ins):
    stand_ins.locations.append(
        {"id": 3, "name": "Pond (US-0009)", "callsign": "K1ABC", "gridsquare": "FN42", "pota": ""}
    )
    upload("cloudlog", HEAD + "mygrid fn42\nmypota us-0009\n1405 w1aw\n")
    assert stand_ins.stored("cloudlog")[0]["LOCATION"] == "Pond (US-0009)"


def test_a_location_that_is_named_for_another_park_is_not_used(upload, stand_ins):
    stand_ins.locations[1]["name"] = "Acadia US-0001"
    assert upload("cloudlog", HEAD + "mygrid fn54\nmypota us-0009\n1405 w1aw\n").code == 1
    assert stand_ins.calls("cloudlog") == []


def test_an_unknown_station_lists_the_real_ones(upload, stand_ins, configure):
    configure("settings.toml", f"[cloudlog]\nurl = '{stand_ins.url('cloudlog')}'\nstation = 99")
    assert '"1" (Home), "2" (Acadia)' in upload("cloudlog", LOG).out


def test_without_a_store_a_key_goes_into_a_private_file_and_serves_one_address(upload, stand_ins, monkeypatch):
    monkeypatch.delenv("QSOPAD_CLOUDLOG_KEY")
    assert "QSOPAD_CLOUDLOG_KEY" in upload("cloudlog", LOG).out
    keys.keep(ACCOUNT, KEYS["cloudlog"])
    assert (upload("cloudlog").code, stand_ins.requests) == (1, [])
    kept = keys.keep(ACCOUNT._replace(url=stand_ins.url("cloudlog")), KEYS["cloudlog"])
    assert "only you can read" in kept.where and KEYS["cloudlog"] not in repr(kept)
    assert os.name != "posix" or stat.S_IMODE(keys.path().stat().st_mode) == 0o600
    assert upload("cloudlog").code == 0


def test_a_key_goes_into_the_systems_store_where_there_is_one(stand_ins, monkeypatch):
    class Memory(KeyringBackend):
        priority = 0

        def __init__(self):
            self.passwords = {}

        def get_password(self, service, username):
            return self.passwords.get((service, username))

        def set_password(self, service, username, password):
            self.passwords[service, username] = password

    monkeypatch.delenv("QSOPAD_CLOUDLOG_KEY")
    keys.keep(ACCOUNT, "older")
    monkeypatch.setattr(keyring.core, "_keyring_backend", Memory())
    keys.keep(ACCOUNT, "newer")
    assert keys.find(ACCOUNT).text == "newer"
    assert keys.path().read_text() == "{}"


def test_a_damaged_file_of_keys_is_not_quoted(configure):
    configure("keys.json", '{"cloudlog": "secret')
    with pytest.raises(InputError, match="is damaged") as raised:
        keys.find(ACCOUNT)
    assert "secret" not in str(raised.value)

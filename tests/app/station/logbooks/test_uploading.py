"""What holds for every logbook: what goes, what goes again, and what is said."""

import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from logbook_stand_ins import Failure

HEAD = "mycall k1abc\ndate 2026-06-01\n20m cw\n"
LOG = HEAD + "1405 w1aw\n1406 k2abc\n1407 dl1abc\n"
CALLS = ["W1AW", "K2ABC", "DL1ABC"]
SERVICES = ["lotw", "wavelog", "cloudlog", "qrz"]
RECORD = {
    "CALL": "W1AW",
    "QSO_DATE": "20260601",
    "TIME_ON": "1405",
    "BAND": "20m",
    "MODE": "CW",
    "STATION_CALLSIGN": "K1ABC",
}


def adi(*changes):
    records = [{name: value for name, value in (RECORD | each).items() if value} for each in changes]
    return "".join(
        "".join(f"<{name}:{len(value)}>{value} " for name, value in each.items()) + "<EOR>\n" for each in records
    )


@pytest.mark.parametrize("service", SERVICES)
def test_a_log_arrives_and_only_what_is_new_goes_again(upload, stand_ins, service):
    first = upload(service, LOG)
    assert (first.code, stand_ins.calls(service)) == (0, CALLS)
    going = "3 as K1ABC\n" if service == "qrz" else "3 as K1ABC from Home"  # QRZ has no station locations.
    assert going in first.out and "3 QSOs sent" in first.out
    assert Path("log.fle").read_text() == LOG
    stand_ins.requests.clear()
    again = upload(service)
    assert (again.code, stand_ins.requests) == (0, [])
    assert "nothing to send" in again.out and "3 sent before" in again.out
    more = upload(service, LOG + "1408 g4abc\n")
    assert "1 QSO sent" in more.out and "there already" not in more.out
    assert stand_ins.calls(service) == [*CALLS, "G4ABC"]


def test_without_to_the_log_goes_to_each_logbook_that_is_set_up(run, stand_ins):
    Path("log.fle").write_text(LOG)
    assert run("upload", "log.fle", "--yes").code == 0
    assert [stand_ins.calls(service) for service in SERVICES] == [CALLS] * 4


def test_with_no_logbook_the_command_says_how_to_get_one(run):
    Path("log.fle").write_text(LOG)
    result = run("upload", "log.fle")
    assert result.code == 2 and "no logbook is set up" in result.err


@pytest.mark.parametrize("service", SERVICES)
def test_nothing_goes_without_a_yes(upload, stand_ins, service):
    unasked = upload(service, LOG, yes=False)
    assert unasked.code == 1 and "--yes" in unasked.err
    rehearsal = upload(service, LOG, "--dry-run")
    assert rehearsal.code == 0 and "3 QSOs to send" in rehearsal.out
    assert stand_ins.calls(service) == []


@pytest.mark.parametrize(("typed", "calls"), [("y\n", CALLS), ("\n", []), ("", [])])
def test_on_a_terminal_it_asks(upload, stand_ins, monkeypatch, typed, calls):
    class Keyboard:
        isatty = staticmethod(lambda: True)
        readline = staticmethod(lambda: typed)

    monkeypatch.setattr("sys.stdin", Keyboard)
    assert "Send? [y/N]" in upload("cloudlog", LOG, yes=False).err
    assert stand_ins.calls("cloudlog") == calls


def test_a_filter_picks_what_goes(upload, stand_ins):
    assert upload("cloudlog", LOG, "--filter", "call:abc").code == 0
    assert stand_ins.calls("cloudlog") == ["K2ABC", "DL1ABC"]


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"QSO_DATE": "20261345"}, "20261345"),
        ({"QSO_DATE": ""}, "needs a date"),
        ({"TIME_ON": "2561"}, "2561"),
        ({"CALL": ""}, "the other station's call"),
        ({"CALL": "W1 AW"}, "not a callsign"),
        ({"STATION_CALLSIGN": ""}, "your own call"),
        ({"BAND": ""}, "needs a band"),
        ({"BAND": "21m"}, "21m"),
        ({"MODE": "XYZ"}, "XYZ"),
        ({"FREQ": "7.030"}, "not in the 20m band"),
        ({"MY_GRIDSQUARE": "FN4"}, "FN4"),
        ({"COMMENT": "a <eor> b"}, "end of the QSO"),
    ],
)
def test_a_faulty_record_is_held_back_with_its_line(upload, stand_ins, change, reason):
    result = upload("cloudlog", adi({"CALL": "K2ABC"}, change), name="log.adi")
    assert (result.code, stand_ins.calls("cloudlog")) == (1, ["K2ABC"])
    assert reason in result.out and "line 2" in result.out


def test_many_qsos_with_one_reason_are_given_by_runs_of_lines(upload):
    qsos = "".join(f"14{minute:02} w1aw\n" for minute in range(13))
    assert "lines 5-17, 19\n" in upload("qrz", f"{HEAD}mycall k1abc/p\n{qsos}40m\n1500 w1aw\n").out


def test_a_line_with_an_error_is_named(upload, stand_ins):
    result = upload("qrz", HEAD + "1405 w1aw\n2599 k2abc\n")
    assert (result.code, stand_ins.calls("qrz")) == (1, ["W1AW"])
    assert "line 5" in result.out


def test_what_a_log_leaves_understood_is_spelt_out(upload, stand_ins):
    upload(
        "cloudlog",
        adi({"BAND": "", "FREQ": "14.08", "MODE": "FT4", "STATION_CALLSIGN": "", "OPERATOR": "k1abc"}),
        name="a.adi",
    )
    (stored,) = stand_ins.stored("cloudlog")
    assert [stored[name] for name in ("BAND", "MODE", "SUBMODE", "STATION_CALLSIGN")] == ["20m", "MFSK", "FT4", "K1ABC"]


@pytest.mark.parametrize("service", SERVICES)
def test_another_own_call_is_not_sent_under_the_locations(upload, stand_ins, service):
    result = upload(service, LOG + "mycall k1abc/p\n1408 g4abc\n")
    assert (result.code, stand_ins.calls(service)) == (1, CALLS)
    assert "K1ABC/P" in result.out and "line 8 G4ABC" in result.out


@pytest.mark.parametrize("service", ["lotw", "qrz"])
def test_a_refused_qso_is_named_and_goes_again(upload, stand_ins, service):
    result = upload(service, LOG + "date 2019-01-01\n1200 g4abc\n")
    assert result.code == 1 and "date range" in result.out and "line 8 G4ABC" in result.out
    assert "1 QSO to send" in upload(service).out
    assert stand_ins.calls(service) == CALLS


@pytest.mark.parametrize("service", SERVICES)
def test_with_a_lost_record_nothing_arrives_twice(upload, stand_ins, home, service):
    upload(service, LOG)
    (home / "state" / "sent.sqlite").unlink()
    result = upload(service)
    assert (result.code, stand_ins.calls(service)) == (0, CALLS)
    assert "0 QSOs sent, 3 there already" in result.out


def test_qrz_gets_a_correction_in_the_place_of_its_copy(upload, stand_ins):
    upload("qrz", LOG)
    result = upload("qrz", LOG.replace("k2abc", "k2abc @Ann"))
    assert result.code == 0 and "1 corrected" in result.out
    assert [each.get("NAME") for each in stand_ins.stored("qrz")] == [None, None, "Ann"]


@pytest.mark.parametrize("service", ["cloudlog", "wavelog"])
def test_a_correction_that_is_not_taken_is_not_called_sent(upload, stand_ins, service):
    upload(service, LOG)
    for _ in range(2):
        result = upload(service, LOG.replace("k2abc", "k2abc @Ann"))
        assert result.code == 1 and "takes no correction" in result.out and "line 5 K2ABC" in result.out
    (stand_ins.folder / f"{service}.jsonl").unlink()
    assert upload(service).code == 0
    assert [each["NAME"] for each in stand_ins.stored(service)] == ["Ann"]


def test_a_change_after_a_lost_reply_is_known_as_a_correction(upload, stand_ins):
    stand_ins.fail(Failure.CUT)
    upload("cloudlog", LOG)
    result = upload("cloudlog", LOG.replace("w1aw", "w1aw @Ann"))
    assert result.code == 1 and "takes no correction" in result.out


def test_a_corrected_call_says_that_the_wrong_one_stays(upload):
    upload("cloudlog", LOG)
    result = upload("cloudlog", LOG.replace("k2abc", "k2abd"))
    assert result.code == 0 and "K2ABC 2026-06-01 14:06 20m CW" in result.out
    other_log = upload("cloudlog", HEAD + "1405 w1ax\n", name="other.fle")
    assert "corrected" not in other_log.out


def test_a_confirmation_is_no_correction(upload):
    upload("cloudlog", adi({}), name="log.adi")
    result = upload("cloudlog", adi({"LOTW_QSL_RCVD": "Y", "LOTW_QSLRDATE": "20260701"}), name="log.adi")
    assert "1 sent before" in result.out


@pytest.mark.parametrize("service", SERVICES)
def test_what_a_report_fills_in_is_no_correction(upload, service):
    upload(service, adi({"STATE": "CT"}), name="log.adi")
    result = upload(service, adi({"STATE": "CT", "LOTW_QSL_RCVD": "Y", "DXCC": "291", "CQZ": "5"}), name="log.adi")
    assert result.code == 0 and "corrected" not in result.out and "1 sent before" in result.out


def test_a_changed_state_is_a_correction_even_of_a_confirmed_qso(upload):
    upload("qrz", adi({"STATE": "CT"}), name="log.adi")
    assert "1 corrected" in upload("qrz", adi({"STATE": "MA", "LOTW_QSL_RCVD": "Y"}), name="log.adi").out


def test_a_contact_that_is_logged_twice_is_named_but_is_no_failure(upload, stand_ins):
    result = upload("cloudlog", adi({}, {"COMMENT": "again"}), name="log.adi")
    assert (result.code, stand_ins.calls("cloudlog")) == (0, ["W1AW"])
    assert "only the first record goes" in result.out and "line 2 W1AW" in result.out


@pytest.mark.parametrize("frequency", ["14,074", "14074"])
def test_a_frequency_that_a_logbook_would_misread_is_held_back(upload, stand_ins, frequency):
    result = upload("cloudlog", adi({"FREQ": frequency}), name="log.adi")
    assert (result.code, stand_ins.calls("cloudlog")) == (1, [])


def test_what_another_program_has_sent_to_lotw_does_not_go_again(upload, stand_ins):
    result = upload("lotw", adi({"LOTW_QSL_SENT": "Y"}, {"CALL": "K2ABC"}), name="log.adi")
    assert (result.code, stand_ins.calls("lotw")) == (0, ["K2ABC"])
    assert "1 marked in the log as sent" in result.out


def test_a_second_record_of_one_contact_is_not_dropped_in_silence(upload):
    two_parks = adi({"POTA_REF": "US-0002"}, {"POTA_REF": "US-0003"})
    result = upload("cloudlog", two_parks, name="log.adi")
    assert result.code == 1 and "the QSO on line 1" in result.out
    result = upload("lotw", two_parks, name="log.adi")
    assert result.code == 0 and "1 the same as another" in result.out


def test_another_server_has_a_record_of_its_own(upload, stand_ins, configure):
    upload("cloudlog", LOG)
    configure("settings.toml", stand_ins.settings().replace("/cloudlog", "/cloudlog/index.php/"))
    assert "3 sent before" in upload("cloudlog").out
    configure("settings.toml", stand_ins.settings().replace("127.0.0.1", "localhost"))
    assert "3 QSOs to send" in upload("cloudlog").out


@pytest.mark.parametrize("slip", ["staton = '2'", "key = 'secret'", "station = 1.5"])
def test_a_mistake_in_a_logbooks_settings_sends_nothing(upload, stand_ins, configure, slip):
    configure("settings.toml", f"[cloudlog]\nurl = '{stand_ins.url('cloudlog')}'\n{slip}")
    result = upload("cloudlog", LOG)
    assert (result.code, stand_ins.requests) == (1, [])
    assert "a mistake under [cloudlog]" in result.out and slip.split()[0] in result.err
    assert "secret" not in result.err


def test_a_damaged_or_newer_record_stops_the_upload(upload, stand_ins, home):
    record = home / "state" / "sent.sqlite"
    record.parent.mkdir()
    with closing(sqlite3.connect(record)) as connection:
        connection.execute("PRAGMA user_version = 99")
    assert "newer qsopad" in upload("cloudlog", LOG).out
    record.write_bytes(b"nonsense" * 200)
    result = upload("cloudlog")
    assert (result.code, stand_ins.calls("cloudlog")) == (1, [])
    assert "is damaged" in result.out


def test_many_qsos_that_a_failure_has_cut_off_are_only_counted(upload, stand_ins):
    stand_ins.fail(Failure.CUT)
    result = upload("cloudlog", HEAD + "".join(f"14{minute} w{minute}aw\n" for minute in range(10, 30)))
    assert "✗ 20 not sent: " in result.out and "lines " not in result.out


@pytest.mark.parametrize("service", SERVICES)
def test_a_future_date_and_a_malformed_call_are_held_back_and_named_first(upload, stand_ins, service):
    result = upload(service, LOG + "1408 w9xyz <call:KOXYZ>\ndate 2052-06-01\n1409 g4abc\n1410 g4abd\n")
    assert (result.code, stand_ins.calls(service)) == (1, CALLS)
    top = result.out[: result.out.index("to send")]
    assert "KOXYZ" in top and "2052-06-01 is in the future" in top and "The log has" in top

"""Spots on the screen. Every address is that of the test's own server."""

import json
from pathlib import Path

import pytest
from made_up_spots import pota_row, reply, serving, wwff_row

from qsopad.app.editor import session
from qsopad.app.editor.features.spots.actions import Spotting
from qsopad.app.station.radio.rig import Reading, Tuned
from qsopad.app.station.radio.tuning import Dial, RadioMode
from qsopad.app.station.spots import feeds

HEAD = "mycall k1abc\nmypota us-0001\ndate 2024-03-01\n20m cw 14.062\n"


@pytest.fixture(autouse=True)
def server(configure):
    with serving() as server:
        configure("settings.toml", server.settings)
        yield server


class Radio:
    def __init__(self):
        self.reading = Reading("14.062", "CW", "14.062 CW")
        self.dials = []

    def tune(self, dial, done):
        self.dials.append(dial)
        frequency = f"{dial.hertz / 1e6:.3f}"
        self.reading = Reading(frequency, "" if dial.mode is RadioMode.DATA else dial.mode.value, frequency)
        done(Tuned(self.reading))

    def close(self):
        pass


async def open_spots(user):
    await user.press("f10")
    await user.until(lambda: "POTA: " in user.screen and "fetching" not in user.screen)


async def take(user, words, key="enter"):
    await open_spots(user)
    await user.type(words)
    await user.press(key)
    await user.until(lambda: not user.app.workspace.is_busy)


def last_qso(user):
    document = user.app.session.document.finish()
    assert document.counts.errors == 0, user.text
    return document.qsos()[-1].fields


async def test_nothing_connects_until_the_spots_are_opened_nor_after_they_are_closed(edit, server, monkeypatch):
    monkeypatch.setattr(feeds, "PAUSE_SECONDS", 0)
    async with edit(HEAD, live=True) as user:
        await user.type("w1aw\n")
        assert server.requests == []
        await user.press("f10")
        await user.until(lambda: len(server.requests) >= 4)
        await user.press("escape")
        await user.until(lambda: not any(feed.is_fetching for feed in user.app.workspace.memory_of(Spotting).feeds))
        count = len(server.requests)
        await user.pilot.pause(0.6)
        assert len(server.requests) == count


async def test_opening_the_spots_again_asks_no_sooner(edit, server):
    async with edit(HEAD) as user:
        for _ in range(2):
            await open_spots(user)
            await user.sees("K2ABC", "DL1ABC/P")
            await user.press("escape")
        assert len(server.requests) == 2


async def test_spots_are_marked_by_the_log(edit, server):
    server.replies["/pota"] = reply(
        pota_row("W1AW", "US-0002", "14030"),
        pota_row("W2AW", "US-0003", "7030"),
        pota_row("W3AW", "US-0009", "14031"),
        pota_row("W4AW", "US-0010", "14032", comments="qrt, thanks"),
        pota_row("K1ABC/P", "US-0001", "14062"),
        pota_row("W5AW", minutes_ago=31),
    )
    async with edit(HEAD + "1200 w1aw us-0002\n1201 w2aw us-0003\n1202 w3aw us-0004\n", size=(80, 24)) as user:
        await open_spots(user)
        await user.press("ctrl+end")
        marks = [user.row(call).strip("│ ").split()[-1] for call in ("W1AW", "W2AW", "W3AW", "W4AW", "K1ABC/P")]
        assert marks == ["worked", "Marsh", "new", "QRT", "you"]
        assert "W5AW" not in user.screen


@pytest.mark.parametrize(
    ("typed", "shown"),
    [("40m", "K2ABC"), ("20 ssb", "DL1ABC/P"), ("phone", "DL1ABC/P"), ("data", "W3ABC"), ("wald", "DL1ABC/P"),
     ("40m 20m cw", "K2ABC W4ABC"), ("\t", "W4ABC")],
)  # fmt: skip
async def test_the_filter(edit, server, typed, shown):
    others = [pota_row("W3ABC", kilohertz="14080", mode="FT4"), pota_row("W4ABC", kilohertz="14040")]
    server.replies["/pota"] = reply(pota_row(), *others)
    async with edit(HEAD) as user:
        await open_spots(user)
        await user.type(typed)
        assert [call for call in ("K2ABC", "DL1ABC/P", "W3ABC", "W4ABC") if call in user.screen] == shown.split()


async def test_the_cursor_stays_with_its_activator_when_new_spots_come(edit, server, monkeypatch):
    monkeypatch.setattr(feeds, "PAUSE_SECONDS", 0)
    async with edit(HEAD) as user:
        await user.press("f10")
        await user.type("pota")
        await user.sees("K2ABC at US-0045")
        server.replies["/pota"] = reply(pota_row(), pota_row("W3ABC", kilohertz="3560"))
        await user.sees("W3ABC", "K2ABC at US-0045")


async def test_a_spots_text_is_only_text(edit, server):
    server.replies["/pota"] = reply(pota_row(name="[red]Mill\x1b[2J", comments="[link=x]hi[/] \u202e漢"))
    async with edit(HEAD) as user:
        await open_spots(user)
        await user.type("k2")  # The cursor is on the spot of whichever service answered first.
        await user.sees("[red]Mill [2J", "[link=x]hi[/]")


async def test_a_chosen_spot_starts_a_line_that_enter_logs(edit):
    async with edit(HEAD, live=True) as user:
        await take(user, "k2")
        await user.sees("spotted on 7.032 CW")
        await user.type("559\n")
        assert user.text == HEAD + "1243 k2abc us-0045 7.032 cw 559\n20m 14.062  # as before\n"


@pytest.mark.parametrize("live", [True, False])
@pytest.mark.parametrize(("own", "frequency"), [("20m cw 14.062", "14.062"), ("20m cw", None), ("40m ft4", None)])
async def test_without_a_radio_only_the_spots_qso_has_its_frequency(edit, live, own, frequency):
    async with edit(f"mycall k1abc\n2024-03-01 {own}\n1200 w1aw\n", live=live) as user:
        await take(user, "dl1")
        await user.type("\nw2aw\n")
        first, spotted, following = (qso.fields for qso in user.app.session.document.finish().qsos())
    assert (spotted["FREQ"], spotted["MODE"], spotted["RST_SENT"]) == ("14.244", "SSB", "59")
    assert following == first | {"CALL": "W2AW", "TIME_ON": "1243" if live else "1200"}
    assert following.get("FREQ") == frequency


async def test_what_is_heard_late_reaches_a_spots_qso_which_is_not_marked_as_a_change_of_mode(edit):
    async with edit(HEAD, live=True) as user:
        await take(user, "dl1")
        await user.type("\n57 55\nw1aw\n")
        await user.sees("2 QSOs")
        assert "→" not in user.screen and "now " not in user.screen
        spotted, following = (qso.fields for qso in user.app.session.document.finish().qsos())
    assert (spotted["RST_SENT"], spotted["RST_RCVD"], following["FREQ"]) == ("57", "55", "14.062")


async def test_a_spot_that_was_not_worked_gives_way_to_the_next(edit):
    async with edit(HEAD, live=True) as user:
        await take(user, "k2", "ctrl+e")
        await take(user, "dl1")
        await user.type("\n")
        assert user.text == HEAD + "1243 dl1abc/p dlff-0002 14.244 ssb \n20m 14.062 cw  # as before\n"


@pytest.mark.parametrize("live", [True, False])
@pytest.mark.parametrize("keys", [[], ["ctrl+q"], ["ctrl+n"], ["space", "up"]])
async def test_a_spot_without_enter_is_saved_as_a_remark(edit, live, keys):
    async with edit(HEAD + "1200 w1aw\n", live=live) as user:
        await take(user, "k2")
        await user.sees("2 QSOs  if you work the spot")
        await user.press(*keys)
    assert Path("log.fle").read_text().strip() == HEAD + "1200 w1aw\n# spotted, not worked: k2abc us-0045 7.032 cw"


async def test_in_fae_a_tuned_spot_without_enter_is_saved_as_a_remark(edit):
    log = "STATION_CALLSIGN K1ABC 2024-03-01 14.062 CW\n  - 1200 W1AW\n"
    async with edit(log, "log.fae", live=True) as user:
        await take(user, "k2", "ctrl+e")
        await user.press("ctrl+q")
    assert Path("log.fae").read_text().startswith(log + "// spotted, not worked: K2ABC ")


async def test_a_spot_is_not_logged_by_starting_another_line(edit):
    async with edit(HEAD + "\n# notes\n", live=True) as user:
        await take(user, "k2")
        await user.press("up", "up")
        await user.type("w1aw\n")
        assert user.text == HEAD + "1243 w1aw\n\n# notes\n# spotted, not worked: k2abc us-0045 7.032 cw"


async def test_a_spot_that_is_typed_on_is_saved_as_a_qso_without_enter(edit):
    async with edit(HEAD, live=True) as user:
        await take(user, "k2")
        await user.type("559")
    assert Path("log.fle").read_text().strip() == HEAD + "1243 k2abc us-0045 7.032 cw 559\n20m 14.062  # as before"


async def test_an_export_leaves_out_a_spot_without_enter(edit):
    async with edit(HEAD + "1200 w1aw\n", live=True) as user:
        await take(user, "k2")
        await user.command("Write every upload file")
        await user.sees("Folder")
        await user.press("enter")
        await user.until(lambda: list(Path().glob("*.adi")))
    (upload,) = Path().glob("*.adi")
    assert "W1AW" in upload.read_text() and "K2ABC" not in upload.read_text()


async def test_a_half_typed_qso_is_neither_lost_nor_logged(edit):
    async with edit(HEAD, live=True) as user:
        await user.type("w1aw 559")
        await take(user, "k2")
        await user.sees("K2ABC was not added")
        assert user.text == HEAD + "w1aw 559"


async def test_a_spot_goes_to_the_end_from_wherever_the_cursor_is(edit):
    async with edit(HEAD + "1200 w1aw", line=2) as user:
        await take(user, "k2")
        assert user.text == HEAD + "1200 w1aw\nk2abc us-0045 7.032 cw "


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("log.fle", HEAD),
        ("log.fae", "STATION_CALLSIGN K1ABC 2024-03-01 20m CW\n  - 1200 W1AW\n"),
        ("log.fae", "STATION_CALLSIGN K1ABC 2024-03-01 14.062 CW TIME_ON CALL\n  - 1200 W1AW\n"),
    ],
)
async def test_spots_of_one_call_add_up_and_without_a_radio_the_frequency_is_written(edit, server, name, text):
    rows = [pota_row("K2ABC", park, "7047.5", "FT4") for park in ("US-0045", "US-10046")]
    server.replies = {"/pota": reply(*rows), "/wwff": reply(wwff_row("K2ABC", "KFF-0045"))}
    async with edit(text, name, live=True) as user:
        await take(user, "kff")
        await take(user, "us-0045")
        await take(user, "us-10046", "ctrl+e")
        await user.type("\n")
        wanted = {"CALL": "K2ABC", "POTA_REF": "US-0045,US-10046", "WWFF_REF": "KFF-0045", "TIME_ON": "1243"}
        wanted |= {"FREQ": "7.0475", "BAND": "40m", "MODE": "MFSK", "SUBMODE": "FT4"}
        assert {name: last_qso(user).get(name) for name in wanted} == wanted
        assert user.text.upper().count("K2ABC") == 1


async def test_only_the_further_key_tunes_the_radio(edit):
    async with edit(HEAD, live=True) as user:
        radio = user.app.session.live.rig = Radio()
        await take(user, "k2")
        assert radio.dials == []
        await user.press("ctrl+e")
        await user.sees("The radio is on 7.032", "goes back")
        await user.type("\n")
        assert radio.dials == [Dial(7_032_000, RadioMode.CW)]
        assert user.text == HEAD + "40m 7.032\n1243 k2abc us-0045 \n"


async def test_after_a_run_of_spots_the_same_key_tunes_back(edit):
    async with edit(HEAD, live=True) as user:
        radio = user.app.session.live.rig = Radio()
        await take(user, "dl1", "ctrl+e")
        await take(user, "k2", "ctrl+e")
        await user.press("enter", "ctrl+e")
        await user.sees("The radio is on 14.062")
        assert radio.dials[2:] == [Dial(14_062_000, RadioMode.CW)]


@pytest.mark.parametrize("keys", [["ctrl+u"], ["enter", "ctrl+e"], ["enter", "f10", "escape"]])
async def test_in_fae_the_call_after_a_spot_starts_a_record(edit, keys):
    async with edit("STATION_CALLSIGN K1ABC 2024-03-01 14.062 CW\n  - 1200 W1AW\n", "log.fae", live=True) as user:
        user.app.session.live.rig = Radio()
        await take(user, "k2", "ctrl+e")
        await user.press(*keys)
        await user.type("N2ABC\n")
        await user.until(lambda: "  - 1243 N2ABC" in user.text)


async def test_a_radio_that_was_moved_by_hand_is_not_tuned_back(edit):
    async with edit(HEAD, live=True) as user:
        radio = user.app.session.live.rig = Radio()
        await take(user, "k2", "ctrl+e")
        radio.reading = Reading("21.062", "CW", "21.062 CW")
        await user.press("ctrl+u", "ctrl+e")
        await user.sees("No spot is on this line")
        assert len(radio.dials) == 1


async def test_a_reference_from_an_earlier_log_is_not_new(edit, server, configure, tmp_path):
    (tmp_path / "old").mkdir()
    (tmp_path / "old" / "2020.fle").write_text("mycall k1abc\ndate 2020-01-01\n20m cw\n1200 w1aw us-0045\n")
    configure("settings.toml", f"{server.settings}history = ['{tmp_path / 'old'}']")
    async with edit(HEAD) as user:
        await user.until(lambda: not user.app.session.history.is_indexing, seconds=60)  # It gives way to all else.
        await open_spots(user)
        await user.type("new")
        assert "DL1ABC/P" in user.screen and "K2ABC" not in user.screen


async def test_the_radio_is_not_tuned_once_the_spots_line_is_ended(edit):
    async with edit(HEAD, live=True) as user:
        radio = user.app.session.live.rig = Radio()
        await take(user, "k2")
        await user.press("enter", "ctrl+e")
        await user.sees("No spot is on this line")
        assert radio.dials == []


async def test_a_data_mode_is_written_since_the_radio_cannot_name_it(edit, server):
    server.replies["/pota"] = reply(pota_row(kilohertz="7074", mode="FT8"))
    async with edit(HEAD, live=True) as user:
        user.app.session.live.rig = Radio()
        await take(user, "k2", "ctrl+e")
        await user.type("\n")
        assert (last_qso(user)["FREQ"], last_qso(user)["MODE"]) == ("7.074", "FT8")


async def test_a_silent_server_holds_up_no_key(edit, server):
    server.may_answer.clear()
    async with edit(HEAD, live=True) as user:
        await user.press("f10")
        await user.sees("POTA: fetching")
        await user.press("enter", "escape")
        await user.type("w1aw\n")
        await user.until(lambda: user.text == HEAD + "1243 w1aw\n")


async def test_one_service_that_fails_leaves_the_other(edit, server):
    server.replies["/pota"] = b"<html>"
    async with edit(HEAD, size=(80, 24)) as user:
        await open_spots(user)
        await user.sees("✗ POTA: the reply is not a list of spots", "DL1ABC/P")


async def ask_to_be_spotted(user):
    await user.command("Spot me on")
    await user.sees("Nothing is sent yet")
    await user.press("enter")
    await user.sees("This goes to")


async def test_spot_me_posts_what_it_has_said_in_words(edit, server):
    async with edit(HEAD + "mypota us-0001 us-0002\n", size=(80, 24)) as user:
        await ask_to_be_spotted(user)
        shown = user.screen
        assert server.requests == []
        await user.press("down", "enter")
        await user.sees("You are spotted")
    ((method, path, body),) = server.requests
    assert (method, path) == ("POST", "/post")
    sentence = 'K1ABC is at US-0001, on 14062 kHz CW: "2-fer: US-0001 US-0002"'
    assert sentence in shown and "This goes to 127.0.0.1." in shown
    assert json.loads(body) == {
        "activator": "K1ABC",
        "spotter": "K1ABC",
        "frequency": "14062",
        "reference": "US-0001",
        "mode": "CW",
        "source": "qsopad",
        "comments": "2-fer: US-0001 US-0002",
    }


async def test_a_stray_enter_posts_nothing(edit, server):
    async with edit(HEAD) as user:
        await ask_to_be_spotted(user)
        await user.press("enter")
        await user.until(lambda: not user.app.workspace.is_busy)
        assert server.requests == []


async def test_spot_me_takes_the_radios_frequency(edit):
    async with edit(HEAD) as user:
        user.app.session.live.rig = Radio()
        user.app.session.live.rig.reading = Reading("7.1855", "LSB", "7.1855 LSB")
        await ask_to_be_spotted(user)
        await user.sees("on 7185.5 kHz SSB")


@pytest.mark.parametrize(("typed", "sent"), [("10110", "10110"), ("144200", "144200"), ("7.0325", "7032.5")])
async def test_spot_me_takes_a_typed_frequency_in_fae_too(edit, typed, sent):
    async with edit("STATION_CALLSIGN K1ABC MY_POTA_REF US-0001 2024-03-01 20m CW\n  - 1200 W1AW\n", "log.fae") as user:
        await user.command("Spot me on")
        await user.sees("K1ABC at US-0001")
        await user.press(*typed, "enter")
        await user.sees(f"on {sent} kHz")


async def test_a_refused_spot_shows_the_servers_reason_while_typing_goes_on(edit, server, monkeypatch):
    monkeypatch.setattr(session, "_LATE_ERROR_SECONDS", 600)
    server.status = 400
    server.replies["/post"] = b"[b]No such park\x1b"
    async with edit(HEAD) as user:
        await ask_to_be_spotted(user)
        await user.press("down", "enter")
        await user.sees("You are not spotted: the server answered 400 [b]No such park")
        await user.type("w1")
        assert "not spotted" in user.screen


async def test_spot_me_needs_a_park(edit):
    async with edit("mycall k1abc\n") as user:
        await user.command("Spot me on")
        await user.sees("only on POTA, which needs mycall and mypota")


async def test_spot_me_needs_a_frequency(edit):
    async with edit(HEAD + "40m\n") as user:
        await user.command("Spot me on")
        await user.sees("Nothing is sent yet")
        await user.press("enter")
        await user.sees("give a frequency in an amateur band")

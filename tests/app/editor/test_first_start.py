"""What a newcomer meets: the first steps, the offer to remember the call, and the recent logs."""

from pathlib import Path

import pytest

from qsopad.app.config import settings


@pytest.mark.parametrize(("name", "line"), [("log.fle", "mycall k1abc"), ("log.fae", "STATION_CALLSIGN K1ABC")])
async def test_f4_remembers_the_own_call_for_the_next_log(edit, name, line):
    async with edit(name=name) as user:
        await user.type(f"{line}\n")
        await user.sees("F4 remembers K1ABC")
        await user.press("f4")
        await user.sees("Each new log now starts with K1ABC")
    async with edit(name="next.fle") as user:
        assert user.text == "mycall k1abc\n"
        assert "remembers" not in user.screen


async def test_whoever_types_on_gets_a_qso_and_no_settings(edit):
    async with edit() as user:
        await user.type("mycall k1abc\ndate 2024-03-01\n20m cw\n1235 w1aw\n")
        await user.sees("1 QSO")
        assert "To begin" not in user.screen
    assert not settings.path().exists()


async def test_a_call_in_the_settings_is_not_offered_for_replacing(edit, configure):
    configure("settings.toml", 'call = "k1abc"')
    async with edit("mycall w1aw\n") as user:
        await user.press("f4")
        await user.sees("nothing to fix")
    assert settings.load().call == "k1abc"


async def test_the_first_steps_stay_while_the_only_qso_has_errors(edit):
    async with edit() as user:
        await user.type("w1aw\n")
        await user.sees("no date")
        assert "To begin" in user.screen


async def test_ctrl_o_and_enter_open_the_latest_log_in_any_folder(edit):
    Path("trip").mkdir()
    Path("a.fle").touch()
    async with edit(name="trip/park.fle") as user:
        assert "recent log" not in user.screen
        await user.type("mycall k1abc\n")
        await user.until(lambda: user.app.session.recent_logs.other_than(Path("new.fle")))
    async with edit(name="new.fle") as user:
        await user.sees("Ctrl+O opens a recent log")
        await user.press("ctrl+o")
        await user.sees("park.fle  recent, in")
        await user.press("enter")
        await user.until(lambda: user.text == "mycall k1abc\n")


async def test_a_log_that_was_never_written_is_not_recent(edit):
    async with edit(name="untouched.fle") as user:
        recent_logs = user.app.session.recent_logs
    Path("untouched.fle").touch()
    assert recent_logs.other_than(Path("new.fle")) == []

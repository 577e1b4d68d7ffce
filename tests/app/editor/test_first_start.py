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


async def test_a_new_log_asks_its_way_to_the_first_qso_on_the_air(edit):
    async with edit(size=(80, 24)) as user:
        for question, answer in [
            ("Your call?", "k1abc"),
            ("Your park or summit?", "us0001"),
            ("Frequency and mode?", "14062"),
            ("Mode?", "cw"),
            ("First call, or the date?", "w1aw"),
        ]:
            await user.sees(question)
            await user.type(f"{answer}\n")
        await user.sees("LIVE", "Live mode is on")
        assert user.text == "mycall k1abc\nmypota us-0001\n14.062\ncw\ndate 2024-03-01\n1243 w1aw\n"


async def test_a_date_says_that_the_log_is_from_paper(edit):
    async with edit() as user:
        await user.type("k1abc\n\n20m cw\n2024-02-01\n")
        await user.sees("Time and call?")
        await user.type("1235 w1aw\nw2aw\n")
        assert user.text == "mycall k1abc\n\n20m cw\n2024-02-01\n1235 w1aw\nw2aw\n"
        assert not user.app.session.live.on


@pytest.mark.parametrize(
    ("answer", "written"),
    [
        ("us-0001 US-0002 kff-0001", "mypota us-0001,us-0002\nmywwff kff-0001"),
        ("1234", "mypota us-1234"),
        ("7032\t", "mypota us-7032"),
        ("7032 cw", "7.032 cw"),
        ("w1/cr-001 fn42ab", "mysota w1/cr-001\nmygrid fn42ab"),
        ("b/g-0001", "mywwbota b/g-0001"),
    ],
)
async def test_own_references_need_no_keyword_in_a_new_log(edit, answer, written):
    async with edit("mycall k1abc\n") as user:
        await user.type(answer if answer.endswith("\t") else f"{answer}\n")
        assert user.text == f"mycall k1abc\n{written}\n"


async def test_a_qso_that_comes_before_the_frequency_has_its_time_and_gets_the_frequency(edit):
    async with edit("mycall k1abc\n") as user:
        await user.type("w1aw\n")
        await user.sees("Frequency and mode?", "To begin")
        await user.type("14062 cw\n")
        document = user.app.session.document.finish()
        (qso,) = document.qsos()
        assert [qso.fields[name] for name in ("TIME_ON", "FREQ", "MODE")] == ["1243", "14.062", "CW"]
        assert document.counts.errors == 0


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

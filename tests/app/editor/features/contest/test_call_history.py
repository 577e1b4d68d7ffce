"""An N1MM call history feeds the exchange that is offered."""

import threading
from pathlib import Path

import pytest

from qsopad.app.reference.resources import Resources

FIELD_DAY = "mycall k1abc\ncontest arrl-fd\n2025-06-28 20m cw ,2a,ema\n"
HISTORY = "!!Order!!,Call,Exch1,Sect\nW1AW,5F,CT\n"


async def read(user):
    await user.until(lambda: all(thread.name != "call history" for thread in threading.enumerate()))


async def test_a_chosen_file_is_offered_and_what_is_typed_wins(edit):
    Path("fd.txt").write_text(HISTORY)
    async with edit(FIELD_DAY) as user:
        await user.command("Call history")
        await user.sees("fd.txt")
        await user.press("enter")
        await user.sees("1 call from fd.txt")
        await user.type("1900 w1aw")
        await user.sees("call history")
        await user.type(" 3a\n")
        await user.until(lambda: user.text.endswith("1900 w1aw .3a.ct\n"))
    assert Resources().settings.contest_call_history == {"arrl-fd": str(Path("fd.txt").absolute())}


async def test_what_the_station_sent_in_this_log_beats_the_file(edit, configure):
    configure("fd.txt", HISTORY)
    configure("settings.toml", '[contest_call_history]\nfield-day = "fd.txt"')
    async with edit(FIELD_DAY + "1900 w1aw .1d.ri\n") as user:
        await read(user)
        await user.type("40m 1910 w1aw\n")
        await user.until(lambda: user.text.endswith("1910 w1aw .1d.ri\n"))


@pytest.mark.parametrize(("remark", "has_class"), [("# WFD", False), ("# Field Day", True)])
async def test_the_general_files_own_word_is_only_for_the_contest_that_it_names(edit, configure, remark, has_class):
    configure("settings.toml", 'call_history = "all.txt"')
    configure("all.txt", f"{remark}\n{HISTORY}")
    async with edit(FIELD_DAY) as user:
        await read(user)
        await user.type("1900 w1aw\n")
        await user.until(lambda: "ct\n" in user.text)
        assert (".5f" in user.text) == has_class


async def test_a_file_that_cannot_be_read_is_named_once_a_contest_needs_it(edit, configure):
    configure("settings.toml", 'call_history = "gone.txt"')
    async with edit("mycall k1abc\n") as user:
        assert "call_histories" not in vars(user.app.session.resources)
        await user.type("contest arrl-fd\n")
        await user.sees("No call history is used", "gone.txt")


async def test_a_file_for_another_contest_is_refused(edit):
    Path("names.txt").write_text("W1AW,Hiram\n")
    async with edit(FIELD_DAY) as user:
        await user.command("Call history")
        await user.sees("names.txt")
        await user.press("enter")
        await user.sees("names.txt has no station's class or section")
    assert Resources().settings.contest_call_history == {}


async def test_a_slip_in_a_contests_name_in_the_settings_is_named(edit, configure):
    configure("settings.toml", '[contest_call_history]\narrl-df = "fd.txt"')
    async with edit(FIELD_DAY, size=(200, 24)) as user:
        user.app.redraw()
        await user.sees('"arrl-df"')

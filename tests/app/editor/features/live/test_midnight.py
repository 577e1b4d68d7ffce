"""What is in the future changes at midnight UTC, while a log is open."""

from datetime import UTC, datetime

import pytest

LOG = "\n".join(["mycall k1abc", "mypota us-0001", "date 2024-03-02", "20m cw", "0001 w1aw", ""])


@pytest.fixture
def set_day(monkeypatch):
    def set_to(day):
        seconds = datetime(2024, 3, day, 0, 0, 1, tzinfo=UTC).timestamp()
        monkeypatch.setattr("qsopad.formats.qso.clock.time", lambda: seconds)

    return set_to


async def test_the_warning_goes_at_midnight_without_a_key(edit, set_day, monkeypatch):
    monkeypatch.setattr("qsopad.app.editor.app._DATE_CHECK_SECONDS", 0.05)
    set_day(1)
    async with edit(LOG) as user:
        await user.sees("1 warning", "in the future", " 0/10")
        set_day(2)
        await user.until(lambda: "warning" not in user.screen and "in the future" not in user.screen)
        await user.sees(" 1/10")


async def test_a_qso_typed_after_midnight_is_not_in_the_future(edit, set_day):
    set_day(1)
    async with edit(LOG) as user:
        await user.sees("1 warning")
        set_day(2)
        await user.type("02 w2aw\n")
        await user.sees("2 QSOs")
        assert "warning" not in user.screen


async def test_a_clock_that_is_put_back_brings_the_warning(edit, set_day):
    set_day(2)
    async with edit(LOG) as user:
        await user.sees("1 QSO")
        set_day(1)
        await user.press("up")
        await user.sees("1 warning")

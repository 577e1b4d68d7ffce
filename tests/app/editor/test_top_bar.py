"""The own reference, the band, the mode and any trouble stay in view at any width."""

from types import SimpleNamespace

import pytest

from qsopad.app.station.radio.rig import Reading

LOG = "mycall k1abc/p\nmypota us-0001 us-0002\nmywwff kff-0001\ndate 2024-03-01\n20m cw\n1200 w1aw\n"
TUNED = Reading("7.032", "CW", "7.032 CW")
GONE = Reading(status="not connected")


@pytest.mark.parametrize(
    ("width", "reading", "live", "shown"),
    [
        (120, TUNED, True, "K1ABC/P US-0001 US-0002 KFF-0001 Radio 7.032 CW LIVE 12:43:07Z"),
        (80, TUNED, True, "US-0001 US-0002 KFF-0001 Radio 7.032 CW LIVE 12:43:07Z"),
        (60, GONE, True, "US-0001 +2 20m CW Radio not connected LIVE 12:43:07Z"),
        (40, GONE, True, "US-0001 +2 20m CW No radio LIVE"),
        (60, TUNED, False, "US-0001 +2 20m CW Radio not logged until F2"),
        (40, TUNED, False, "US-0001 +2 20m CW Radio not logged"),
    ],
)
async def test_what_the_operator_acts_on_gives_way_last(edit, width, reading, live, shown):
    async with edit(LOG, size=(width, 24), live=live) as user:
        user.app.session.live.rig = SimpleNamespace(reading=reading, close=lambda: None)
        user.app.redraw()
        await user.until(lambda: " ".join(user.screen.splitlines()[0].split()).endswith(shown))


async def test_a_new_log_shows_the_radio_that_its_first_qso_will_get(edit):
    async with edit("mycall k1abc\n") as user:
        user.app.session.live.rig = SimpleNamespace(reading=TUNED, close=lambda: None)
        user.app.redraw()
        await user.sees("Radio 7.032 CW")

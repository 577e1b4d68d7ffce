"""The next QSO must land where the operator was typing, whatever a change has done to the lines above."""

LOG = "mycall k1abc\ndate 2024-03-01\n20m cw\n1000 w1aw\n1020 w3aw\n40m ssb\n1010 w2aw\n1030 w4aw\n"


async def test_the_cursor_stays_at_the_end_when_sorting_adds_lines(edit):
    async with edit(LOG, live=True) as user:
        await user.command("Sort by time")
        await user.sees("Make this change")
        await user.press("enter")
        await user.sees("Moved 2 QSOs")
        assert user.text.count("\n") > LOG.count("\n")
        await user.type("w5aw\n")
        last = user.app.session.document.finish().qsos()[-1].fields
        assert (last["CALL"], last["TIME_ON"][:4], last["BAND"]) == ("W5AW", "1243", "40m")

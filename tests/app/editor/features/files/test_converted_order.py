SHARED = "<STATION_CALLSIGN:5>K1ABC<QSO_DATE:8>20240301<BAND:3>20m<MODE:2>CW<EOR>"
NEWEST_FIRST = [f"<CALL:4>W{number}AW<TIME_ON:4>120{9 - number}{SHARED}" for number in range(6)]


async def test_a_log_that_runs_newest_first_opens_clean_and_shows_a_typed_slip(edit):
    async with edit("\n".join(NEWEST_FIRST), name="log.adi") as user:
        await user.sees("6 QSOs", "# Order: newest first")
        assert "warning" not in user.screen
        await user.type("1150 k9zz\n")
        await user.sees("1 warning", "time goes back from 12:04 to 11:50")

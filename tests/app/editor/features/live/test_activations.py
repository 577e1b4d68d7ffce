"""The bar, the preview and the summary count what the upload files hold."""

from pathlib import Path

HEAD = ["mycall k1abc", "mypota us-0001", "date 2024-03-01", "20m cw", "1200"]
SIX = [f"w{number}aa" for number in range(6)]
FOUR = [f"w{number}bb" for number in range(4)]


def log(*lines):
    return "\n".join([*HEAD, *lines, ""])


def bar(user):
    return user.screen.splitlines()[-1]


async def test_the_bar_shows_the_count_of_the_own_call_in_force(edit):
    async with edit(log(*SIX, "mycall n1xyz", *FOUR), size=(100, 30)) as user:
        await user.sees("10 QSOs", " 4/10")
        await user.press(*["up"] * 6)
        await user.sees(" 6/10")


async def test_the_summary_and_the_files_have_an_activation_for_each_own_call(edit):
    async with edit(log(*SIX, "mycall n1xyz", *FOUR), size=(100, 30)) as user:
        await user.press("f5")
        await user.sees(
            "POTA US-0001 as K1ABC on 2024-03-01: 6/10, 4 to go", "POTA US-0001 as N1XYZ on 2024-03-01: 4/10, 6 to go"
        )
        await user.press("escape", "f9")
        await user.sees("Every upload file")
        await user.press("enter")
        await user.sees("Folder")
        await user.press("enter")
        await user.sees("Written", "Not enough QSOs", "US-0001 as N1XYZ on 2024-03-01: 4/10, 6 to go")
    assert [path.read_text().count("<EOR>") for path in sorted(Path().glob("*.adi"))] == [6, 4]


async def test_a_clubs_operators_count_together_and_share_their_dupes(edit):
    async with edit(log("operator n1aa", *SIX, "operator n2bb", *FOUR), size=(100, 30)) as user:
        await user.type("1300 w0aa\n")
        await user.sees("11 QSOs", "10/10 ✓", "DUPE of line ")


async def test_a_station_worked_under_another_own_call_is_no_dupe(edit):
    async with edit(log("mypota", "w1aw", "mycall n1xyz")) as user:
        await user.type("w1aw\n")
        await user.sees("2 QSOs")
        assert "DUPE" not in user.screen


async def test_each_state_of_a_park_has_its_own_count_and_dupes(edit):
    async with edit(log("mystate mi", *FOUR)) as user:
        await user.type("mystate wi\nw0bb\n")
        await user.sees("5 QSOs", " 1/10", "US-0001@US-WI")
        assert "DUPE" not in user.screen
        await user.press("f5")
        await user.sees("US-0001 in US-MI on 2024-03-01: 4/10", "US-0001 in US-WI on 2024-03-01: 1/10")


async def test_a_state_that_is_given_late_keeps_the_count_and_the_dupes(edit):
    async with edit(log(*FOUR)) as user:
        await user.type("mystate me\nw9aa\n1300 w0bb\n")
        await user.sees("6 QSOs", " 5/10", "DUPE of line ")


async def test_a_qso_with_oneself_counts_for_nothing(edit):
    async with edit(log("w1aw")) as user:
        await user.type("1201 k1abc\n")
        await user.sees("2 QSOs", "1 warning", " 1/10", "not for POTA", "your own call")
        await user.press("f5")
        await user.sees("1/10, 9 to go, 1 not counted")


async def test_a_repeater_qso_counts_for_nothing_and_makes_no_dupe(edit):
    async with edit(log("2m fm")) as user:
        await user.type("w1aw us-0002 <prop_mode:rpt>\n")
        await user.sees(" 0/10", "through a repeater")
        assert "P2P" not in user.screen
        await user.type("w1aw us-0002\n")
        await user.sees(" 1/10", "P2P 1", "1 warning")
        assert "DUPE" not in user.screen


async def test_a_qso_that_the_upload_would_refuse_counts_once_it_is_fixed(edit):
    async with edit(log("w1aw", "w2aw <time_on:>").rstrip()) as user:
        await user.sees("2 QSOs", " 1/10")
        await user.type("\b" * len("<time_on:>"))
        await user.sees(" 2/10")


async def test_without_an_own_call_the_bar_asks_for_one(edit):
    async with edit(log("mycall", "w1aw")) as user:
        await user.sees("POTA needs your call")
        assert "/10" not in bar(user)


async def test_fae_counts_for_each_own_call_too(edit):
    lines = [
        "MY_POTA_REF US-0001 2024-03-01 1200 20m CW",
        "  STATION_CALLSIGN K1ABC",
        "    - W1AW",
        "    - W2AW",
        "  STATION_CALLSIGN N1XYZ",
        "    - W3AW",
    ]
    async with edit("\n".join(lines), name="log.fae") as user:
        await user.sees("3 QSOs", " 1/10")


async def test_two_activators_at_one_radio_are_both_in_the_bars_and_the_summary(edit):
    async with edit(log("mycall k1abc k1xyz", *FOUR, "k1abc"), size=(80, 24)) as user:
        await user.sees("K1ABC+K1XYZ", "5 QSOs", "K1ABC", " 4/10", " 5/10")
        await user.press("f5")
        await user.sees("Logged for K1ABC: 4, K1XYZ: 5")


async def test_a_programme_without_a_threshold_shows_only_its_count(edit):
    async with edit(log("mymota x00113", *FOUR), size=(100, 30)) as user:
        await user.sees("MOTA 4 ")
        await user.press("f5")
        await user.sees("MOTA X00113: 4 QSOs")


async def test_the_export_dialog_lists_only_the_other_programmes_that_the_log_has(edit):
    async with edit(log("mywwbota b/g-0001", *FOUR), size=(100, 30)) as user:
        await user.press("f9")
        await user.sees("Every upload file for this log: POTA, WWBOTA", "WWBOTA upload")
        assert "LLOTA" not in user.screen

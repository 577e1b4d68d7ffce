"""Parks and summits by name, on the screen."""

from pathlib import Path

from made_up_lists import PARKS, install_lists

HEAD = "mycall k1abc\ndate 2024-03-01\n20m cw\n"


async def test_the_own_park_is_named_and_theirs_has_its_distance(edit):
    install_lists()
    async with edit(HEAD, size=(80, 24)) as user:
        await user.type("mypota us-0001\n")
        await user.sees("US-0001 · Gull Shore State Park")
        await user.type("1200 w1aw us-0045")
        await user.sees("P2P US-0045", "Heron Marsh  US-MA  308 km 233°")


async def test_a_listed_name_is_only_text(edit):
    install_lists()
    async with edit(HEAD + "1200 w1aw us-0023", size=(140, 40)) as user:
        await user.sees('[red]The "Old" Mill [2J')


async def test_a_slip_in_the_own_park_shows_before_any_qso_and_is_fixed_there(edit):
    install_lists()
    async with edit(HEAD, size=(80, 24)) as user:
        await user.type("mypota us-0054\n")
        await user.sees("not in POTA's list", "Heron")
        await user.press("f4")
        await user.sees("Fix line 4", "Leave it as it is")
        await user.press("down", "enter")
        await user.until(lambda: user.text == HEAD + "mypota us-0045\n")


async def test_a_park_is_chosen_by_name_with_its_state_and_grid(edit):
    install_lists()
    async with edit(HEAD, size=(80, 24)) as user:
        await user.command("Choose your park")
        await user.sees("Your park or summit")
        await user.type("long ri\n")
        await user.sees("Which state")
        await user.press("down", "enter")
        await user.sees("Use FN44mc")
        await user.press("enter")
        await user.sees("from US-0012@US-NH")
        await user.type("1200 w1aw")
        assert user.text == HEAD + "mypota us-0012@us-nh\nmygrid fn44mc\n1200 w1aw"


async def test_the_nearest_is_chosen_with_enter_alone(edit):
    install_lists()
    async with edit("mygrid io84jk\n", size=(80, 24)) as user:
        await user.command("Choose your park")
        await user.sees("The nearest to IO84jk", "Raven Pike")
        await user.press("enter")
        await user.until(lambda: user.text == "mygrid io84jk\nmysota g/zz-001\n")


async def test_a_name_after_the_keyword_is_searched_for_and_replaced(edit):
    install_lists()
    async with edit("mygrid fn54\nmypota gull", size=(80, 24)) as user:
        await user.command("Choose your park")
        await user.sees("Gull Shore")
        await user.press("enter")
        await user.until(lambda: user.text.startswith("mygrid fn54\nmypota us-0001"))


async def test_in_fae_the_park_goes_into_the_factor(edit):
    install_lists()
    async with edit("STATION_CALLSIGN K1ABC MY_GRIDSQUARE FN42\n  ", name="log.fae") as user:
        await user.command("Choose your park")
        await user.sees("Your park or summit")
        await user.type("gull\n")
        await user.sees("Use FN54vh")
        await user.press("enter")
        await user.sees("from US-0001")
        assert user.text.startswith("MY_POTA_REF US-0001 STATION_CALLSIGN K1ABC MY_GRIDSQUARE FN54vh\n")


async def test_without_a_list_one_can_be_installed_from_a_file_and_is_used_at_once(edit):
    Path("parks.csv").write_text(PARKS, encoding="utf-8")
    async with edit(HEAD + "1200 w1aw us-0099\n") as user:
        await user.command("Choose your park")
        await user.sees("No list of parks or summits is installed")
        await user.press("end", "enter")
        await user.sees("parks.csv")
        await user.type("parks.csv\n")
        await user.sees("installed 6 references")
        await user.press("enter")
        await user.sees("Your park or summit")
        await user.press("escape")
        await user.sees("1 warning")


async def test_a_damaged_list_gives_a_notice(edit, home):
    (home / "data").mkdir(parents=True)
    (home / "data" / "pota-list-1.sqlite").write_text("not a database")
    async with edit(HEAD) as user:
        await user.type("1200 w1aw us-0001")
        await user.sees("POTA's list is damaged", "1 QSO")


async def test_a_second_park_is_added_to_the_first(edit):
    install_lists()
    log = HEAD + "mypota us-0001\n1200 w1aw\n"
    async with edit(log, size=(80, 24)) as user:
        await user.command("Choose your park")
        await user.sees("Your park or summit")
        await user.type("heron\n")
        await user.sees("The log has you at US-0001")
        await user.press("down", "enter")
        await user.until(lambda: user.text == log + "mypota us-0001,us-0045\n")

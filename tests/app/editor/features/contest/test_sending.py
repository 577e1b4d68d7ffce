"""Choosing a contest, what is sent in it, and its header."""

from pathlib import Path

import pytest

from qsopad.app.document.live.sending import sent_parts

HEAD = "mycall k1abc\ndate 2024-03-01\n20m cw\n"
SWEEPSTAKES = HEAD + "contest arrl-ss-cw\n"
SENDING = SWEEPSTAKES + ",#,a,99,ema\n"


@pytest.mark.parametrize("live", [False, True])
async def test_the_serial_to_send_is_in_view_and_stays_while_its_qso_is_typed(edit, live):
    async with edit(SENDING + "1200 w1aw .12.b.38.ct\n", size=(80, 24), live=live) as user:
        for character in "12 b k4abc 67 tn":
            await user.type(character)
            assert "Send 2 A 99 EMA" in user.screen
        await user.type("\n")
        await user.sees("Send 3 A 99 EMA")
        user.app.workspace.text.go_to(0)
        await user.press("end")
        await user.sees("Send 3 A 99 EMA")


async def test_in_fae_the_serial_counts_on_from_the_last_qso(edit):
    log = "STATION_CALLSIGN K1A 2024-03-01 20m CW CONTEST_ID CQ-WPX-CW\n  - 1200 W1AW STX 7 SRX 3\n"
    async with edit(log, name="log.fae") as user:
        await user.sees("Send 8")


async def test_choosing_a_contest_asks_for_each_part_and_refuses_an_impossible_one(edit):
    async with edit("mycall k1abc\n") as user:
        await user.command("Choose a contest")
        await user.sees("Contests")
        await user.type("sweepstakes cw\na\n199\n")
        await user.sees('"199" is not the two digits of a year')
        await user.type("\b\b\b99\nema\n20m")
        await user.until(lambda: user.text == "mycall k1abc\ncontest arrl-ss-cw\n,#,a,99,ema\n20m")


async def test_a_contest_that_is_chosen_later_leaves_the_earlier_qsos_alone(edit):
    async with edit(HEAD + "1200 w1aw") as user:
        await user.command("Choose a contest")
        await user.type("cq-ww-cw\n")
        await user.sees("Your zone  5")
        await user.type("\n")
        await user.until(lambda: user.text.endswith("1200 w1aw\ncontest cq-ww-cw\n,5\n"))


async def test_a_typed_contest_invites_the_question_and_the_answers_hold_for_qsos_typed_meanwhile(edit):
    async with edit(HEAD, size=(80, 24)) as user:
        await user.type("contest arrl-ss-cw\n")
        await user.sees("F4 asks what you send: precedence, check, section", "Send 1 ? ? ?")
        await user.type("1200 w1aw 12 b 38 ct\n")
        await user.press("f4")
        await user.type("a\n99\nema\n")
        await user.agrees_to("1 A 99 EMA, in 1 QSO")
        await user.until(lambda: user.text == SENDING + "1200 w1aw .12.b.38.ct\n")
        await user.sees("Send 2 A 99 EMA")
        assert "asks what you send" not in user.screen


async def test_half_of_a_sent_exchange_is_replaced(edit):
    async with edit(HEAD + "contest arrl-fd\n1200 w1aw ,1d .3a.ct\n") as user:
        await user.press("f4")
        await user.type("\nema\n")
        await user.agrees_to("1D → 1D EMA, in 1 QSO")
        await user.until(lambda: user.text.endswith("arrl-fd\n,1d,ema\n1200 w1aw .3a.ct\n"))


async def test_a_new_sent_exchange_holds_only_from_the_cursor_on(edit):
    log = HEAD + "contest arrl-fd\n,1d,ema\n1200 w1aw .3a.ct\n"
    async with edit(log) as user:
        await user.command("Set what you send")
        await user.type("\twma\n")
        await user.until(lambda: user.text == log + ",1d,wma\n")


async def test_the_header_form_stays_open_until_the_entry_would_get_no_warning(edit):
    log = HEAD + "contest cq-ww-cw\ncabrillo category-operator single-op\n,5\n2024-11-23 1200 dl1abc .14\n"
    async with edit(log, size=(80, 24)) as user:
        await user.press("f9", "enter")
        await user.sees("Power (needed)", "Location (needed)")
        await user.press("f9")
        await user.sees("CQ-WW-CW needs an answer for Power and Location")
        await user.press("l", "tab", "e", "m", "a", "f9")
        await user.sees("K1ABC.log")
        await user.press("enter")
        await user.sees("Written")
        assert "warning" not in user.screen
    assert "LOCATION: EMA" in Path("K1ABC.log").read_text()


async def test_an_export_has_the_qso_that_still_waits_for_enter(edit):
    log = SENDING.replace(",#", "cabrillo category-operator checklog\n,#")
    async with edit(log) as user:
        await user.type("1200 w1aw 12 b 38 ct")
        await user.press("f9", "enter")
        await user.sees("K1ABC.log")
        await user.press("enter")
        await user.sees("Written")
    assert "0012 B 38 CT" in Path("K1ABC.log").read_text()


async def test_enter_has_a_later_contests_exchange_read_and_so_its_serials_counted(edit):
    async with edit(HEAD, size=(80, 24)) as user:
        await user.type("contest sac-cw\n1200 sm5abc 12\n")
        await user.sees("Send 2")
        assert user.text == HEAD + "contest sac-cw\nexchange on\n1200 sm5abc .12\n"


async def test_enter_adds_nothing_under_a_contest_line_that_has_qsos_below_it(edit):
    async with edit(HEAD + "\n1200 sm5abc ,1 .12\n", line=4) as user:
        await user.type("contest sac-cw\n")
        assert "exchange on" not in user.text


async def test_choosing_a_party_has_its_exchange_read_and_asks_for_the_county(edit):
    async with edit(HEAD, size=(80, 24)) as user:
        await user.command("Choose a contest")
        await user.sees("any part of its name", "this weekend")
        await user.type("new york\n")
        await user.sees("Your location")
        await user.type("ny\n")
        await user.sees("a station in NY sends a county")
        await user.type("\b\balb\n")
        await user.sees("Send ALB")
        assert "contest ny-qso-party\nexchange on\n,alb\n" in user.text


@pytest.mark.parametrize(
    ("call", "contest", "kind_names"),
    [
        ("ri1anc", "rdxc", ["oblast"]),
        ("dl1abc", "rdxc", []),
        ("ve3abc", "canada-day", ["province", "canadian-area"]),
        ("ve0abc", "canada-day", []),
    ],
)
def test_a_side_that_goes_by_the_call_decides_what_is_asked_for(document, call, contest, kind_names):
    log = document(f"mycall {call}\nexchange on\ncontest {contest}\n")
    assert [kind.name for part in sent_parts(log, 3) for kind in part.kinds] == kind_names


def test_the_header_form_keeps_the_remarks_on_the_lines_that_it_changes(document):
    log = document("contest cq-ww-cw # first try\ncabrillo category-power low # barefoot\ncabrillo club X # ask")
    lines = log.editing.contests.set_header({"CONTEST": "CQ-WW-SSB", "CATEGORY-POWER": "HIGH", "CLUB": ""})
    assert lines == ["contest cq-ww-ssb # first try", "cabrillo category-power high # barefoot", "# ask"]


def test_the_header_form_clears_a_tag_whose_line_has_braces(document):
    log = document("cabrillo club X {ask}")
    assert log.editing.contests.set_header({"CLUB": ""}) == ["cabrillo club X {ask}", "cabrillo club"]

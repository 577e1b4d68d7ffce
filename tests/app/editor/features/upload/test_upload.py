"""Setting up a logbook, and sending to it while the typing goes on."""

from logbook_stand_ins import KEYS, Failure

from qsopad.app.config.accounts import LogbookName
from qsopad.app.reference.resources import Resources
from qsopad.app.station.logbooks import keys

LOG = "mycall k1abc\ndate 2024-03-01\n20m cw\n1205 w1aw\n1206 k2abc\n1207 dl1abc\n"
CALLS = ["W1AW", "K2ABC", "DL1ABC"]


def only_cloudlog(stand_ins, configure):
    configure("settings.toml", f"[cloudlog]\nurl = '{stand_ins.url('cloudlog')}'\nstation = '1'")


async def open_the_page(user):
    await user.press("f9")
    await user.sees("Send to")
    await user.press("down", "enter")
    await user.sees("Before you send")


async def test_only_y_sends(edit, stand_ins):
    async with edit(LOG, size=(80, 24)) as user:
        await open_the_page(user)
        await user.press("enter", "enter")
        await user.sees("3 as K1ABC from Home (FN42, MA)", "cannot be taken back")
        await user.press("escape")
        assert not user.app.session.uploading
        await open_the_page(user)
        await user.press("y")
        await user.sees("✓ LoTW: 3 QSOs sent", "✓ QRZ")
        assert user.text == LOG
    assert [stand_ins.calls(name) for name in LogbookName] == [CALLS] * 4


async def test_a_digit_sends_to_one_logbook(edit, stand_ins):
    async with edit(LOG) as user:
        await open_the_page(user)
        await user.sees("3 only Cloudlog")
        await user.press("3")
        await user.sees("Cloudlog: 3 QSOs sent")
    assert [stand_ins.calls(name) for name in LogbookName] == [[], [], CALLS, []]


async def test_a_logbook_keeps_its_digit_when_another_has_nothing_to_get(edit, stand_ins):
    async with edit(LOG, size=(80, 24)) as user:
        await open_the_page(user)
        await user.press("1")
        await user.sees("LoTW: 3 QSOs sent")
        await open_the_page(user)
        await user.sees("Y sends to Wavelog, Cloudlog, QRZ", "2 only Wavelog · 3 only Cloudlog · 4 only QRZ")
        await user.press("1", "3")
        await user.sees("Cloudlog: 3 QSOs sent")
    assert [stand_ins.calls(name) for name in LogbookName] == [CALLS, [], CALLS, []]


async def test_the_table_shows_a_failure_and_keeps_its_filter_for_the_next_try(edit, stand_ins, configure):
    only_cloudlog(stand_ins, configure)
    stand_ins.fail(Failure.CUT)
    async with edit(LOG) as user:
        await user.press("f6")
        await user.type("call:abc")
        await user.until(lambda: "2 of 3" in user.screen)
        await open_the_page(user)
        await user.press("y")
        await user.sees("the reply was interrupted")
        await user.press("enter")
        await user.sees("2 of 3")
        await open_the_page(user)
        await user.press("y")
        await user.sees("1 QSO sent, 1 there already")
    assert stand_ins.calls("cloudlog") == ["K2ABC", "DL1ABC"]


async def test_the_table_sends_what_it_shows(edit, stand_ins, configure):
    only_cloudlog(stand_ins, configure)
    async with edit(LOG) as user:
        await user.press("f6")
        await user.type("call:abc")
        await user.until(lambda: "2 of 3" in user.screen)
        await open_the_page(user)
        await user.press("y")
        await user.until(lambda: stand_ins.calls("cloudlog") == ["K2ABC", "DL1ABC"] and not user.app.session.uploading)


async def test_a_failure_is_reported_and_the_next_upload_sends_the_rest(edit, stand_ins, configure):
    only_cloudlog(stand_ins, configure)
    stand_ins.fail(Failure.CUT, after=1)
    async with edit(LOG) as user:
        await open_the_page(user)
        await user.press("y")
        await user.sees("the reply was interrupted", "line 5 K2ABC, line 6 DL1ABC")
        await user.press("enter")
        await open_the_page(user)
        await user.press("y")
        await user.sees("1 QSO sent, 1 there already")
    assert stand_ins.calls("cloudlog") == CALLS


async def test_typing_goes_on_and_no_report_takes_its_keys(edit, stand_ins, configure):
    only_cloudlog(stand_ins, configure)
    stand_ins.fail(Failure.SLOW, after=1)
    async with edit(LOG) as user:
        await open_the_page(user)
        await user.press("y")
        await user.until(lambda: len(stand_ins.requests) == 3)
        await user.type("1208 g4")
        await user.sees("To Cloudlog ███░░░░░░░ 1/3")
        await user.press("ctrl+q")
        await user.sees("An upload is running")
        await user.press("escape")
        stand_ins.__exit__()
        await user.sees("2 not sent. F9 tells why")
        await user.type("abc\n")
        assert user.text == LOG + "1208 g4abc\n"
        await user.sees("Not all sent")
        await user.press("f9")
        await user.sees("See what the upload did not send")
        await user.press("down", "enter")
        await user.sees("line 5 K2ABC, line 6 DL1ABC")


async def test_a_half_typed_live_qso_is_not_sent(edit, stand_ins):
    async with edit(LOG, live=True) as user:
        await user.type("g4ab")
        await user.press("f9")
        await user.sees("Send to")
        await user.press("down", "enter")
        await user.sees("End this QSO with Enter")
    assert stand_ins.requests == []


async def test_the_form_tests_the_key_and_lists_the_locations(edit, stand_ins, configure, monkeypatch):
    settings = configure("settings.toml", "")
    monkeypatch.delenv("QSOPAD_CLOUDLOG_KEY")
    async with edit(LOG, size=(80, 24)) as user:
        await user.command("Set up an online logbook")
        await user.sees("Wavelog", "QRZ")
        await user.press("down", "down", "enter")
        await user.sees("Address")
        await user.type(f"{stand_ins.url('cloudlog')}\tmistyped\n")
        await user.sees("the key was refused")
        assert "mistyped" not in user.screen and settings.read_text() == ""
        await user.type(f"\t{KEYS['cloudlog']}\n")
        await user.sees("K1ABC: Home (FN42)", "K1ABC: Acadia (FN54vh)")
        await user.press("down", "enter")
        await user.sees("Cloudlog is set up", "keys.json")
    account = Resources().settings.accounts["cloudlog"]
    assert (account.station, keys.find(account).text) == ("2", KEYS["cloudlog"])
    assert KEYS["cloudlog"] not in settings.read_text()


async def test_a_running_upload_can_be_stopped(edit, stand_ins, configure):
    only_cloudlog(stand_ins, configure)
    stand_ins.fail(Failure.BUSY, after=1, times=99)
    async with edit(LOG) as user:
        await open_the_page(user)
        await user.press("y")
        await user.command("Send to LoTW, Wavelog")
        await user.sees("Stop it")
        await user.press("down", "enter")
        await user.sees("1 QSO sent, 2 not sent")
    assert stand_ins.calls("cloudlog") == ["W1AW"]


async def test_a_file_for_a_site_that_takes_no_upload_says_where_it_goes(edit):
    async with edit(f"mypota us-0001\n{LOG}") as user:
        await user.press("f9")
        await user.sees("Every upload file")
        await user.press("enter")
        await user.sees("Folder")
        await user.press("enter")
        await user.sees("POTA's file goes to pota.app")

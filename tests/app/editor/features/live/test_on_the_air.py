"""What happened on the air does not change afterwards, and no QSO takes another station's fields."""

from datetime import UTC, datetime, timedelta
from pathlib import Path
from types import SimpleNamespace

import pytest
from made_up_flrig import made_up_flrig

from qsopad.app.config.settings import RadioAddress
from qsopad.app.station.radio.rig import Reading
from qsopad.parsers import fle

HEAD = "mycall k1abc\ndate 2024-03-01\n20m cw\n"
CONVERTED_BY_0_1 = """\
# Converted from old.adi, which is not changed.
mycall k1abc
<dxcc:412> <gridsquare:JI55vi> <qsl_rcvd:Y> <app_x_rank:3> <tx_pwr:5>
date 2024-03-01
20m cw
1200 tn8k
01 tn9k
"""


def tune(user, frequency, mode="CW", receive=""):
    user.app.session.live.rig = SimpleNamespace(
        reading=Reading(frequency, mode, frequency, receive), close=lambda: None
    )


def fields_by_call(text):
    return {qso.fields["CALL"]: qso.fields for qso in fle.parse(text).qsos}


def assert_nothing_passed_on(text):
    qsos = fields_by_call(text)
    added = qsos.pop("K9ZZ")
    assert added.keys().isdisjoint({"DXCC", "GRIDSQUARE", "QSL_RCVD", "APP_X_RANK"})
    assert added["TX_PWR"] == "5"
    assert qsos == fields_by_call(CONVERTED_BY_0_1)


@pytest.mark.parametrize("live", [False, True])
async def test_a_qso_typed_at_the_end_of_an_old_conversion(edit, live):
    async with edit(CONVERTED_BY_0_1, live=live) as user:
        await user.type("k9zz\n")
        assert_nothing_passed_on(user.text)


async def test_a_qso_typed_into_the_middle_is_saved_rightly_even_without_enter(edit):
    async with edit(CONVERTED_BY_0_1, line=6) as user:
        await user.type("\nk9zz")
        await user.press("down")
    assert_nothing_passed_on(Path("log.fle").read_text())


async def test_a_qso_that_is_left_for_another_new_line(edit):
    async with edit(CONVERTED_BY_0_1, line=6) as user:
        await user.type("\nk9zz")
        await user.press("down", "down")
        await user.type("# more")
        assert_nothing_passed_on(user.text)


async def test_a_qso_typed_in_front_of_an_old_line(edit):
    async with edit(CONVERTED_BY_0_1, line=7) as user:
        await user.press("home")
        await user.type("k9zz\n")
        assert_nothing_passed_on(user.text)


async def test_a_pasted_qso(edit):
    async with edit(CONVERTED_BY_0_1) as user:
        await user.paste("1300 k9zz\n")
        assert_nothing_passed_on(user.text)


async def test_a_field_that_the_operator_puts_in_force_is_inherited(edit):
    async with edit(HEAD) as user:
        await user.type("<state:CT>\n1200 w1aw\nw1bb\n")
        assert fields_by_call(user.text)["W1BB"]["STATE"] == "CT"


async def test_fae_warns_of_a_factor_that_describes_another_station(edit):
    async with edit("STATION_CALLSIGN K1A 2024-03-01 20m CW DXCC 412\n  - 1200 TN8K", name="log.fae") as user:
        await user.type("\n1201 K9ZZ")
        await user.sees("takes DXCC from its factor")


@pytest.mark.parametrize(
    ("contest", "first", "later"),
    [("cq-wpx-cw", ".1", ".1"), ("arrl-ss-cw", ",#,a,99,ema .1.a.38.ct", ".1.a.38.ct")],
)
async def test_deleting_a_line_renumbers_no_serial_that_was_sent(edit, contest, first, later):
    async with edit(f"{HEAD}contest {contest}\n", live=True) as user:
        await user.type(f"w1aw {first}\nw2aw {later}\nw3aw {later}\n")
        without_second = "\n".join(line for line in user.text.split("\n") if "w2aw" not in line)
        assert [fields["STX"] for fields in fields_by_call(without_second).values()] == ["1", "3"]


async def test_a_typed_serial_is_not_written_twice(edit):
    async with edit(f"{HEAD}contest cq-wpx-cw\n", live=True) as user:
        await user.type("w1aw ,1 .7\nw2aw .8\n")
        assert user.text.endswith("cq-wpx-cw\n1243 w1aw ,1 .7\n1243 w2aw ,2 .8\n")


async def test_a_line_that_sets_the_serial_says_so(edit):
    async with edit(f"{HEAD}contest cq-wpx-cw\n,100\n") as user:
        await user.sees("sending serial 100")


async def test_a_call_that_waits_for_enter_is_on_the_disk_with_its_own_time(edit):
    async with edit(HEAD + "1200 w1aw\n", live=True) as user:
        await user.type("w2aw")
        await user.until(lambda: Path("log.fle").read_text().endswith("\n1243 w2aw"))
        assert user.text.endswith("\nw2aw")


async def test_leaving_live_mode_takes_that_time_away_again(edit):
    async with edit(HEAD + "1200 w1aw\n", live=True) as user:
        await user.type("w2aw")
        await user.until(lambda: Path("log.fle").read_text().endswith("\n1243 w2aw"))
        await user.press("f2")
        await user.until(lambda: Path("log.fle").read_text().endswith("\nw2aw"))


@pytest.mark.parametrize(
    ("now", "typed", "warning"),
    [
        (datetime(1970, 1, 1, tzinfo=UTC), "w2aw", "clock says 1970-01-01: correct it"),
        (datetime(2024, 3, 1, 11, 59, 59, tzinfo=UTC), "w2aw", "before the last QSO at 2024-03-01 12:00"),
        (datetime(2024, 3, 1, 12, 1, tzinfo=UTC), "59 w2aw", "58 minutes ahead of the clock"),
    ],
)
async def test_a_doubtful_time_is_warned_of_before_enter_and_after(edit, now, typed, warning):
    async with edit(HEAD + "1200 w1aw\n", live=True, size=(140, 40)) as user:
        user.now = now
        await user.type(typed)
        await user.sees(warning)
        await user.type("\n")
        await user.sees(warning)


async def test_a_second_qso_in_the_same_minute_is_not_warned_of(edit):
    async with edit(HEAD + "12:43:30 w1aw\n", live=True) as user:
        await user.type("w2aw")
        assert "clock" not in user.screen


async def test_split_logs_the_transmit_side_and_names_the_receive_side(edit):
    async with edit(HEAD, live=True) as user:
        tune(user, "145.850", "FM", receive="436.795")
        await user.type("w1aw\n")
        tune(user, "145.850", "FM")
        await user.type("w2aw\n")
        split, simplex = fields_by_call(user.text).values()
    assert [split[name] for name in ("BAND", "FREQ", "BAND_RX", "FREQ_RX")] == ["2m", "145.850", "70cm", "436.795"]
    assert "FREQ_RX" not in simplex


async def test_split_in_fae(edit):
    async with edit("STATION_CALLSIGN K1A 2024-03-01\n  - ", name="log.fae", live=True) as user:
        tune(user, "14.027", receive="14.025")
        await user.type("W1AW\n")
        assert "- 1243 W1AW 14.027 FREQ_RX 14.025 BAND_RX 20m CW" in user.text


async def test_a_nudge_of_the_dial_writes_no_line(edit):
    async with edit(HEAD, live=True) as user:
        for call, frequency in (("w1aw", "14.062"), ("w2aw", "14.06201"), ("w3aw", "14.0621")):
            tune(user, frequency)
            await user.type(f"{call}\n")
            user.now += timedelta(minutes=1)
        assert user.text == HEAD + "14.062\n1243 w1aw\n1244 w2aw\n14.0621\n1245 w3aw\n"


async def test_in_split_the_transmitter_is_read_only_when_a_qso_is_entered(edit):
    with made_up_flrig(split=1) as flrig:
        async with edit(HEAD, live=True) as user:
            user.app.session.follow_radio(RadioAddress(*flrig.server_address, is_flrig=True))
            await user.sees("split")
            await user.type("# pile-up\ntn8k")
            assert "rig.get_vfoB" not in flrig.asked
            await user.type("\nw1")
            await user.until(lambda: user.text.endswith("\nw1"))
            fields = fields_by_call(user.text.removesuffix("w1"))["TN8K"]
    assert (fields["FREQ"], fields["FREQ_RX"]) == ("14.064", "14.062")


@pytest.mark.parametrize(("hours", "keys", "is_live"), [(3, [], True), (26, [], False), (3, ["f2"], False)])
async def test_a_log_that_was_left_live_in_the_last_day_opens_live(edit, hours, keys, is_live):
    async with edit(HEAD, live=True) as user:
        await user.type("w1aw\n")
        await user.press(*keys)
        recent_logs = user.app.session.recent_logs
    recent_logs.other_than(Path("log.fle"))  # It waits for the list to be written.
    async with edit(hours_later=hours) as user:
        await user.type("w2aw\n")
        assert user.text.endswith("1543 w2aw\n" if is_live else "w1aw\nw2aw\n")


@pytest.mark.parametrize(
    ("hours", "typed", "warns"),
    [(0, "w2aw", True), (0, "1240 w2aw", False), (48, "w2aw", False), (0, "interpolate on\nw2aw", False)],
)
async def test_outside_live_mode_a_qso_with_no_time_after_one_of_today_says_so(edit, hours, typed, warns):
    async with edit(HEAD + "1200 w1aw\n", hours_later=hours) as user:
        await user.type(f"{typed}\n")
        await user.sees("2 QSOs")
        assert ("Live mode is off, so this QSO gets the time 12:00" in user.screen) == warns

"""The main screens at 80x24, each compared with its text in the folder `screens`.

After a change that is meant, `make screens` writes those files again. Read their diff before you commit it.
"""

from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path

import pytest

from qsopad.formats.qso import clock

SCREENS = Path(__file__).with_name("screens")
NOW = datetime(2024, 3, 1, 12, 43, 7, tzinfo=UTC)
ACTIVATION = [
    "mycall k1abc",
    "mygrid fn42",
    "mypota us-0001",
    "date 2024-03-01",
    "20m cw 14.062",
    "1225 w1aw 5 7 @Hiram",
    "28 dl1abc/p de-0123",
    "30 ve3xyz 44 5 <deep QSB>",
    "31 w1aw",
    "40m ssb 7.185",
    "40 n2abc us-0002",
    "",
]
CONTEST = [
    "mycall k1abc",
    "contest cq-ww-cw",
    "exchange on",
    "cabrillo category-operator single-op",
    "cabrillo category-power low",
    "cabrillo location ema",
    "date 2023-11-25",
    "20m cw 14.025 ,5",
    "0001 dl1abc .14",
    "02 ja1abc .25",
    "04 ve3xyz .4",
    "40m 7.012",
    "10 dl1abc .14",
    "12 dl1abc .14",
    "",
]


def record(call, time, **own_fields):
    fields = {"call": call, "qso_date": "20240229", "time_on": time, "band": "20m", "mode": "CW", "freq": "14.025"}
    fields |= {"rst_sent": "599", "rst_rcvd": "579", "station_callsign": "K1ABC"}
    fields |= {"qsl_sent": "N", "qsl_rcvd": "N", "lotw_qsl_sent": "Y", "time_off": time, **own_fields}
    return "".join(f"<{name}:{len(value)}>{value}" for name, value in fields.items()) + "<eor>"


LOGGERS_ADI = [
    record("DL1ABC", "1200", name="Uwe", cqz="14", ituz="28", cont="EU", rx_pwr="100"),
    record("G4ABC", "1203", name="Ann", cqz="14", ituz="27", cont="EU", rx_pwr="KW"),
    record("JA1ABC", "1210", name="Taro", cqz="40", ituz="45", cont="AS", rx_pwr="50"),
    record("OK1ABC", "1214", name="Pavel", cqz="15", ituz="28", cont="EU", rx_pwr="K"),
    record("VK2ABC", "1231", cqz="30", ituz="59", cont="OC", rx_pwr="400"),
]


@pytest.fixture
def check_screen(edit, monkeypatch, request):
    """Open a log and take each step, which is a key and the words that it brings up. Then compare the screen."""

    async def check(screen_name, lines, *steps, name="log.fle", live=False, typed=""):
        async with edit("\n".join(lines), name=name, size=(80, 24), live=live) as user:
            user.now = NOW
            await user.until(lambda: not user.app.session.document.busy)
            await user.type(typed)
            for key, words in steps:
                await user.press(key)
                await user.sees(words)
            if not steps:
                await user.sees(f"{Path(name).stem}.fle  saved")
            await user.pilot.wait_for_scheduled_animations()
            stored = SCREENS / f"{screen_name}.txt"
            if request.config.getoption("--renew-screens"):
                stored.write_bytes(f"{user.screen}\n".encode())
            expected = stored.read_text(encoding="utf-8").splitlines()
            with suppress(AssertionError):  # A busy machine may paint late. The line below shows any difference.
                await user.until(lambda: user.screen.splitlines() == expected)
            assert user.screen.splitlines() == expected, "if this change is meant, run `make screens`"

    monkeypatch.setattr(clock, "time", NOW.timestamp)
    return check


async def test_an_activation_in_live_mode(check_screen):
    await check_screen("activation", ACTIVATION, live=True, typed="g4abc 55 57 bob")


async def test_a_contest(check_screen):
    await check_screen("contest", CONTEST)


async def test_a_converted_adi_with_folds(check_screen):
    await check_screen("converted", LOGGERS_ADI, name="log.adi")


async def test_the_list_of_problems(check_screen):
    await check_screen("problems", LOGGERS_ADI, ("ctrl+l", "3 problems"), name="log.adi")


async def test_the_table(check_screen):
    await check_screen("table", LOGGERS_ADI, ("f6", "5 of 5 QSOs"), name="log.adi")


async def test_the_help(check_screen):
    await check_screen("help", ACTIVATION, ("f1", "Esc closes"))


async def test_the_page_before_an_entry_is_written(check_screen):
    await check_screen("entry", CONTEST, ("f9", "Cabrillo"), ("enter", "K1ABC.log"))

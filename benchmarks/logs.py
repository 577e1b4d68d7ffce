"""Made-up logs of any size, the same on every run."""

import random
import string
from datetime import datetime, timedelta
from typing import NamedTuple

from qsopad.parsers import fle
from qsopad.parsers.fae import writer

MYCALL_LINE = 1
DATE_LINE = 3
EMPTY_LINE = 6
_HEAD = ["mycall k1abc", "mygrid fn42", "date 1990-01-01", "20m cw", "0000 vk9zz", ""]
_ZONE_OF_PREFIX = {"k": 5, "w": 5, "dl": 14, "g": 14, "ja": 25, "on": 14, "ea": 14, "ve": 4}
_BANDS = ["40m 7.030", "20m 14.060", "15m 21.060"]
_TAILS = ["", "", "", " 5 7", " 44 5", " @Bob", " <nice signal>"]
_QSOS_ON_A_BAND = 200
_QSOS_IN_A_SESSION = 10
_MINUTES_IN_A_DAY = 24 * 60


class Station(NamedTuple):
    call: str
    cq_zone: int


def station(pick: random.Random) -> Station:
    prefix = pick.choice(list(_ZONE_OF_PREFIX))
    area = pick.choice("12345")
    suffix = "".join(pick.choices(string.ascii_lowercase, k=3))
    return Station(prefix + area + suffix, _ZONE_OF_PREFIX[prefix])


def fle_log(qsos: int, *, contest: bool = False) -> str:
    """Make a log whose first and last QSOs are with VK9ZZ."""
    pick = random.Random(1)
    lines = list(_HEAD)
    if contest:
        lines += ["contest cq-ww-cw", ",5"]
    minute = 0
    for number in range(1, qsos - 1):
        if number % _QSOS_ON_A_BAND == 0:
            lines.append(pick.choice(_BANDS))
        minute += pick.choice([0, 1, 1, 2])
        if minute >= _MINUTES_IN_A_DAY:
            minute -= _MINUTES_IN_A_DAY
            lines.append("day +")
        call, cq_zone = station(pick)
        tail = f" .{cq_zone}" if contest else pick.choice(_TAILS)
        lines.append(f"{minute // 60:02}{minute % 60:02} {call}{tail}")
    lines.append("vk9zz .30" if contest else "vk9zz")
    return "\n".join(lines) + "\n"


def fae_log(qsos: int) -> str:
    """Make the same log in FAE."""
    return writer.write(fle.parse(fle_log(qsos))).files[""].decode()


def loggers_adi(qsos: int) -> str:
    """Make an ADI file as a station's logger writes it, with 24 fields in each QSO. The last call is VK9ZZ.

    It runs newest first, so that sorting moves every QSO, and each CQZ is wrong, so that fixing all changes every one.
    """
    pick = random.Random(1)
    records = ["<EOH>"]
    when = datetime(2024, 1, 1)
    for number in range(qsos):
        when -= timedelta(seconds=pick.randrange(60, 3000))
        if number % _QSOS_IN_A_SESSION == 0:
            band, megahertz = pick.choice(_BANDS).split()
            mode, report = pick.choice([("CW", "599"), ("SSB", "59"), ("RTTY", "599")])
        call = "VK9ZZ" if number == qsos - 1 else station(pick).call.upper()
        fields = {
            "CALL": call,
            "QSO_DATE": f"{when:%Y%m%d}",
            "TIME_ON": f"{when:%H%M%S}",
            "TIME_OFF": f"{when + timedelta(seconds=40):%H%M%S}",
            "QSO_DATE_OFF": f"{when + timedelta(seconds=40):%Y%m%d}",
            "BAND": band,
            "FREQ": f"{float(megahertz) + pick.randrange(900) / 100_000:.5f}",
            "MODE": mode,
            "RST_SENT": report,
            "RST_RCVD": pick.choice([report, "4" + report[1:]]),
            "NAME": pick.choice(["Bob", "Ann", "Hans Peter", "Taro"]),
            "QTH": f"Town {pick.randrange(5000)}",
            "CQZ": "40",
            "PFX": call[:-3],
            "AGE": str(pick.randrange(15, 90)),
            "QSL_SENT": pick.choice("YN"),
            "QSL_RCVD": pick.choice("YN"),
            "LOTW_QSL_SENT": "Y",
            "LOTW_QSL_RCVD": pick.choice("YN"),
            "APP_LOGGER_NUMBER": str(qsos - number),
            "STATION_CALLSIGN": "K1ABC",
            "OPERATOR": "K1ABC",
            "MY_GRIDSQUARE": "FN42",
            "TX_PWR": "100",
        }
        records.append("".join(f"<{name}:{len(value)}>{value}" for name, value in fields.items()) + "<EOR>")
    return "\n".join(records) + "\n"

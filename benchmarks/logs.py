"""Made-up logs of any size, the same on every run."""

import random
import string
from collections.abc import Callable
from datetime import date, datetime, timedelta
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
_US_PREFIXES = ["k", "w", "n", "aa", "kb", "kd", "wa"]
_STATES = ["AZ", "CO", "CT", "GA", "ID", "IL", "IN", "KY", "ME", "MI", "MN", "MO", "NC", "OH", "OR", "TN", "VA", "WI"]
"""Each is a section too."""
_NAMES = ["Al", "Ann", "Bill", "Bob", "Carol", "Dave", "Ed", "Jim", "Joe", "Ken", "Mary", "Mike", "Sue", "Tom"]
_QSOS_IN_A_PARK = 100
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
    """Make a log of little but times and calls, whose first and last QSOs are with VK9ZZ."""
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


def _us_call(pick: random.Random) -> str:
    return pick.choice(_US_PREFIXES) + pick.choice(string.digits) + "".join(pick.choices(string.ascii_lowercase, k=3))


def park_log(qsos: int, *, loose: bool = False) -> str:
    """Make an activator's log as Enter writes it or, if `loose`, as it is typed. The last call is VK9ZZ.

    Each park has a day of its own. Every QSO has reports and a state, a quarter a name, and a quarter another park.
    """
    pick = random.Random(1)
    lines = ["mycall k1abc"]
    for number in range(qsos - 1):
        day, in_park = divmod(number, _QSOS_IN_A_PARK)
        if in_park == 0:
            lines.append(f"date {date(2020, 1, 1) + timedelta(days=day)}")
            lines.append(f"mypota us-{pick.randint(1, 9999):04}")
            lines.append(pick.choice(["14.285 ssb", "7.190 ssb", "14.062 cw"]))
        hours, minutes = divmod(14 * 60 + in_park, 60)
        state = pick.choice(_STATES)
        name = pick.choice(_NAMES)
        words = [f"{hours:02}{minutes:02}", _us_call(pick), f"5{pick.randint(1, 9)}"]
        words.append(f"{pick.randint(3, 5)}{pick.randint(1, 9)}")
        words.append(state.lower() if loose else f"<state:{state}>")
        words += pick.choice([[], [], [name.lower() if loose else f"@{name}"], [f"us-{pick.randint(1, 9999):04}"]])
        lines.append(" ".join(words))
    return "\n".join([*lines, "vk9zz", ""])


def sweepstakes_log(qsos: int) -> str:
    """Make a log of Sweepstakes as Enter writes it, where no two exchanges are alike. The last call is VK9ZZ."""
    pick = random.Random(1)
    lines = ["mycall k1abc", "contest arrl-ss-cw", ",a,99,ema", "date 2024-11-03", "cw"]
    for number in range(qsos):
        if number % _QSOS_ON_A_BAND == 0:
            lines.append(pick.choice(_BANDS))
        hours, minutes = divmod(number * _MINUTES_IN_A_DAY // qsos, 60)
        call = "vk9zz" if number == qsos - 1 else _us_call(pick)
        parts = [pick.randint(1, 999), pick.choice("abqum"), f"{pick.randrange(100):02}", pick.choice(_STATES).lower()]
        lines.append(f"{hours:02}{minutes:02} {call} ,{number + 1} {''.join(f'.{part}' for part in parts)}")
    return "\n".join([*lines, ""])


TYPED_LOGS: dict[str, Callable[[int], str]] = {"park": park_log, "Sweepstakes": sweepstakes_log, "bare": fle_log}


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

"""Four or more digits after the call, which may be a park, a time, a frequency or both reports; and the power."""

from dataclasses import replace
from enum import Enum, auto
from typing import NamedTuple

from qsopad.formats.adif.tables import band_of
from qsopad.formats.qso import typed
from qsopad.formats.qso.record import DAY, clock_seconds
from qsopad.parsers.fle.escapes import write_field
from qsopad.parsers.fle.loose import references, reports, vocabulary
from qsopad.parsers.fle.loose.line import LooseLine, Setting
from qsopad.parsers.fle.loose.respelling import as_frequency, is_possible_time

_UNITS_OF_POWER = ("KW", "MW", "W", "WATT", "WATTS")
_SHORTEST_LONG_NUMBER = 4
_LONGEST_LIKELY_PAUSE = 30 * 60
_HIGHEST_LIKELY_PARK = 13_999


class _Standing(Enum):
    """How another meaning of some digits compares with a park."""

    LIKELIER = auto()
    CLOSE = auto()
    UNLIKELY = auto()


class _Rival(NamedTuple):
    """A reading in which some digits are no park."""

    line: LooseLine
    summary: str
    standing: _Standing


def with_power(line: LooseLine) -> LooseLine:
    """Take `5w` or `10 watts` as the other station's power."""
    if "RX_PWR" in line.explicit_fields():
        return line
    for first in line.after_call("stray", "report", "frequency"):
        is_own = "MY" in (line.said(first - 1), line.said(first - 2))
        has_unit_apart = line.said(first + 1) in _UNITS_OF_POWER and line.said(first + 2) not in ("VA", "VIRGINIA")
        positions = [first, first + 1] if has_unit_apart else [first]
        text = "".join(map(line.said, positions))
        is_power = text.endswith(_UNITS_OF_POWER) or line.said(first - 1) in ("PWR", "POWER")
        watts = typed.watts(text) if is_power and text[:1].isdigit() else ""
        if is_own or not watts:
            continue
        if line.said(first - 1) in vocabulary.BEFORE_A_POWER:
            line = line.without(first - 1)
        return line.settled(positions, write_field("RX_PWR", watts), "field", "RX_PWR")
    return line


def readings(line: LooseLine, setting: Setting) -> list[LooseLine]:
    """Give each long number its likeliest meaning. The first that is a close thing gives two readings."""
    lines = [line]
    for position in line.after_call("stray", "report", "frequency", "second_call", "date"):
        if len(line.said(position)) < _SHORTEST_LONG_NUMBER or line.said(position).isalpha():
            continue
        most = 1 if len(lines) > 1 else 2
        lines = [found for each in lines for found in _meanings(each, position, setting)[:most]]
    return lines


def _meanings(line: LooseLine, position: int, setting: Setting) -> list[LooseLine]:
    park = _as_park(line, position, setting)
    rival = (
        _as_reports(line, position, setting)
        or _as_time(line, position, setting)
        or _as_frequency(line, position, setting)
    )
    if not park or not rival:
        return [rival.line if rival else park or line]
    if rival.standing is _Standing.CLOSE:
        return [park, rival.line.saying(rival.summary)]
    return [rival.line if rival.standing is _Standing.LIKELIER else park]


def _as_reports(line: LooseLine, position: int, setting: Setting) -> _Rival | None:
    word = line.said(position)
    both = " ".join(reports.both_in(word, setting.reports)).lower()
    if not both or line.after_call(*reports.REPORT_RULES) not in ([], [position]):
        return None
    standing = _Standing.LIKELIER if reports.USUAL_PAIR.fullmatch(word) else _Standing.CLOSE
    return _Rival(line.settled([position], both, "report", "RST_SENT", "RST_RCVD"), f"reports {both}", standing)


def _as_time(line: LooseLine, position: int, setting: Setting) -> _Rival | None:
    word = line.said(position)
    has_time = line.positions("time", "late_time") or line.before_call or "TIME_ON" in line.explicit_fields()
    if not is_possible_time(word) or has_time or setting.background.is_live:
        return None
    timed = replace(line.settled([position], "", "time", "TIME_ON"), before_call=word)
    return _Rival(timed, f"time {word}", _Standing.CLOSE if _is_soon(word, setting) else _Standing.UNLIKELY)


def _as_frequency(line: LooseLine, position: int, setting: Setting) -> _Rival | None:
    frequency = as_frequency(line.words[position], setting.state)
    if not frequency or line.positions("frequency") not in ([], [position]):
        return None
    is_beside_mode = "mode" in (line.rule_at(position - 1), line.rule_at(position + 1))
    is_labelled = line.words[position - 1].token.text.upper() in vocabulary.BEFORE_A_TUNING - {"ON"}
    is_on_this_band = band_of(frequency.text) == setting.state.band
    is_beyond_parks = float(frequency.text) * 1000 > _HIGHEST_LIKELY_PARK
    if is_beside_mode or is_labelled or (is_on_this_band and is_beyond_parks):
        standing = _Standing.LIKELIER
    elif is_on_this_band or is_beyond_parks:
        standing = _Standing.CLOSE
    else:
        standing = _Standing.UNLIKELY
    return _Rival(line.settled([position], frequency.text, "band", "FREQ", "BAND"), f"{frequency.text} MHz", standing)


def _as_park(line: LooseLine, position: int, setting: Setting) -> LooseLine | None:
    """Read four or five digits as a park or a reserve in the station's country, if this is a log of such."""
    word = line.said(position)
    if not (word.isascii() and word.isdigit()) or len(word) not in (4, 5):
        return None
    above = setting.background.qso_above()
    prefixes = references.prefixes_of(setting)
    if setting.fields.get("MY_POTA_REF") or above.get("POTA_REF"):
        reference = references.as_park(word, prefixes.park)
        field = "POTA_REF"
    elif setting.fields.get("MY_WWFF_REF") and not line.positions("flora"):
        reference = references.as_reserve(word, prefixes.reserve)
        field = "WWFF_REF"
    else:
        return None
    return line.settled([position], reference, "reference", field).saying(reference.upper()) if reference else None


def _is_soon(time: str, setting: Setting) -> bool:
    """Tell whether a time is a likely one for the next QSO of a paper log."""
    before = clock_seconds(setting.state.clock)
    return before is None or ((clock_seconds(time) or 0) - before) % DAY <= _LONGEST_LIKELY_PAUSE

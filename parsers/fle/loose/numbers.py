"""Four or more digits after the call, which may be a park, a time, a frequency or both reports; and the power."""

import re
from dataclasses import replace
from decimal import Decimal

from qsopad.formats.adif.tables import band_of
from qsopad.formats.qso.record import DAY, clock_seconds
from qsopad.parsers.fle.escapes import write_field
from qsopad.parsers.fle.loose import references, reports, vocabulary
from qsopad.parsers.fle.loose.line import LooseLine, Setting
from qsopad.parsers.fle.loose.respelling import as_frequency, is_possible_time

_POWER = re.compile(r"(?P<number>[0-9]{1,4}(?:[.,][0-9]{1,2})?) ?(?P<unit>KW|MW|W|WATTS?)")
_WATTS_IN_UNIT = {"KW": Decimal(1000), "MW": Decimal("0.001")}
_USUAL_PAIR = re.compile(r"5[1-9](?:5[1-9]|4[3-9]|33)|4444|3333")
_LONGEST_LIKELY_PAUSE = 30 * 60
_HIGHEST_LIKELY_PARK = 13_999


def with_power(line: LooseLine) -> LooseLine:
    """Take `5w` or `10 watts` as the other station's power."""
    if "RX_PWR" in line.explicit_fields():
        return line
    for first in line.after_call("stray", "report", "frequency"):
        if line.said(first - 1) == "MY" or line.said(first - 2) == "MY":
            continue
        is_labelled = line.said(first - 1) in ("PWR", "POWER")
        for count, text in (
            (2, f"{line.said(first)} {line.said(first + 1)}"),
            (1, line.said(first)),
            (1, f"{line.said(first)}W" if is_labelled else ""),
        ):
            match = _POWER.fullmatch(text)
            if not match or (count == 2 and match["unit"] == "W" and line.said(first + 2) in ("VA", "VIRGINIA")):
                continue
            watts = Decimal(match["number"].replace(",", ".")) * _WATTS_IN_UNIT.get(match["unit"], 1)
            if line.said(first - 1) in vocabulary.BEFORE_A_POWER:
                line = line.without(first - 1)
            field = write_field("RX_PWR", f"{watts.normalize():f}")
            return line.settled(range(first, first + count), field, "field", "RX_PWR")
    return line


def readings(line: LooseLine, setting: Setting) -> list[LooseLine]:
    """Give each long number its likeliest meaning. The first that is a close thing gives two readings."""
    lines = [line]
    for position in line.after_call("stray", "report", "frequency"):
        is_undecided = len(lines) > 1
        lines = [found for each in lines for found in _meanings(each, position, setting)[: 1 if is_undecided else 2]]
    return lines


def _meanings(line: LooseLine, position: int, setting: Setting) -> list[LooseLine]:
    word = line.said(position)
    park = _as_park(line, position, setting)
    both = reports.both_in(word, setting.reports) if line.after_call(*reports.REPORT_RULES) in ([], [position]) else ()
    if both:
        as_reports = line.settled([position], " ".join(both).lower(), "report", "RST_SENT", "RST_RCVD")
        if park and not _USUAL_PAIR.fullmatch(word):
            return [park, as_reports.saying(f"reports {' '.join(both)}")]
        return [as_reports]

    has_time = bool(line.positions("time", "late_time") or line.before_call) or "TIME_ON" in line.explicit_fields()
    if is_possible_time(word) and not has_time and not setting.background.is_live:
        as_time = replace(line.settled([position], "", "time", "TIME_ON"), before_call=word)
        if park and _is_soon(word, setting):
            return [park, as_time.saying(f"time {word}")]
        return [park or as_time]

    frequency = as_frequency(line.words[position], setting.state)
    if frequency and not (line.rule_at(position) != "frequency" and line.positions("frequency")):
        tuned = line.settled([position], frequency.text, "band", "FREQ", "BAND")
        is_on_this_band = band_of(frequency.text) == setting.state.band
        is_beside_mode = "mode" in (line.rule_at(position - 1), line.rule_at(position + 1))
        is_labelled = line.words[position - 1].token.text.upper() in vocabulary.BEFORE_A_TUNING - {"ON"}
        if not park or is_beside_mode or is_labelled or (is_on_this_band and int(word) > _HIGHEST_LIKELY_PARK):
            return [tuned]
        if is_on_this_band or int(word) > _HIGHEST_LIKELY_PARK:
            return [park, tuned.saying(f"{frequency.text} MHz")]
    return [park or line]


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
    elif setting.fields.get("MY_WWFF_REF") and not any(line.positions("flora")):
        reference = references.as_reserve(word, prefixes.reserve)
        field = "WWFF_REF"
    else:
        return None
    return line.settled([position], reference, "reference", field).saying(reference.upper()) if reference else None


def _is_soon(time: str, setting: Setting) -> bool:
    """Tell whether a time is a likely one for the next QSO of a paper log."""
    before = clock_seconds(setting.state.clock)
    return before is None or ((clock_seconds(time) or 0) - before) % DAY <= _LONGEST_LIKELY_PAUSE

"""Writes the description of a contest whose rules fit a short form, such as a club's sprint."""

import json
import re
import tomllib
from enum import StrEnum
from typing import NamedTuple

from qsopad.formats.contests.description import read_contests
from qsopad.formats.contests.model import Contest
from qsopad.formats.io.descriptions import Table
from qsopad.formats.io.text import one_line, to_ascii
from qsopad.formats.qso.problem import InputError, quoted

_LONGEST_NAME = 32
_FAMILIES = {"cw": "CW", "phone": "PHONE", "ssb": "PHONE", "digital": "DIGITAL", "digi": "DIGITAL"}
_POINTS_ADVICE = 'type a number, "km" for a point a kilometre, or points by mode, as in "cw 2 phone 1"'
_HEADING = "# Written by qsopad's form, which can change it again unless you do: "


class SentItem(StrEnum):
    """What a part of the exchange may be. Each value is the part's name."""

    SERIAL = "serial"
    NAME = "name"
    STATE = "state or province"
    SECTION = "section"
    CQ_ZONE = "CQ zone"
    ITU_ZONE = "ITU zone"
    GRID = "grid"
    POWER = "power"
    NUMBER = "member number"
    WORD = "other word"


_KINDS = {
    SentItem.SERIAL: ["serial"],
    SentItem.NAME: ["name"],
    SentItem.STATE: ["state", "province", "canadian-area", "dx"],
    SentItem.SECTION: ["section", "dx"],
    SentItem.CQ_ZONE: ["cq-zone"],
    SentItem.ITU_ZONE: ["itu-zone"],
    SentItem.GRID: ["grid"],
    SentItem.POWER: ["watts", "power-word"],
    SentItem.NUMBER: ["member"],
    SentItem.WORD: ["word"],
}


class Scope(StrEnum):
    """How often a station or a multiplier counts."""

    BAND = "once on each band"
    BAND_AND_MODE = "once on each band in each mode"
    MODE = "once in each mode"
    CONTEST = "once in the contest"


_PER = {Scope.BAND: ["band"], Scope.BAND_AND_MODE: ["band", "mode"], Scope.MODE: ["mode"], Scope.CONTEST: []}
COUNTED_BY_CALL = {"country": "entity", "prefix": "prefix", "station": "call"}
"""The multipliers that are no part of the exchange, with their names in a description."""


class SimpleRules(NamedTuple):
    """The answers of the form."""

    title: str = ""
    has_report: bool = True
    parts: tuple[SentItem, ...] = (SentItem.SERIAL,)
    stations_count: Scope = Scope.BAND
    points: str = "1"
    """As it is typed."""
    multiplier: str = ""
    """One of `parts` or of `COUNTED_BY_CALL`; empty for none."""
    multipliers_count: Scope = Scope.CONTEST

    @property
    def name(self) -> str:
        """The title, in the characters that Cabrillo's CONTEST takes."""
        return "-".join(re.findall(r"[A-Z0-9]+", to_ascii(self.title).upper()))[:_LONGEST_NAME].strip("-")


def as_description(rules: SimpleRules) -> str:
    """Write the TOML of a description. Raises InputError for answers that make no contest."""
    if not rules.name:
        raise InputError("give the contest a name with letters or digits")
    if not rules.parts:
        raise InputError("choose at least one part of the exchange")
    if len(set(rules.parts)) < len(rules.parts):
        raise InputError('each part can be chosen only once: take "other word" for a second one')
    lines = [
        _HEADING + json.dumps(rules),
        f"name = {_toml(rules.name)}",
        f"title = {_toml(''.join(filter(str.isprintable, one_line(rules.title))))}",
        'source = "your own answers"',
        f"report = {_toml(rules.has_report)}",
        f"dupe = {_toml(_PER[rules.stations_count])}",
    ]
    if SentItem.NUMBER in rules.parts:
        lines.append("""kinds.member = { title = "a member's number, or NM", pattern = '[A-Z]*\\d+[A-Z]?|NM' }""")
    for part in rules.parts:
        lines += ["", "[[exchange]]", f"name = {_toml(part)}", f"accepts = {_toml(_KINDS[part])}"]
        lines.append("digits = 3" if part is SentItem.SERIAL else "width = 10")
    lines += ["", "[score]", f"points = [{_points_rule(rules)}]"]
    if rules.multiplier:
        lines.append(f"multipliers = [{_multiplier_rule(rules)}]")
    return "\n".join([*lines, ""])


def contest_of(rules: SimpleRules) -> Contest:
    """Give the contest that the answers describe."""
    return read_contests(Table(tomllib.loads(as_description(rules)), rules.name))[0]


def rules_in(text: str) -> SimpleRules | None:
    """Give the answers from which a description was written; None if it was not, or has been changed since."""
    try:
        answers = SimpleRules(*json.loads(text.partition("\n")[0].removeprefix(_HEADING)))
        rules = answers._replace(
            parts=tuple(map(SentItem, answers.parts)),
            stations_count=Scope(answers.stations_count),
            multipliers_count=Scope(answers.multipliers_count),
        )
        return rules if as_description(rules) == text else None
    except (ValueError, TypeError, AttributeError, InputError):
        return None


def _toml(value: object) -> str:
    """Spell a text, a truth value or a list of texts, for which JSON and TOML agree."""
    return json.dumps(value, ensure_ascii=False)


def _points_rule(rules: SimpleRules) -> str:
    typed = " ".join(re.findall(r"[^\s,:=]+", rules.points.lower()))
    if re.fullmatch(r"[0-9]{1,4}", typed):
        return f"{{ points = {int(typed)} }}"
    if typed == "km":
        if SentItem.GRID not in rules.parts:
            raise InputError("points by distance need a grid in the exchange")
        return "{ points = 1, per_km = 1 }"
    pairs = re.findall(r"([a-z]+) ?([0-9]{1,4})", typed)
    is_all_read = "".join(mode + points for mode, points in pairs) == typed.replace(" ", "")
    if not pairs or not is_all_read or any(mode not in _FAMILIES for mode, _ in pairs):
        raise InputError(f"{quoted(rules.points)} gives no points: {_POINTS_ADVICE}")
    by_family = {_FAMILIES[mode]: int(points) for mode, points in pairs}
    table = ", ".join(f"{family} = {points}" for family, points in by_family.items())
    return f"{{ points = {{ {table} }} }}"


def _multiplier_rule(rules: SimpleRules) -> str:
    counted = COUNTED_BY_CALL.get(rules.multiplier, rules.multiplier)
    keys: dict[str, object] = {"name": rules.multiplier, "count": counted}
    if rules.multiplier not in (*COUNTED_BY_CALL, *rules.parts):
        raise InputError(f"the multiplier is the {rules.multiplier}, so that must be a part of the exchange")
    if rules.multiplier == SentItem.GRID:
        keys["count"] = "square"
    if rules.multiplier in (SentItem.STATE, SentItem.SECTION, SentItem.NUMBER):
        keys["only"] = ["not DX", "not NM"]
    if _PER[rules.multipliers_count]:
        keys["per"] = _PER[rules.multipliers_count]
    return "{ " + ", ".join(f"{key} = {_toml(value)}" for key, value in keys.items()) + " }"

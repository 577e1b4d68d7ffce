"""Parks, summits, reserves, islands and grids as they are spoken: without their dash, their zeros or their prefix."""

import re
from typing import NamedTuple

from qsopad.formats.programmes.catalog import built_in
from qsopad.formats.programmes.country_codes import country_codes
from qsopad.formats.qso import geo
from qsopad.formats.qso.record import Fields
from qsopad.parsers.fle.escapes import write_field
from qsopad.parsers.fle.loose import reports, vocabulary
from qsopad.parsers.fle.loose.line import LooseLine, Setting
from qsopad.parsers.fle.reading import hints
from qsopad.parsers.fle.references import REFERENCE_KINDS

_PARK = re.compile(r"(?:(?P<prefix>[A-Z]{1,2}) ?[-_.]? ?)?(?P<number>[0-9]{1,5})")
_RESERVE = re.compile(r"(?:(?P<prefix>[A-Z0-9]{1,3}FF)[ -]?)?(?P<number>[0-9]{1,4})")
_SUMMIT = re.compile(r"(?:(?P<association>[A-Z0-9]{1,4}?)[/ -]?)?(?P<region>[A-Z]{2})[ /-]?(?P<number>[0-9]{1,3})")
_ISLAND = re.compile(r"(?P<continent>AF|AN|AS|EU|NA|OC|SA)[ -]?(?P<number>[0-9]{1,3})")
_SEVERAL_PARKS = re.compile(r"(?:[2-9]|TWO|THREE|FOUR)-?FER")
_GRID = r"[A-R]{2}[0-9]{2}(?:[A-X]{2})?"
_GRIDS = re.compile(rf"#?{_GRID}(?:[/,+-]#?{_GRID})*")
_GRIDS_THAT_MEET = (2, 4)
_REFERENCE_RULES = ("reference", *(kind.rule for kind in REFERENCE_KINDS))
_OPEN_RULES = ("stray", "second_call", "bare_grid", "report")
_ALL_LABELS = vocabulary.BEFORE_A_PARK | vocabulary.BEFORE_A_SUMMIT | vocabulary.BEFORE_A_RESERVE | {"IOTA", "B2B"}


class Prefixes(NamedTuple):
    """How a station's references most likely start. Each is empty if nothing tells."""

    park: str
    summit: str
    reserve: str

    @classmethod
    def of(cls, dxcc: int, own_fields: Fields) -> "Prefixes":
        """Give those of an entity. `own_fields` are those in force, if the own station is in that entity."""
        association, _, _ = own_fields.get("MY_SOTA_REF", "").partition("/")
        reserve, _, _ = own_fields.get("MY_WWFF_REF", "").partition("-")
        park = country_codes().of_entity.get(dxcc, "")
        return cls(park, association, reserve or ("KFF" if park == "US" else ""))


def prefixes_of(setting: Setting) -> Prefixes:
    """Give the other station's prefixes."""
    me = setting.background.station(setting.fields, setting.fields.get("STATION_CALLSIGN", ""))
    return Prefixes.of(setting.station.dxcc, setting.fields if me.dxcc == setting.station.dxcc else {})


# One reference, from bare words with blanks between them. Each is empty if the text is no such reference.


def as_park(text: str, usual_prefix: str) -> str:
    match = _PARK.fullmatch(text)
    prefix = (match["prefix"] or usual_prefix) if match else ""
    if not match or not int(match["number"]):
        return ""
    prefix = built_in()["pota"].renamed.get(prefix, prefix)
    return f"{prefix}-{int(match['number']):04}".lower() if prefix in country_codes().codes else ""


def as_reserve(text: str, usual_prefix: str) -> str:
    match = _RESERVE.fullmatch(text)
    prefix = (match["prefix"] or usual_prefix) if match else ""
    return f"{prefix}-{int(match['number']):04}".lower() if match and prefix and int(match["number"]) else ""


def as_summit(text: str, usual_association: str) -> str:
    match = _SUMMIT.fullmatch(text)
    association = (match["association"] or usual_association) if match else ""
    if not match or not association or not int(match["number"]):
        return ""
    return f"{association}/{match['region']}-{int(match['number']):03}".lower()


def as_grids(text: str) -> list[str]:
    """List the grids of `fn31`, or of `fn31/fn32`."""
    return [geo.grid_case(grid) for grid in re.findall(_GRID, text)] if _GRIDS.fullmatch(text) else []


def grid_line(grids: list[str]) -> str:
    """Give ADIF's list for a station on the line between two grids, or the corner of four; empty for any others."""
    squares = list(dict.fromkeys(grid[:4] for grid in grids))
    return ",".join(squares) if len(squares) in _GRIDS_THAT_MEET else ""


# The references on a line


def with_references(line: LooseLine, setting: Setting) -> LooseLine:
    """Respell each reference that its label, its prefix or the park before it makes plain, and leave the labels out."""
    line = _with_labels_joined(line)
    for position in line.after_call(*_OPEN_RULES):
        if line.rule_at(position) in _OPEN_RULES:
            line = _with_reference_at(line, position, setting)
    if not line.positions(*_REFERENCE_RULES):
        return line
    leads_to_a_reference = line.positions(*_REFERENCE_RULES)
    for position in reversed(line.positions("stray")):
        word = line.said(position)
        is_beside = position + 1 in leads_to_a_reference
        is_between = is_beside and line.rule_at(position - 1) in _REFERENCE_RULES
        says_nothing = word in vocabulary.BETWEEN_REFERENCES | {"PTP", "STS"} or _SEVERAL_PARKS.fullmatch(word)
        if says_nothing or (is_beside and word in _ALL_LABELS | {"AT"}) or (is_between and word in vocabulary.AND):
            leads_to_a_reference += [position] if is_beside else []
            line = line.without(position)
    return line


def _with_labels_joined(line: LooseLine) -> LooseLine:
    """Make one plain word of `park to park`, and take the signs from `park# 1234` and `p2p #1234`."""
    for position in line.after_call("stray", "grid"):
        word = line.said(position).strip("#")
        if word != line.said(position) and (word in _ALL_LABELS or word.isdigit()):
            line = line.joined([position], word.lower(), "reference")
    for position in line.positions("stray"):
        place = line.said(position)
        if place in ("PARK", "SUMMIT") and line.said(position + 1) in ("TO", "2") and line.said(position + 2) == place:
            label = line.words[position + 2]._replace(text="p2p" if place == "PARK" else "s2s")
            line = line.without(position, position + 1).changed({position + 2: label})
    return line


def _with_reference_at(line: LooseLine, first: int, setting: Setting) -> LooseLine:
    for count in (3, 2, 1):
        positions = range(first, first + count)
        if any(line.rule_at(position) not in _OPEN_RULES for position in positions):
            continue
        if line.said(positions.stop) in vocabulary.UNITS or line.said(first) in _ALL_LABELS:
            continue
        reference = _reference_in(line, positions, setting)
        if " " in reference:  # With its programme's name.
            return line.settled(positions, reference, "reference")
        if reference:
            return line.joined(positions, reference, "reference")
    return line


def _reference_in(line: LooseLine, positions: range, setting: Setting) -> str:
    text = " ".join(map(line.said, positions))
    if not text[-1:].isdigit():
        return ""
    said = {line.said(position) for position in range(len(line.words))}
    label = line.said(positions.start - 1)
    digits = len(text) - len(text.rstrip("0123456789"))
    number = line.said(positions[-1])
    may_be_report = reports.is_credible(number) or number in vocabulary.COURTESIES
    if may_be_report and (len(positions) > 1 or text.isdigit()):
        is_named = label in _ALL_LABELS - vocabulary.BETWEEN_REFERENCES or "/" in text or "FF " in text
        has_reports = any(each < positions.start for each in line.after_call(*reports.REPORT_RULES))
        if not is_named or (text.isdigit() and not has_reports and number[0] in "345"):
            return ""
    prefixes = prefixes_of(setting)

    island = _ISLAND.fullmatch(text)
    if island and label not in vocabulary.BEFORE_A_SUMMIT and (label == "IOTA" or "-" in text or digits == 3):
        return f"{island['continent']}-{int(island['number']):03}".lower()
    if "FF" in text or label in vocabulary.BEFORE_A_RESERVE:
        is_a_word = line.said(positions.start) in vocabulary.FIRST_NAMES | {"OFF", "STUFF", "GEOFF"}
        return "" if is_a_word else as_reserve(text, prefixes.reserve)
    if _may_be_summit(text, label, said) and as_summit(text, prefixes.summit):
        return as_summit(text, prefixes.summit)
    if len(positions) == 1 and hints.as_reference(text).startswith("mota"):
        return hints.as_reference(line.words[positions.start].text)
    return _park_in(line, positions, prefixes, is_asked_for=bool(said & {"P2P", "PTP"}))


def _may_be_summit(text: str, label: str, said: set[str]) -> bool:
    match = _SUMMIT.fullmatch(text)
    if not match:
        return False
    if label in vocabulary.BEFORE_A_SUMMIT - {"REF"}:
        return True
    has_three_digits = len(match["number"]) == 3
    if "/" in text:
        return text.startswith(f"{match['association']}/") and (has_three_digits or "-" in text)
    return " " not in text and has_three_digits and ("S2S" in said or match["number"].startswith("0"))


def _park_in(line: LooseLine, positions: range, prefixes: Prefixes, *, is_asked_for: bool) -> str:
    """Read a park, where more speaks for it than its digits. `ct 1205` is a state and a time, and `id-52` a radio."""
    text = " ".join(map(line.said, positions))
    match = _PARK.fullmatch(text)
    if not match:
        return ""
    before = positions.start - (2 if line.said(positions.start - 1) in vocabulary.AND else 1)
    while line.rule_at(before) and not line.words[before].text:
        before -= 1
    park_before = line.said(before).rpartition(",")[2].partition("-")[0] if line.rule_at(before) == "park" else ""
    label = line.said(positions.start - 1)
    is_labelled = label in vocabulary.BEFORE_A_PARK or bool(_SEVERAL_PARKS.fullmatch(label))
    is_whole = len(match["number"]) >= 4
    if not match["prefix"]:
        is_evident = is_labelled or (is_whole and (park_before or is_asked_for))
        is_reports = not is_labelled and not park_before and text[0] == "5" and not line.after_call("report")[1:]
        is_reports = is_reports and len(text) == 4 and all(map(reports.is_credible, (text[:2], text[2:])))
        return as_park(text, park_before or prefixes.park) if is_evident and not is_reports else ""
    park = as_park(text, "")
    is_usual = park.upper().startswith(("US-", f"{prefixes.park}-"))
    if " " in text:
        is_evident = is_usual or (is_labelled and prefixes.park != "US")
        return park if is_evident and (is_whole or is_labelled or text.startswith("US")) else ""
    is_like_a_radio = len(match["prefix"]) == 1 and "-" not in text
    return park if is_whole or is_labelled or (is_usual and not is_like_a_radio) else ""


def with_grids(line: LooseLine) -> LooseLine:
    """Write a grid with its sign, and two or four of them as those of a station on their line."""
    found = {}
    for position in line.positions("stray", "bare_grid", "grid", "second_call"):
        grids = as_grids(line.said(position))
        if grids:
            found[position] = grids
    grids = [grid for each in found.values() for grid in each]
    for position in found:
        if line.said(position - 1) in vocabulary.BEFORE_A_GRID:
            line = line.without(position - 1)
    if grid_line(grids) and "VUCC_GRIDS" not in line.explicit_fields():
        return line.settled(list(found), write_field("VUCC_GRIDS", grid_line(grids)), "reference", "VUCC_GRIDS")
    if len({grid[:4] for grid in grids}) != 1 or (len(found) == 1 and line.rule_at(*found) == "grid"):
        return line
    finest = max(found, key=lambda position: len(found[position][0]))
    typed = line.words[finest].text.lstrip("#")[: len(found[finest][0])]
    return line.settled(list(found), f"#{typed}", "reference", "GRIDSQUARE")

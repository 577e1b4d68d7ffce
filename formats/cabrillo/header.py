"""The header's tags, their legal values, and how a log's header lines become a version 3.0 header."""

import textwrap
from collections.abc import Iterable, Mapping, Sequence

from qsopad.formats.io.text import one_line, to_ascii
from qsopad.formats.qso.problem import did_you_mean, nearest, quoted
from qsopad.formats.qso.record import HeaderLine, own_call

BAND_WORDS = {
    "6m": "50",
    "4m": "70",
    "2m": "144",
    "1.25m": "222",
    "70cm": "432",
    "33cm": "902",
    "23cm": "1.2G",
    "13cm": "2.3G",
    "9cm": "3.4G",
    "6cm": "5.7G",
    "3cm": "10G",
    "1.25cm": "24G",
    "6mm": "47G",
    "4mm": "75G",
    "2.5mm": "122G",
    "2mm": "134G",
    "1mm": "241G",
    "submm": "LIGHT",
}
"""From 50 MHz up, what stands for a band on a QSO line and in CATEGORY-BAND."""
_CHOICES_AS_TEXT = {
    "CATEGORY-OPERATOR": "SINGLE-OP MULTI-OP CHECKLOG",
    "CATEGORY-ASSISTED": "ASSISTED NON-ASSISTED",
    "CATEGORY-BAND": "ALL 160M 80M 40M 20M 15M 10M 6M 4M 2M 222 432 902 1.2G 2.3G 3.4G 5.7G 10G 24G 47G 75G 122G "
    "134G 241G LIGHT VHF-3-BAND VHF-FM-ONLY",
    "CATEGORY-MODE": "CW DIGI FM RTTY SSB MIXED",
    "CATEGORY-POWER": "HIGH LOW QRP",
    "CATEGORY-STATION": "FIXED MOBILE PORTABLE ROVER ROVER-LIMITED ROVER-UNLIMITED EXPEDITION HQ SCHOOL EXPLORER "
    "DISTRIBUTED",
    "CATEGORY-TRANSMITTER": "ONE TWO LIMITED UNLIMITED SWL",
    "CATEGORY-TIME": "6-HOURS 8-HOURS 12-HOURS 24-HOURS",
    "CATEGORY-OVERLAY": "CLASSIC ROOKIE TB-WIRES YOUTH NOVICE-TECH YL",
    "CERTIFICATE": "YES NO",
}
CHOICES = {tag: tuple(text.split()) for tag, text in _CHOICES_AS_TEXT.items()}
"""The tags that take only certain values."""
TAGS = (
    "CREATED-BY",
    "CONTEST",
    "CALLSIGN",
    "LOCATION",
    "GRID-LOCATOR",
    *CHOICES,
    "CLAIMED-SCORE",
    "OPERATORS",
    "CLUB",
    "NAME",
    "EMAIL",
    "ADDRESS",
    "ADDRESS-CITY",
    "ADDRESS-STATE-PROVINCE",
    "ADDRESS-POSTALCODE",
    "ADDRESS-COUNTRY",
    "OFFTIME",
    "SOAPBOX",
)
"""In the order in which they are written."""
_WRAPPED = {"SOAPBOX": 75 - len("SOAPBOX: "), "OPERATORS": 75 - len("OPERATORS: "), "ADDRESS": 45}
"""The tags whose long values go on in further lines, with the room for the value on each."""
_LONGEST_NAME = 75
_OF_ONE_ENTRY = ("CONTEST", "CLAIMED-SCORE", "OFFTIME", "SOAPBOX", "OPERATORS", "X-BONUS", "X-BONUS-CALLS", "X-PERIOD")
_SPONSORS_OWN = ("X-", "HQ-", "IOTA-", "DEBUG")
_UPPER_CASE = {*CHOICES, "CONTEST", "CALLSIGN", "LOCATION", "GRID-LOCATOR", "OPERATORS"}
_VERSION_2_OPERATORS = {
    "SINGLE-OP": {"OPERATOR": "SINGLE-OP"},
    "SINGLE-OP-ASSISTED": {"OPERATOR": "SINGLE-OP", "ASSISTED": "ASSISTED"},
    "MULTI-ONE": {"OPERATOR": "MULTI-OP", "TRANSMITTER": "ONE"},
    "MULTI-TWO": {"OPERATOR": "MULTI-OP", "TRANSMITTER": "TWO"},
    "MULTI-MULTI": {"OPERATOR": "MULTI-OP", "TRANSMITTER": "UNLIMITED"},
    "SCHOOL-CLUB": {"STATION": "SCHOOL"},
    "SWL": {"TRANSMITTER": "SWL"},
    "CHECKLOG": {"OPERATOR": "CHECKLOG"},
}


def choices_for(tag: str, sponsors_own: Mapping[str, Sequence[str]] | None = None) -> tuple[str, ...]:
    """List the values that a tag takes, with any that a sponsor adds. Empty if it takes any text."""
    return (*CHOICES.get(tag, ()), *(sponsors_own or {}).get(tag, ()))


def complaint(line: HeaderLine, sponsors_own: Mapping[str, Sequence[str]] | None = None) -> str:
    """Say what a sponsor's robot might hold against a header line; empty if nothing."""
    tag, value = line
    if tag not in TAGS and not tag.startswith(_SPONSORS_OWN):
        return f"{tag} is not a tag of Cabrillo 3.0{did_you_mean(nearest(tag, TAGS))}"
    choices = choices_for(tag, sponsors_own)
    if value and choices and value.upper() not in choices:
        return f"{tag} cannot be {quoted(value)}: it takes {', '.join(choices)}"
    if value and tag == "CLAIMED-SCORE" and not value.isdigit():
        return "CLAIMED-SCORE must be a whole number without separators"
    if tag == "NAME" and len(value) > _LONGEST_NAME:
        return f"NAME may be {_LONGEST_NAME} characters at most"
    return ""


def from_version_2(line: HeaderLine) -> list[HeaderLine]:
    """Give the version 3 lines for an old one; a line that is not understood in full stays as it is."""
    if line.tag == "ARRL-SECTION":
        return [HeaderLine("LOCATION", line.value)]
    words = line.value.upper().split()
    if line.tag != "CATEGORY" or not words or words[0] not in _VERSION_2_OPERATORS:
        return [line]
    operator, *rest = words
    lines = [HeaderLine(f"CATEGORY-{tag}", value) for tag, value in _VERSION_2_OPERATORS[operator].items()]
    for word in rest:
        tags = [tag for tag in ("CATEGORY-BAND", "CATEGORY-POWER", "CATEGORY-MODE") if word in CHOICES[tag]]
        if not tags:
            return [line]
        lines.append(HeaderLine(tags[0], word))
    return lines


def of_entry(lines: Sequence[HeaderLine], contest_name: str) -> list[HeaderLine]:
    """Pick the header lines that hold for one contest of a log that may have several.

    A line holds from there on, so one under a later contest does not reach back. What tells of one entry alone, such
    as its score, does not reach on either.
    """
    starts = [at for at, line in enumerate(lines) if line == HeaderLine("CONTEST", contest_name)]
    if not starts:
        return list(lines)
    kept = []
    section = contest_name
    for at, line in enumerate(lines):
        if line.tag == "CONTEST":
            section = line.value
        if section == contest_name or (at < starts[-1] and line.tag not in _OF_ONE_ENTRY):
            kept.append(line)
    return kept


def from_qso(fields: Mapping[str, str]) -> dict[str, str]:
    """Give the values that an entry's first QSO gives, where no line does."""
    return {"CALLSIGN": own_call(fields), "GRID-LOCATOR": fields.get("MY_GRIDSQUARE", "")[:6]}


def undoing(above: Sequence[HeaderLine], own: Sequence[HeaderLine], first_qso: Mapping[str, str]) -> list[HeaderLine]:
    """Make the lines to put before an entry's own, so that nothing of the entry above holds for it."""
    replaced = {line.tag for line in own if not repeats(line.tag)}
    tags = dict.fromkeys(line.tag for line in above if line.tag not in replaced and line.tag not in _OF_ONE_ENTRY)
    given = from_qso(first_qso)
    return [HeaderLine(tag, given.get(tag, "")) for tag in tags]


def repeats(tag: str) -> bool:
    """Say whether a further line of this tag adds to the others, rather than replacing them."""
    return tag in _WRAPPED or tag == "OFFTIME" or tag not in TAGS


def gather(lines: Iterable[HeaderLine]) -> dict[str, list[str]]:
    """Collect each tag's values. The last line wins, unless the tag may repeat; one without a value clears the tag."""
    values: dict[str, list[str]] = {}
    for tag, value in lines:
        if not value:
            values[tag] = []
        elif repeats(tag):
            values.setdefault(tag, []).append(value)
        else:
            values[tag] = [value]
    return values


def render(values: dict[str, list[str]], *, keeps_letters: bool = False) -> list[str]:
    """Write a header's lines in the usual order, usually in ASCII. No value can start a line of its own."""
    other_tags = [tag for tag in values if tag not in TAGS]
    lines = []
    for tag in (*TAGS, *other_tags):
        for value in values.get(tag, ()):
            lines += _render_value(tag, value if keeps_letters else to_ascii(value))
    return lines


def _render_value(tag: str, value: str) -> list[str]:
    if tag in _UPPER_CASE:
        value = value.upper()
    text = one_line(value).strip()
    if tag in _WRAPPED:
        return [f"{tag}: {piece}" for piece in textwrap.wrap(text, _WRAPPED[tag], break_on_hyphens=False)]
    return [f"{tag}: {text}"]

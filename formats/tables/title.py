"""What the rows above a table say of all its QSOs: the own call and place, and perhaps the date, band and mode."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from qsopad.formats.adif.validate import TYPES
from qsopad.formats.io.text import plain_signs
from qsopad.formats.qso.typed import DateOrder
from qsopad.formats.tables import shapes
from qsopad.formats.tables.dates import order_stated_in, read_date_cell
from qsopad.formats.tables.headings import says_local_time

_ABOUT_THE_FILE = re.compile(r"export|creat|generat|print|updat|download|erstellt|version", re.I)
"""A line with such a word has the day on which the file was made, and perhaps a program's name such as N1MM."""
_WORD = re.compile(r"[\w/@.-]*\w")
_BAND = re.compile(
    r"(?<![\w.,])[0-9]+(?:[.,][0-9]+)? ?(?:[mk]hz|c?m|meters?|metres?)\b(?! (?:asl|high|long|wire))", re.I
)
_YEAR = re.compile(r"(?<![\w/-])(?:19|20)[0-9]{2}\b")
_GRID_LABEL = re.compile(r"grid|loc|qth", re.I)
_REFERENCES = {"MY_SOTA_REF": "SOTARef", "MY_WWFF_REF": "WWFFRef", "MY_POTA_REF": "POTARefList"}
_USUAL_MODES = ("CW", "SSB", "FM", "RTTY", "FT8", "FT4", "PSK31", "USB", "LSB")
"""Many others are everyday words too."""
_MOST_WORDS_IN_A_DATE = 5
_LONGEST_LINE = 500


class Title(NamedTuple):
    cells: dict[str, str]
    """For each field of which it names just one value: that value, as a cell would have it."""
    year: str
    date_order: DateOrder | None
    local_time: str
    """The line that says that the times are not UTC, if one does."""


def read_title(lines: list[str]) -> Title:
    found: defaultdict[str, dict[str, None]] = defaultdict(dict)
    lines = [plain_signs(line[:_LONGEST_LINE]) for line in lines]
    notes = []
    for line in lines:
        if _ABOUT_THE_FILE.search(line):
            notes += [part for part in re.split(r"[.,;] ", line) if not re.search(r"[0-9]:[0-9]", part)]
            continue
        notes.append(line)
        for name, value in _values_in(line):
            found[name][value.upper()] = None
    cells = {name: next(iter(values)) for name, values in found.items() if len(values) == 1}
    year = cells.pop("year", "")
    date_order = next(filter(None, map(order_stated_in, notes)), None)
    return Title(cells, year, date_order, local_time=next(filter(says_local_time, notes), ""))


def _values_in(line: str) -> Iterator[tuple[str, str]]:
    words = _WORD.findall(line)
    for word in words:
        name = _field_of(word, line)
        if name:
            yield name, word
    for band in _BAND.findall(line):
        if shapes.is_band_cell(band):
            yield "BAND", band
    for year in _YEAR.findall(line):
        yield "year", year
    yield from (("QSO_DATE", date) for date in _dates_in(words))


def _field_of(word: str, line: str) -> str:
    for name, kind in _REFERENCES.items():
        if TYPES[kind].fits(word):
            is_a_season = name == "MY_POTA_REF" and not re.match(r"[A-Za-z0-9]{1,2}-(?!20[0-3].$)", word)
            return "" if is_a_season and not re.search("pota|park", line, re.I) else name
    if shapes.is_grid_cell(word):
        return "MY_GRIDSQUARE" if len(word) > len("FN31") or _GRID_LABEL.search(line) else ""
    if shapes.is_call_cell(word):
        return "STATION_CALLSIGN"
    return "MODE" if word.upper() in _USUAL_MODES else ""


def _dates_in(words: list[str]) -> Iterator[str]:
    """Find whole dates. One that ends a range, as in "13 to 15 March 2024", is not the day of every QSO."""
    for start in range(len(words)):
        for count in range(1, _MOST_WORDS_IN_A_DATE + 1):
            text = " ".join(words[start : start + count])
            found = read_date_cell(text) if shapes.is_date_cell(text) else None
            if found and not found.time and (count == 1 or re.search(r"[^\W\d].*[0-9]{4}", text)):
                before = " ".join(words[max(start - 2, 0) : start])
                if not re.search(r"(?<![\w-])[0-9]{1,2}(?:st|nd|rd|th)?(?: (?:to|and|bis|und|au))?$", before):
                    yield text
                break

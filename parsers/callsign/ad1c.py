"""Reads AD1C's cty.csv and cty.dat. Both count longitude positive to the west; `Place` counts it to the east."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from qsopad.formats.adif.tables import ENUMERATIONS
from qsopad.formats.io.text import split_lines
from qsopad.formats.qso.problem import InputError, quoted
from qsopad.parsers.callsign.data import CountryData, Place, shipped

_ALIAS = re.compile(
    r"""
    (?P<exact>=?) (?P<text>[A-Z0-9/-]+)     # A prefix or, after =, a whole call. Then whatever it overrides:
    (?: \( (?P<cq_zone>\d{1,2}) \)
      | \[ (?P<itu_zone>\d{1,2}) \]
      | < (?P<latitude>[-+.\d]+) / (?P<longitude>[-+.\d]+) >
      | \{ (?P<continent>[A-Z]{2}) \}
      | ~ [-+.\d]+ ~                        # The offset from UTC, which is not used.
    )*
    """,
    re.ASCII | re.VERBOSE,
)
_VERSION = re.compile(r"VER(?:SION|(?P<year>\d{4})(?P<month>\d\d)(?P<day>\d\d))")
"""Two made-up calls, by which a logging program can tell the file's release."""
_CSV_COLUMNS = 10
_DAT_VALUES = 8


class _Country(NamedTuple):
    """An entity, or an area of one, as either file spells it."""

    line: int
    label: str
    """The main prefix. A star before it marks an area."""
    name: str
    number: str
    continent: str
    cq_zone: str
    itu_zone: str
    latitude: str
    longitude: str
    aliases: str

    @property
    def is_area(self) -> bool:
        return self.label.startswith("*")


def read_csv(text: str, name: str) -> CountryData:
    """Read a cty.csv. Raises InputError."""
    countries = [_csv_country(row, line) for line, row in enumerate(split_lines(text), 1) if row.strip()]
    return _compile(countries, name)


def _csv_country(row: str, line: int) -> _Country:
    cells = [cell.strip() for cell in row.split(",")]
    if len(cells) < _CSV_COLUMNS or not cells[-1].endswith(";"):
        raise InputError(f"line {line} is not a cty.csv row: it needs ten columns, and a semicolon at the end")
    label, *name_parts, number, continent, cq_zone, itu_zone, latitude, longitude, _, aliases = cells
    name = ", ".join(name_parts).strip('"')
    aliases = aliases.removesuffix(";")
    return _Country(line, label, name, number, continent, cq_zone, itu_zone, latitude, longitude, aliases)


def read_dat(text: str, name: str, numbers: dict[str, int]) -> CountryData:
    """Read a cty.dat. Raises InputError.

    The file has no entity numbers. They come from `numbers` or the shipped data by main prefix, or else by name.
    """
    by_prefix = shipped().labels | numbers
    by_name = {entity.lower(): number for number, entity in shipped().names.items()}
    without_comments = "\n".join("" if row.startswith("#") else row for row in split_lines(text))
    *records, rest = without_comments.split(";")
    countries = []
    line = 1
    for record in records:
        leading_blanks = len(record) - len(record.lstrip())
        first_line = line + record.count("\n", 0, leading_blanks)
        countries.append(_dat_country(record, first_line, by_prefix, by_name))
        line += record.count("\n")
    if rest.strip(" \t\n\x1a"):
        raise InputError(f"the file ends inside an entity, after line {line}")
    return _compile(countries, name)


def _dat_country(record: str, line: int, by_prefix: dict[str, int], by_name: dict[str, int]) -> _Country:
    *values, aliases = [cell.strip() for cell in record.split(":", _DAT_VALUES)]
    if len(values) < _DAT_VALUES:
        raise InputError(f"line {line} is not a cty.dat entity: it needs eight values, each with a colon after it")
    name, cq_zone, itu_zone, continent, latitude, longitude, _, label = values
    number = by_prefix.get(_main_prefix(label)) or by_name.get(name.lower())
    if not number:
        raise InputError(
            f"line {line}: no entity number is known for {quoted(name)}; use AD1C's zip file, which has the numbers"
        )
    return _Country(line, label, name, str(number), continent, cq_zone, itu_zone, latitude, longitude, aliases)


def _main_prefix(label: str) -> str:
    return label.lstrip("*").upper()


def _compile(countries: Iterable[_Country], name: str) -> CountryData:
    data = CountryData(name, released="")
    # The areas come last: they take their entity's name, and win a call that is listed under both.
    for country in sorted(countries, key=lambda country: country.is_area):
        try:
            _add(country, data)
        except ValueError as error:
            raise InputError(f"line {country.line}: {str(error)[:120]}") from None
    return data


def _add(country: _Country, data: CountryData) -> None:
    """Add a country, with its prefixes and calls. Raises ValueError."""
    number = int(country.number)
    data.labels[_main_prefix(country.label)] = number
    entity = data.names.setdefault(number, country.name)
    for word in country.aliases.upper().replace(",", " ").split():
        alias = _ALIAS.fullmatch(word)
        if not alias:
            raise ValueError(f"{quoted(word)} is not a prefix or a call")
        version = _VERSION.fullmatch(alias["text"])
        if not version:
            table = data.calls if alias["exact"] else data.prefixes
            table[alias["text"]] = data.add_place(_place(alias, country, number, entity))
        elif version["year"]:
            data.released = "-".join(version.groups())


def _place(alias: re.Match[str], country: _Country, number: int, entity: str) -> Place:
    """Give a country's place, with whatever one of its prefixes or calls overrides."""
    continent = alias["continent"] or country.continent.upper()
    north = float(alias["latitude"] or country.latitude)
    west = float(alias["longitude"] or country.longitude)
    is_on_earth = abs(north) <= 90 and abs(west) <= 360
    if continent not in ENUMERATIONS["Continent"] or not is_on_earth:
        raise ValueError(f"{quoted(country.name)} has no valid continent or position")
    cq_zone = int(alias["cq_zone"] or country.cq_zone)
    itu_zone = int(alias["itu_zone"] or country.itu_zone)
    area = country.name if country.is_area else ""
    return Place(number, entity, continent, cq_zone, itu_zone, north, -west, area)

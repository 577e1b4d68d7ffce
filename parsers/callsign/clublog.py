"""Reads Club Log's cty.xml, in its 2014 form (a namespace, capitals, pseudo-numbers) and its present one."""

from datetime import datetime

from qsopad.formats.io.safe_xml import XmlError, parse_xml, xml_text
from qsopad.formats.qso.problem import InputError
from qsopad.formats.qso.record import to_moment
from qsopad.parsers.callsign.data import EARLIEST, LATEST, CountryData, DatedTable, Place, StoredPeriod, shipped

_Record = dict[str, str]
"""The values of one entity, prefix or other entry, by the names of their elements."""

# The file is <clublog><prefixes><prefix><call>DL</call>...
_RECORD_DEPTH = 3
_VALUE_DEPTH = 4
_FIRST_PSEUDO_NUMBER = 900
"""From here on, the 2014 form has numbers for mobile stations and repeaters, which are in no entity."""
_LISTED = 1
"""The value in those tables where only the dates matter."""


def read_xml(content: bytes, name: str) -> CountryData:
    """Read a cty.xml. Raises InputError."""
    data = CountryData(name, released="", dated=True)
    try:
        text, _ = xml_text(content)
        parse_xml(text, _Handler(data))
    except XmlError as error:
        raise InputError(f"line {error.line}: {error}") from None
    # Where periods overlap, the shorter is the exception to the longer, and must be found first.
    for table in (data.calls, data.prefixes, data.zones):
        for listing in table.values():
            if isinstance(listing, list):
                listing.sort(key=_duration)
    return data


def _duration(period: StoredPeriod) -> int:
    _, start, end = period
    return end - start


class _Handler:
    """Gathers the XML's events into records, and adds each record to the data."""

    def __init__(self, data: CountryData) -> None:
        self._data = data
        self._depth = 0
        self._line = 0
        self._record: _Record = {}
        self._characters = ""

    def start(self, name: str, attributes: dict[str, str], line: int, column: int) -> None:
        if self._depth == 0:
            if name != "CLUBLOG":
                raise InputError("this XML is not Club Log's cty.xml")
            self._data.released = attributes.get("DATE", "")[:10]
        self._depth += 1
        self._line = line
        self._characters = ""

    def text(self, text: str) -> None:
        self._characters += text

    def end(self, name: str) -> None:
        name = name.lower()
        if self._depth == _VALUE_DEPTH:
            self._record[name] = self._characters.strip()
        elif self._depth == _RECORD_DEPTH:
            try:
                _add(name, self._record, self._data)
            except (KeyError, ValueError, OverflowError) as error:
                raise InputError(f"line {self._line}: this {name} has a missing or invalid value: {error}") from None
            self._record = {}
        self._depth -= 1


def _add(element: str, record: _Record, data: CountryData) -> None:
    if element == "entity":
        _add_entity(record, data)
    elif element == "invalid":
        _put(data.invalid, record["call"], _LISTED, record)
    elif element == "zone_exception":
        _put(data.zones, record["call"], int(record["zone"]), record)
    elif element in ("exception", "prefix"):
        table = data.calls if element == "exception" else data.prefixes
        place = _place(record, data)
        _put(table, record["call"], data.add_place(place), record)


def _add_entity(record: _Record, data: CountryData) -> None:
    number = int(record["adif"])
    data.names[number] = shipped().names.get(number) or record["name"].title()
    if record.get("whitelist", "").lower() == "true":
        _put(data.whitelists, str(number), _LISTED, record, dates_from="whitelist_")
    if record.get("deleted", "").lower() == "true":
        _put(data.lifetimes, str(number), _LISTED, record)


def _place(record: _Record, data: CountryData) -> Place:
    number = int(record.get("adif") or 0)
    if number >= _FIRST_PSEUDO_NUMBER:
        number = 0
    known_name = data.names.get(number) if number else None
    name = known_name or record.get("entity", "").capitalize()
    north = float(record["lat"]) if record.get("lat") else None
    east = float(record["long"]) if record.get("long") else None
    is_on_earth = abs(north or 0) <= 90 and abs(east or 0) <= 360
    if not is_on_earth:
        raise ValueError("its position")
    continent = record.get("cont", "").upper()
    cq_zone = int(record.get("cqz") or 0)
    return Place(number, name, continent, cq_zone, latitude=north, longitude=east)


def _put(table: DatedTable, key: str, value: int, record: _Record, dates_from: str = "") -> None:
    """List a value for the record's dates. `dates_from` is what the names of those two elements start with."""
    start = _moment(record.get(f"{dates_from}start"), default=EARLIEST)
    end = _moment(record.get(f"{dates_from}end"), default=LATEST)
    key = key.upper()
    earlier = table.get(key)
    if isinstance(earlier, list):
        earlier.append([value, start, end])
    elif earlier is not None:
        table[key] = [[earlier, EARLIEST, LATEST], [value, start, end]]
    elif start == EARLIEST and end == LATEST:
        table[key] = value
    else:
        table[key] = [[value, start, end]]


def _moment(timestamp: str | None, default: int) -> int:
    return to_moment(datetime.fromisoformat(timestamp)) if timestamp else default

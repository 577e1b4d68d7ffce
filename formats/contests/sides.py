"""Reads a contest's sides: the groups of stations that its rules tell apart."""

from collections.abc import Callable, Mapping
from functools import cache
from pathlib import Path

from qsopad.formats.adif.tables import ENTITIES, ENUMERATIONS
from qsopad.formats.contests.choices import all_of, any_of, one_of, read_choices, word_test
from qsopad.formats.contests.stations import Side, Station
from qsopad.formats.io.descriptions import Table
from qsopad.formats.qso.problem import did_you_mean, nearest, quoted

StationTest = Callable[[Station], bool]


class Sides:
    """The sides that one description may name: its own, those of sides.toml, the continents and `at-sea`."""

    def __init__(self, description: Table, part_names: list[str], kind_names: list[str]) -> None:
        self.part_names = part_names
        self.kind_names = kind_names
        home = frozenset(description.items("home", int))
        self._sides = {"home": Side(lambda station: station.dxcc in home, home)}
        self._sides["at-sea"] = Side(lambda station: station.whereabouts.at_sea)
        for continent in ENUMERATIONS["Continent"]:
            self._sides[continent] = Side(_on_continent(continent))
        own = description.table("sides")
        for name in own.values:
            self._sides[name] = self._read(own, name)

    def named(self, table: Table, key: str, text: str) -> Side:
        """Give the side that a key of a table names."""
        if text in self._sides:
            return self._sides[text]
        name = one_of(table, key, text, [*_common_sides().values, *self._sides])
        if name not in self._sides:
            self._sides[name] = self._read(_common_sides(), name)
        return self._sides[name]

    def read_sends(self, table: Table, key: str) -> StationTest:
        """Read what a station must have sent: a kind of word, or a table with the words for some parts."""
        if not isinstance(table.values[key], dict):
            return read_choices(table, key, lambda text: _sends_kind(one_of(table, key, text, self.kind_names)))
        words = table.table(key).only(*self.part_names)
        return all_of([_read_sent_words(words, part_name) for part_name in words.values])

    def _read(self, sides: Table, name: str) -> Side:
        """Read a side. With a list of tables, a station is on it if it fits any one."""
        ways = sides.one_or_more_tables(name)
        entities = [_read_entities(way) for way in ways]
        tests = [self._read_way(way, its_entities) for way, its_entities in zip(ways, entities, strict=True)]
        return Side(any_of(tests), frozenset().union(*entities))

    def _read_way(self, table: Table, entities: frozenset[int]) -> StationTest:
        table.only("entity", "continent", "call", "sends")
        tests: list[StationTest] = []
        if "entity" in table.values:
            tests.append(lambda station: station.dxcc in entities)
        if "continent" in table.values:
            tests.append(read_choices(table, "continent", lambda text: _read_continent(table, text)))
        if "call" in table.values:
            tests.append(read_choices(table, "call", has_call))
        if "sends" in table.values:
            tests.append(self.read_sends(table, "sends"))
        return all_of(tests)


def has_call(text: str) -> StationTest:
    """Make the test for a call, or a shape of call such as "*/P"."""
    fits = word_test(text)
    return lambda station: fits(station.whereabouts.call, station.year)


@cache
def _common_sides() -> Table:
    return Table.read(Path(__file__).with_name("sides.toml"))


@cache
def _entity_numbers() -> Mapping[str, int]:
    numbers = {name: int(number) for number, name in ENTITIES.items()}
    numbers["GERMANY"] = numbers["FEDERAL REPUBLIC OF GERMANY"]  # To ADIF, that name is the entity deleted in 1973.
    return numbers


def _read_entities(table: Table) -> frozenset[int]:
    """Read DXCC entities, each by its number or by ADIF's name."""
    entities = set()
    for entity in table.one_or_more("entity"):
        text = str(entity).upper()
        if text in ENTITIES:
            entities.add(int(text))
        elif text in _entity_numbers():
            entities.add(_entity_numbers()[text])
        else:
            longer = tuple(name for name in _entity_numbers() if name.startswith(text))
            likely = longer[:3] or nearest(text, _entity_numbers())
            hint = did_you_mean(tuple(name.title() for name in likely))
            table.fail("entity", f"cannot contain {quoted(str(entity))}: it takes DXCC numbers and ADIF's names{hint}")
    return frozenset(entities)


def _read_continent(table: Table, text: str) -> StationTest:
    return _on_continent(one_of(table, "continent", text, ENUMERATIONS["Continent"]))


def _on_continent(continent: str) -> StationTest:
    return lambda station: station.whereabouts.continent == continent


def _sends_kind(name: str) -> StationTest:
    return lambda station: any(word.kind and word.kind.name == name for word in station.words)


def _read_sent_words(table: Table, part_name: str) -> StationTest:
    def test_for(text: str) -> StationTest:
        fits = word_test(text)
        return lambda station: any(
            word.part.name == part_name and fits(word.text, station.year) for word in station.words
        )

    return read_choices(table, part_name, test_for)

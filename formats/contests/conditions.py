"""What a rule's `when` and `unless` may ask about a QSO. Each condition is one function here."""

import re
from collections.abc import Callable
from typing import NamedTuple

from qsopad.formats.adif.tables import BANDS, ENUMERATIONS, MODES, SUBMODES, band_of
from qsopad.formats.cabrillo import header
from qsopad.formats.cabrillo.columns import frequency_word, read_frequency
from qsopad.formats.contests import exchange
from qsopad.formats.contests.choices import all_of, any_of, one_of, read_choices
from qsopad.formats.contests.score_rules import Conditions, Source, Test
from qsopad.formats.contests.sides import Sides, has_call
from qsopad.formats.contests.sources import Sources, bonus_station
from qsopad.formats.contests.stations import Contact
from qsopad.formats.io.descriptions import Table
from qsopad.formats.qso.modes import mode_names_in
from qsopad.formats.qso.problem import quoted

MODE_NAMES = (*sorted(MODES), *SUBMODES, "PHONE", "DIGITAL")
CATEGORIES = tuple(tag for tag in header.CHOICES if tag.startswith("CATEGORY-"))
_BONUS_STATION = "bonus-station"
_TIMES_OF_DAY = r"([01][0-9]|2[0-3])[0-5][0-9] to (([01][0-9]|2[0-3])[0-5][0-9]|2400)"
_SEGMENT = r"([0-9]{1,5})-([0-9]{1,5})"


class Vocabulary(NamedTuple):
    """The names that one description's rules may use."""

    sides: Sides
    sources: Sources
    categories_asked: set[str]
    """Filled as the rules are read."""


ConditionReader = Callable[[Table, str, Vocabulary], Test]
"""Makes the test from a table of conditions and this condition's key in it. It may fail the table."""


class _Condition(NamedTuple):
    read: ConditionReader
    is_about_me: bool


CONDITIONS: dict[str, _Condition] = {}


def _condition(*keys: str, about_me: bool = False) -> Callable[[ConditionReader], ConditionReader]:
    """Register a condition. With `about_me`, it asks only about the own station or its entry."""

    def register(read: ConditionReader) -> ConditionReader:
        for key in keys:
            CONDITIONS[key] = _Condition(read, about_me)
        return read

    return register


def read_conditions(rule: Table, vocabulary: Vocabulary) -> Conditions:
    """Read a rule's `when` and `unless`. All conditions of a table must hold; of a list of tables, any one table."""
    wanted = [_read_table(table, vocabulary) for table in rule.one_or_more_tables("when")]
    when = _any_holds(wanted) if wanted else Conditions(all_of([]), all_of([]))
    if "unless" not in rule.values:
        return when
    unless = _any_holds([_read_table(table, vocabulary) for table in rule.one_or_more_tables("unless")])
    return when._replace(hold=lambda contact: when.hold(contact) and not unless.hold(contact))


def read_any_of(table: Table, key: str, vocabulary: Vocabulary) -> Test:
    """Read a key that has tables of conditions, of which one must hold. Without the key, none does."""
    return any_of([_read_table(way, vocabulary).hold for way in table.one_or_more_tables(key)])


def _read_table(table: Table, vocabulary: Vocabulary) -> Conditions:
    table.only(*CONDITIONS)
    tests = {key: CONDITIONS[key].read(table, key, vocabulary) for key in table.values}
    about_me = [test for key, test in tests.items() if CONDITIONS[key].is_about_me]
    return Conditions(all_of(list(tests.values())), all_of(about_me))


def _any_holds(ways: list[Conditions]) -> Conditions:
    return Conditions(any_of([way.hold for way in ways]), any_of([way.may_hold_for_me for way in ways]))


# The stations


@_condition("me", about_me=True)
def _my_side(table: Table, key: str, vocabulary: Vocabulary) -> Test:
    includes = read_choices(table, key, lambda name: vocabulary.sides.named(table, key, name).includes)
    return lambda contact: includes(contact.me)


@_condition("them")
def _their_side(table: Table, key: str, vocabulary: Vocabulary) -> Test:
    def test_for(name: str) -> Test:
        if name == _BONUS_STATION:
            return lambda contact: bool(bonus_station(contact))
        includes = vocabulary.sides.named(table, key, name).includes
        return lambda contact: includes(contact.them)

    return read_choices(table, key, test_for)


@_condition("either")
def _either_side(table: Table, key: str, vocabulary: Vocabulary) -> Test:
    includes = read_choices(table, key, lambda name: vocabulary.sides.named(table, key, name).includes)
    return lambda contact: includes(contact.me) or includes(contact.them)


@_condition("call")
def _their_call(table: Table, key: str, _: Vocabulary) -> Test:
    fits = read_choices(table, key, has_call)
    return lambda contact: fits(contact.them)


@_condition("same")
def _same_at_both_ends(table: Table, key: str, vocabulary: Vocabulary) -> Test:
    sources = vocabulary.sources

    def test_for(name: str) -> Test:
        if name == "exchange":
            return lambda contact: _has_same_exchange(contact, sources.parts)
        return _are_equal(sources.named(table, key, f"my {name}"), sources.named(table, key, name))

    return read_choices(table, key, test_for)


def _has_same_exchange(contact: Contact, parts: tuple[exchange.Part, ...]) -> bool:
    return exchange.lasting(parts, contact.me.exchange) == exchange.lasting(parts, contact.them.exchange)


def _are_equal(mine: Source, theirs: Source) -> Test:
    """Make the test that both ends have something, and the same. EU-005 is EU005."""

    def are_equal(contact: Contact) -> bool:
        my_name = mine(contact).replace("-", "")
        return my_name != "" and my_name == theirs(contact).replace("-", "")

    return are_equal


# The exchange


@_condition("sent", about_me=True)
def _sent_words(table: Table, key: str, vocabulary: Vocabulary) -> Test:
    has_sent = vocabulary.sides.read_sends(table, key)
    return lambda contact: has_sent(contact.me)


@_condition("received")
def _received_words(table: Table, key: str, vocabulary: Vocabulary) -> Test:
    has_sent = vocabulary.sides.read_sends(table, key)
    return lambda contact: has_sent(contact.them)


@_condition("lettered")
def _first_word_is_no_number(table: Table, key: str, _: Vocabulary) -> Test:
    wanted = table.need(key, bool)

    def is_lettered(contact: Contact) -> bool:
        received = contact.them.exchange
        return bool(received) and not received[0].isdigit()

    return lambda contact: is_lettered(contact) == wanted


# When and how


@_condition("band")
def _band(table: Table, key: str, _: Vocabulary) -> Test:
    def test_for(text: str) -> Test:
        band = one_of(table, key, text, BANDS)
        return lambda contact: contact.band == band

    return read_choices(table, key, test_for)


@_condition("cross_band")
def _received_on_another_band(table: Table, key: str, _: Vocabulary) -> Test:
    wanted = table.need(key, bool)

    def is_cross_band(contact: Contact) -> bool:
        received_on = contact.fields.get("BAND_RX", "").lower() or band_of(contact.fields.get("FREQ_RX", ""))
        return received_on not in ("", contact.band)

    return lambda contact: is_cross_band(contact) == wanted


@_condition("outside_khz")
def _outside_the_segments(table: Table, key: str, _: Vocabulary) -> Test:
    def test_for(text: str) -> Callable[[int], bool]:
        limits = re.fullmatch(_SEGMENT, text)
        if not limits or int(limits[1]) > int(limits[2]):
            table.fail(key, f'cannot contain {quoted(text)}: write it as "3510-3560"')
        segment = range(int(limits[1]), int(limits[2]) + 1)
        return lambda kilohertz: kilohertz in segment

    is_in_a_segment = read_choices(table, key, test_for)

    def is_outside(contact: Contact) -> bool:
        kilohertz = _kilohertz_of(contact)
        return kilohertz is not None and not is_in_a_segment(kilohertz)

    return is_outside


def _kilohertz_of(contact: Contact) -> int | None:
    """Give the frequency as the sponsor reads it in Cabrillo: in whole kHz, and unknown if it only names the band."""
    megahertz = read_frequency(frequency_word(contact.fields)).get("FREQ")
    return round(float(megahertz) * 1000) if megahertz else None


@_condition("mode")
def _mode(table: Table, key: str, _: Vocabulary) -> Test:
    def test_for(text: str) -> Test:
        mode = one_of(table, key, text, MODE_NAMES)
        return lambda contact: mode in mode_names_in(contact.fields)

    return read_choices(table, key, test_for)


@_condition("propagation")
def _propagation(table: Table, key: str, _: Vocabulary) -> Test:
    def test_for(text: str) -> Test:
        path = one_of(table, key, text, ENUMERATIONS["Propagation_Mode"])
        return lambda contact: contact.fields.get("PROP_MODE", "").upper() == path

    return read_choices(table, key, test_for)


@_condition("time")
def _time_of_day(table: Table, key: str, _: Vocabulary) -> Test:
    def test_for(text: str) -> Test:
        if not re.fullmatch(_TIMES_OF_DAY, text):
            table.fail(key, f'cannot contain {quoted(text)}: write it as "2300 to 0500"')
        start, end = text.split(" to ")
        if start < end:
            return lambda contact: start <= contact.fields.get("TIME_ON", "") < end
        return lambda contact: not end <= contact.fields.get("TIME_ON", "") < start

    return read_choices(table, key, test_for)


# The entry


@_condition(*(tag.lower() for tag in CATEGORIES), about_me=True)
def _category(table: Table, key: str, vocabulary: Vocabulary) -> Test:
    tag = key.upper()
    vocabulary.categories_asked.add(tag)

    def test_for(text: str) -> Test:
        category = one_of(table, key, text, header.CHOICES[tag])
        return lambda contact: contact.categories.get(tag) == category

    return read_choices(table, key, test_for)

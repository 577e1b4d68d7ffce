"""Works out the plain table that holds for one event in some years, from a description and its family."""

import re
from datetime import MAXYEAR, MINYEAR
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import Any

from qsopad.formats.contests.choices import one_of
from qsopad.formats.io.descriptions import Table

_FAMILIES = Path(__file__).with_name("families")
_NAMING_KEYS = ("name", "adif", "aliases")
_ALL_YEARS = range(0, MAXYEAR + 1)
"""A QSO without a date has the year 0."""

_Values = dict[str, Any]


def events_of(description: Table) -> list[Table]:
    """Give a table for each [[event]], with all that the events share. Without events, the description is one."""
    shared = _without(description.values, "event", "example")
    events = []
    for event in description.tables("event"):
        values = _overlaid(shared, event.values)
        values["year"] = [*description.items("year", dict), *event.items("year", dict)]
        events.append(Table(values, event.where))
    return events or [Table(shared, description.where)]


def editions_of(event: Table) -> list[tuple[range, Table]]:
    """Cut all years into those with the same rules, and give the table for each."""
    changes = [(_read_years(change), change) for change in event.tables("year")]
    edges = {edge for years in [_ALL_YEARS, *(years for years, _ in changes)] for edge in (years.start, years.stop)}
    editions = []
    for first, stop in pairwise(sorted(edges)):
        values = _without(event.values, "year")
        where = event.where
        for years, change in changes:
            if first in years:
                values = _overlaid(values, _without(change.values, "from", "until"))
                where = change.where
        editions.append((range(first, stop), _with_family(Table(values, where))))
    return editions


def _read_years(change: Table) -> range:
    if "from" not in change.values and "until" not in change.values:
        change.fail("from", "or until is missing")
    for key in _NAMING_KEYS:
        if key in change.values:
            change.fail(key, "cannot change by year: make another [[event]]")
    for key in ("from", "until"):
        if not MINYEAR <= change.get(key, MINYEAR) <= MAXYEAR:
            change.fail(key, "must be a year")
    return range(change.get("from", _ALL_YEARS.start), change.get("until", MAXYEAR) + 1)


def _without(values: _Values, *keys: str) -> _Values:
    return {key: value for key, value in values.items() if key not in keys}


def _overlaid(below: _Values, above: _Values, depth: int = 1) -> _Values:
    """Lay one table over another. A table such as [score] keeps the keys that are not given again."""
    values = dict(below)
    for key, value in above.items():
        if depth and isinstance(value, dict) and isinstance(below.get(key), dict):
            values[key] = _overlaid(below[key], value, depth - 1)
        else:
            values[key] = value
    return values


# Families


def _with_family(member: Table) -> Table:
    """Fill a family's description in with a member's parameters, and lay the member's own keys over it."""
    if "family" not in member.values:
        return member
    family = _family(one_of(member, "family", member.need("family", str), _family_names()))
    defaults = family.table("parameters").values
    given = member.table("parameters").only(*defaults)
    for name, choices in family.table("choices").values.items():
        for word in given.words(name):
            if word not in choices:
                given.fail(name, f"takes only these: {', '.join(choices)}")
    filled = _filled(_without(family.values, "parameters", "choices"), defaults | given.values)
    values = _overlaid(filled, _without(member.values, "family", "parameters"))
    own_score = member.table("score")
    for key, rules in filled.get("score", {}).items():
        if isinstance(rules, list):  # The member's rules come first, and so make exceptions to the family's.
            values["score"][key] = [*own_score.items(key, dict), *rules]
    return Table(values, member.where)


@cache
def _family_names() -> list[str]:
    return [path.stem for path in _FAMILIES.glob("*.toml")]


@cache
def _family(name: str) -> Table:
    return Table.read(_FAMILIES / f"{name}.toml")


def _filled(value: Any, parameters: _Values) -> Any:
    """Put each parameter in the place of its "$name", and leave out each table of a list whose `if` does not hold."""
    if isinstance(value, str) and value.startswith("$") and value[1:] in parameters:
        return _filled_parameter(value[1:], parameters)
    if isinstance(value, str):
        return re.sub(r"\$([a-z_]+)", lambda found: str(parameters[found[1]]), value)
    if isinstance(value, dict):
        return {key: _filled(inner, parameters) for key, inner in value.items() if key != "if"}
    if isinstance(value, list):
        return [_filled(item, parameters) for item in value if _is_wanted(item, parameters)]
    return value


def _filled_parameter(name: str, parameters: _Values) -> Any:
    """Give a parameter's value, which may itself be the "$name" of another."""
    value = parameters[name]
    if isinstance(value, str) and value.startswith("$"):
        return parameters.get(value[1:], value)
    return value


def _is_wanted(item: Any, parameters: _Values) -> bool:
    """Say whether each parameter of an item's `if` is that value, is a list that has it or, for true, is set."""
    if not isinstance(item, dict):
        return True
    for name, wanted in item.get("if", {}).items():
        value = bool(parameters[name]) if isinstance(wanted, bool) else parameters[name]
        if value != wanted and not (isinstance(value, list) and wanted in value):
            return False
    return True

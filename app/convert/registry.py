"""The list of formats. The command line, detection and the editor all take theirs from here."""

from collections.abc import Iterable

from qsopad.app.convert.description import REGISTERED, Format, Shorthand
from qsopad.app.convert.flag import Flag
from qsopad.app.convert.formats import edi, fle


def formats(uploads: Iterable[Format] = ()) -> list[Format]:
    """List every format, in the order of the export dialog. `uploads` are those of the award programmes."""
    after_contest_entries = REGISTERED.index(edi.FORMAT) + 1
    return [*REGISTERED[:after_contest_entries], *uploads, *REGISTERED[after_contest_entries:]]


DEFAULT = fle.FORMAT
"""The shorthand of a new log, of a converted one, and of a file that looks like nothing else."""


def readable() -> dict[str, Format]:
    """Give the formats that have a reader, by name: the shorthands, then the others in alphabetical order."""
    shorthands = [each for each in formats() if each.shorthand]
    others = [each for each in formats() if each.read and not each.shorthand]
    others.sort(key=lambda each: each.name)
    return {each.name: each for each in shorthands + others}


def read_flags() -> list[Flag]:
    """List the readers' own command-line flags. Several readers may share one."""
    return list(dict.fromkeys(flag for each in readable().values() for flag in each.read_flags))


def shorthand(name: str) -> Shorthand:
    """Give the shorthand of this name. Raises KeyError if there is none."""
    for each in formats():
        if each.name == name and each.shorthand:
            return each.shorthand
    raise KeyError(name)


def readable_suffixes() -> dict[str, Format]:
    """Give the format that each suffix means, among those that have a reader."""
    return {suffix: each for each in readable().values() for suffix in each.suffixes}


def all_suffixes() -> set[str]:
    """Give every suffix that means some format, be it read or only written."""
    return {suffix for each in formats() for suffix in each.suffixes}

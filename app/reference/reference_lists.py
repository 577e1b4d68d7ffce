"""The installed lists of parks and summits. They give names and warnings, and never change what a log means.

Each update is a new file with the next number, and the highest number is in use. So a list is replaced in one step even
on Windows, where a file that an editor has open can be neither overwritten nor deleted.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from qsopad.formats.programmes import BEST_KNOWN
from qsopad.formats.programmes.catalog import built_in
from qsopad.formats.programmes.country_codes import country_codes
from qsopad.formats.qso import geo
from qsopad.formats.qso.record import Fields

if TYPE_CHECKING:
    from qsopad.app.reference.list_database import ListDatabase
    from qsopad.formats.programmes.listing import Listing
    from qsopad.formats.programmes.model import Programme

LISTED_PROGRAMMES = BEST_KNOWN
_FILE_NAME = re.compile(r"(?P<programme>[a-z]+)-list-(?P<number>[0-9]{1,9})\.sqlite")
_MOST_NAMED = 6
_REMEMBERED = 50_000


class ListFile(NamedTuple):
    number: int
    path: Path


class FoundReference(NamedTuple):
    """One answer to a search."""

    programme: str
    """Its name, in lower case."""
    listing: Listing
    route: geo.Route | None


def files_of(folder: Path, programme: str) -> list[ListFile]:
    """List the files of a programme's list, the newest last."""
    files = []
    for path in folder.glob(f"{programme}-list-*.sqlite"):
        match = _FILE_NAME.fullmatch(path.name)
        if match:
            files.append(ListFile(int(match["number"]), path))
    return sorted(files)


def next_file(folder: Path, programme: str) -> Path:
    """Give the path that the next update of a programme's list must have."""
    number = max((file.number for file in files_of(folder, programme)), default=0) + 1
    return folder / f"{programme}-list-{number}.sqlite"


class ReferenceLists:
    """Answers from the lists that are installed. A programme is named in any letter case.

    A list is opened at its first question. One that is damaged is reported once, and then counts as missing.
    """

    def __init__(self, folder: Path, report: Callable[[str], None]) -> None:
        self._report = report
        self._paths: dict[str, Path] = {}
        for programme in LISTED_PROGRAMMES:
            for file in files_of(folder, programme):
                self._paths[programme] = file.path
        self._open: dict[str, ListDatabase] = {}
        self._remembered: dict[tuple[str, str], Listing | None] = {}

    @property
    def installed(self) -> list[str]:
        """The programmes that have a list, in lower case."""
        return list(self._paths)

    def has(self, programme: str) -> bool:
        return programme.lower() in self._paths

    def date_of(self, programme: str) -> str:
        """Give the ADIF date of a list that has been asked something; else nothing."""
        database = self._open.get(programme.lower())
        return database.date if database else ""

    def close(self) -> None:
        """Let go of the files. A later question opens them again."""
        while self._open:
            _, database = self._open.popitem()
            database.close()

    def find(self, programme: str, reference: str, day: str = "") -> Listing | None:
        """Give what is listed of a reference in upper case; None if it is not, or there is no list.

        A renamed park is found by its old reference too. With the `day` of a QSO, an old prefix that is another
        country's now finds nothing.
        """
        name = programme.lower()
        if name not in self._paths or is_of_old_numbering(name, reference, day):
            return None
        key = (name, reference)
        if key not in self._remembered:
            if len(self._remembered) > _REMEMBERED:
                self._remembered.clear()
            prefix, dash, number = reference.partition("-")
            current = built_in()[name].renamed.get(prefix, prefix) + dash + number
            found = self.find_all(name, [current])
            self._remembered[key] = found[0] if found else None
        return self._remembered.get(key)

    def listings_in(self, programme: Programme, fields: Fields, *, mine: bool) -> tuple[Listing, ...]:
        """Give what is listed of the first few references that one side of a QSO has in a programme."""
        references = programme.references(fields, mine=mine) if self.has(programme.name) else ()
        day = fields.get("QSO_DATE", "")
        found = [self.find(programme.name, reference, day) for reference in references[:_MOST_NAMED]]
        return tuple(listing for listing in found if listing)

    def find_all(self, programme: str, references: Sequence[str]) -> list[Listing]:
        """Give those of these references that are listed, in any order."""
        return self._ask(programme, lambda database: database.find(references))

    def in_same_region(self, programme: str, reference: str) -> list[Listing]:
        """Give all whose reference is like this one up to its number."""
        return self._ask(programme, lambda database: database.in_same_region(reference))

    def search(self, text: str, origin: geo.Point | None, day: str, most: int) -> list[FoundReference]:
        """Find references by words of their name or region, or with no words the nearest. It reads every row."""
        found = []
        for programme in self.installed:
            listings = self._ask(programme, lambda database: database.search(text, origin, day, most))
            found += [FoundReference(programme, listing, listing.route_from(origin)) for listing in listings]

        def rank(each: FoundReference) -> tuple[bool, bool, float]:
            is_over = not each.listing.is_active or not each.listing.is_valid_on(day)
            if each.route:
                return is_over, False, each.route.kilometres
            return is_over, True, len(each.listing.name)

        return sorted(found, key=rank)[:most]

    def own_position(self, fields: Fields) -> geo.Point | None:
        """Give where the own reference is, or else the own station. A grid from the settings is often that of home."""
        for programme in ("sota", "pota", "wwff"):  # A summit is the smallest.
            for listing in self.listings_in(built_in()[programme], fields, mine=True):
                if listing.position:
                    return listing.position
        return geo.position(fields, "MY_")

    def _ask(self, programme: str, question: Callable[[ListDatabase], list[Listing]]) -> list[Listing]:
        from qsopad.app.reference.list_database import DamagedList, ListDatabase  # Most logs never need SQLite.

        name = programme.lower()
        path = self._paths.get(name)
        if path is None:
            return []
        try:
            if name not in self._open:
                self._open[name] = ListDatabase(path)
            return question(self._open[name])
        except DamagedList:
            self._paths.pop(name, None)
            self._report(
                f'{name.upper()}\'s list is damaged, and is not used: "qsopad update --lists {name}" replaces it'
            )
            return []


def is_of_old_numbering(programme: str, reference: str, day: str) -> bool:
    """Say whether a reference had, on a day, a prefix that today's list gives to another country: VE was Canada."""
    description = built_in()[programme.lower()]
    if not day or day >= description.renamed_since:
        return False
    prefix, _, _ = reference.partition("-")
    return prefix in country_codes().look_alikes

"""One programme's list as an SQLite file: making it, and asking it. Nothing of it is held in memory."""

import math
import re
import sqlite3
import threading
from collections.abc import Iterable, Sequence
from contextlib import closing
from pathlib import Path
from typing import Any

from qsopad.formats.io.text import to_ascii
from qsopad.formats.programmes.listing import Listing
from qsopad.formats.qso import geo
from qsopad.formats.qso.problem import InputError

_VERSION = 1
_MOST_WORDS_SOUGHT = 12
_SCHEMA = f"""
    PRAGMA journal_mode = OFF;
    PRAGMA user_version = {_VERSION};
    CREATE TABLE about (date TEXT, count INTEGER);
    CREATE TABLE listings (
        reference TEXT PRIMARY KEY, name TEXT, region TEXT, latitude REAL, longitude REAL, metres INTEGER,
        points INTEGER, bonus_points INTEGER, valid_from TEXT, valid_to TEXT, is_active INTEGER, words TEXT
    ) WITHOUT ROWID;
"""
_SELECT = f"SELECT {', '.join(Listing._fields)} FROM listings"
_EAST_OR_WEST = "min(abs(longitude - :longitude), 360 - abs(longitude - :longitude)) * :narrowing"
_DEGREES_SQUARED = f"(latitude - :latitude) * (latitude - :latitude) + {_EAST_OR_WEST} * {_EAST_OR_WEST}"
"""Grows with the distance. It takes the earth as flat, which is good enough to pick out what is near."""
_IS_CURRENT = "(is_active AND valid_from <= :day AND (valid_to = '' OR :day <= valid_to))"


class DamagedList(Exception):
    """The file cannot be read as a list."""


def folded(text: str) -> str:
    """Spell a text as it is sought: in lower-case ASCII, with a blank for any punctuation."""
    plain = to_ascii(text).lower().replace("'", "")
    return " ".join(re.findall(r"[a-z0-9]+", plain))


def build(path: Path, listings: Iterable[Listing], date: str) -> int:
    """Make a new file of a list of this date, and give how many references it has. Raises InputError."""
    rows = ((*each, f" {folded(f'{each.name} {each.reference} {each.region}')}") for each in listings)
    places = ", ".join("?" * (len(Listing._fields) + 1))
    try:
        with closing(sqlite3.connect(path)) as connection:
            connection.executescript(_SCHEMA)
            connection.executemany(f"INSERT OR REPLACE INTO listings VALUES ({places})", rows)
            (count,) = connection.execute("SELECT count(*) FROM listings").fetchone()
            connection.execute("INSERT INTO about VALUES (?, ?)", (date, count))
            connection.commit()
    except sqlite3.Error as error:
        raise InputError(f"{path.parent}: {error}") from None
    return int(count)


class ListDatabase:
    """An installed list, for any thread. Each method, and making one, raises DamagedList if the file is damaged."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._lock = threading.Lock()
        try:
            self._connection = sqlite3.connect(path, check_same_thread=False)
        except sqlite3.Error as error:
            raise DamagedList(error) from None
        try:
            ((version,),) = self._rows("PRAGMA user_version")
            ((date, count),) = self._rows("SELECT date, count FROM about")
            self.date = str(date)
            """When the list was made or, if it does not say, installed."""
            self.count = int(count)
            if version != _VERSION:
                raise DamagedList("it is from another version of qsopad")
            ((size,),) = self._rows("SELECT page_count * page_size FROM pragma_page_count, pragma_page_size")
            if path.stat().st_size < size:  # SQLite would take the missing end of a page for zeros.
                raise DamagedList("it is cut off")
        except (DamagedList, OSError, TypeError, ValueError) as error:
            self.close()
            raise DamagedList(error) from None

    def close(self) -> None:
        with self._lock:
            self._connection.close()

    def check(self) -> None:
        """Go through the whole file, to find damage that no question has met yet."""
        if self._rows("PRAGMA quick_check(1)") != [("ok",)]:
            raise DamagedList("its contents are damaged")

    def find(self, references: Sequence[str]) -> list[Listing]:
        """Give those of these references that are listed, in any order."""
        places = ", ".join("?" * len(references))
        return self._listings(f"{_SELECT} WHERE reference IN ({places})", references)

    def search(self, text: str, origin: geo.Point | None, day: str, most: int) -> list[Listing]:
        """Find those whose name, reference or region has a word that starts like each word of a text.

        Those that count on the day come first; among them the nearest or, without an origin, the shortest names.
        """
        words = folded(text).split()[:_MOST_WORDS_SOUGHT]
        values: dict[str, object] = {f"word{number}": f" {word}" for number, word in enumerate(words)}
        conditions = " AND ".join(f"instr(words, :{name})" for name in values) or "1"
        values |= {"day": day, "most": most}
        order = "length(name), reference"
        if origin:
            latitude, longitude = origin
            values |= {"latitude": latitude, "longitude": longitude, "narrowing": math.cos(math.radians(latitude))}
            order = f"latitude IS NULL, {_DEGREES_SQUARED}"
        query = f"{_SELECT} WHERE {conditions} ORDER BY NOT {_IS_CURRENT}, {order} LIMIT :most"
        return self._listings(query, values)

    def in_same_region(self, reference: str) -> list[Listing]:
        """Give all whose reference is like this one up to its number."""
        start, _, _ = reference.rpartition("-")
        return self._listings(f"{_SELECT} WHERE reference BETWEEN ? AND ?", (f"{start}-0", f"{start}-:"))

    def _listings(self, query: str, values: Sequence[object] | dict[str, object]) -> list[Listing]:
        try:
            return [_listing_of(row) for row in self._rows(query, values)]
        except (TypeError, ValueError) as error:
            raise DamagedList(error) from None

    def _rows(self, query: str, values: Sequence[object] | dict[str, object] = ()) -> list[tuple[Any, ...]]:
        try:
            with self._lock:
                return self._connection.execute(query, values).fetchall()
        except (sqlite3.Error, UnicodeError) as error:
            raise DamagedList(error) from None


def _listing_of(row: tuple[Any, ...]) -> Listing:
    """Give each value its type. In a damaged file, SQLite may give any."""
    stored = Listing(*row)
    latitude = None if stored.latitude is None else float(stored.latitude)
    longitude = None if stored.longitude is None else float(stored.longitude)
    if abs(latitude or 0) > 90 or abs(longitude or 0) > 180:
        raise ValueError("a position has an impossible latitude or longitude")
    return Listing(
        reference=str(stored.reference),
        name=str(stored.name),
        region=str(stored.region),
        latitude=latitude,
        longitude=longitude,
        metres=int(stored.metres),
        points=int(stored.points),
        bonus_points=int(stored.bonus_points),
        valid_from=str(stored.valid_from),
        valid_to=str(stored.valid_to),
        is_active=bool(stored.is_active),
    )

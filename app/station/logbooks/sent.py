"""The record of what was sent to each logbook, in SQLite.

A QSO is noted before it goes, and marked only once the logbook has said that it arrived. So after a kill at any moment,
a QSO is at worst sent again.
"""

import hashlib
import json
import os
import re
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from itertools import chain, filterfalse
from pathlib import Path
from typing import NamedTuple

from qsopad.app.station.logbooks.logbook import UploadStopped
from qsopad.formats.io import folders
from qsopad.formats.io.files import cause
from qsopad.formats.qso.confirmations import REPORTED_DETAILS
from qsopad.formats.qso.record import Fields, dashed, hours_minutes, own_call

UNKNOWN_FORM = ""
"""The digest for a copy in a logbook that is known only to differ from the log's."""
_FORMAT_VERSION = 1
_WAIT_SECONDS = 10
_TABLE = """
    CREATE TABLE IF NOT EXISTS sent (
        logbook TEXT, own_call TEXT, call TEXT, date TEXT, minute TEXT, band TEXT, mode TEXT,
        digest TEXT NOT NULL, arrived INTEGER NOT NULL, log BLOB NOT NULL,
        PRIMARY KEY (logbook, own_call, call, date, minute, band, mode)
    ) WITHOUT ROWID
"""
_ONE_QSO = "(logbook, own_call, call, date, minute, band, mode) = (?, ?, ?, ?, ?, ?, ?)"
_BOOKKEEPING = re.compile(r"QSL_(RCVD|SENT)|QSL[RS]DATE|_QSO_(UP|DOWN)LOAD_|^CREDIT_|^APP_(LOTW|QRZLOG|EQSL)_")
"""Fields about confirming a QSO. A change in them is no correction. Stored digests rest on this list."""
_ANY_REPORTED = frozenset(filterfalse(_BOOKKEEPING.search, chain(*REPORTED_DETAILS.values())))


class QsoIdentity(NamedTuple):
    """What the logbooks tell QSOs apart by."""

    own_call: str
    call: str
    date: str
    minute: str
    band: str
    mode: str

    @classmethod
    def of(cls, fields: Fields) -> "QsoIdentity":
        """The fields must be complete."""
        return cls(
            own_call(fields),
            fields["CALL"].upper(),
            fields["QSO_DATE"],
            fields["TIME_ON"][:4],
            fields["BAND"].lower(),
            fields["MODE"].upper(),
        )

    def in_words(self) -> str:
        return f"{self.call} {dashed(self.date)} {hours_minutes(self.minute)} {self.band} {self.mode}"


class SentForm(NamedTuple):
    """How a QSO was when it last went."""

    digest: str
    arrived: bool
    """If not, nobody knows."""
    log: str
    """The path of the log that it came from."""

    def is_still(self, fields: Fields, *, is_confirmed: bool) -> bool:
        """Say whether a QSO is as it went. What the report that confirmed it may have filled in is no correction."""
        checksum, *details = self.digest.split(" ")
        if checksum == _checksum(fields):
            return True
        filled_in = _ANY_REPORTED.difference(details)
        as_it_went = {name: value for name, value in fields.items() if name not in filled_in}
        return is_confirmed and checksum == _checksum(as_it_went)


def digest_of(fields: Fields) -> str:
    """Give a checksum that changes with a QSO, and then the names of its fields that a report could have filled in."""
    return " ".join([_checksum(fields), *sorted(_ANY_REPORTED.intersection(fields))])


def _checksum(fields: Fields) -> str:
    content = sorted((name, value) for name, value in fields.items() if not _BOOKKEEPING.search(name))
    return hashlib.sha256(json.dumps(content).encode()).hexdigest()[:20]


def path() -> Path:
    return folders.state() / "sent.sqlite"


class SentRecord:
    """One logbook's part of the record. Each change is a transaction of its own."""

    def __init__(self, connection: sqlite3.Connection, logbook: str) -> None:
        self._connection = connection
        self._logbook = logbook

    def forms(self) -> dict[QsoIdentity, SentForm]:
        query = f"SELECT {', '.join(QsoIdentity._fields)}, digest, arrived, log FROM sent WHERE logbook = ?"
        forms = {}
        for *identity, digest, arrived, log in self._connection.execute(query, (self._logbook,)):
            forms[QsoIdentity(*identity)] = SentForm(digest, bool(arrived), os.fsdecode(log))
        return forms

    def put(self, forms: Iterable[tuple[QsoIdentity, SentForm]]) -> None:
        rows = [(self._logbook, *qso, form.digest, form.arrived, os.fsencode(form.log)) for qso, form in forms]
        with self._connection:
            self._connection.executemany("INSERT OR REPLACE INTO sent VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", rows)

    def forget(self, qso: QsoIdentity) -> None:
        with self._connection:
            self._connection.execute(f"DELETE FROM sent WHERE {_ONE_QSO}", (self._logbook, *qso))


@contextmanager
def sent_record(logbook: str) -> Iterator[SentRecord]:
    """Open the record for an account's label, and make it if there is none. Any trouble with it is UploadStopped."""
    try:
        path().parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise UploadStopped(f"{path().parent}: {cause(error)}") from None
    try:
        with closing(sqlite3.connect(path(), timeout=_WAIT_SECONDS)) as connection:
            _prepare(connection)
            yield SentRecord(connection, logbook)
    except sqlite3.OperationalError as error:
        raise UploadStopped(f"{path()}: the record of sent QSOs cannot be used: {error}") from None
    except sqlite3.DatabaseError:
        advice = "Move it away: QSOs are then sent again, and the logbooks skip those that they have"
        raise UploadStopped(f"{path()}: the record of sent QSOs is damaged. {advice}") from None


def _prepare(connection: sqlite3.Connection) -> None:
    (version,) = connection.execute("PRAGMA user_version").fetchone()
    if version > _FORMAT_VERSION:
        raise UploadStopped(f"{path()}: the record of sent QSOs is from a newer qsopad")
    if version < _FORMAT_VERSION:
        connection.execute(_TABLE)
        connection.execute(f"PRAGMA user_version = {_FORMAT_VERSION}")

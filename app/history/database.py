"""The index as an SQLite file: its tables, and writing them. Each file is replaced in one transaction."""

import os
import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from qsopad.app.history.call_notes import CallNote
from qsopad.app.history.records import EarlierQso, PastQso
from qsopad.formats.qso.calls import home_call

QSO_COLUMNS = ", ".join(f'"{name}"' for name in PastQso._fields)
_WAIT_SECONDS = 2
_TABLES = f"""
    CREATE TABLE IF NOT EXISTS about (folders);
    CREATE TABLE IF NOT EXISTS files (id INTEGER PRIMARY KEY, path BLOB UNIQUE, stamp, complaint);
    CREATE TABLE IF NOT EXISTS qsos (file, home_call, words, {QSO_COLUMNS});
    CREATE TABLE IF NOT EXISTS firsts (key, file, minute, PRIMARY KEY (key, file)) WITHOUT ROWID;
    CREATE TABLE IF NOT EXISTS notes (file, home_call, text, name);
    CREATE INDEX IF NOT EXISTS qsos_by_file ON qsos (file);
    CREATE INDEX IF NOT EXISTS qsos_by_call ON qsos (home_call, minute, file, band);
    CREATE INDEX IF NOT EXISTS qsos_with_name ON qsos (home_call, minute) WHERE name != '';
    CREATE INDEX IF NOT EXISTS qsos_with_place ON qsos (home_call, minute) WHERE town || state != '';
    CREATE INDEX IF NOT EXISTS qsos_with_state ON qsos (home_call, minute) WHERE state != '';
    CREATE INDEX IF NOT EXISTS qsos_with_grid ON qsos (home_call, minute) WHERE grid != '';
    CREATE INDEX IF NOT EXISTS firsts_by_file ON firsts (file);
    CREATE INDEX IF NOT EXISTS notes_by_call ON notes (home_call);
"""
"""`firsts` has, for each file, the minute of its first QSO with each entity and reference. `about` has a row once
every file in those folders has been read."""
_SIGNS_OF_DAMAGE = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR, sqlite3.SQLITE_CONSTRAINT)
_SIGNS_OF_A_LOCK = (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED, sqlite3.SQLITE_PROTOCOL)


def is_damage(error: Exception) -> bool:
    """Say whether an error means that the index must be made again. Nonsense in a value gives one without a code."""
    code = _code_of(error)
    return code is None or code in _SIGNS_OF_DAMAGE


def is_lock(error: Exception) -> bool:
    """Say whether an error means only that another process is using the index."""
    return _code_of(error) in _SIGNS_OF_A_LOCK


def _code_of(error: Exception) -> int | None:
    extended_code: int | None = getattr(error, "sqlite_errorcode", None)
    return None if extended_code is None else extended_code & 0xFF


def remove(path: Path) -> None:
    """Delete an index. Raises OSError, as on Windows while another editor has it open."""
    for ending in ("", "-wal", "-shm"):
        Path(f"{path}{ending}").unlink(missing_ok=True)


class IndexWriter:
    """An index that is open for changes, and made if there is none. Any method may raise sqlite3.Error."""

    def __init__(self, path: Path) -> None:
        path.parent.mkdir(parents=True, exist_ok=True)
        self._connection = sqlite3.connect(path, timeout=_WAIT_SECONDS, isolation_level=None)
        try:
            self._connection.execute("PRAGMA journal_mode = WAL")  # With it, no reader waits for a writer.
            self._connection.execute("PRAGMA synchronous = NORMAL")
            self._connection.execute("PRAGMA journal_size_limit = 0")
            self._connection.execute("PRAGMA cache_size = -20000")
            self._connection.executescript(f"BEGIN; {_TABLES} COMMIT;")
        except sqlite3.Error:
            self.close()
            raise

    def close(self) -> None:
        self._connection.close()

    def stamps(self) -> dict[str, str]:
        """Give each file that is in the index, with the stamp that it had when it was read."""
        rows = self._connection.execute("SELECT path, stamp FROM files")
        return {os.fsdecode(path): stamp for path, stamp in rows}

    def put_log(self, path: str, stamp: str, records: Iterable[EarlierQso]) -> None:
        rows = []
        firsts: dict[str, str] = {}
        for qso, keys in records:
            rows.append((home_call(qso.call), qso.words, *qso))
            for key in keys:
                firsts[key] = min(qso.minute, firsts.get(key, qso.minute))
        with self._replacing(path, stamp) as file:
            self._insert("qsos", [(file, *row) for row in rows])
            self._insert("firsts", [(key, file, minute) for key, minute in firsts.items()])

    def put_notes(self, path: str, stamp: str, notes: Iterable[CallNote]) -> None:
        with self._replacing(path, stamp) as file:
            self._insert("notes", [(file, *note) for note in notes])

    def put_complaint(self, path: str, stamp: str, complaint: str) -> None:
        """Note why a file could not be read. What it had before is kept."""
        with self._transaction():
            self._note_file(path, stamp, complaint)

    def forget(self, path: str) -> None:
        with self._replacing(path, stamp="") as file:
            self._connection.execute("DELETE FROM files WHERE id = ?", (file,))

    def mark_complete(self, signature: str) -> bool:
        """Note that every file of some folders has been read, and say whether that is news."""
        if self._connection.execute("SELECT folders FROM about").fetchall() == [(signature,)]:
            return False
        with self._transaction():
            self._connection.execute("DELETE FROM about")
            self._insert("about", [(signature,)])
        return True

    @contextmanager
    def _transaction(self) -> Iterator[None]:
        self._connection.execute("BEGIN IMMEDIATE")
        with self._connection:
            yield

    @contextmanager
    def _replacing(self, path: str, stamp: str) -> Iterator[int]:
        """Take out all that a file had, and give its number for what it has now."""
        with self._transaction():
            file = self._note_file(path, stamp, complaint="")
            for table in ("qsos", "firsts", "notes"):
                self._connection.execute(f"DELETE FROM {table} WHERE file = ?", (file,))
            yield file

    def _note_file(self, path: str, stamp: str, complaint: str) -> int:
        name = os.fsencode(path)  # A file's name need not be text.
        self._connection.execute("INSERT OR IGNORE INTO files (path) VALUES (?)", (name,))
        self._connection.execute("UPDATE files SET stamp = ?, complaint = ? WHERE path = ?", (stamp, complaint, name))
        (file,) = self._connection.execute("SELECT id FROM files WHERE path = ?", (name,)).fetchone()
        return int(file)

    def _insert(self, table: str, rows: Sequence[Sequence[object]]) -> None:
        if rows:
            places = ", ".join("?" * len(rows[0]))
            self._connection.executemany(f"INSERT INTO {table} VALUES ({places})", rows)

"""Reads the index. No question waits for a lock, and none but a search goes through all the QSOs."""

import os
import sqlite3
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from qsopad.app.history.database import QSO_COLUMNS, is_damage, is_lock
from qsopad.app.history.records import Caller, FoundQso, IndexUnusable, Overview, PastQso, Unread
from qsopad.formats.qso.calls import home_call

_MOST_NOTES = 3
_QSOS_FOR_COMPLETION = 1000
_NO_FILE = 0


class IndexReader:
    """An index without the open log, for one thread. Each method, and making one, may raise IndexUnusable."""

    def __init__(self, path: Path, open_log: str) -> None:
        address = path.as_uri()
        if not address.startswith("file:///"):  # SQLite wants a Windows share after four slashes.
            address = address.replace("file://", "file:////")
        try:
            self._connection = sqlite3.connect(f"{address}?mode=ro", uri=True, timeout=0)
        except sqlite3.Error as error:
            raise IndexUnusable(is_damaged=is_damage(error), is_locked=is_lock(error)) from None
        try:
            if not self._first("PRAGMA schema_version"):  # It is being made, and has no tables yet.
                raise IndexUnusable
            self._open_log = self._first("SELECT id FROM files WHERE path = ?", [os.fsencode(open_log)]) or _NO_FILE
        except IndexUnusable:
            self.close()
            raise

    def close(self) -> None:
        self._connection.close()

    def is_complete(self, signature: str) -> bool:
        """Say whether every file of these folders has been read, and any of them had a QSO."""
        has_qsos = self._first("SELECT 1 FROM firsts WHERE file != ? LIMIT 1", [self._open_log])
        return bool(has_qsos) and self._first("SELECT folders FROM about") == signature

    def first_minute(self, key: str) -> str:
        """Give the minute of the first QSO with an entity or a reference; empty if there is none."""
        query = "SELECT min(minute) FROM firsts WHERE key = ? AND file != ?"
        return str(self._first(query, [key, self._open_log]) or "")

    def has_call(self, call: str) -> bool:
        query = "SELECT 1 FROM qsos WHERE home_call = ? AND file != ? LIMIT 1"
        return bool(self._first(query, [home_call(call), self._open_log]))

    def has_note(self, call: str) -> bool:
        return bool(self._first("SELECT 1 FROM notes WHERE home_call = ? LIMIT 1", [home_call(call)]))

    def calls_starting_with(self, start: str, most: int) -> list[str]:
        """Give home calls, the most often worked first. If very many QSOs fit, only the first are looked at."""
        qsos = f"SELECT home_call FROM qsos WHERE home_call BETWEEN ? AND ? AND file != ? LIMIT {_QSOS_FOR_COMPLETION}"
        query = f"SELECT home_call FROM ({qsos}) GROUP BY home_call ORDER BY count(*) DESC, home_call LIMIT ?"
        return [str(call) for (call,) in self._rows(query, [start, start + "~", self._open_log, most])]

    def caller(self, call: str, references: str, logged_minutes: Sequence[str]) -> Caller | None:
        """Gather what is known of a station, as `History.caller` says."""
        home = home_call(call)
        notes = self._rows("SELECT text, name FROM notes WHERE home_call = ? ORDER BY rowid", [home])
        texts = tuple(dict.fromkeys(str(text) for text, _ in notes))[:_MOST_NOTES]
        noted_name = next((str(name) for _, name in notes if name), "")

        minutes = {f"minute{number}": minute for number, minute in enumerate(logged_minutes)}
        values = {"home": home, "call": call, "references": references, "open_log": self._open_log, **minutes}
        places = ", ".join(f":{name}" for name in minutes)
        theirs = f"home_call = :home AND file != :open_log AND minute NOT IN ({places})"

        def last(index: str, condition: str) -> PastQso | None:
            qsos = f"qsos INDEXED BY {index} WHERE {theirs} AND {condition}"
            rows = self._rows(f"SELECT {QSO_COLUMNS} FROM {qsos} ORDER BY minute DESC LIMIT 1", values)
            return _qso_of(rows[0]) if rows else None

        latest = last("qsos_by_call", "1")
        if latest is None:
            return Caller(name=noted_name, notes=texts) if texts else None
        named = latest if latest.name else last("qsos_with_name", "name != ''")
        placed = last("qsos_with_place", "call = :call AND town || state != ''")
        placed = placed or last("qsos_with_grid", "call = :call AND grid != ''")
        in_same_place = last("qsos_with_state", """call = :call AND state != '' AND "references" = :references""")
        count = self._first(f"SELECT count(DISTINCT minute || band) FROM qsos WHERE {theirs}", values)
        return Caller(
            name=named.name if named else noted_name,
            notes=texts,
            last=latest,
            qso_count=int(count or 0),
            placed=placed,
            likely_state=in_same_place.state if in_same_place else "",
        )

    def search(self, words: Sequence[str], most: int) -> list[FoundQso]:
        """Find the latest QSOs that have a word which starts like each of these. Each file's copy is a result."""
        conditions = "".join(" AND instr(words, ?)" for _ in words)
        latest = f"SELECT rowid FROM qsos WHERE file != ? {conditions} ORDER BY minute DESC LIMIT ?"
        query = f"SELECT path, {QSO_COLUMNS} FROM qsos JOIN files ON id = file WHERE qsos.rowid IN ({latest})"
        rows = self._rows(query, [self._open_log, *(f" {word}" for word in words), most])
        return [FoundQso(_qso_of(values), _path_of(path)) for path, *values in rows]

    def overview(self) -> Overview:
        query = "SELECT count(*) FROM files WHERE id != ? AND EXISTS (SELECT 1 FROM qsos WHERE file = id)"
        logs = self._first(query, [self._open_log])
        rows = self._rows("SELECT path, complaint FROM files WHERE complaint != '' ORDER BY path")
        return Overview(int(logs or 0), tuple(Unread(_path_of(path), str(complaint)) for path, complaint in rows))

    def _first(self, query: str, values: Sequence[object] | Mapping[str, object] = ()) -> Any:
        """Give the first value of the first row; None if there is no row."""
        rows = self._rows(query, values)
        return rows[0][0] if rows else None

    def _rows(self, query: str, values: Sequence[object] | Mapping[str, object] = ()) -> list[tuple[Any, ...]]:
        try:
            return self._connection.execute(query, values).fetchall()
        except (sqlite3.Error, UnicodeDecodeError) as error:
            raise IndexUnusable(is_damaged=is_damage(error), is_locked=is_lock(error)) from None


def _qso_of(row: Sequence[object]) -> PastQso:
    """Give each value its type. In a damaged file, SQLite may give any."""
    return PastQso(*map(str, row))


def _path_of(name: object) -> Path:
    if not isinstance(name, bytes):
        raise IndexUnusable(is_damaged=True)
    return Path(os.fsdecode(name))

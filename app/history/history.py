"""What the editor asks about earlier logs. Every answer comes at once: an index that cannot be used knows nothing."""

from collections.abc import Callable, Hashable
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from qsopad.app.config.settings import Settings
from qsopad.app.history.records import END_OF_TIME, Caller, FoundQso, IndexUnusable, Overview, entity_key, reference_key
from qsopad.app.history.sources import HistoryFiles, index_path, real_path
from qsopad.formats.programmes.model import Programme

if TYPE_CHECKING:
    from qsopad.app.history.indexer import Indexer, Report
    from qsopad.app.history.queries import IndexReader

_T = TypeVar("_T")
_MOST_REMEMBERED = 5000


class History:
    """The user's logs other than the open one. It is empty until it is told to `follow` or `use` some."""

    def __init__(self) -> None:
        self.is_on = False
        """The settings name something to remember."""
        self.is_indexing = False
        """The files have not all been looked at since the start."""
        self.revision = 0
        """Goes up whenever the answers may be others."""
        self._sources = HistoryFiles()
        self._open_log = ""
        self._indexer: Indexer | None = None
        self._reader: IndexReader | None = None
        self._is_damaged = False
        self._answers: dict[Hashable, Any] = {}

    # What was worked

    def has_worked_call(self, call: str) -> bool:
        """Say whether a station is in an earlier log, at home or portable."""
        return self._ask(("has call", call), lambda index: index.has_call(call), otherwise=False)

    def knows_call(self, call: str) -> bool:
        """Say whether a station is in an earlier log, or has a call note."""
        if self.has_worked_call(call):
            return True
        return self._ask(("has note", call), lambda index: index.has_note(call), otherwise=False)

    def is_new_entity(self, dxcc: int, minute: str = END_OF_TIME) -> bool:
        """Say whether an entity is surely in no other log before a minute. Without a whole index, none is new."""
        return self._is_new(entity_key(dxcc), minute)

    def is_new_reference(self, programme: Programme, reference: str, minute: str = END_OF_TIME) -> bool:
        """Say the same of a park, a summit or any other reference."""
        return self._is_new(reference_key(programme, reference), minute)

    def _is_new(self, key: str, minute: str) -> bool:
        if not self._ask("is complete", lambda index: index.is_complete(self._sources.signature), otherwise=False):
            return False
        first = self._ask(("first", key), lambda index: index.first_minute(key), otherwise=None)
        return first is not None and (not first or first >= minute)

    def caller(self, call: str, references: str = "", logged_minutes: tuple[str, ...] = ()) -> Caller | None:
        """Give what is remembered of a station, which is now at these references.

        `logged_minutes` are those of its QSOs in the open log. Their copies, as in an export, are left out.
        """
        question = (call, references, logged_minutes)
        return self._ask(question, lambda index: index.caller(*question), otherwise=None)

    def calls_starting_with(self, start: str, most: int) -> list[str]:
        return self._ask(("calls", start, most), lambda index: index.calls_starting_with(start, most), otherwise=[])

    # Slow questions, for another thread

    def search(self, words: list[str], most: int) -> list[FoundQso]:
        """Find the latest QSOs that have all these `search_words`. One that is in several files is given for each."""
        return self._ask_apart(lambda index: index.search(words, most), otherwise=[])

    def overview(self) -> Overview:
        return self._ask_apart(lambda index: index.overview(), otherwise=Overview())

    # Keeping up with the files

    def use(self, settings: Settings, open_log: Path) -> None:
        """Answer from the index as it is."""
        self.is_on = True
        self._sources = HistoryFiles.of(settings)
        self._open_log = real_path(open_log)
        self._start_anew()

    def follow(self, settings: Settings, open_log: Path, program: str, changed: Callable[[str], None]) -> None:
        """Use the index, and have the module `program` keep it up to date, in a process of its own.

        `changed` is called in the running event loop when the answers may be others, with any complaint to show.
        """
        from qsopad.app.history.indexer import Indexer  # Only those who have set up earlier logs need it.

        def take_report(report: "Report") -> None:
            self.is_indexing = self.is_indexing and not report.ends_round
            self.revision += 1
            self._start_anew()
            changed(report.complaint)

        if HistoryFiles.of(settings) != self._sources:
            self.close()
        self.use(settings, open_log)
        if self._indexer:
            self._indexer.leave_out(self._open_log)
        else:
            self.is_indexing = True
            self._indexer = Indexer(program, self._sources, self._open_log, take_report)

    def close(self) -> None:
        self._start_anew()
        if self._indexer:
            self._indexer.stop()
            self._indexer = None

    def _start_anew(self) -> None:
        self._answers.clear()
        self._is_damaged = False
        if self._reader:
            self._reader.close()
            self._reader = None

    def _open(self) -> "IndexReader":
        from qsopad.app.history.queries import IndexReader  # Without the settings, SQLite is never loaded.

        return IndexReader(index_path(), self._open_log)

    def _ask(self, question: Hashable, answer: Callable[["IndexReader"], _T], *, otherwise: _T) -> _T:
        if not self.is_on or self._is_damaged:
            return otherwise
        if question not in self._answers:
            if len(self._answers) > _MOST_REMEMBERED:
                self._answers.clear()
            try:
                self._reader = self._reader or self._open()
                self._answers[question] = answer(self._reader)
            except IndexUnusable as trouble:
                if trouble.is_damaged:
                    self._start_anew()  # Windows cannot delete a file that is open.
                self._recover_from(trouble)
                return otherwise
        known: _T = self._answers[question]
        return known

    def _ask_apart(self, answer: Callable[["IndexReader"], _T], *, otherwise: _T) -> _T:
        if not self.is_on:
            return otherwise
        try:
            with closing(self._open()) as index:
                return answer(index)
        except IndexUnusable as trouble:
            self._recover_from(trouble)
            return otherwise

    def _recover_from(self, trouble: IndexUnusable) -> None:
        if trouble.is_locked and self._indexer:
            self._indexer.report_soon()
        if trouble.is_damaged and not self._is_damaged:
            self._is_damaged = True
            if self._indexer:
                self.is_indexing = True
                self._indexer.rebuild()

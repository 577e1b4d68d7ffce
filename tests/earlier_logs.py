"""Writes earlier logs and indexes them in this process, as several tests do."""

from pathlib import Path

from qsopad.app.config.settings import Settings
from qsopad.app.editor.features.history.indexing_process import log_reader
from qsopad.app.history.history import History
from qsopad.app.history.sources import HistoryFiles
from qsopad.app.history.updating import Updater
from qsopad.app.reference.resources import Resources


def write_log(name, *lines):
    path = Path("logs", name).resolve()
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("\n".join(lines), encoding="utf-8")
    return path


def settings_for(*call_notes):
    return Settings(history=(str(Path("logs").resolve()),), call_notes=tuple(map(str, call_notes)))


class Indexing:
    """An updater, with all that it has reported."""

    def __init__(self, settings=None):
        self.settings = settings or settings_for()
        self.changes = []
        self.complaints = []
        sources = HistoryFiles.of(self.settings)
        reader = log_reader(Resources())
        self.updater = Updater(sources, reader, lambda: self.changes.append("changed"), self.complaints.append)

    def history(self, open_log="open.fle"):
        """Do a round, and give what the editor would then know."""
        self.updater.update()
        history = History()
        history.use(self.settings, Path(open_log))
        return history


def indexed(*call_notes, open_log="open.fle"):
    return Indexing(settings_for(*call_notes)).history(open_log)

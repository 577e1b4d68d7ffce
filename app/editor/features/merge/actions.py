"""Adding another file's QSOs to the open log."""

from functools import partial
from pathlib import Path

from qsopad.app.convert import reading
from qsopad.app.convert.source import Source, identify
from qsopad.app.document.changes import merging
from qsopad.app.document.changes.revising import ChangedText, TextCopy
from qsopad.app.document.saving.opening import TableFile, load_table, told_of_encoding
from qsopad.app.editor.features.files.spreadsheets import reviewed_log
from qsopad.app.editor.whole_text import change_text
from qsopad.app.editor.workspace import Workspace
from qsopad.formats.io.files import read_bytes
from qsopad.formats.io.progress import Tick, stages
from qsopad.formats.qso.problem import errors_naming
from qsopad.formats.qso.record import Log


async def merge(workspace: Workspace) -> None:
    path = await workspace.prompts.pick_file("Merge in", workspace.session.store.path.parent)
    found = await workspace.prompts.in_background(f"Opening {path.name}", partial(_look_at, path))
    other = await reviewed_log(workspace, found, "Merge in") if isinstance(found, TableFile) else found
    await change_text(workspace, f"Merging {path.name}", partial(_add_other_log, path, other))


def _look_at(path: Path, tick: Tick) -> Source | TableFile:
    content = read_bytes(path)
    with errors_naming(path):
        source = identify(content, path.name)
        return load_table(path, source, tick=tick) if source.format.is_table else source


def _add_other_log(path: Path, other: Source | Log, text: TextCopy) -> ChangedText:
    reading_tick, merging_tick = stages(text.tick, 1, 4)
    if isinstance(other, Source):
        with errors_naming(path):
            other = reading.read_source(other, text.resources, reading.ReadOptions(), reading_tick)
    merged = merging.merge(text._replace(tick=merging_tick), other)
    return merged._replace(report=f"{merged.report}.{told_of_encoding(other)}".removesuffix("."))

"""The whole log at a glance: the summary, and the table."""

from qsopad.app.convert import reading
from qsopad.app.editor.actions.registry import action
from qsopad.app.editor.workspace import Workspace
from qsopad.formats.progress import Tick, stages


@action(
    "summary",
    "Summary, plots and score",
    key="f5",
    words="statistics stats chart graph rate totals multipliers needed hours breaks",
)
async def show_summary(workspace: Workspace) -> None:
    from qsopad.app.editor.dialogs.summary import SummaryScreen
    from qsopad.app.rules.summary import Summary, summarise

    lines = list(workspace.document.lines)
    language = reading.language_for(workspace.document.kind, workspace.resources)

    def count(tick: Tick) -> Summary:
        reading_tick, counting_tick = stages(tick, 2, 1)
        log = reading.parse_lines(language, lines, reading_tick).log()
        return summarise(log, workspace.resources, counting_tick)

    summary = await workspace.prompts.in_background("Counting", count)
    await workspace.prompts.show(SummaryScreen(summary, workspace.appearance.theme, workspace.appearance.inks))


@action("table", "Table of QSOs", key="f6", words="filter view browse spreadsheet columns list review cells")
async def list_qsos(workspace: Workspace) -> None:
    from qsopad.app.editor.actions.table_work import show_table

    lines = workspace.document.lines
    await show_table(workspace, "QSOs", lambda: range(len(lines)), if_empty="This log has no QSO yet.")


@action("dupes", "List the duplicates (dupes)", words="duplicates repeats twice doubles")
async def list_dupes(workspace: Workspace) -> None:
    from qsopad.app.editor.actions.table_work import show_table

    await show_table(workspace, "Dupes", workspace.document.dupe_lines, if_empty="There are no duplicates in this log.")

"""Declaring the bonuses that no QSO shows, such as Field Day's."""

from collections.abc import Sequence

from qsopad.app.editor.actions.cabrillo_header import write_header
from qsopad.app.editor.actions.registry import action
from qsopad.app.editor.workspace import Workspace
from qsopad.formats.cabrillo import header
from qsopad.formats.clock import utc_today
from qsopad.formats.contests import declarations
from qsopad.formats.contests.model import Contest
from qsopad.formats.contests.score_rules import DeclaredBonus
from qsopad.formats.problem import InputError
from qsopad.formats.record import HeaderLine

_PLAIN_POINTS = ""
"""Stands in the list for points that are declared as a number, which have no name."""
_MOST_PLAIN_POINTS = 999_999


@action("bonuses", "Declare bonuses, as in Field Day…", words="objectives points winter claim contest")
async def declare_bonuses(workspace: Workspace) -> None:
    await workspace.read_to_end()
    document = workspace.document
    index = workspace.text.cursor_line
    contest = document.contest_at(index)
    if not contest.name:
        contest = document.contest_at(len(document.lines) - 1)
    if not contest.name:
        raise InputError('bonuses belong to a contest: first use "Choose a contest" in the palette')
    if "QSO_DATE" not in document.in_force(index):
        contest = contest.for_qso({"QSO_DATE": _first_date(workspace)})
    if document.editing.set_entry_header(contest.name, {}) is None:
        raise InputError(f"{document.kind.upper()} has no place for bonuses: declare them when you export")
    await ask_bonuses(workspace, contest)


def _first_date(workspace: Workspace) -> str:
    dates = (qso.fields["QSO_DATE"] for qso in workspace.document.qsos() if "QSO_DATE" in qso.fields)
    return next(dates, utc_today())


async def ask_bonuses(workspace: Workspace, contest: Contest, unwritten: Sequence[HeaderLine] = ()) -> list[HeaderLine]:
    """Ask for an entry's bonuses, and write them into the log. Their lines are returned only if it has no place.

    `unwritten` are the header lines that were returned so before.
    """
    from qsopad.app.editor.dialogs.bonuses import BonusList

    rules = contest.scoring
    if not rules or not rules.takes_bonuses:
        raise InputError(f"{contest.name} has no bonuses to declare")
    lines = [*header.of_entry(workspace.document.header_lines(), contest.name), *unwritten]
    before = declarations.declared_bonuses(rules, header.gather(lines).get(declarations.BONUS, []))
    bonuses = dict(rules.declared)
    counts = {name: count for name, count in before.counts.items() if count}
    if rules.takes_declared_points:
        title = "Any other bonus" if bonuses else "Bonus points"
        bonuses[_PLAIN_POINTS] = DeclaredBonus(points=1, factor=0, most=_MOST_PLAIN_POINTS, title=title)
    if before.plain_points:
        counts[_PLAIN_POINTS] = before.plain_points
    dialog = BonusList(f"Bonuses in {contest.title}", bonuses, counts, workspace.appearance.inks)
    chosen = await workspace.prompts.show(dialog)
    if chosen == counts:
        return []
    values = [name if bonuses[name].most == 1 else f"{name} {count}".strip() for name, count in chosen.items()]
    # A word that this contest does not know is kept, with its warning: it may be a slip that is still to be fixed.
    return await write_header(workspace, contest.name, {declarations.BONUS: [*values, *before.unknown]})

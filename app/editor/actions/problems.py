"""Finding problems, and fixing them."""

from typing import NamedTuple

from qsopad.app.document import fixes
from qsopad.app.document.listed_references import own_reference_hints
from qsopad.app.document.near_calls import near_call_hint
from qsopad.app.editor.actions.loose_typing import take_up_invitation
from qsopad.app.editor.actions.registry import action
from qsopad.app.editor.workspace import Workspace
from qsopad.formats.problem import Problem

_MOST_PROBLEMS_WITH_FIXES = 20
_NO_PROBLEM = "There are no problems in this log."


class _Offer(NamedTuple):
    problem: Problem
    fix: fixes.Fix


@action("next_problem", "Next problem", key="f8", words="error warning mistake")
async def next_problem(workspace: Workspace) -> None:
    await _step(workspace, backwards=False)


@action("previous_problem", "Previous problem", key="f7", words="error warning mistake")
async def previous_problem(workspace: Workspace) -> None:
    await _step(workspace, backwards=True)


async def _step(workspace: Workspace, *, backwards: bool) -> None:
    await workspace.read_to_end()
    index = workspace.document.next_problem(workspace.text.cursor_line, backwards=backwards)
    if index is None:
        workspace.say(_NO_PROBLEM, "good")
    else:
        _go_to_problem(workspace, index, workspace.document.problems_at(index)[0])


def _go_to_problem(workspace: Workspace, index: int, problem: Problem) -> None:
    lines_below, start, end = problem.also or (problem.line, problem.start, problem.end)
    if lines_below:
        workspace.text.go_to(index, 0)
    else:
        workspace.text.point_out(index, start, end)


@action("fix", "Fix the problem here…", key="f4", words="correct repair mend error")
async def fix(workspace: Workspace) -> None:
    from qsopad.app.editor.actions.fixing import fix_everywhere, option_for
    from qsopad.app.editor.dialogs.choice import FixChoice

    await workspace.read_to_end()
    index = workspace.scene.subject()
    problems = _problems_here(workspace, index)
    if await take_up_invitation(workspace, index, problems):
        return
    offers = [_Offer(problems[0], each) for each in fixes.loose_fixes(workspace.document, index)]
    offers += [
        _Offer(problem, each)
        for problem in problems[:_MOST_PROBLEMS_WITH_FIXES]
        for each in fixes.fixes_for(workspace.document, index, problem)
    ]
    if not problems:
        workspace.say("There is nothing to fix on this line.", "warning")
        return
    if not offers:
        key = workspace.keys.label("details")
        advice = f" ({key} changes the field)" if key and problems[0].field else ""
        workspace.say(f"There is no automatic fix for this: {problems[0].message}{advice}", "warning")
        return
    options = [option_for(workspace, offer.fix) for offer in offers]
    messages = "\n".join(dict.fromkeys(offer.problem.message for offer in offers))
    chosen = await workspace.prompts.show(FixChoice(f"Fix line {index + 1}", options, messages))
    offer = offers[chosen.number]
    if chosen.everywhere and offer.problem.code not in fixes.FIXED_ONE_BY_ONE:
        await fix_everywhere(workspace, offer.problem, offer.fix)
    else:
        workspace.text.apply_keeping_cursor(offer.fix.change)


def _problems_here(workspace: Workspace, index: int) -> list[Problem]:
    """List a line's problems, the one under the cursor first."""
    column = workspace.text.cursor_location[1]
    problems = workspace.document.problems_at(index)
    problems.sort(key=lambda problem: not problem.start <= column <= problem.end)
    problems += own_reference_hints(workspace.document, index)
    hint = near_call_hint(workspace.document, index)
    return [*problems, hint] if hint else problems


@action("problems", "List the problems", key="ctrl+l", words="errors warnings check validate mistakes")
async def list_problems(workspace: Workspace) -> None:
    from qsopad.app.editor.actions.problem_work import choose_problem

    chosen = await choose_problem(workspace)
    if chosen:
        _go_to_problem(workspace, *chosen)
    else:
        workspace.say(_NO_PROBLEM, "good")

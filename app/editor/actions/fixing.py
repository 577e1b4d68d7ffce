"""Showing a fix, and making it: here, or wherever it fits."""

from rich.text import Text

from qsopad.app.document import fixes, fixing_all, tidying
from qsopad.app.document.revising import ChangedText, TextCopy
from qsopad.app.editor.actions.whole_text import change_text
from qsopad.app.editor.workspace import Workspace
from qsopad.formats.problem import Problem, plural

_MOST_LINES_OF_A_FIX = 4
_LONGEST_SHOWN = 66
_CONTEXT = 24
"""Characters shown before the first that a fix changes in a long line."""


def option_for(workspace: Workspace, offered: fixes.Fix, note: str = "") -> Text:
    """Show a fix's title, with the lines that it would give."""
    old = workspace.document.lines[offered.change.start]
    result = [(f"\n    {_changed_part(old, line)}", "") for line in offered.change.lines[:_MOST_LINES_OF_A_FIX]]
    return workspace.appearance.inks.text([(offered.title, "bold"), (note, ""), *result])


def _changed_part(old: str, new: str) -> str:
    if len(new) <= _LONGEST_SHOWN:
        return new
    pairs = enumerate(zip(old, new, strict=False))
    first_change = next((at for at, (before, after) in pairs if before != after), min(len(old), len(new)))
    start = max(first_change - _CONTEXT, 0) if first_change > _LONGEST_SHOWN - _CONTEXT else 0
    stop = start + _LONGEST_SHOWN
    return ("…" if start else "") + new[start:stop] + ("…" if stop < len(new) else "")


async def fix_everywhere(workspace: Workspace, like: Problem, chosen: fixes.Fix) -> None:
    def fix_all(text: TextCopy) -> ChangedText:
        assert text.document
        fixed, count = fixing_all.fix_all(text.document, like, chosen.method, text.tick)
        return ChangedText(list(fixed.lines), f"Fixed {plural(count, 'problem')}", fixed)

    if chosen.method == fixes.TIDY:
        await change_text(workspace, "Tidying", tidying.tidy_text)
    else:
        await change_text(workspace, "Fixing", fix_all)

"""Loads every action. The palette lists them in the order of these imports."""

# isort: off
import qsopad.app.editor.actions.help
import qsopad.app.editor.actions.on_the_air
import qsopad.app.editor.actions.spots
import qsopad.app.editor.actions.contest_setup
import qsopad.app.editor.actions.bonuses
import qsopad.app.editor.actions.call_history
import qsopad.app.editor.actions.exporting
import qsopad.app.editor.actions.problems
import qsopad.app.editor.actions.loose_typing
import qsopad.app.editor.actions.views
import qsopad.app.editor.actions.details
import qsopad.app.editor.actions.searching
import qsopad.app.editor.actions.past_qsos
import qsopad.app.editor.actions.bulk_changes
import qsopad.app.editor.actions.merging
import qsopad.app.editor.actions.editing
import qsopad.app.editor.actions.files
import qsopad.app.editor.actions.encoding
import qsopad.app.editor.actions.setup
import qsopad.app.editor.actions.updating
import qsopad.app.editor.actions.references  # noqa: F401
from qsopad.app.editor.actions.registry import ACTIONS

__all__ = ["ACTIONS", "usual_keys"]


def usual_keys() -> dict[str, str]:
    """Give each action's key by its name; empty for one that is only in the palette."""
    return {name: action.key for name, action in ACTIONS.items()}

"""A hint at the foot of the screen, while the arrows move the split."""

from textual import events
from textual.widgets import Static

from qsopad.app.editor.dialogs.base import Dialog
from qsopad.app.editor.split import Split

_STEP_PERCENT = 5


class SplitMover(Dialog[bool]):
    hint = "Enter confirms · Esc cancels"

    def __init__(self, split: Split) -> None:
        self._split = split
        super().__init__("Move the split", Static("← more preview · more text →"))

    async def take_key(self, event: events.Key | events.Paste) -> bool:
        key = event.key if isinstance(event, events.Key) else ""
        if key == "left":
            self._split.move_to(self._split.percent - _STEP_PERCENT)
        elif key == "right":
            self._split.move_to(self._split.percent + _STEP_PERCENT)
        elif key == "enter":
            self.finish(result=True)
        else:
            return await super().take_key(event)
        return True

"""Where the text ends and the preview begins."""

from textual.widget import Widget

from qsopad.app.config.settings import SPLITS, Settings
from qsopad.app.config.storing import store_settings

_USUAL_PERCENT = 40
_PERCENT_FOR_LONG_LINES = 50
_LONG_LINE = 80
_LINES_SAMPLED = 50


class Split:
    def __init__(self, text: Widget, chosen: Settings) -> None:
        self._text = text
        self._settings = chosen
        self.percent = _USUAL_PERCENT
        """The text's share of the width."""

    def suit(self, lines: list[str]) -> None:
        """Take the remembered share. Without one, a log of long lines, such as another program's, gets more."""
        sample = lines[-_LINES_SAMPLED:]
        long_lines = [line for line in sample if len(line) > _LONG_LINE]
        usual = _PERCENT_FOR_LONG_LINES if len(long_lines) > len(sample) / 4 else _USUAL_PERCENT
        self.move_to(self._settings.split or usual)

    def move_to(self, percent: int) -> None:
        percent = min(max(percent, SPLITS.start), SPLITS.stop - 1)
        if percent != self.percent:
            self.percent = percent
            self._text.styles.width = f"{percent}%"

    def remember(self) -> None:
        """Keep the share for every log from now on. Raises InputError if the settings cannot be written."""
        self._settings.split = self.percent
        store_settings({"split": self.percent})

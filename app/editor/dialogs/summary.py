"""The summary: counts, the score by band, and plots."""

from collections.abc import Mapping
from typing import ClassVar

from rich.color import Color
from rich.table import Table
from textual.binding import BindingType
from textual.containers import Horizontal
from textual.widget import Widget
from textual.widgets import Static
from textual_plotext import PlotextPlot

from qsopad.app.editor.dialogs.base import Dialog
from qsopad.app.editor.spans import plain
from qsopad.app.rules.score import Score
from qsopad.app.rules.summary import Summary
from qsopad.formats.problem import plural
from qsopad.formats.text import printable
from qsopad.themes import Theme

_MOST_BARS = 7
_MOST_TICKS = 5
_MOST_SQUARES_NAMED = 60


def _ticks(highest: int) -> list[float]:
    """Choose round numbers for an axis."""
    power = 1
    while True:
        for step in (power, 2 * power, 5 * power):
            if step * _MOST_TICKS >= highest:
                return list(range(0, highest + 1, step))
        power *= 10


class Chart(PlotextPlot):
    def __init__(self, title: str, counts: Mapping[str, int], theme: Theme, *, upright: bool = False) -> None:
        super().__init__()
        labels = [printable(label)[:17] for label in counts]
        values = list(counts.values())
        colour = Color.parse(theme.colours["accent"]).get_truecolor()[:]
        ticks = _ticks(max(values, default=0))
        self.plt.title(title)
        if upright:
            self.plt.bar(labels, values, width=0.6, color=colour)
            self.plt.yticks(ticks, list(map(str, ticks)))
        else:
            self.styles.height = len(labels) + 4
            named = [f"{label} {value:,}" for label, value in zip(labels, values, strict=True)]
            self.plt.bar(named[::-1], values[::-1], orientation="horizontal", width=0.01, color=colour)
            self.plt.xticks(ticks, list(map(str, ticks)))


def _score_table(score: Score) -> Table:
    heading, *bands, sums = score.table()
    title = plain(score.contest.title)
    table = Table(box=None, title=title, title_justify="left", title_style="bold", pad_edge=False, min_width=44)
    table.add_column(heading[0])
    for name in heading[1:]:
        table.add_column(name, justify="right")
    for row in bands:
        table.add_row(*map(plain, row))
    table.add_row(*map(plain, sums), style="bold")
    return table


def _overview(summary: Summary) -> str:
    counts = [
        plural(summary.qsos, "QSO"),
        plural(len(summary.calls), "call"),
        plural(len(summary.entities), "entity", "entities"),
        plural(len(summary.cq_zones), "CQ zone"),
        plural(len(summary.itu_zones), "ITU zone"),
    ]
    farthest = summary.farthest or "unknown: it needs your own grid, and a QSO abroad or with a grid"
    lines = [" · ".join(counts), f"Longest distance: {farthest}"]
    if summary.squares:
        lines.append(_squares(summary))
    if summary.logged_for:
        lines.append("Logged for " + ", ".join(f"{call}: {count:,}" for call, count in summary.logged_for.items()))
    return "\n".join(lines)


def _squares(summary: Summary) -> str:
    """Count the squares, by band if there are several, and name them unless they are too many."""
    squares = sorted(set().union(*summary.squares.values()))
    text = plural(len(squares), "square")
    if len(summary.squares) > 1:
        text += f" ({', '.join(f'{len(worked):,} on {band}' for band, worked in summary.squares.items())})"
    return f"{text}: {' '.join(squares)}" if len(squares) <= _MOST_SQUARES_NAMED else text


def _side_by_side(charts: Mapping[str, Mapping[str, int]], theme: Theme) -> Horizontal:
    return Horizontal(*(Chart(title, counts, theme) for title, counts in charts.items() if counts))


class SummaryScreen(Dialog[None]):
    BINDINGS: ClassVar[list[BindingType]] = [("f5,enter", "leave")]
    hint = "↑↓ scroll · Esc closes"

    def __init__(self, summary: Summary, theme: Theme) -> None:
        body: list[Widget] = [Static(plain(_overview(summary)))]
        if summary.activations:
            body.append(Static(plain("\n".join(summary.activations))))
        for score in summary.scores:
            body.append(Static(_score_table(score)))
            body += [Static(plain(sentence)) for sentence in score.sentences()]
        if summary.over_time:
            body.append(Chart(f"QSOs each {summary.step}, UTC", summary.over_time, theme, upright=True))
        modes = dict(summary.modes.most_common(_MOST_BARS))
        entities = dict(summary.entities.most_common(_MOST_BARS))
        continents = dict(summary.continents.most_common(_MOST_BARS))
        body.append(_side_by_side({"Bands": summary.bands, "Modes": modes}, theme))
        body.append(_side_by_side({"Entities, most worked": entities, "Continents": continents}, theme))
        super().__init__("Summary", *body, classes="full")
        self.box.can_focus = True

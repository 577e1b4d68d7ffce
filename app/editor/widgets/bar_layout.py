"""Fits the items of a bar into its width. On a narrow screen they give way, the least important first."""

from collections.abc import Sequence
from typing import NamedTuple

from qsopad.app.editor.spans import Span, Spans, clipped, width_of

_GAP: Span = ("  ", "")
_MARGIN = 2


class BarItem(NamedTuple):
    importance: int
    spans: Sequence[Span]
    shorter: "BarItem | None" = None
    """Takes its place when it has to give way."""


def laid_out(left: Sequence[BarItem], right: Sequence[BarItem], width: int) -> Spans:
    """Lay out the items of both ends, as far as there is room for them."""
    shown = {at: item for at, item in enumerate([*left, *right]) if width_of(item.spans)}
    while sum(width_of(item.spans) + _MARGIN for item in shown.values()) > width:
        at = min(reversed(shown), key=lambda at: shown[at].importance)
        shorter = shown[at].shorter
        if shorter:
            shown[at] = shorter
        elif len(shown) > 1:
            del shown[at]
        else:
            break
    left_spans = _joined([item for at, item in shown.items() if at < len(left)])
    right_spans = _joined([item for at, item in shown.items() if at >= len(left)])
    gap = " " * max(width - width_of(left_spans) - width_of(right_spans) - _MARGIN, 0)
    return ("", "bar"), *clipped([(" ", ""), *left_spans, (gap, ""), *right_spans], width)


def _joined(items: Sequence[BarItem]) -> list[Span]:
    spans = [span for item in items for span in (_GAP, *item.spans)]
    return spans[1:]

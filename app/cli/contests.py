"""`qsopad contests`: list or find the contests that are described."""

import textwrap
from argparse import Namespace
from datetime import UTC, datetime

from qsopad.app.cli.console import say_warnings, show
from qsopad.app.cli.exit_codes import DONE
from qsopad.app.cli.start_up import load_resources
from qsopad.app.rules.contests.worked_examples import example_faults
from qsopad.formats.contests.search import Fixture, fixtures, search
from qsopad.formats.qso.problem import InputError, quoted
from qsopad.formats.qso.record import to_moment

_WIDTH = 79
_GAP = "  "
_LEAST_TITLE_WIDTH = 20
_MOST_IN_DETAIL = 4
_HEADINGS = ("Name", "Next (UTC)", "Checked", "Contest")
_LEGEND = (
    "Checked: the score was checked against the sponsor's rules, or a real entry. "
    "Most dates were not checked, and a ? marks a date that the sponsor sets each year."
)


def list_contests(arguments: Namespace) -> int:
    """Print the table. The worked examples in the user's own descriptions are tried too."""
    resources = load_resources()
    query = " ".join(arguments.words)
    found = search(query, fixtures(resources.contests.known.values(), to_moment(datetime.now(UTC))))
    if found:
        _show_table(found, in_detail=arguments.long or len(found) <= _MOST_IN_DETAIL)
    faults = [fault for contest in resources.contests.own.values() for fault in example_faults(contest, resources)]
    say_warnings([*resources.take_load_errors(), *faults])
    if not found:
        raise InputError(f"no known contest has {quoted(query)} in its name")
    return DONE


def _show_table(found: list[Fixture], *, in_detail: bool) -> None:
    rows = [(each.contest.name, each.dates(), each.checked(), each.contest.title) for each in found]
    widths = [max(len(row[column]) for row in [_HEADINGS, *rows]) for column in range(len(_HEADINGS) - 1)]
    _show_row(_HEADINGS, widths)
    for fixture, row in zip(found, rows, strict=True):
        _show_row(row, widths)
        if in_detail:
            for sentence in fixture.details():
                _show_wrapped(sentence, indent="    ")
    show("")
    _show_wrapped(_LEGEND)
    if not in_detail:
        show("--long adds the times, the exchange and where the rules came from.")


def _show_row(cells: tuple[str, ...], widths: list[int]) -> None:
    """Print a row, whose last cell goes on in further lines if it must."""
    start = "".join(cell.ljust(width) + _GAP for cell, width in zip(cells, widths, strict=False))
    for piece in textwrap.wrap(cells[-1], max(_WIDTH - len(start), _LEAST_TITLE_WIDTH)) or [""]:
        show(start + piece)
        start = " " * len(start)


def _show_wrapped(text: str, indent: str = "") -> None:
    for line in textwrap.wrap(text, _WIDTH - len(indent), break_on_hyphens=False):
        show(indent + line)

"""What the page before a Cabrillo entry shows of it."""

import re

from qsopad.app.convert.exporting import Export
from qsopad.app.editor.dialogs.entry_page import Proof
from qsopad.app.reference.resources import Resources
from qsopad.app.rules.contest_entries import entry_of
from qsopad.app.rules.operating_time import operating_time
from qsopad.app.rules.score_sheet import score_log
from qsopad.formats.output import UNNAMED
from qsopad.formats.progress import Tick

_QSO_LINE = re.compile(rb"^(?:X-)?QSO:", re.MULTILINE)


def proof_of(export: Export, contest_name: str, resources: Resources, _tick: Tick) -> Proof:
    """Gather what the page shows, from the very QSOs and header that the file has."""
    entry = entry_of(export.log, resources.contests, contest_name)
    score = score_log(entry.log, entry.contest, resources.countries)
    return Proof(
        header=_header_in(export.files[UNNAMED]),
        score=score,
        time=operating_time(entry.log, score.contest),
        warnings=[problem for problem in export.problems if not problem.error],
        left_out=export.left_out,
        has_joined_places=len(_QSO_LINE.findall(export.files[UNNAMED])) > len(entry.log.qsos),
    )


def _header_in(content: bytes) -> dict[str, str]:
    values: dict[str, str] = {}
    for line in content.decode("ascii").splitlines():
        tag, _, value = line.partition(":")
        if tag.endswith(("QSO", "QTC")):
            break
        values[tag] = f"{values.get(tag, '')}{value}".strip()
    return values

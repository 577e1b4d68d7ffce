"""The score sheets of the open log's contests, and the terms on which their lines were scored."""

from qsopad.app.document.checked_lines import CheckedLine
from qsopad.app.document.line_index import LineIndex
from qsopad.app.rules.entry_terms import Terms, terms_in
from qsopad.app.rules.score import Score
from qsopad.app.rules.score_sheet import ScoreSheet
from qsopad.formats.cabrillo import header
from qsopad.formats.contests.model import Contest


class LiveScores:
    """One sheet for each contest. When an entry's terms change, its lines must be scored again."""

    def __init__(self, line_index: LineIndex) -> None:
        self._line_index = line_index
        self._sheets: dict[str, ScoreSheet[CheckedLine]] = {}
        self._terms: dict[str, Terms] = {}

    def sheet(self, contest: Contest) -> ScoreSheet[CheckedLine]:
        if contest.name not in self._sheets:
            self._sheets[contest.name] = ScoreSheet(contest)
            self._terms[contest.name] = self._terms_in_header(contest.name)
        return self._sheets[contest.name]

    def terms(self, contest: Contest) -> Terms:
        """Give the terms on which a contest's lines are scored at present."""
        self.sheet(contest)
        return self._terms[contest.name]

    def score(self, contest: Contest) -> Score:
        """Give a contest's score as it stands."""
        return self.sheet(contest).score(header.of_entry(self._line_index.header_lines(), contest.name))

    def follow_terms(self, *, is_header_changed: bool) -> list[CheckedLine]:
        """Bring the terms up to date after an edit, and give the lines that were scored on others."""
        outdated: list[CheckedLine] = []
        for name, sheet in self._sheets.items():
            old = self._terms[name]
            new = old
            if is_header_changed:
                new = self._terms_in_header(name)._replace(has_qso_in_period=old.has_qso_in_period)
            if new != old:
                outdated += sheet.claims
            if old.has_qso_in_period != (sheet.qsos_in_period > 0):
                new = new._replace(has_qso_in_period=sheet.qsos_in_period > 0)
                outdated += [line for line, claim in sheet.claims.items() if not claim.is_in_period]
            self._terms[name] = new
        return outdated

    def _terms_in_header(self, contest_name: str) -> Terms:
        return terms_in(header.of_entry(self._line_index.header_lines(), contest_name))

"""The bottom bar: the counts, the score, each activation's progress, and the main keys."""

from collections.abc import Iterator, Sequence

from qsopad.app.document.core.document import Counts
from qsopad.app.document.views.gauges import progress_in_force, qsos_per_hour
from qsopad.app.editor.spans import Span, Spans
from qsopad.app.editor.widgets.bar_layout import BarItem, laid_out
from qsopad.app.editor.widgets.painted import SceneWidget
from qsopad.formats.qso.calls import fields_with_plain_zeros
from qsopad.formats.qso.problem import plural
from qsopad.formats.qso.record import Fields, own_call

_GAUGE_CELLS = 10


class StatusBar(SceneWidget):
    def rows(self, width: int, height: int) -> Sequence[Spans]:
        document = self.scene.document
        figures: list[BarItem] = []
        has_problems = False
        if document.crash:
            pass  # No figure can be trusted.
        elif document.lines_read < len(document.lines):
            figures.append(BarItem(10, [(f"Reading {document.lines_read / len(document.lines):.0%}", "bold")]))
        else:
            counts = self._counts_as_shown()
            has_problems = counts.errors > 0 or counts.warnings > 0
            figures += self._figures(counts)
        figures += self._upload()
        hints = [
            self._hint(7, "help", "Help"),
            *([self._hint(3, "next_problem", "Next problem")] if has_problems else []),
            self._hint(2, "palette", "Commands"),
            self._hint(5, "export", "Export"),
            self._hint(1, "quit", "Quit"),
        ]
        return [laid_out(figures, hints, width)]

    def _upload(self) -> Iterator[BarItem]:
        uploading = self.scene.session.uploading
        if uploading and uploading.show_report:
            yield BarItem(10, [("Not all sent", "error")])
        elif uploading:
            yield BarItem(10, _gauge(f"To {uploading.logbook}", uploading.done, uploading.total, _GAUGE_CELLS))

    def _hint(self, importance: int, action: str, text: str) -> BarItem:
        key = self.scene.keys.label(action)
        return BarItem(importance, [(key, "accent bold"), (f" {text}", "")] if key else [])

    def _counts_as_shown(self) -> Counts:
        """Count a line as it is shown: no half-typed word, no time that Enter will add, no own call as a QSO."""
        document = self.scene.document
        qsos, errors, warnings = document.counts
        for index in {self.scene.cursor_line, self.scene.subject(), *self.scene.session.live.open_lines}:
            checked = document.checked(index)
            view = self.scene.view(index)
            if view.description and not view.qso and document.has_qso(index):
                qsos -= 1
            counted = checked.problems if checked else ()
            for problems, sign in ((counted, -1), (view.problems, 1)):
                for problem in problems:
                    if problem.error:
                        errors += sign
                    else:
                        warnings += sign
        return Counts(qsos, errors, warnings)

    def _figures(self, counts: Counts) -> Iterator[BarItem]:
        document = self.scene.document
        live = self.scene.session.live
        yield BarItem(10, [(plural(counts.qsos, "QSO"), "bold")])
        if any(live.is_only_a_spot(document, index) for index in live.open_lines):
            yield BarItem(10, [("if you work the spot", "warning")])
        if document.totals.further_records:
            yield BarItem(6, [(f"{counts.qsos + document.totals.further_records:,} records", "")])
        if counts.errors > 0:
            yield BarItem(9, [(plural(counts.errors, "error"), "error")])
        if counts.warnings > 0:
            yield BarItem(6, [(plural(counts.warnings, "warning"), "warning")])
        fields = self.scene.in_force()
        if "CONTEST_ID" in fields:
            yield from self._score()
        yield from self._progress(fields)
        rate = qsos_per_hour(document, live) if live.on or "CONTEST_ID" in fields else None
        if rate:
            yield BarItem(4, [(f"{rate}/h", "")])

    def _score(self) -> Iterator[BarItem]:
        contest = self.scene.document.contest_at(self.scene.cursor_line)
        if contest.title:
            result = self.scene.document.totals.score(contest)
            score = result.score
            title = "Estimate" if result.contest.is_estimate else "Score"
            yield BarItem(8, [("not scored", "dim") if score is None else (f"{title} {score:,}", "good")])
            if result.lacks_power:
                yield BarItem(7, [("no power category", "warning")])
            if result.misses_period:
                yield BarItem(5, [("not the contest's date", "warning")])

    def _progress(self, fields: Fields) -> Iterator[BarItem]:
        """Show each activation that is in force at the cursor, for the own call that is in force there."""
        live = self.scene.session.live
        fields = fields_with_plain_zeros(fields)
        if live.on:  # At 00:00 UTC a new day's count starts, before its first QSO.
            fields = fields | {"QSO_DATE": f"{live.clock():%Y%m%d}"}
        in_force = progress_in_force(self.scene.document, fields)
        cells = self._cells_for(sum(len(progress.gauges) for progress in in_force))
        for programme, gauges, between_references in in_force:
            if not own_call(fields):
                yield BarItem(8, [(f"{programme.name} needs your call", "accent")])
                continue
            for gauge in gauges:
                yield BarItem(8, _gauge(gauge.label, gauge.counted, gauge.needed, cells))
            if between_references:
                yield BarItem(4, [(f"{programme.both_sides} {between_references}", "good")])

    def _cells_for(self, gauges: int) -> int:
        """Choose how long each of so many gauges can be."""
        room = self.size.width - 20
        if gauges * 30 < room:
            return _GAUGE_CELLS
        return 4 if gauges * 24 < room else 0


def _gauge(label: str, count: int, needed: int, cells: int) -> list[Span]:
    if not needed:
        return [(f"{label} ", ""), (str(count), "accent")]
    filled = min(cells * count // needed, cells)
    ink = "good" if count >= needed else "accent"
    figures = f" {count}/{needed} ✓" if count >= needed else f" {count}/{needed}"
    return [(f"{label} " if cells else label, ""), ("█" * filled, ink), ("░" * (cells - filled), "dim"), (figures, ink)]

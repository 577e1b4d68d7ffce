"""The top bar and the status bar. On a narrow screen their items give way, the least important first."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from qsopad.app.document.core.document import Counts
from qsopad.app.document.live import sending
from qsopad.app.document.views.gauges import progress_in_force, qsos_per_hour
from qsopad.app.editor.spans import Span, Spans, clipped, width_of
from qsopad.app.editor.widgets.painted import SceneWidget
from qsopad.formats.programmes.activations import activations
from qsopad.formats.qso.calls import fields_with_plain_zeros
from qsopad.formats.qso.problem import plural
from qsopad.formats.qso.record import Fields, own_call
from qsopad.formats.qso.shared_radio import own_calls
from qsopad.formats.qso.spoken import spoken_mode

_GAUGE_CELLS = 10
_MOST_REFERENCES = 12
_LONGEST_FILE_NAME = 29
_LONGEST_EXCHANGE = 30
_GAP: Span = ("  ", "")


class _Item(NamedTuple):
    importance: int
    spans: Sequence[Span]


def _bar(left: Sequence[_Item], right: Sequence[_Item], width: int) -> Spans:
    """Lay out the items of both ends, without those for which there is no room."""
    left = [item for item in left if width_of(item.spans)]
    items = [*left, *(item for item in right if width_of(item.spans))]
    shown = list(range(len(items)))
    while len(shown) > 1 and sum(width_of(items[at].spans) + 2 for at in shown) > width:
        shown.remove(min(reversed(shown), key=lambda at: items[at].importance))
    left_spans = _joined([items[at] for at in shown if at < len(left)])
    right_spans = _joined([items[at] for at in shown if at >= len(left)])
    gap = " " * max(width - width_of(left_spans) - width_of(right_spans) - 2, 0)
    return ("", "bar"), *clipped([(" ", ""), *left_spans, (gap, ""), *right_spans], width)


def _joined(items: Sequence[_Item]) -> list[Span]:
    spans = [span for item in items for span in (_GAP, *item.spans)]
    return spans[1:]


class TopBar(SceneWidget):
    def rows(self, width: int, height: int) -> Sequence[Spans]:
        name = self.scene.session.store.path.name
        if len(name) > _LONGEST_FILE_NAME:
            name = f"{name[:14]}…{name[-14:]}"
        left = [_Item(8, [(name, "bold")]), _Item(10, [self._saving()])]
        return [_bar(left, [*self._in_force(), *self._to_send(), *self._on_the_air()], width)]

    def _saving(self) -> Span:
        store = self.scene.session.store
        if store.status.failure:
            return f" NOT SAVED: {store.status.cause[:50]} ({self.scene.keys.label('save')}) ", "error reverse"
        if store.status.revision != self.scene.document.revision:
            return "saving", "dim"
        return ("saved" if store.exists else "new"), "dim"

    def _in_force(self) -> Iterator[_Item]:
        fields = self.scene.in_force()
        yield _Item(3, [("+".join(own_calls(fields)), "call")])
        programmes = self.scene.document.resources.programmes.of(fields)
        active = [activation for programme in programmes for activation in activations(programme, fields)]
        for activation in active[:_MOST_REFERENCES]:
            reference = activation.site.reference
            if activation.location and self.scene.document.progress.is_split(activation):
                reference += f"@{activation.location}"
            yield _Item(2, [(reference, "reference")])
        if "BAND" in fields or "MODE" in fields:
            mode = spoken_mode(fields)
            yield _Item(5, [(fields.get("BAND", ""), "band"), (" ", ""), (mode, "mode")])

    def _to_send(self) -> Iterator[_Item]:
        words = sending.due_now(self.scene.document, self.scene.session.live)
        if words:
            yield _Item(10, [("Send ", ""), (" ".join(words)[:_LONGEST_EXCHANGE], "exchange bold")])

    def _on_the_air(self) -> Iterator[_Item]:
        live = self.scene.session.live
        if live.rig:
            reading = live.rig.reading
            yield _Item(7, [(f"Radio {reading.status}", "accent" if reading.frequency else "warning")])
        if self.scene.session.wsjtx == "listening":
            yield _Item(6, [("WSJT-X", "accent")])
        elif self.scene.session.wsjtx == "failed":
            yield _Item(10, [("No WSJT-X", "warning")])
        if live.on:
            yield _Item(9, [(" LIVE ", "good reverse"), (f" {live.clock():%H:%M:%S}Z", "bold")])


class StatusBar(SceneWidget):
    def rows(self, width: int, height: int) -> Sequence[Spans]:
        document = self.scene.document
        figures: list[_Item] = []
        has_problems = False
        if document.crash:
            pass
        elif document.lines_read < len(document.lines):
            figures.append(_Item(10, [(f"Reading {document.lines_read / len(document.lines):.0%}", "bold")]))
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
        return [_bar(figures, hints, width)]

    def _upload(self) -> Iterator[_Item]:
        uploading = self.scene.session.uploading
        if uploading and uploading.show_report:
            yield _Item(10, [("Not all sent", "error")])
        elif uploading:
            yield _Item(10, _gauge("Sending", uploading.done, uploading.total, _GAUGE_CELLS))

    def _hint(self, importance: int, action: str, text: str) -> _Item:
        key = self.scene.keys.label(action)
        return _Item(importance, [(key, "accent bold"), (f" {text}", "")] if key else [])

    def _counts_as_shown(self) -> Counts:
        """Count the cursor's line as it is shown: not a half-typed word, nor the time that Enter will add."""
        document = self.scene.document
        qsos, errors, warnings = document.counts
        for index in {self.scene.cursor_line, self.scene.subject(), *self.scene.session.live.open_lines}:
            checked = document.checked(index)
            counted = checked.problems if checked else ()
            for problems, sign in ((counted, -1), (self.scene.view(index).problems, 1)):
                for problem in problems:
                    if problem.error:
                        errors += sign
                    else:
                        warnings += sign
        return Counts(qsos, errors, warnings)

    def _figures(self, counts: Counts) -> Iterator[_Item]:
        document = self.scene.document
        live = self.scene.session.live
        yield _Item(10, [(plural(counts.qsos, "QSO"), "bold")])
        if any(live.is_only_a_spot(document, index) for index in live.open_lines):
            yield _Item(10, [("if you work the spot", "warning")])
        if document.totals.further_records:
            yield _Item(6, [(f"{counts.qsos + document.totals.further_records:,} records", "")])
        if counts.errors > 0:
            yield _Item(9, [(plural(counts.errors, "error"), "error")])
        if counts.warnings > 0:
            yield _Item(6, [(plural(counts.warnings, "warning"), "warning")])
        fields = self.scene.in_force()
        if "CONTEST_ID" in fields:
            yield from self._score()
        yield from self._progress(fields)
        rate = qsos_per_hour(document, live) if live.on or "CONTEST_ID" in fields else None
        if rate:
            yield _Item(4, [(f"{rate}/h", "")])

    def _score(self) -> Iterator[_Item]:
        contest = self.scene.document.contest_at(self.scene.cursor_line)
        if contest.title:
            result = self.scene.document.totals.score(contest)
            score = result.score
            title = "Estimate" if result.contest.is_estimate else "Score"
            yield _Item(8, [("not scored", "dim") if score is None else (f"{title} {score:,}", "good")])
            if result.lacks_power:
                yield _Item(7, [("no power category", "warning")])
            if result.misses_period:
                yield _Item(5, [("not the contest's date", "warning")])

    def _progress(self, fields: Fields) -> Iterator[_Item]:
        """Show each activation that is in force at the cursor, for the own call that is in force there."""
        live = self.scene.session.live
        fields = fields_with_plain_zeros(fields)
        if live.on:  # At 00:00 UTC a new day's count starts, before its first QSO.
            fields = fields | {"QSO_DATE": f"{live.clock():%Y%m%d}"}
        in_force = progress_in_force(self.scene.document, fields)
        cells = self._cells_for(sum(len(progress.gauges) for progress in in_force))
        for programme, gauges, between_references in in_force:
            if not own_call(fields):
                yield _Item(8, [(f"{programme.name} needs your call", "accent")])
                continue
            for gauge in gauges:
                yield _Item(8, _gauge(gauge.label, gauge.counted, gauge.needed, cells))
            if between_references:
                yield _Item(4, [(f"{programme.both_sides} {between_references}", "good")])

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

"""How fast QSOs are being made."""

from qsopad.app.document.document import Document
from qsopad.app.document.live import Live
from qsopad.app.document.new_line import Past
from qsopad.formats.record import HOUR, moment, to_moment

_LAST_QSOS = 10


def qsos_per_hour(document: Document, live: Live) -> int | None:
    """Give the rate over the last ten QSOs of the past hour: up to now when live, else up to the last QSO."""
    unfinished = None if live.new_line.past is Past.REOPENED else live.new_line.index
    being_typed = None if unfinished is None else document.qso_at(unfinished)
    last_qsos = document.totals.lines.qsos_above(len(document.lines), _LAST_QSOS + 1)
    moments = [moment(qso.fields) for qso in last_qsos if qso is not being_typed]
    times = [when for when in moments if when][-_LAST_QSOS:]
    end = max(times, default=0)
    if live.on:
        end = max(end, to_moment(live.clock()) // 60 * 60)
    recent = [when for when in times if end - when < HOUR]
    if len(recent) < 2:
        return None
    return round(len(recent) * HOUR / (end - min(recent) + 60))

"""What the panel and the details view say about a line. To say more of a station, add to `_STATION_FACTS`."""

from collections.abc import Callable
from typing import NamedTuple

from qsopad.app.document.core.checked_lines import CheckedLine
from qsopad.app.document.core.document import Document
from qsopad.app.document.views import callers
from qsopad.app.document.views.line_view import View, is_new_entity, worked_before
from qsopad.app.editor.spans import Span
from qsopad.app.history.records import Caller
from qsopad.app.reference import locations
from qsopad.formats.programmes import reference_fields
from qsopad.formats.qso import geo
from qsopad.formats.qso.clock import utc_today
from qsopad.formats.qso.problem import plural
from qsopad.formats.qso.record import TRANSMITTER, XQSO, Origin, Qso, own_call
from qsopad.formats.qso.spoken import has_phrase, spoken, spoken_date, spoken_mode, spoken_time
from qsopad.parsers.callsign.answer import Answer

_SAID_APART = {
    *("CALL", "NAME", "STATE", "QSO_DATE", "TIME_ON", "BAND", "FREQ", "MODE", "SUBMODE", XQSO),
    *("RST_SENT", "RST_RCVD", "STX", "SRX", "STX_STRING", "SRX_STRING", "POTA_REF", "SOTA_REF", "WWFF_REF"),
    "IOTA",
}
"""The fields that have a place of their own among the station's facts or the contact's phrases."""
_WORTH_SAYING_IN_FORCE = {"TX_PWR", "SAT_NAME", "OPERATOR", "QSLMSG", "COMMENT", TRANSMITTER}
"""Of what a QSO only inherits, these. The top bar has the own call and references."""
_LARGE_ENTITIES = {291, 1, 15, 54, 150, 318, 108, 324, 100, 130}
"""The USA, Canada, both parts of Russia, Australia, China, Brazil, India, Argentina and Kazakhstan."""
_FAR_KM = 5000
"""From so far away, the middle of even such an entity gives about the right direction."""
_MOST_UNUSUAL_FIELDS = 3
_LONGEST_TEXT = 200
_LONGEST_NAME = 60


class FieldFact(NamedTuple):
    name: str
    value: str
    origin: Origin | None = None
    line: int = 0
    """The line that gives the value, counted from 1, where the shorthand can tell."""

    @property
    def source(self) -> str:
        if self.line:
            return f"line {self.line}"
        return self.origin.value if self.origin else ""


def field_facts(document: Document, view: View) -> list[FieldFact]:
    """List a line's fields, each with where its value came from."""
    lines = document.field_sources(view.index)
    qso = view.qso
    if qso:
        return [FieldFact(name, value, qso.origin(name), lines.get(name, 0)) for name, value in qso.fields.items()]
    in_force = document.in_force(view.index) if lines else {}
    return [FieldFact(name, value, line=lines.get(name, 0)) for name, value in in_force.items()]


# The station


class _Station(NamedTuple):
    document: Document
    view: View
    line: CheckedLine
    qso: Qso
    answer: Answer
    caller: Caller | None


def station_facts(document: Document, view: View) -> list[Span]:
    """Say who a QSO is with, what it is worth and where the station is: the most important first."""
    if not (view.checked and view.qso and view.checked.answer):
        return []
    caller = callers.caller_on(document, view.checked)
    station = _Station(document, view, view.checked, view.qso, view.checked.answer, caller)
    return [(text[:_LONGEST_TEXT], role) for facts in _STATION_FACTS for text, role in facts(station) if text]


def _who(station: _Station) -> list[Span]:
    return [(station.answer.call, "call"), (station.qso.fields.get("NAME", ""), "text")]


def _worth(station: _Station) -> list[Span]:
    """Give the marks. That of a listed reference is followed by its name, place and points."""
    day = station.qso.fields.get("QSO_DATE") or utc_today()
    facts: list[Span] = []
    for mark in station.view.marks:
        facts.append((mark.text, mark.role))
        for listing in mark.listings:
            facts.append((listing.name[:_LONGEST_NAME], "reference"))
            facts += [(detail, "") for detail in listing.details(day)]
    route = _route_to_reference(station)
    if route:
        facts.append((route.in_words(), ""))
    return facts


def _route_to_reference(station: _Station) -> geo.Route | None:
    """Give the way from the own reference to the first of theirs that has a listed position."""
    for mark in station.view.marks:
        for listing in mark.listings:
            if listing.position:
                return listing.route_from(station.document.resources.lists.own_position(station.qso.fields))
    return None


def _worked_before(station: _Station) -> list[Span]:
    if station.view.provisional:
        return []
    return [(worked_before(station.document, station.line), "accent")]


def _remembered(station: _Station) -> list[Span]:
    """Give the name and place from earlier logs, where this QSO does not say the same."""
    caller = station.caller
    if not caller:
        return []
    name = caller.name if caller.name != station.qso.fields.get("NAME") else ""
    place = caller.placed.place if caller.placed else ""
    if caller.placed and caller.placed.references:
        place += f" (at {caller.placed.references})"
    return [(" · ".join(part for part in (name, place) if part), "accent")]


def _last_worked(station: _Station) -> list[Span]:
    """Say when the station was last worked in another log, and what the call notes have besides its name."""
    caller = station.caller
    if not caller:
        return []
    facts: list[Span] = []
    last = caller.last
    if last:
        other_call = f"as {last.call}" if last.call != station.line.call else ""
        count = f"({caller.qso_count:,} QSOs)" if caller.qso_count > 1 else ""
        parts = ["Last", last.date, last.band, last.mode, other_call, count]
        facts.append((" ".join(part for part in parts if part), "accent"))
    return facts + [(note, "text") for note in caller.notes if note != caller.name]


def _where(station: _Station) -> list[Span]:
    answer = station.answer
    if not answer.dxcc:
        return [("No entity", "entity")]
    places = [station.qso.fields.get("STATE", ""), answer.place.area, answer.entity]
    facts = [(", ".join(place for place in places if place), "entity")]
    if answer.uncertain:
        facts.append(("(uncertain: a one-by-one call)", "dim"))
    is_first_in_log = not station.view.provisional and is_new_entity(station.document, station.line)
    if is_first_in_log and callers.ENTITY not in callers.new_for_all_time(station.document, station.line):
        facts.append(("* first in this log" if station.document.history.is_on else "* new entity", "good"))
    return facts


def _how_far(station: _Station) -> list[Span]:
    """Give the way to the station. That to the middle of its country misleads, unless it is another continent."""
    fields = station.qso.fields
    path = locations.path_to(fields, station.answer)
    if not path or _route_to_reference(station):
        return []
    if not path.is_rough:
        return [(path.route.in_words(), "")]
    is_far = path.route.kilometres > _FAR_KM
    if station.answer.dxcc in _LARGE_ENTITIES and not is_far:
        return []
    own = locations.looked_up(fields, station.document.resources.countries, own_call(fields))
    return [] if own.dxcc == station.answer.dxcc else [(f"~{path.route.in_words()}", "")]


def _zones(station: _Station) -> list[Span]:
    """Give the zones only in a contest whose exchange has one."""
    answer = station.answer
    contest = station.line.contest
    exchanged = contest.exchange_fields if contest else ()
    zones = (("CQZ", "CQ", answer.cq_zone), ("ITUZ", "ITU", answer.itu_zone))
    return [(f"{title} {zone}", "dim") for name, title, zone in zones if zone and name in exchanged]


_STATION_FACTS: tuple[Callable[[_Station], list[Span]], ...] = (
    _who,
    _remembered,
    _worth,
    _worked_before,
    _last_worked,
    _where,
    _how_far,
    _zones,
)


# The contact


def contact_phrases(view: View, details_key: str) -> list[list[Span]]:
    """Say how a QSO went, as in "14.062 CW, sent 559, received 579": first what an operator would say first."""
    assert view.qso
    qso = view.qso
    tuning = [(qso.fields.get("FREQ") or qso.fields.get("BAND", ""), "band"), (spoken_mode(qso.fields), "mode")]
    phrases = [_words(tuning), _side(view, qso, sent=True), _side(view, qso, sent=False)]

    others = [name for name in qso.fields if name not in _SAID_APART and not reference_fields.read_name(name)]
    typed = [name for name in others if qso.origin(name) is Origin.TYPED]
    unusual = [name for name in typed if not has_phrase(name)]
    if len(unusual) > _MOST_UNUSUAL_FIELDS:
        typed = [name for name in typed if has_phrase(name)]
    phrases += [[(spoken(name, qso.fields[name]), "text")] for name in typed]
    phrases.append(_when(qso))
    if len(unusual) > _MOST_UNUSUAL_FIELDS:
        phrases.append(_words([(plural(len(unusual), "more field"), "dim"), (details_key, "accent bold")]))
    in_force = [name for name in others if name in _WORTH_SAYING_IN_FORCE and name not in typed]
    if qso.fields.get("OPERATOR") == qso.fields.get("STATION_CALLSIGN"):
        in_force = [name for name in in_force if name != "OPERATOR"]
    phrases += [[(spoken(name, qso.fields[name]), "dim")] for name in in_force]
    return [phrase for phrase in phrases if phrase]


def _side(view: View, qso: Qso, *, sent: bool) -> list[Span]:
    """Say what was sent, or what was received: the report and the exchange."""
    fields = qso.fields
    contest = view.checked.contest if view.checked else None
    report = fields.get("RST_SENT" if sent else "RST_RCVD", "")
    serial = "STX" if sent else "SRX"
    exchange = fields.get(f"{serial}_STRING") or fields.get(serial, "")
    if contest:
        exchange = exchange or " ".join(contest.words(fields, sent=sent))
        report = report if contest.report else ""
    if not report and not exchange:
        return []
    return _words([("sent" if sent else "received", ""), (report, "report"), (exchange, "exchange")])


def _when(qso: Qso) -> list[Span]:
    time = spoken_time(qso.fields.get("TIME_ON", ""))
    day = spoken_date(qso.fields.get("QSO_DATE", ""))
    at = "at about" if qso.origin("TIME_ON") is Origin.INTERPOLATED else "at"
    words: list[Span] = [(at, ""), (time, "time")] if time else []
    if day:
        words.append((f"on {day}", ""))
    if not time:
        words.append(("with no time", "dim"))
    return _words(words)


def _words(words: list[Span]) -> list[Span]:
    """Join the words that are not empty with blanks."""
    spans = [span for text, role in words if text for span in ((" ", ""), (text[:_LONGEST_TEXT], role))]
    return spans[1:]

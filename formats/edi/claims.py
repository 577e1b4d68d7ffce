"""What one band's QSOs come to: each record's points and marks, and the header's sums."""

from typing import NamedTuple

from qsopad.formats.contests.model import Contest
from qsopad.formats.edi import header, records
from qsopad.formats.edi.records import Record
from qsopad.formats.qso.record import Qso, whole_number

_BONUS_KEYS = {"CWWLs": "CWWLB", "CExcs": "CExcB", "CDXCs": "CDXCB"}


class ScoredQso(NamedTuple):
    """A QSO, with what the contest's rules make of it."""

    qso: Qso
    points: int
    is_dupe: bool
    entity: int
    """Its DXCC number; 0 if it has none."""


class ScoredBand(NamedTuple):
    """What goes into one file."""

    band: str
    qsos: list[ScoredQso]
    """In time order."""
    score: int
    bonus: int
    """The part of the score that the contest's bonuses bring."""


class Claims:
    """Makes a band's records, in order, and counts what they claim."""

    def __init__(self, band: ScoredBand, contest: Contest, typed: header.Values) -> None:
        self._band = band
        self._contest = contest
        self._factors = {key: header.factors_in(key, header.value_of(typed, key)) for key in header.USUAL_FACTORS}
        self._band_multiplier = whole_number(self._factors["CQSOs"][0]) or 1
        self._worked: dict[str, set[str]] = {key: set() for key in _BONUS_KEYS}
        self._qsos = 0
        self._points = 0
        self._best_kilometres = 0
        self._best = ""

    def record(self, scored: ScoredQso) -> Record:
        """Make the next QSO's record. One without points claims nothing else either."""
        fields = scored.qso.fields
        received = records.side_in(fields, self._contest, sent=False)
        record = Record(
            date=fields["QSO_DATE"][2:],
            time=fields["TIME_ON"][:4],
            call=fields["CALL"].upper(),
            mode_code=records.mode_code(fields),
            report_sent=fields.get("RST_SENT", "").upper(),
            serial_sent=records.side_in(fields, self._contest, sent=True).serial,
            report_received=fields.get("RST_RCVD", "").upper(),
            serial_received=received.serial,
            exchange=received.further,
            locator=received.locator,
            points=str(scored.points * self._band_multiplier),
            dupe="D" if scored.is_dupe else "",
        )
        if not scored.points:
            return record
        self._qsos += 1
        self._points += scored.points
        self._note_distance(scored.qso, record)
        return record._replace(
            new_exchange=self._mark_if_new("CExcs", record.exchange),
            new_square=self._mark_if_new("CWWLs", record.locator[:4]),
            new_entity=self._mark_if_new("CDXCs", str(scored.entity or "")),
        )

    def sums(self) -> dict[str, str]:
        """Give the header's claims for the records made so far. The log's own factors are applied to them."""
        points = self._points * self._band_multiplier
        sums = {"CQSOs": f"{self._qsos};{self._band_multiplier}", "CQSOP": str(points), "CODXC": self._best}
        total = self._band.score - self._points + points
        for key, bonus_key in _BONUS_KEYS.items():
            count = len(self._worked[key])
            typed_bonus, multiplier = self._factors[key]
            bonus = self._bonus_for_a_square() if key == "CWWLs" else 0
            if not bonus:
                bonus = whole_number(typed_bonus) or 0
                total += count * bonus
            sums[key] = f"{count};{bonus};{multiplier}"
            sums[bonus_key] = str(count * bonus)
        sums["CToSc"] = str(total)
        return sums

    def _bonus_for_a_square(self) -> int:
        """Give what the description awards for each square, which the score has already; 0 if nothing."""
        squares = len(self._worked["CWWLs"])
        if not squares or self._band.bonus % squares:
            return 0
        return self._band.bonus // squares

    def _mark_if_new(self, key: str, thing: str) -> str:
        if not thing or thing in self._worked[key]:
            return ""
        self._worked[key].add(thing)
        return "N"

    def _note_distance(self, qso: Qso, record: Record) -> None:
        route = self._contest.route(qso.fields)
        kilometres = int(route.kilometres) + 1 if route else 0  # Each one begun counts, as for the points.
        if kilometres > self._best_kilometres:
            self._best_kilometres = kilometres
            self._best = f"{record.call};{record.locator};{kilometres}"

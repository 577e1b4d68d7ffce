"""Scores an entry band by band, and QSO by QSO, as EDI files state it."""

from dataclasses import replace

from qsopad.app.reference import locations
from qsopad.app.rules.contests.entry_terms import Terms
from qsopad.app.rules.contests.score_sheet import LogLine, sheet_of, terms_of
from qsopad.formats.adif.tables import band_in, in_band_order
from qsopad.formats.contests.model import Contest
from qsopad.formats.edi.claims import ScoredBand, ScoredQso
from qsopad.formats.qso.record import HeaderLine, Log, Qso, moment
from qsopad.parsers.callsign.data import CountryData


def scored_bands(entry: Log, qsos: list[Qso], contest: Contest, countries: CountryData) -> list[ScoredBand]:
    """Score some of an entry's QSOs, each band by itself, from the lowest up."""
    terms = terms_of(entry, contest, countries)
    by_band: dict[str, list[Qso]] = {}
    for qso in qsos:
        by_band.setdefault(band_in(qso.fields), []).append(qso)
    return [
        _scored_band(band, replace(entry, qsos=by_band[band]), contest, countries, terms)
        for band in in_band_order(by_band)
    ]


def _scored_band(band: str, log: Log, contest: Contest, countries: CountryData, terms: Terms) -> ScoredBand:
    sheet = sheet_of(log, contest, countries, terms)
    scored = []
    for position, qso in enumerate(log.qsos):
        claim = sheet.claims[LogLine(position)]
        points = 0 if claim.bar else sheet.worth(claim, position).points
        is_dupe = not claim.bar and sheet.dupe_of(claim, position) is not None
        scored.append(ScoredQso(qso, points, is_dupe, locations.located(qso.fields, countries).dxcc))
    scored.sort(key=lambda each: moment(each.qso.fields) or 0)
    score = sheet.score(log.all(HeaderLine))
    return ScoredBand(band, scored, score.score or 0, score.bonus)

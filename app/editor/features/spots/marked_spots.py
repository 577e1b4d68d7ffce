"""The spots as the operator sees them: the current ones, filtered, and marked by what is in the log."""

from collections.abc import Iterable
from datetime import datetime, timedelta
from enum import Enum

from qsopad.app.document.core.document import Document
from qsopad.app.rules.review import LOOK_BACK
from qsopad.app.station.spots.spot import Spot, as_kilohertz, mode_named
from qsopad.formats.adif.tables import BANDS, band_in
from qsopad.formats.programmes.model import words_of
from qsopad.formats.qso.calls import is_one_of, own_home_calls
from qsopad.formats.qso.modes import family, family_in, mode_in, mode_names_in
from qsopad.formats.qso.record import Fields, Qso, own_call

CURRENT_MINUTES = 30
"""As long as POTA itself keeps a spot."""
_THEIR_FIELDS = ("POTA_REF", "WWFF_REF", "SIG_INFO")
_OWN_FIELDS = ("MY_POTA_REF", "MY_WWFF_REF", "MY_SOTA_REF")


class SpotMark(Enum):
    """What a spot is to the operator. The value is the word that is shown."""

    NONE = ""
    OWN = "you"
    WORKED = "worked"
    QRT = "QRT"
    NEW = "new"


def current(spots: Iterable[Spot], now: datetime) -> list[Spot]:
    """Give the spots that are not too old, by frequency, so that a newer spot does not move its row."""
    oldest = now - timedelta(minutes=CURRENT_MINUTES)
    recent = [spot for spot in spots if spot.time >= oldest]
    return sorted(recent, key=lambda spot: (spot.hertz, spot.call, spot.programme))


class Marker:
    """Marks spots by a log that has been read to its end, and that does not change meanwhile."""

    def __init__(self, document: Document, *, waiting: int | None = None) -> None:
        """`waiting` is the line of a QSO that is still being typed, and so has not been made."""
        self._document = document
        self._unmade = None if waiting is None else document.qso_at(waiting)
        self._own = document.in_force_at_end()
        self._references: set[str] = set()
        for qso in document.qsos():
            for name in _THEIR_FIELDS:
                if name in qso.fields and qso is not self._unmade:
                    self._references.update(words_of(qso.fields[name]))

    def mark(self, spot: Spot, now: datetime) -> SpotMark:
        if is_one_of(spot.call, own_home_calls(self._own)):
            return SpotMark.OWN
        if self._is_worked(spot, f"{now:%Y%m%d}"):
            return SpotMark.WORKED
        if spot.says_qrt:
            return SpotMark.QRT
        return SpotMark.NEW if self._is_new(spot) else SpotMark.NONE

    def _is_new(self, spot: Spot) -> bool:
        """Say whether a reference is neither in this log, nor in any earlier one that the settings name."""
        if spot.reference in self._references:
            return False
        history = self._document.history
        programme = self._document.resources.programmes[spot.programme]
        return not history.is_on or history.is_new_reference(programme, spot.reference)

    def _is_worked(self, spot: Spot, today: str) -> bool:
        """Say whether another QSO would bring nothing: it would on another day, band or mode, or from another park."""
        for line in self._document.totals.line_index.by_call.lines(spot.call)[-LOOK_BACK:]:
            if not isinstance(line.record, Qso) or line.row.qso is self._unmade:
                continue
            fields = line.record.fields
            if fields.get("QSO_DATE") == today and self._is_from_here(fields) and self._fits(spot, fields):
                return True
        return False

    def _is_from_here(self, fields: Fields) -> bool:
        has_same_references = all(fields.get(name) == self._own.get(name) for name in _OWN_FIELDS)
        return has_same_references and own_call(fields) == own_call(self._own)

    def _fits(self, spot: Spot, fields: Fields) -> bool:
        references = self._document.resources.programmes[spot.programme].references(fields, mine=False)
        if references and spot.reference not in references:
            return False
        return band_in(fields) == spot.band and is_in_mode(spot, fields)


def is_in_mode(spot: Spot, fields: Fields) -> bool:
    """Say whether a spot agrees with a QSO's mode, as far as it names one."""
    return not spot.mode or spot.mode == family_in(fields) or mode_in({"MODE": spot.mode}) == mode_in(fields)


class SpotFilter:
    """What is typed above the spots. A spot needs one of its bands, one of its modes, and all its other words."""

    def __init__(self, text: str) -> None:
        self._bands: set[str] = set()
        self._modes: set[str] = set()
        self._marks: set[SpotMark] = set()
        self._words: list[str] = []
        marks = {mark.value.lower(): mark for mark in SpotMark}
        for word in text.lower().replace(",", " ").split():
            if word in BANDS:
                self._bands.add(word)
            elif f"{word}m" in BANDS:
                self._bands.add(f"{word}m")
            elif word in marks:
                self._marks.add(marks[word])
            elif mode_named(word):
                self._modes.add(mode_in({"MODE": mode_named(word)}))
            else:
                self._words.append(word)

    def passes(self, spot: Spot, mark: SpotMark) -> bool:
        if self._bands and spot.band not in self._bands:
            return False
        if self._modes and self._modes.isdisjoint({*mode_names_in({"MODE": spot.mode}), family(spot.mode)}):
            return False
        if self._marks and mark not in self._marks:
            return False
        text = f"{spot.programme} {spot.call} {spot.reference} {spot.name} {as_kilohertz(spot.hertz)}".lower()
        return all(word in text for word in self._words)

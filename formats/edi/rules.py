"""Which description an EDI file is read and scored by."""

import re

from qsopad.formats.contests.catalog import Catalog
from qsopad.formats.contests.exchange import gives
from qsopad.formats.contests.model import Contest
from qsopad.formats.contests.names import names_contest
from qsopad.formats.edi.records import side_in
from qsopad.formats.qso.record import Qso

_REGION_1 = "IARU-R1-VHF"
_REGION_1_WITHOUT_SERIALS = "IARU-R1-NO-SERIALS"
_MOST_WORDS_IN_A_NAME = 8


def has_own_rules(contest: Contest) -> bool:
    """Say whether a contest's description can score an EDI file: it has points, and a locator in the exchange."""
    return bool(contest.scoring) and any(gives(part, "GRIDSQUARE") for part in contest.exchange)


def region_1_rule(contests: Catalog, *, has_serials: bool) -> Contest:
    """Give the description for a file that names no known contest: a point for each kilometre."""
    return contests.find(_REGION_1 if has_serials else _REGION_1_WITHOUT_SERIALS)


def is_stand_in(contest: Contest, name: str) -> bool:
    """Say whether Region 1's rule scores a file only because its contest is unknown. Its own claim then stands."""
    return contest.name in (_REGION_1, _REGION_1_WITHOUT_SERIALS) and not names_contest([name], contest)


def for_writing(contest: Contest, qsos: list[Qso], contests: Catalog) -> Contest:
    """Give the description that scores an entry's files: its contest's own if that can, or else Region 1's."""
    if has_own_rules(contest):
        return contest
    with_serials = region_1_rule(contests, has_serials=True)
    has_serials = any(side_in(qso.fields, with_serials, sent=True).serial.isdigit() for qso in qsos)
    return region_1_rule(contests, has_serials=has_serials)


def contest_named(name: str, band: str, contests: Catalog) -> Contest | None:
    """Find the contest that TName starts with, as "NAC 144 MHz May" does. None if none can score this band."""
    words = re.findall(r"\w+", name)[:_MOST_WORDS_IN_A_NAME]
    while words:
        contest = contests.find(" ".join(words))
        if has_own_rules(contest) and contest.allows_band({"BAND": band}):
            return contest
        words.pop()
    return None


def name_to_write(contest: Contest, band: str, contests: Catalog) -> str:
    """Give TName for a log that has none: the contest's title, unless that would not be known when it is read."""
    known = contest_named(contest.title, band, contests)
    return contest.title if known and known.name == contest.name else contest.name

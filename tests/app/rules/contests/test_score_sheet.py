"""A score sheet gives the same sums in whatever order claims come and go."""

from collections import Counter, defaultdict
from typing import NamedTuple

from hypothesis import given, settings
from hypothesis import strategies as st

from qsopad.app.rules.contests.score import BandScore
from qsopad.app.rules.contests.score_sheet import ScoreSheet
from qsopad.app.rules.contests.scoring import Claim, Credit
from qsopad.formats.contests.catalog import built_in
from qsopad.formats.contests.score_rules import Multiplier, Subtotal

CONTEST = built_in().find("cq-wpx-cw")
DL1 = Multiplier("DL1", Subtotal("prefixes"))
ACTIVATED = Multiplier("ALB", Subtotal("counties", with_qsos=2))
MULTIPLIERS = [DL1, DL1._replace(name="W1"), DL1._replace(name="JA1", weight=3), ACTIVATED]


class Line(NamedTuple):
    position: int


def claim(call, band, **worth):
    return Claim(CONTEST, band, (Credit(call, **worth),))


def test_a_claim_added_above_its_like_makes_that_the_dupe():
    sheet = ScoreSheet(CONTEST)
    sheet.add(Line(2), claim("DL1ABC", "20m", points=3))
    sheet.add(Line(1), claim("DL1ABC", "20m", points=1))
    assert sheet.score([]).all_bands == BandScore(qsos=1, dupes=1, points=1)


def test_a_dupe_counts_once_the_claim_above_it_is_removed():
    sheet = ScoreSheet(CONTEST)
    first = Line(1)
    sheet.add(first, claim("DL1ABC", "20m", points=1))
    sheet.add(Line(2), claim("DL1ABC", "20m", points=3, multipliers=(DL1,)))
    sheet.remove(first)
    assert sheet.score([]).all_bands == BandScore(qsos=1, points=3, multipliers=1)


def test_a_multiplier_goes_to_the_band_of_its_topmost_qso():
    sheet = ScoreSheet(CONTEST)
    sheet.add(Line(2), claim("DL1ABC", "20m", multipliers=(DL1,)))
    sheet.add(Line(1), claim("DL1XYZ", "40m", multipliers=(DL1,)))
    assert {band: sums.multipliers for band, sums in sheet.score([]).bands.items()} == {"40m": 1, "20m": 0}


def added_up_from_the_top(claims):
    bands = defaultdict(BandScore)
    seen = set()
    first_band = {}
    times_brought = Counter()
    for each in claims:
        for credit in each.credits:
            if credit.dupe_key in seen:
                if not each.is_qtc:
                    bands[each.band].dupes += 1
                continue
            seen.add(credit.dupe_key)
            sums = bands[each.band]
            if each.is_qtc:
                sums.qtcs += 1
            else:
                sums.qsos += 1
            sums.points += credit.points
            for multiplier in credit.multipliers:
                first_band.setdefault(multiplier, each.band)
                times_brought[multiplier] += 1
    for multiplier, band in first_band.items():
        if times_brought[multiplier] >= multiplier.subtotal.with_qsos:
            bands[band].multipliers += multiplier.weight
    return bands


CREDITS = st.builds(
    Credit,
    dupe_key=st.sampled_from("ABCD"),
    points=st.integers(0, 3),
    locators=st.just(("", "")),
    multipliers=st.lists(st.sampled_from(MULTIPLIERS), unique=True).map(tuple),
)
CLAIMS = st.builds(
    Claim,
    contest=st.just(CONTEST),
    band=st.sampled_from(["40m", "20m"]),
    credits=st.lists(CREDITS, min_size=1, max_size=3).map(tuple),
    bar=st.none(),
    is_qtc=st.booleans(),
)


@settings(max_examples=200)
@given(st.lists(st.tuples(st.integers(0, 7), st.none() | CLAIMS), max_size=30))
def test_any_changes_leave_the_sums_of_one_run_from_the_top(changes):
    lines = [Line(position) for position in range(8)]
    sheet = ScoreSheet(CONTEST)
    claims = {}
    for position, new_claim in changes:
        if position in claims:
            sheet.remove(lines[position])
            del claims[position]
        if new_claim:
            sheet.add(lines[position], new_claim)
            claims[position] = new_claim
    assert sheet.score([]).bands == added_up_from_the_top(claims[position] for position in sorted(claims))

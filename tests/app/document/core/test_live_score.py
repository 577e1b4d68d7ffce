"""After any edits, the score in the bar is the one that an exported entry claims."""

import re
from dataclasses import replace

import pytest
from contest_words import bands_of, modes_of, start_of, words_for
from documents import exported, insert_below, opened, read_afresh
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import long_lists

from qsopad.app.document.core.document import Document
from qsopad.app.reference.resources import Resources
from qsopad.app.rules.contests.contest_entries import contests_in, entry_of
from qsopad.app.rules.contests.score_sheet import score_log
from qsopad.app.rules.summary import summarise
from qsopad.formats.contests.catalog import built_in

CONTESTS = built_in().known
SCORED = [contest for contest in CONTESTS.values() if contest.scoring]
CALLS = ["w1aw", "w6abc", "ve3abc", "kh6abc", "dl1abc", "it9abc", "ja1abc", "g4abc/mm", "k1abc"]
OWN_SIDE = ("STATION_CALLSIGN", "STX")
FOR_ANY_CONTEST = [
    "cabrillo category-power qrp",
    "cabrillo category-power low",
    "cabrillo category-power high",
    "cabrillo category-band 40m",
    "cabrillo category-mode cw",
    "cabrillo category-station rover",
    "cabrillo x-bonus 100",
    "cabrillo x-bonus-calls w1aw 70",
    "cabrillo x-period any",
    "mycall k1abc",
    "mycall dl2xyz",
    "mycall",
    ",-",
    "date 2018-01-27",
    "day +",
    "1700",
    "30m",
    "delete",
    "oops",
    "",
]


def opening_lines(contest):
    """Give the lines that put a contest in force, with a band, a mode and a sent exchange."""
    sent = "".join(f",{words_for(part)[0]}" for part in contest.exchange)
    return [f"contest {contest.name}", *start_of(contest), bands_of(contest)[0], modes_of(contest)[0], sent]


@st.composite
def qso_lines(draw, contest):
    call = draw(st.sampled_from(CALLS))
    parts_copied = draw(st.sampled_from([None, None, None, None, 0, 1]))
    received = "".join(f".{draw(st.sampled_from(words_for(part)))}" for part in contest.exchange[:parts_copied])
    ending = draw(st.sampled_from(["", "", "", "", "xqso", "drop"]))
    return f"{call} {received} {ending}"


def lines_of(contest):
    """Make lines that a log of this contest may have, most of them QSOs."""
    others = [*FOR_ANY_CONTEST, *bands_of(contest), *modes_of(contest)]
    others += ["".join(f",{words_for(part)[index]}" for part in contest.exchange) for index in (0, -1)]
    others.append(" ".join(start_of(contest)))
    if contest.qtc:
        others += ["qtc to dl1abc 1/9", "qtc from w1aw 2/9", "qtc 1200 ja1abc 1", "qtc 1200 it9abc 2"] * 3
    return st.one_of(qso_lines(contest), qso_lines(contest), st.sampled_from(others))


def edit(document, data, lines, editable):
    """Replace one of the editable lines, or insert one below it, and perhaps leave the reading for later."""
    index = data.draw(st.sampled_from(editable))
    line = data.draw(lines)
    if data.draw(st.booleans()):
        document.replace(index, index + 1, [line])
    else:
        insert_below(document, index, line)
    if data.draw(st.booleans()):
        document.finish()


def assert_live_scores_are_exported(document):
    document.finish()
    log = read_afresh(document)
    for score in [entry.score for entry in summarise(log, document.resources).entries]:
        assert document.totals.score(score.contest) == score
    without_errors = replace(log, qsos=[qso for qso in log.qsos if not qso.broken])
    for contest in contests_in(without_errors, document.resources.contests):
        export = exported(document, "cabrillo", contest=contest.name)
        score = document.totals.score(contest)
        if any(problem.error and problem.field in OWN_SIDE for problem in export.problems):
            # The bar counts a QSO that lacks only the own call or exchange. An entry that skips it must not.
            entry = entry_of(without_errors, document.resources.contests, contest.name)
            score = score_log(entry.log, contest, document.resources.countries)
        if not export.files:  # Every QSO lacks an exchange or the own call.
            assert score.all_bands.qsos == 0
            continue
        (entry,) = export.files.values()
        claimed = re.search(rb"CLAIMED-SCORE: (\d+)", entry)
        assert score.score == (int(claimed[1]) if claimed else None)


@pytest.fixture
def resources():
    return Resources()


@pytest.mark.parametrize("contest", CONTESTS.values(), ids=CONTESTS)
def test_the_live_score_is_the_exported_one_in_every_contest(contest, resources):
    head = ["mycall k1abc", "exchange on", *opening_lines(contest)]

    @settings(max_examples=6)
    @given(long_lists(lines_of(contest), runs=3), st.data())
    def holds(lines, data):
        document = Document([*head, *lines, ""], "fle", resources).finish()
        for _ in range(4):
            edit(document, data, lines_of(contest), range(len(head), len(document.lines)))
        assert_live_scores_are_exported(document)

    holds()


def test_the_live_scores_are_the_exported_ones_with_several_contests_in_a_log(resources):
    @settings(max_examples=25)
    @given(st.lists(st.sampled_from(SCORED), min_size=2, max_size=4), st.data())
    def holds(contests, data):
        lines = ["mycall k1abc", "exchange on"]
        sections = []
        for contest in contests:
            lines += opening_lines(contest)
            start = len(lines)
            lines += [*data.draw(long_lists(lines_of(contest), runs=2)), ""]
            sections.append((contest, range(start, len(lines))))
        document = Document(lines, "fle", resources).finish()
        for contest, editable in reversed(sections):  # From the end, so that no edit moves a section that is to come.
            edit(document, data, lines_of(contest), editable)
        assert_live_scores_are_exported(document)

    holds()


def test_the_live_score_follows_a_change_of_the_power_category():
    document = opened(
        "mycall k1abc",
        "contest arrl-fd",
        "cabrillo category-power low",
        "2024-06-22 20m cw 1900 w1aw ,1a,ema .2a.ct",
    )
    field_day = document.contest_at(3)
    assert document.score(field_day) == 4
    document.replace(2, 3, ["cabrillo category-power qrp"])
    assert document.finish().score(field_day) == 10


def test_a_qso_scores_in_the_bar_only_once_it_has_its_exchange():
    document = opened("mycall k1abc", "contest cq-ww-cw", "2025-11-29 20m cw ,5", "1200 dl1abc")
    contest = document.contest_at(3)
    assert document.score(contest) == 0
    document.replace(3, 4, ["1200 dl1abc .14"])
    assert document.finish().score(contest) == 6


def test_a_dupe_is_marked_before_its_exchange_is_typed():
    document = opened("mycall k1abc", "contest cq-ww-cw", "2025-11-29 20m cw ,5", "1200 dl1abc .14", "dl1abc")
    assert document.totals.dupe_of(document.checked(4)) is document.checked(3)


def test_the_first_qso_inside_the_period_takes_the_score_from_those_outside():
    document = opened("mycall k1abc", "contest cq-ww-cw", "2025-11-28 20m cw ,5", "2358 dl1abc .14", "g4abc .14", "")
    contest = document.contest_at(3)
    assert document.score(contest) == 18
    document.replace(5, 6, ["day +", "0001 ja1abc .25"])
    assert document.finish().score(contest) == 6


def test_a_qso_without_its_exchange_is_neither_in_the_bars_score_nor_in_cabrillo():
    document = opened("mycall k1abc", "contest cq-ww-cw", "2025-11-29 20m cw ,5", "1200 dl1abc .14", "ja1abc")
    (entry,) = exported(document, "cabrillo").files.values()
    assert document.score(document.contest_at(3)) == 6
    assert b"CLAIMED-SCORE: 6\r" in entry
    assert b"JA1ABC" not in entry


def test_the_bars_score_is_the_sum_of_the_edi_files_claims():
    head = ["mycall oz1xyz", "mygrid jo55ww", "contest iaru-r1-vhf", "exchange on", "2025-03-01 2m ssb 1500"]
    document = opened(*head, "oz1abc .1.jo65fr", "dl1abc", "oz1abc .2.jo65fr", "70cm dl1abc .1.jo62qm")
    claims = [re.search(rb"CToSc=(\d+)", file)[1] for file in exported(document, "edi").files.values()]
    assert claims == [b"44", b"393"]
    assert document.score(document.contest_at(5)) == 437

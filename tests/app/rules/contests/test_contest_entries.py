"""A log with several contests gives each its own QSOs, QTCs, header and rules."""

from pathlib import Path

from documents import opened

WAE_THEN_CQ_WW = """\
mycall k1abc
contest darc-waedc-cw
cabrillo category-power low
cabrillo claimed-score 12
date 2024-08-10
20m cw
0002 g4abc .12
10 dl1abc .19
qtc to dl1abc 1/1
qtc 0002 g4abc 12
contest cq-ww-cw
cabrillo category-power high
date 2024-11-23
1200 f5abc ,5 .14
"""
BOTH_VHF_WEEKENDS = """\
mycall k1abc
contest cq-vhf-ssbcw
date 2025-07-05
6m cw
1500 w1aw ,fn42 .fn31
contest cq-vhf-digi
date 2025-07-19
ft8
1500 w1aw .fn31
"""


def test_qtcs_stay_out_of_another_contests_entry(export):
    assert "QTC:" not in export(WAE_THEN_CQ_WW, "cabrillo", "--contest", "cq-ww-cw").out
    assert "QTC:" in export(WAE_THEN_CQ_WW, "cabrillo", "--contest", "darc-waedc-cw").out


def test_qtcs_stay_out_of_another_contests_score(run):
    wae_ssb = ["contest darc-waedc-ssb", "date 2024-09-14", "ssb", "1200 g4abc .1"]
    Path("log.fle").write_text(WAE_THEN_CQ_WW + "\n".join(wae_ssb))
    assert run("score", "log.fle", "--json", "--contest", "darc-waedc-ssb").json["qtcs"] == 0


def test_a_later_contests_header_line_does_not_reach_back(export):
    assert "CATEGORY-POWER: LOW" in export(WAE_THEN_CQ_WW, "cabrillo", "--contest", "darc-waedc-cw").out


def test_a_claimed_score_stays_with_its_contest(export):
    assert "CLAIMED-SCORE: 6\r" in export(WAE_THEN_CQ_WW, "cabrillo", "--contest", "cq-ww-cw").out


def test_each_header_stays_under_its_contest_in_converted_shorthand(export):
    converted = export(WAE_THEN_CQ_WW, "fle").out
    assert "CATEGORY-POWER: LOW" in export(converted, "cabrillo", "--contest", "darc-waedc-cw").out


def test_an_event_is_held_to_its_own_modes(export):
    assert "[contest-mode]" in export(BOTH_VHF_WEEKENDS.replace("6m cw", "6m ft8")).err


def test_events_that_share_an_id_make_separate_entries(export):
    entry = export(BOTH_VHF_WEEKENDS, "cabrillo", "--contest", "cq-vhf-digi").out
    assert [line.split()[3] for line in entry.splitlines() if line.startswith("QSO:")] == ["2025-07-19"]


def test_a_qso_in_one_event_makes_no_dupe_in_another():
    document = opened(*BOTH_VHF_WEEKENDS.splitlines())
    assert document.totals.dupe_of(document.checked(8)) is None


def test_without_an_event_name_the_mode_chooses_among_events_of_one_id(configure, export):
    events = [f'[[event]]\nname = "CLUB-{mode}"\nmodes = ["{mode}"]\n' for mode in ("CW", "RTTY")]
    configure("contests/club.toml", 'adif = "CLUB"\n' + "".join(events))
    lines = ["mycall k1abc", "2024-03-01 20m cw 1200 w1aw <contest_id:CLUB>"]
    result = export("\n".join(lines), "cabrillo")
    assert "CONTEST: CLUB-CW" in result.out

"""What users wrote for the first release means the same: their descriptions, and their logs.

tests/stored/1-contests has that release's own descriptions. Their scores here are those that it gave.
"""

import random
import shutil
from pathlib import Path

import pytest
from contest_words import words_for

from qsopad.formats.contests.catalog import Catalog, built_in
from qsopad.parsers.fle.language import Fle

RELEASED_FOLDER = Path(__file__).parents[2] / "stored" / "1-contests"
RELEASED = Catalog(RELEASED_FOLDER)
RELEASED_NAMES = sorted({name for each in RELEASED.own.values() for name in (each.name, each.adif_id, *each.aliases)})
LATER_NAMES = [
    name
    for contest in built_in().known.values()
    for name in (contest.name, contest.adif_id, *contest.aliases)
    if not RELEASED.reads_exchange_unasked(name)
]
CALLS = ["w1aw", "w6abc", "ve3abc", "vo1abc", "kh6abc", "kl7abc", "hi3abc", "dl1abc", "it9abc", "ja1abc", "g4abc/mm"]
STRAY_WORDS = ["599", "59", "DL", "MA", "ON", "PEI", "ALB", "ORDES/JEF", "FN42", "ZZ00", "R2", "7", "-"]
RELEASED_SCORES = {
    ("CQ-WW-CW", "k1abc"): 884,
    ("CQ-WW-CW", "dl2xyz"): 1456,
    ("CQ-WPX-SSB", "k1abc"): 459,
    ("CQ-WPX-SSB", "dl2xyz"): 585,
    ("ARRL-DX-CW", "k1abc"): 270,
    ("ARRL-DX-CW", "dl2xyz"): 162,
    ("IARU-HF", "k1abc"): 1776,
    ("IARU-HF", "dl2xyz"): 2160,
    ("ARRL-FD", "k1abc"): 170,
    ("ARRL-FD", "dl2xyz"): 170,
    ("NAQP-CW", "k1abc"): 198,
    ("NAQP-CW", "dl2xyz"): 143,
    ("ARRL-SS-CW", "k1abc"): 80,
    ("ARRL-SS-CW", "dl2xyz"): 80,
    ("DARC-WAEDC-CW", "k1abc"): 8,
    ("DARC-WAEDC-CW", "dl2xyz"): 200,
}


def released_words(part):
    """Give a few words of each kind. The scores above rest on this choice."""
    likely = ["BOB", "FN42", "JO50AA", "1A", "1O", "KW", "NA-046", "NA046", "ARRL", "XE", "ALAM", "ORDES", "AL", "7"]
    candidates = {
        kind: [*map(str, kind.limits), *sorted(kind.values), *likely] for kind in part.home_kinds + part.kinds
    }
    return [word for kind, words in candidates.items() for word in list(filter(kind.accepts, words))[:4]]


def made_up_log(contest, name, mycall="k1abc", stray_words=()):
    """Make the same 60 QSOs on every run, with words of each kind that the contest's exchange takes."""
    pick = random.Random(contest.name)

    def exchange(mark):
        return "".join(mark + pick.choice([*released_words(part), *stray_words]) for part in contest.exchange)

    lines = [f"mycall {mycall}", "2024-03-01 1200", f"contest {name}", "cabrillo category-power low"]
    for _ in range(60):
        how = f"{pick.choice(contest.bands[:5])} {pick.choice(['cw', 'ssb', 'rtty'])}"
        lines.append(f"{how} {pick.choice(CALLS)} {exchange(',')} {exchange('.')}")
    return lines


def fields_of(lines, catalog):
    return [qso.fields for qso in Fle(contests=catalog).parse(lines).finish().log().qsos]


def test_the_released_descriptions_load():
    assert len(RELEASED.own) == 44
    assert RELEASED.load_errors == []


@pytest.mark.parametrize(("name", "mycall"), RELEASED_SCORES)
def test_a_description_in_the_released_form_scores_the_same(home, run, name, mycall):
    shutil.copytree(RELEASED_FOLDER, home / "config" / "contests")
    Path("log.fle").write_text("\n".join(made_up_log(RELEASED.find(name), name, mycall)))
    assert run("score", "log.fle", "--json").json["score"] == RELEASED_SCORES[name, mycall]


@pytest.mark.parametrize("name", RELEASED_NAMES)
def test_a_released_contests_log_has_the_fields_that_its_first_description_gave(name):
    lines = made_up_log(RELEASED.find(name), name, stray_words=STRAY_WORDS)
    lines[5:5] = ["w1aw ,- .ma", "w2aw ,7 .599.12"]
    assert fields_of(lines, built_in()) == fields_of(lines, RELEASED)


def test_no_later_name_has_the_exchange_read_unasked():
    assert [name for name in LATER_NAMES if built_in().reads_exchange_unasked(name)] == []


@pytest.mark.parametrize("counting", ["serial off", "serial on"])
def test_describing_a_contest_changes_no_field_of_a_log_that_named_it(tmp_path, counting):
    without_later_ones = Catalog(RELEASED_FOLDER, built_in_folder=tmp_path)
    lines = ["mycall k1abc", "2024-03-01 1200 20m cw", "contest cq-wpx-cw", "w1aw .1", counting]
    for name in LATER_NAMES:
        received = "".join(f".{words_for(part)[0]}" for part in built_in().find(name).exchange)
        lines += [f"contest {name}", f"w1aw ,- {received}", counting, "w2aw ,5 .ma", "w3aw .fn42aa"]
    assert fields_of(lines, built_in()) == fields_of(lines, without_later_ones)


@pytest.mark.parametrize("key", ['aliases = ["WAG"]', 'adif = "WAG"'])
def test_a_newly_built_in_contest_takes_no_name_from_the_users_own(tmp_path, key):
    (tmp_path / "mine.toml").write_text(f'name = "MY-WAG"\n{key}')
    catalog = Catalog(tmp_path)
    assert catalog.find("wag").name == "MY-WAG"
    assert catalog.of({"CONTEST_ID": "WAG", "MODE": "CW", "BAND": "20m"}).name == "MY-WAG"


@pytest.mark.parametrize(("band", "points"), [("160m", 6), ("80m", 6), ("40m", 6), ("20m", 3)])
def test_the_low_bands_are_160_80_and_40_metres(home, run, band, points):
    shutil.copytree(RELEASED_FOLDER, home / "config" / "contests")
    Path("log.fle").write_text(f"mycall k1abc\ncontest cq-wpx-cw\n2024-05-25 {band} cw 1200 dl1abc .1")
    assert run("score", "log.fle", "--json").json["score"] == points

"""The programmes besides POTA, SOTA and WWFF, and the user's own."""

from pathlib import Path

import pytest
from documents import opened, problems_by_line
from fle_logs import HEAD, column, qsos, read
from hypothesis import given
from hypothesis import strategies as st

from qsopad.app.document.changes.fixes import fixes_for
from qsopad.app.document.views.gauges import progress_in_force
from qsopad.app.rules.summary import describe_activations
from qsopad.formats import adif
from qsopad.formats.programmes import BEST_KNOWN, catalog
from qsopad.formats.programmes.catalog import Programmes, built_in, owner_by_shape
from qsopad.formats.qso.record import Log
from qsopad.parsers.fle.syntax import kind_of

OTHERS = [name for name in built_in() if name not in BEST_KNOWN]
BARE = [name for name in OTHERS if built_in()[name].bare_reference]
BOTA = "name = 'BOTA'\nreference = 'B/[A-Z0-9]+-\\d{4}'\nthreshold = 25"
OUTING = [*HEAD, "mypota gb-0001", "mywwbota b/g-0001", "myela eng 001", "1200 g4abc b/g-0002 ela eng 002 gb-0002"]


def references(fields, name, *, mine=False):
    return built_in()[name].references(fields, mine=mine)


def uploaded(export, lines, name, kind="fle"):
    """Give the records of each file of an upload."""
    result = export(lines, name, "-o", name, name=f"log.{kind}")
    assert result.code == 0, result.err
    return {path.name: adif.read_from_file(path)[0] for path in Path(name).iterdir()}


def gauge(*lines):
    document = opened(*HEAD, *lines)
    (progress,) = progress_in_force(document, document.in_force(len(document.lines) - 1))
    return progress.gauges[0][1:]


@pytest.mark.parametrize("name", OTHERS)
def test_each_programme_has_a_keyword_and_a_name(name):
    example = built_in()[name].example
    (fields,) = qsos(f"my{name} {example}", f"1200 w1aw {name} {example} 5 7")
    assert references(fields, name, mine=True) == references(fields, name) == (example.upper(),)
    assert fields["RST_RCVD"] == "579" and "POTA_REF" not in fields and "SOTA_REF" not in fields


@pytest.mark.parametrize("name", OTHERS)
def test_each_programme_has_an_upload(export, name):
    example = built_in()[name].example
    result = export([*HEAD, f"my{name} {example}", "1200 w1aw"], name)
    assert example.upper() in result.out
    is_short = built_in()[name].threshold_at(example.upper()) > 1
    assert len(result.err.splitlines()) == result.err.count("not enough QSOs for") == is_short


@pytest.mark.parametrize("name", BARE)
@given(data=st.data())
def test_the_grammar_takes_bare_just_what_the_description_does(name, data):
    word = data.draw(st.from_regex(built_in()[name].bare_reference, fullmatch=True))
    assert kind_of(word) == "REFERENCE"
    assert owner_by_shape(word) == name


@pytest.mark.parametrize(
    ("word", "programme"),
    [("llus-0001", "LLOTA"), ("okr-0001", "TOTA"), ("zlh/ot-001", "ZLOTA"), ("llus-0001,", "LLOTA")],
)
def test_a_lake_a_tower_and_a_hut_are_no_park_or_summit(word, programme):
    (fields,) = qsos(f"1200 w1aw {word}")
    assert fields["SIG"] == programme and "POTA_REF" not in fields and "SOTA_REF" not in fields


@pytest.mark.parametrize("word", ["k-0001", "3d2-0001", "ve-0001", "fr-0001", "5r-0001", "3d2r-0001", "us-10001"])
def test_a_park_under_any_prefix_is_still_a_park(word):
    assert column(qsos(f"1200 w1aw {word}"), "POTA_REF") == [word.upper()]


def test_a_lake_in_a_list_of_parks_is_a_lake():
    (fields,) = qsos("1200 w1aw us-0001,llus-0001,us-0002")
    assert fields["POTA_REF"] == "US-0001,US-0002" and references(fields, "llota") == ("LLUS-0001",)


@pytest.mark.parametrize(
    ("lines", "fixed"),
    [
        (["1200 dl1abc dl-02335 @Uwe"], "1200 dl1abc wca dl-02335 @Uwe"),
        (["1200 w1aw pota llus-0001"], "1200 w1aw llota llus-0001"),
        (["mysota zlh/ot-001", "1200 w1aw", "w2aw"], "myzlota zlh/ot-001"),
        (["mypota okr-0001", "1200 w1aw", "w2aw"], "mytota okr-0001"),
    ],
)
def test_a_reference_under_the_wrong_programme_is_kept_with_one_warning_and_a_fix(lines, fixed):
    document = opened(*HEAD, "date 2025-01-01", *lines)
    ((index, problem),) = problems_by_line(document)
    assert problem.code == "other-programme" and not problem.error
    assert fixes_for(document, index, problem)[0].change.lines == [fixed]


@pytest.mark.parametrize("words", ["wca", "wca bob", "wca dl-0233", "ela eng 5", "wca {x} dl-02335"])
def test_a_programmes_name_counts_only_before_a_reference_of_its_shape(words):
    problem = read(f"1200 w1aw {words}").problems[0]
    assert problem.error and "needs a reference such as" in problem.message


def test_a_reference_that_needs_a_name_is_offered_one():
    assert read("1200 g4abc g/hld-001").problems[0].suggestions == ("gma g/hld-001", "hema g/hld-001")


@pytest.mark.parametrize("line", ["mywwbota us-0001", "mywca dl-02335 x", "myiota eu-005 eu-006", "b/g-0001"])
def test_a_reference_in_the_wrong_place_is_an_error(line):
    assert [problem.error for problem in read(line).problems] == [True]


def test_a_keyword_alone_ends_its_programme_and_leaves_the_others():
    records = qsos("mywwbota b/g-0001", "mywca g-00001", "1200 w1aw", "mywca", "w2aw", "mywwbota", "w3aw")
    assert column(records, "MY_SIG") == ["WCA", "WWBOTA", None]


def test_a_keyword_replaces_the_sig_pair_of_a_converted_log():
    (fields,) = qsos("<my_sig:WWBOTA> <my_sig_info:B/G-0001>", "mywwbota b/g-0002", "1200 w1aw")
    assert fields["MY_SIG_INFO"] == "B/G-0002"


@pytest.mark.parametrize("kind", ["fle", "adi", "adx", "fae"])
def test_each_upload_has_its_own_sig_pair_whatever_format_the_outing_went_through(export, kind):
    converted = export(OUTING, kind).out
    expected = {"pota": ["GB-0001", "GB-0002"], "wwbota": ["B/G-0001", "B/G-0002"], "ela": ["ENG 001", "ENG 002"]}
    for name, both_sides in expected.items():
        ((record,),) = uploaded(export, converted, name, kind).values()
        assert record["MY_SIG"] == record["SIG"] == name.upper()
        assert [record["MY_SIG_INFO"], record["SIG_INFO"]] == both_sides
        assert not any(field.startswith("APP_") for field in record)


def test_an_outing_comes_back_from_adi_as_shorthand(export):
    written = export(export(OUTING, "adi").out, "fle", name="log.adi").out
    assert "<" not in written
    assert export(written).json == export(OUTING).json


def test_a_station_at_two_bunkers_is_one_record_and_at_two_lakes_two(export):
    lines = [*HEAD, "mywwbota b/g-0001", "myllota llgb-0001", "1200 g4abc b/g-0002 b/g-0003 llgb-0002,llgb-0003"]
    assert column(uploaded(export, lines, "wwbota")["K1ABC@B-G-0001-20240301.adi"], "SIG_INFO") == ["B/G-0002,B/G-0003"]
    assert column(uploaded(export, lines, "llota")["K1ABC@LLGB-0001-20240301.adi"], "SIG_INFO") == [
        "LLGB-0002",
        "LLGB-0003",
    ]


@pytest.mark.parametrize(
    ("line", "needed"), [("myzlota zlh/ot-001", 1), ("myzlota zlp/ot-1234", 4), ("mymota x00113", 0)]
)
def test_a_threshold_is_that_of_the_reference_or_none(line, needed):
    assert gauge(line, "1200 w1aw") == (1, needed)


def test_an_own_island_is_no_activation():
    document = opened(*HEAD, "myiota eu-005", "1200 w1aw")
    assert progress_in_force(document, document.in_force(4)) == []
    assert "MY_SIG" not in document.qso_at(4).fields


def test_a_station_that_has_moved_to_another_bunker_is_no_duplicate():
    assert problems_by_line(opened(*HEAD, "1200 g4abc gb-0001 b/g-0001", "g4abc gb-0001 b/g-0002")) == []


def test_a_log_reads_only_the_descriptions_that_it_needs(export):
    catalog._read_built_in.cache_clear()
    assert export([*HEAD, "mypota us-0001", "1200 w1aw us-0002"], "pota").code == 0
    assert catalog._read_built_in.cache_info().currsize == 1


def test_a_users_programme_has_a_keyword_and_takes_bare_references_while_it_is_activated(export, configure):
    configure("programmes/bota.toml", BOTA)
    lines = [*HEAD, "1200 g4abc b/g-0002", "mybota b/g-0001", "g5abc b/g-0003", "g6abc wwbota b/g-0004"]
    assert column(export(lines).json, "SIG") == ["WWBOTA", "BOTA", "WWBOTA"]
    assert column(uploaded(export, lines, "bota")["K1ABC@B-G-0001-20240301.adi"], "SIG_INFO") == ["B/G-0003", None]
    assert export(export(lines, "fle").out).json == export(lines).json


def test_a_users_programme_takes_only_words_that_were_unknown(export, configure):
    configure("programmes/cw.toml", "name = 'CW'\nreference = '.+'")
    (fields,) = export([*HEAD, "1200 w1aw cw 559 us-0001 x_1"]).json
    assert [fields[name] for name in ("RST_SENT", "POTA_REF", "APP_QSOPAD_CW_REF")] == ["559", "US-0001", "X_1"]
    assert export([*HEAD, "1200 w1aw sbb"]).code == 1


@pytest.mark.parametrize("pattern", ["X-[0-9]{99999999999999999999}", "(" * 2000 + ")" * 2000], ids=["count", "depth"])
def test_a_pattern_too_large_to_compile_costs_only_its_own_programme(tmp_path, pattern):
    (tmp_path / "mine.toml").write_text(f'name = "MINE"\nreference = "{pattern}"\n')
    load_errors = []
    assert "mine" not in Programmes(tmp_path, load_errors)
    assert "mine.toml" in load_errors[0]
    assert "reference" in load_errors[0]


@pytest.mark.parametrize(
    ("own", "again", "counted"),
    [
        ("mywwbota b/g-0001", ["1200 g4abc b/g-0002", "1300 g4abc b/g-0003"], "1/25"),
        ("mysiota vk-abc1", ["1200 vk2abc vk-abc2", "1300 vk2abc vk-abc3"], "1/3"),
        ("mysiota vk-abc1", ["1200 vk2abc", "day +", "1200 vk2abc"], "1/3"),
        ("mymota x00113", ["1200 pa3abc mota x00114", "1300 pa3abc mota x00115"], "1 QSO"),
        ("mybca on-00001", ["1200 on4abc", "day +", "1200 on4abc"], "2/50"),
    ],
)
def test_a_call_that_may_be_worked_again_is_no_duplicate_though_it_need_not_count(own, again, counted):
    document = opened(*HEAD, own, *again)
    assert problems_by_line(document) == []
    programme = document.resources.programmes[own.split()[0].removeprefix("my")]
    (standing,) = describe_activations(programme, Log(document.qsos()))
    assert f": {counted}" in standing

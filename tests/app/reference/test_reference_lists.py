"""Installing lists of parks and summits, and asking them."""

import gzip
from contextlib import closing
from pathlib import Path

import pytest
from fle_logs import HEAD
from made_up_lists import PARKS, RESERVES, SUMMITS, install_lists

from qsopad.app.reference.resources import Resources


def install_by_hand(run, content):
    Path("list.txt").write_bytes(content)
    return run("update", "--from", "list.txt")


def name_of(reference, programme="pota", day=""):
    with closing(Resources().lists) as lists:
        listing = lists.find(programme, reference, day)
    return listing.name if listing else None


def refuse(*_, **__):
    raise PermissionError


def found(run, *arguments):
    return [entry["reference"] for entry in run("lookup", "--json", *arguments).json]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (PARKS, "POTA's list: installed 6 references"),
        (SUMMITS, "SOTA's list: installed 3 references, of 2024-01-26"),
        (SUMMITS.partition("\n")[2], "SOTA's list: installed 3 references"),
        (RESERVES, "WWFF's list: installed 2 references"),
    ],
    ids=["pota", "sota", "sota without its title", "wwff"],
)
def test_a_list_is_told_by_its_content(run, text, said):
    assert install_by_hand(run, text.encode()).out == f"{said}\n"


@pytest.mark.parametrize(
    "content",
    [PARKS.encode("utf-8-sig"), PARKS.encode("utf-16"), gzip.compress(PARKS.encode(), mtime=0)],
    ids=["mark", "utf-16", "gzip"],
)
def test_a_list_may_be_packed_or_saved_by_a_spreadsheet(run, content):
    install_by_hand(run, content)
    assert name_of("VE-0001") == "Parque Río Ejemplo"


def test_a_name_loses_its_html_and_its_second_encoding():
    install_lists()
    assert name_of("EAFF-0001", "wwff") == "Zona de Protección Uno"


@pytest.mark.parametrize(
    ("text", "cause"),
    [(PARKS[:200], "cut off"), (PARKS.partition("\n")[0], "lists no reference"), ("park,title\n1,2", "column names")],
    ids=["cut", "empty", "other table"],
)
def test_a_list_that_is_not_whole_leaves_the_old_one(run, home, text, cause):
    install_lists(PARKS)
    assert cause in install_by_hand(run, text.encode()).err
    assert [path.name for path in (home / "data").iterdir()] == ["pota-list-1.sqlite"]


def test_a_list_is_replaced_although_the_open_one_cannot_be_deleted(home, monkeypatch):
    install_lists(PARKS)
    in_an_editor = Resources().lists
    assert in_an_editor.find("pota", "US-0001")
    with monkeypatch.context() as windows:
        windows.setattr(Path, "unlink", refuse)
        install_lists(PARKS.replace("Heron", "Egret"))
    assert in_an_editor.find("pota", "US-0045").name == "Heron Marsh"
    assert name_of("US-0045") == "Egret Marsh"
    in_an_editor.close()
    install_lists(PARKS)
    assert [path.name for path in (home / "data").glob("*.sqlite")] == ["pota-list-3.sqlite"]


@pytest.mark.parametrize("kept", [0, 100, 5000, 8300])
@pytest.mark.parametrize("filler", [b"", b"\xff"])
def test_a_damaged_list_gives_one_notice_and_no_warning_of_a_park(export, home, kept, filler):
    install_lists(PARKS)
    (path,) = (home / "data").glob("*.sqlite")
    content = path.read_bytes()
    path.write_bytes(content[:kept] + filler * (len(content) - kept))
    result = export([*HEAD, "mypota us-0001", "1200 w1aw us-0045", "w2aw us-0099"])
    assert len(result.json) == 2
    assert result.err.count("warning") == 1 and "POTA's list is damaged" in result.err


def test_a_renamed_park_is_found_by_its_old_reference_but_not_another_countrys():
    install_lists()
    assert name_of("K-0001") == "Gull Shore State Park"
    assert name_of("VE-0001", day="20230601") is None


def test_a_look_up_gives_the_name_place_points_and_distance(run):
    install_lists()
    assert run("lookup", "g/zz-001", "--grid", "io91").out == (
        "G/ZZ-001  Raven Pike  Far Fells, England  978 m  10 points (+3 bonus)  IO84jk  360 km 337°\n"
    )


def test_a_reference_in_json_has_the_keys_of_a_call_too(run):
    install_lists()
    call, park, unlisted = run("lookup", "w1aw", "us-0034", "us-0099", "--json").json
    assert set(call) <= set(park)
    assert [park["name"], park["grid"], unlisted["listed"]] == ["Lost Marsh", None, False]


def test_without_a_list_a_look_up_names_the_programme(run):
    lines = run("lookup", "us-0001", "b/g-0001", "dl-02335").out.splitlines()
    assert "update --lists pota" in lines[0] and "WWBOTA (bunkers)" in lines[1] and "WCA" in lines[2]


@pytest.mark.parametrize(
    ("words", "expected"),
    [("sho GULL", ["US-0001"]), ("río", ["VE-0001"]), ("rio", ["VE-0001"]), ("top", ["G/ZZ-003", "G/ZZ-002"])],
)
def test_a_search_takes_the_starts_of_words_and_puts_what_has_ended_last(run, words, expected):
    install_lists()
    assert found(run, "--name", *words.split()) == expected


def test_the_nearest_come_first_whatever_their_programme(run):
    install_lists()
    assert found(run, "--near", "--grid", "fn42")[:3] == ["US-0045", "US-0012", "US-0001"]
    assert found(run, "--near", "--grid", "io91")[0] == "G/ZZ-001"


@pytest.mark.parametrize(
    ("arguments", "cause"), [([], "give a call"), (["--near"], "needs your grid"), (["--name", "x"], "no list")]
)
def test_a_search_that_cannot_be_made_says_why(run, arguments, cause):
    result = run("lookup", *arguments)
    assert result.code == 2 and cause in result.err


def test_a_list_with_zeros_in_its_headings_is_refused(run):
    result = install_by_hand(run, PARKS.replace("reference", "reference" + "\0" * 16).encode())
    assert "its row of headings is damaged" in result.err

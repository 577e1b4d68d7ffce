"""Warnings that rest on a list, and their fixes."""

import pytest
from documents import append, opened, problems_by_line, problems_in
from fle_logs import HEAD
from made_up_lists import install_lists

from qsopad.app.document.changes.fixes import fixes_for
from qsopad.app.document.changes.fixing_one import approve_fix
from qsopad.app.document.changes.linked_fields import together
from qsopad.app.document.changes.setup_changes import put_in_force
from qsopad.app.document.views.listed_references import own_reference_hints
from qsopad.formats.programmes import list_files
from qsopad.formats.qso.clock import utc_today
from qsopad.formats.qso.record import dashed

DOUBTFUL = [*HEAD, "mypota us-0012", "1200 w1aw us-0099", "g4abc g/zz-002 gff-0002"]


def first_fix(document, index, problem):
    change = fixes_for(document, index, problem)[0].change
    document.replace(*change)
    return document.finish().lines


def test_a_list_adds_warnings_and_changes_no_qso(export):
    without = export(DOUBTFUL)
    install_lists()
    with_lists = export(DOUBTFUL)
    assert without.err == "" and with_lists.err.count("warning") == 4
    assert with_lists.json == without.json


@pytest.mark.parametrize(
    ("lines", "code", "fixed"),
    [
        (["1200 w1aw us-0054 @Bo"], "unlisted-reference", ["1200 w1aw us-0045 @Bo"]),
        (["1200 w1aw us-0001 us-0054"], "unlisted-reference", ["1200 w1aw us-0001,us-0045"]),
        (["mypota us-0010", "1200 w1aw", "w2aw"], "unlisted-reference", ["mypota us-0001", "1200 w1aw", "w2aw"]),
        (["1200 g4abc g/zz-002"], "inactive-reference", ["1200 g4abc g/zz-003"]),
        (["mypota us-0012", "1200 w1aw", "w2aw"], "park-state", ["mypota us-0012@us-me", "1200 w1aw", "w2aw"]),
        (["mypota us-0012@us-vt", "1200 w1aw"], "park-state", ["mypota us-0012@us-me", "1200 w1aw"]),
    ],
)
def test_one_cause_gives_one_warning_whose_fix_ends_it(lines, code, fixed):
    install_lists()
    document = opened(*HEAD, *lines)
    ((index, problem),) = problems_by_line(document)
    assert problem.code == code
    assert first_fix(document, index, problem) == [*HEAD, *fixed]
    assert problems_in(document) == []


def test_a_summit_that_ends_during_the_log_is_changed_only_from_that_day():
    install_lists()
    document = opened(*HEAD, "mysota g/zz-002", "2020-04-30 1200 w1aw", "2020-05-01 1200 w2aw")
    ((index, problem),) = problems_by_line(document)
    assert first_fix(document, index, problem)[3:6] == ["mysota g/zz-002", "2020-04-30 1200 w1aw", "mysota g/zz-003"]


def test_in_fae_an_own_park_is_fixed_in_its_factor():
    install_lists()
    factor = "STATION_CALLSIGN K1ABC MY_POTA_REF US-0010 2024-03-01 20m CW"
    document = opened(factor, "  - 1200 W1AW", "  - 1201 W2AW", kind="fae")
    ((index, problem),) = problems_by_line(document)
    assert first_fix(document, index, problem)[0] == factor.replace("0010", "0001")


def test_the_likely_own_park_is_the_one_near_the_own_grid():
    install_lists()
    (problem,) = problems_in(opened(*HEAD, "mygrid fn44", "mypota us-0002", "1200 w1aw"))
    assert problem.suggestions == ("US-0012", "US-0001")


@pytest.mark.parametrize(
    "lines",
    [
        ["mypota us-0012", "mystate nh", "1200 w1aw us-0012"],
        ["1200 w1aw k-0099 ve-0099 3d2-0001"],
        ["1200 w1aw us-0023"],
        ["2020-04-30 1200 g4abc g/zz-002", "2020-05-01 1200 g5abc g/zz-003"],
    ],
    ids=["a named state", "before the renaming", "inactive only since", "first and last day"],
)
def test_what_may_be_right_gets_no_warning(lines):
    install_lists()
    assert problems_in(opened(*HEAD, *lines)) == []


@pytest.mark.parametrize(("word", "code"), [("k-0099", "old-reference"), ("dl-02335", "other-programme")])
def test_a_reference_with_another_warning_is_not_also_unlisted(word, code):
    install_lists()
    assert [problem.code for problem in problems_in(opened(*HEAD, f"2025-01-01 1200 w1aw {word}"))] == [code]


def test_a_reference_in_sig_info_alone_is_checked():
    install_lists()
    (problem,) = problems_in(opened(*HEAD, "1200 w1aw <sig:POTA> <sig_info:US-0099>"))
    assert problem.code == "unlisted-reference" and problem.field == "SIG_INFO"


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (["mycall k1abc", "mypota us-0001"], ["mycall k1abc", "mypota us-0001", "mygrid fn54vh"]),
        (["mygrid fn42 # home", "mypota us-0001"], ["mygrid fn54vh # home", "mypota us-0001"]),
        (["", "mypota us-0001", "mygrid fn42"], ["", "mypota us-0001", "mygrid fn54vh"]),
    ],
)
def test_the_own_parks_line_offers_its_grid(lines, expected):
    install_lists()
    document = opened(*lines)
    (hint,) = own_reference_hints(document, 1)
    assert first_fix(document, 1, hint) == expected
    assert own_reference_hints(document, 1) == []


@pytest.mark.parametrize("grid", ["fn54", "fn54ui"])
def test_a_grid_that_fits_the_park_is_left_alone(grid):
    install_lists()
    assert own_reference_hints(opened("mypota us-0001", f"mygrid {grid}"), 0) == []


@pytest.mark.parametrize(("day", "codes"), [("2020-01-01", []), (dashed(utc_today()), ["inactive-reference"])])
def test_an_inactive_park_is_warned_of_only_from_the_day_of_its_list(day, codes):
    install_lists()
    assert [problem.code for problem in problems_in(opened(*HEAD, f"{day} 0000 w1aw us-0023"))] == codes


def test_a_malformed_reference_is_not_called_unlisted_too():
    install_lists()
    assert "unlisted-reference" not in [
        problem.code for problem in problems_in(opened(*HEAD, "1200 w1aw <pota_ref:x>"))
    ]


def test_a_state_and_a_grid_that_stay_behind_after_a_move_get_one_warning_each():
    install_lists()
    first_park = [*HEAD, "mypota us-0001", "mystate me", "mygrid fn54vh", "1200 w1aw"]
    moved = opened(*first_park, "mypota us-0045", "1400 w2aw", "w3aw")
    assert {problem.message for problem in problems_in(moved)} == {
        "US-0045 is in US-MA, and not in US-ME",
        "US-0045 is in FN42jo, 307 km from your FN54vh",
    }
    assert len(problems_in(moved)) == 2
    assert problems_in(opened(*first_park, "mypota us-0045", "mystate ma", "mygrid fn42", "1400 w2aw")) == []


@pytest.mark.parametrize(("status", "is_active"), [("active", True), ("proposed", False), ("national", False)])
def test_only_a_reserve_that_wwff_has_taken_in_is_active(status, is_active):
    (listing,) = list_files.read(f"reference,status,name\nGFF-0003,{status},Some Wood\n".encode(), "wwff")
    assert listing.is_active == is_active


def test_the_fixes_after_a_move_hold_from_the_first_qso_at_the_new_park():
    install_lists()
    first_park = [*HEAD, "mypota us-0001", "mystate me", "mygrid fn54vh", "1200 w1aw"]
    document = opened(*first_park, "mypota us-0045", "1400 w2aw", "w3aw")
    for code in ("own-grid", "park-state"):
        index = document.line_of(2)
        (problem,) = [each for each in document.problems_at(index) if each.code == code]
        document.replace(*approve_fix(document, fixes_for(document, index, problem)[0]).change)
        document.finish()
    places = [(qso.fields["MY_STATE"], qso.fields["MY_GRIDSQUARE"]) for qso in document.qsos()]
    assert places == [("ME", "FN54vh"), ("MA", "FN42jo"), ("MA", "FN42jo")]


def test_in_fae_the_old_grid_is_warned_of_again_after_a_record_with_the_right_one():
    install_lists()
    factor = "STATION_CALLSIGN K1ABC 2024-03-01 20m CW MY_GRIDSQUARE FN54vh MY_POTA_REF US-0045"
    document = opened(factor, "  - 1400 W2AW MY_GRIDSQUARE FN42jo", "  - 1401 W3AW", "  - 1402 W4AW", kind="fae")
    assert [(index, problem.code) for index, problem in problems_by_line(document)] == [(2, "own-grid")]


@pytest.mark.parametrize(
    ("move", "park"),
    [
        (["mypota us-0012"], "US-0012"),
        (["mypota us-0012@us-me"], "US-0012@US-ME"),
        (["mypota us-0012@us-ma"], "US-0012@US-ME"),
        (["mypota us-0012@us-vt", "mystate vt"], "US-0012@US-ME"),
    ],
)
def test_a_fix_leaves_one_own_state_in_all_qsos_after_a_move(move, park):
    install_lists()
    document = opened(*HEAD, "mypota us-0045", "mystate ma", "1200 w1aw", *move, "1400 w2aw", "w3aw")
    ((index, problem),) = problems_by_line(document)
    document.replace(*approve_fix(document, fixes_for(document, index, problem)[0]).change)
    places = [(qso.fields["MY_POTA_REF"], qso.fields["MY_STATE"]) for qso in document.finish().qsos()]
    assert places == [("US-0045", "MA"), (park, "ME"), (park, "ME")]
    assert problems_in(document) == []


def test_a_picked_park_takes_the_own_state_with_it():
    document = opened(*HEAD, "mypota us-0045", "mystate ma", "1200 w1aw", "")
    document.replace(*put_in_force(document, len(document.lines) - 1, "MY_POTA_REF", "US-0012@US-NH").change)
    append(document.finish(), "1400 w2aw", "mystate me", "mypota us-0001", "1500 w3aw")
    assert [qso.fields["MY_STATE"] for qso in document.finish().qsos()] == ["MA", "NH", "ME"]


def test_a_new_own_state_goes_into_the_park_that_names_one():
    fields = {"MY_POTA_REF": "US-0012@US-ME", "MY_STATE": "ME"}
    assert together(fields, {"MY_STATE": "NH"}) == {"MY_POTA_REF": "US-0012@US-NH", "MY_STATE": "NH"}

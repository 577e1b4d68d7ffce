import pytest

from qsopad.app.editor.widgets.columns import WidthClaim, WidthStep, share_out

HEAD = "mycall k1abc\nmygrid fn42\ndate 2026-06-13\n20m cw 14.062\n"
CONTEST = HEAD + "contest darc-waedc-cw\n0001 dl1abc .4\n02 g4abc .12\n04 it9abc/p .1007\n"


def cell_under(user, heading, call):
    headings = user.row("UTC")
    return user.row(call)[headings.index(heading) :].split()[0]


@pytest.mark.parametrize("width", [72, 80, 100, 140, 200])
async def test_each_cell_starts_under_its_heading(edit, width):
    async with edit(CONTEST, size=(width, 24)) as user:
        calls = ["DL1ABC", "G4ABC", "IT9ABC/P"]
        assert [cell_under(user, "Call", call) for call in calls] == calls
        starts = {user.row(call).index(time) for call, time in zip(calls, ["00:01", "00:02", "00:04"], strict=True)}
        assert starts == {user.row("UTC").index("UTC")}
        assert [cell_under(user, "Notes", call)[:2].upper() for call in calls] == ["+C"] * 3


async def test_a_contest_shows_both_serials_at_80_columns(edit):
    async with edit(CONTEST, size=(80, 24)) as user:
        calls = ["DL1ABC", "G4ABC", "IT9ABC/P"]
        assert [cell_under(user, "Sent", call) for call in calls] == ["1", "2", "3"]
        assert [cell_under(user, "Rcvd", call) for call in calls] == ["4", "12", "1007"]


@pytest.mark.parametrize(("width", "heading"), [(80, "Notes"), (160, "Name")])
async def test_a_name_goes_among_the_notes_where_it_has_no_column(edit, width, heading):
    async with edit(HEAD + "1235 w1aw @Hiram\n", size=(width, 24)) as user:
        assert cell_under(user, heading, "W1AW") == "Hiram"


async def test_the_panel_speaks_as_an_operator(edit):
    async with edit(HEAD + "1235 w1aw 5 7 @Hiram <state:CT> <tx_pwr:5>\n", size=(80, 24)) as user:
        await user.sees("W1AW  Hiram  CT, United States", "14.062 CW, sent 559, received 579, 5 W, at 12:35 on 13 June")
        assert "QSO_DATE" not in user.screen
        assert "days old" not in user.screen


async def test_the_panel_speaks_so_of_fae_too(edit):
    text = "STATION_CALLSIGN K1ABC 2026-06-13 14.062 CW\n  - 1235 W1AW 559 579\n"
    async with edit(text, name="log.fae", size=(80, 24)) as user:
        await user.sees("my call K1ABC · 13 June 2026", "14.062 CW, sent 559, received 579")


async def test_a_problem_comes_first_in_the_panel(edit):
    async with edit(HEAD + "1235 w1aw <cqz:99>\n", size=(80, 24)) as user:
        assert user.screen.splitlines()[-4].startswith(' ! CQZ "99"')


def test_room_goes_to_the_most_important_steps():
    claims = [WidthClaim([WidthStep(1, 4, 4)], [4]), WidthClaim([WidthStep(9, 3, 8), WidthStep(5, 3, 12)], [5, 10])]
    assert share_out(10, claims) == [0, 10]
    assert share_out(15, claims) == [4, 10]


def test_steps_of_one_importance_are_granted_together():
    claims = [WidthClaim([WidthStep(5, 4, 4)], [4]), WidthClaim([WidthStep(5, 4, 4)], [4])]
    assert share_out(8, claims) == [0, 0]


@pytest.mark.parametrize(("typed", "is_marked"), [("", True), ("<dxcc:291>", False), ("<dxcc:9>", False)])
async def test_a_one_by_one_calls_entity_is_marked_until_one_is_typed(edit, typed, is_marked):
    async with edit(f"mycall k1abc\n2024-03-01 20m cw\n1200 k8r {typed}\n") as user:
        await user.sees("K8R")
        assert ("?" in user.row("1200 k8r")) is is_marked
        assert ("uncertain" in user.screen) is is_marked


@pytest.mark.parametrize(
    ("lines", "shown", "left_out"),
    [
        ("1200 w6abc", [], [" km", "CQ 3", "ITU"]),
        ("1200 ve7abc", [], [" km"]),
        ("1200 w6abc #cm87", [" km"], ["~"]),
        ("1200 g4abc", ["~", " km"], ["CQ 14"]),
        ("contest cq-ww-cw\n1200 g4abc .14", ["CQ 14"], ["ITU"]),
    ],
)
async def test_the_panel_has_zones_and_a_rough_distance_only_where_they_matter(edit, lines, shown, left_out):
    async with edit(f"mycall k1abc\nmygrid fn42\n2023-11-25 20m cw\n{lines}\n", size=(140, 40)) as user:
        await user.sees("599")
        panel = user.screen.partition("┴")[2]
        assert [words for words in (*shown, *left_out) if words in panel] == shown

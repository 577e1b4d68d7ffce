from hypothesis import given
from hypothesis import strategies as st

from qsopad.app.editor.folding import Fold, ShownLine

HEAD = "mycall k1abc\ndate 2024-03-01\n20m cw\n"
FIELDS = "<cont:NA> <dxcc:291> <pfx:W1> <qsl_rcvd:Y> <app_other_id:12345>"
LOG = f"{HEAD}1200 w1aw {FIELDS} @Al\n1201 w2aw @漢字 {FIELDS} 5\n"
GUTTER = 3


def cursor(user):
    return user.app.workspace.text.cursor_location


async def test_a_run_of_fields_folds_and_the_text_stays(edit):
    async with edit(LOG) as user:
        await user.sees("1200 w1aw +5 fields @Al")
        assert user.text == LOG


async def test_a_line_that_fits_is_not_folded(edit):
    async with edit(LOG, size=(220, 24)) as user:
        await user.sees(f"1200 w1aw {FIELDS} @Al")


async def test_the_name_and_a_problem_stay_in_view(edit):
    async with edit(f"{HEAD}1200 w1aw {FIELDS} <cqz:99> <name:Al B>\n", size=(140, 24)) as user:
        await user.sees("1200 w1aw +5 fields <cqz:99> <name:Al B>")


async def test_the_cursor_opens_a_fold_by_entering_it_and_closes_it_by_leaving_the_line(edit):
    async with edit(LOG, line=4) as user:
        await user.press("home", *["right"] * 10)
        await user.sees("w1aw +5 fields")
        await user.press("right")
        await user.sees("w1aw <cont:NA>")
        await user.press("down")
        await user.sees("w1aw +5 fields")


async def test_up_and_down_go_by_what_is_shown(edit):
    async with edit(LOG, line=4) as user:
        await user.press("left", "left", "down")
        assert cursor(user) == (4, len("1201 w2aw @漢字 "))
        await user.press("up")
        assert cursor(user) == (3, len(f"1200 w1aw {FIELDS} @"))


async def test_the_next_problem_is_brought_into_view_whole(edit):
    async with edit(f"{HEAD}1200 w1aw @Hiram {FIELDS} <rx_pwr:plenty> {FIELDS}\n", size=(70, 24)) as user:
        await user.press("f8")
        await user.sees("<rx_pwr:plenty>")


async def test_a_search_opens_a_fold(edit):
    async with edit(LOG) as user:
        await user.press("ctrl+f")
        await user.type("12345\n")
        await user.sees("other_id:12345>")


async def test_backspace_at_the_end_of_a_fold_shows_what_it_deletes(edit):
    async with edit(f"{HEAD}1200 w1aw {FIELDS}") as user:
        await user.type("\b6>")
        await user.sees("other_id:123456>")


async def test_a_click_after_wide_letters_and_a_fold_finds_its_character(edit):
    async with edit(LOG) as user:
        await user.pilot.click("TextPane", (GUTTER + len("1201 w2aw @WWWW +5 fields "), 4))
        assert cursor(user) == (4, len(f"1201 w2aw @漢字 {FIELDS} "))


async def test_a_click_on_a_fold_opens_it(edit):
    async with edit(LOG) as user:
        await user.pilot.click("TextPane", (GUTTER + 14, 3))
        await user.sees("w1aw <cont:NA>")


async def test_a_selection_takes_the_folded_text_too(edit):
    async with edit(LOG, line=4) as user:
        await user.press("shift+home", "ctrl+c")
        assert user.app.clipboard == f"1200 w1aw {FIELDS} @Al"


async def test_fae_folds_and_shows_a_problem_on_a_later_line(edit):
    text = "2024-03-01 20m CW\n  - 1200 W1AW\n    CONT NA DXCC 291 PFX W1 QSL_RCVD Y CQZ 14 QSL_SENT Y\n"
    async with edit(text, name="log.fae") as user:
        await user.sees("+4 fields CQZ 14 +1 field")


@given(st.integers(0, 60))
def test_a_column_outside_the_folds_is_found_again_from_its_place(column):
    shown = ShownLine("", (Fold(5, 20, "+2…"), Fold(25, 50, "+3 fields")))
    assert shown.hides(column) or shown.column_at(shown.place_of(column)) == column


async def test_a_state_is_shown_bare_until_the_cursor_enters_it(edit):
    async with edit(f"{HEAD}1200 w1aw <state:CT> @Al\n", line=4) as user:
        await user.sees("1200 w1aw CT @Al")
        await user.press(*["left"] * 5)
        await user.sees("1200 w1aw <state:CT> @Al")


async def test_the_next_problem_is_the_question_mark_of_a_call(edit):
    async with edit(f"{HEAD}1200 w1a?c\n") as user:
        await user.press("f8")
        await user.until(lambda: cursor(user) == (3, len("1200 w1a")))

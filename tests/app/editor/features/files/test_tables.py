"""A table is shown as it was understood, and converted only when the user goes on."""

from pathlib import Path

from qsopad.parsers import fle

TABLE = "Date,Time,Call,Band,Mode,Who\n2024-03-13,0935,W1AW,20m,CW,Bob\n"


def saved_qsos(name="log.fle"):
    return [qso.fields for qso in fle.parse(Path(name).read_text(encoding="utf-8")).qsos]


async def test_enter_converts_it_and_leaves_the_table_as_it_was(edit):
    async with edit(TABLE, name="log.csv", size=(80, 24)) as user:
        await user.sees("Convert 1 QSO", "2024-03-13 09:35 W1AW 20m CW", "WHO (kept as is)")
        assert not Path("log.fle").exists()
        await user.press("enter")
        await user.sees("now in log.fle")
    assert saved_qsos()[0]["WHO"] == "Bob"
    assert Path("log.csv").read_text() == TABLE


async def test_escape_writes_nothing(edit):
    async with edit(TABLE, name="log.csv") as user:
        await user.sees("Convert 1 QSO")
        await user.press("escape")
    assert [path.name for path in Path().iterdir()] == ["log.csv"]


async def test_a_column_can_be_given_another_field(edit):
    async with edit(TABLE, name="log.csv") as user:
        await user.sees("Convert 1 QSO")
        await user.press("end", "space")
        await user.sees("What is in column F?")
        await user.type("name\n")
        await user.sees("→ Name")
        await user.press("enter")
        await user.sees("now in log.fle")
    assert saved_qsos()[0]["NAME"] == "Bob"


async def test_dates_that_can_be_read_in_two_ways_are_asked_about(edit):
    async with edit(TABLE.replace("2024-03-13", "03/04/2024"), name="log.csv") as user:
        await user.sees("3 April 2024: day first", "4 March 2024: month first")
        await user.press("down", "enter")
        await user.sees("Convert 1 QSO", "→ month first")
        await user.press("enter")
        await user.sees("now in log.fle")
    assert saved_qsos()[0]["QSO_DATE"] == "20240304"


async def test_a_table_is_opened_from_another_log(edit):
    Path("paper.csv").write_text(TABLE)
    async with edit("mycall k1abc\n") as user:
        await user.press("ctrl+o")
        await user.type("paper.csv\n")
        await user.sees("Convert 1 QSO")
        await user.press("enter")
        await user.sees("now in paper.fle")
    assert saved_qsos("paper.fle")[0]["CALL"] == "W1AW"
    assert "which is not changed." in Path("paper.fle").read_text()


async def test_a_table_is_merged_in(edit):
    Path("paper.csv").write_text(TABLE)
    async with edit("mycall k1abc\n2024-03-12 40m cw\n1200 g4abc\n") as user:
        await user.command("Merge in another")
        await user.sees("paper.csv")
        await user.type("paper.csv\n")
        await user.sees("Merge in 1 QSO")
        await user.press("enter")
        await user.sees("Adds 1 QSO at the end: W1AW")
        assert "Note on" not in user.screen and "the other log" not in user.screen
        await user.press("enter")
        await user.sees("Added 1 QSO")
    assert [qso["CALL"] for qso in saved_qsos()] == ["G4ABC", "W1AW"]


PAST_MIDNIGHT = "Date,Time,Call,Band,Mode\n2024-03-13,2350,W1AW,20m,CW\n,0005,W2AW,,\n,0010,W3AW,,\n"


async def test_a_date_that_was_carried_past_midnight_keeps_its_warning_and_its_fix(edit):
    async with edit(PAST_MIDNIGHT, name="log.csv") as user:
        await user.sees("Convert 3 QSOs")
        assert "?." not in user.screen
        await user.press("enter")
        await user.sees("now in log.fle")
        await user.press("f7", "f4")
        await user.sees("The next day")
        await user.press("enter")
        await user.until(lambda: "day +" in user.text or "2024-03-14" in user.text)
    assert [qso["QSO_DATE"] for qso in saved_qsos()] == ["20240313", "20240314", "20240314"]


async def test_rows_without_a_call_are_told_of_before_other_notes(edit):
    table = PAST_MIDNIGHT + "2024-03-14,,W4AW,20m,CW\n2024-03-14,0020,,20m,CW\n"
    async with edit(table, name="log.csv", size=(80, 24)) as user:
        await user.sees("Convert 4 QSOs", "has no call")


async def test_a_columns_own_field_is_the_answer_until_another_is_typed(edit):
    async with edit(TABLE.replace("Who", "Notes"), name="log.csv") as user:
        await user.sees("Convert 1 QSO")
        await user.press("end", "space")
        await user.sees("What is in column F?")
        await user.press("enter")
        await user.sees("→ Notes")
        await user.press("right")
        await user.sees("What is in column F?")
        await user.type("keep\n")
        await user.sees("→ APP_QSOPAD_NOTES")

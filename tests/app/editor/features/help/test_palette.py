import pytest

from qsopad.app.editor.actions import ACTIONS
from qsopad.app.editor.features.help.palette import PaletteEntry, commands_for

COMMANDS = [PaletteEntry(each.name, each.title, each.key, each.words) for each in ACTIONS.values()]
HEAD = "mycall k1abc\ndate 2024-03-01\n20m cw\n"


def found(query):
    return [command.name for command in commands_for(query, COMMANDS)]


@pytest.mark.parametrize(
    ("query", "name"),
    [
        ("sort", "sort"),
        ("sorting", "sort"),
        ("sort the log", "sort"),
        ("dupe", "dupes"),
        ("duplicate", "dupes"),
        ("interpolate", "interpolate"),
        ("interpolation", "interpolate"),
        ("exprot", "export"),
        ("search", "find"),
        ("exit", "quit"),
        ("dark", "theme"),
        ("timezone", "shift_times"),
        ("stats", "summary"),
    ],
)
def test_the_word_that_people_try_comes_first(query, name):
    assert found(query)[0] == name


def test_import_finds_opening_and_merging():
    assert {"open", "merge"} <= set(found("import"))


@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command.name)
def test_each_command_is_found_by_its_title(command):
    assert found(command.title)[0] == command.name


def test_nonsense_finds_nothing():
    assert found("zzzqq") == []


async def test_enter_in_a_burst_runs_what_was_typed(edit):
    async with edit(HEAD + "1300 w1aw\n1200 w2aw\n") as user:
        await user.press("ctrl+p")
        await user.type("sorx\bt\n")
        await user.agrees_to("Moves 2 QSOs")
        await user.sees("Moved 2 QSOs")


async def test_the_dupes_are_listed(edit):
    async with edit(HEAD + "1200 w1aw\n1201 w2aw\n1300 w1aw\n") as user:
        await user.command("List the duplicates (dupes)")
        await user.sees("Dupes", "1 of 1")
        await user.press("enter")
        await user.until(lambda: user.app.workspace.text.cursor_line == 5)


async def test_interpolation_is_switched_on_and_off(edit):
    qsos = "date 2024-03-01\n20m cw\n1200 w1aw\nw2aw\n1210 w3aw\n"
    async with edit(f"mycall k1abc\n{qsos}") as user:
        await user.command("Interpolate times")
        await user.agrees_to("Time: 12:00 → 12:05, in 1 QSO")
        await user.sees("12:05 W2AW")
        assert user.text == f"mycall k1abc\ninterpolate on\n{qsos}"
        await user.command("Interpolate times")
        await user.agrees_to("Time: 12:05 → 12:00, in 1 QSO")
        await user.sees("12:00 W2AW")


@pytest.mark.parametrize("line", ["mycall k1abc", "1200 w1aw"])
async def test_the_cursor_stays_with_its_line_when_interpolation_is_switched_on(edit, line):
    lines = ["mycall k1abc", "date 2024-03-01", "20m cw", "1200 w1aw"]
    async with edit("\n".join(lines)) as user:
        text = user.app.workspace.text
        text.go_to(lines.index(line))
        await user.command("Interpolate times")
        await user.until(lambda: "interpolate on" in user.text)
        assert user.text.split("\n")[text.cursor_line] == line

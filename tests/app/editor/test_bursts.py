"""Keys that arrive faster than the screen is drawn, from a fast typist or over a slow link."""

import pytest

from qsopad.app.editor.dialogs.form import Question

HEAD = "mycall k1abc\ndate 2024-03-01\n20m cw\n"
QUESTIONS = (Question("Name", "old"), Question("Power", choices=("HIGH", "LOW", "QRP")), Question("Club", "old"))


async def ask(user):
    """Open a form, and give the list that its answers will be put in."""
    answers = []

    async def action(workspace):
        answers.extend(await workspace.prompts.ask("A form", *QUESTIONS))

    user.app.workspace.start(action)
    await user.sees("A form")
    return answers


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ("B o b tab l tab Y C C C enter", ["Bob", "LOW", "YCCC"]),
        ("a down q tab b backspace c f9", ["a", "QRP", "c"]),
        ("a tab shift+tab b c up d ctrl+s", ["bc", "HIGH", "d"]),
        ("tab space down down enter tab c enter", ["old", "QRP", "c"]),
        ("down right down c enter", ["old", "LOW", "c"]),
        ("down left enter", ["old", "QRP", "old"]),
        ("tab space down escape space l enter enter", ["old", "LOW", "old"]),
        ("end x tab tab home y enter", ["oldx", "HIGH", "yold"]),
    ],
)
async def test_each_text_lands_in_its_own_field_and_the_rest_in_the_log(edit, keys, expected):
    async with edit(HEAD) as user:
        answers = await ask(user)
        await user.burst(*keys.split(), *"w1aw")
        await user.until(lambda: answers)
        assert answers == expected
        await user.until(lambda: user.text == HEAD + "w1aw")


async def test_a_choice_can_be_clicked(edit):
    async with edit(HEAD) as user:
        answers = await ask(user)
        await user.pilot.click(".pick")
        await user.sees("QRP")
        rows = user.screen.splitlines()
        await user.pilot.click(offset=(user.row("QRP").index("QRP"), rows.index(user.row("QRP"))))
        await user.until(lambda: "LOW" not in user.screen)
        await user.press("f9")
        assert answers == ["old", "QRP", "old"]


@pytest.mark.parametrize("size", [(19, 24), (8, 5)])
async def test_a_choice_can_be_made_in_a_tiny_window(edit, size):
    async with edit(HEAD) as user:
        answers = await ask(user)
        await user.pilot.resize_terminal(*size)
        await user.press("tab", "space", "down", "enter", "enter")
        await user.until(lambda: answers)
        assert answers == ["old", "LOW", "old"]


async def test_a_call_after_leaving_a_form_is_in_the_log(edit):
    async with edit(HEAD) as user:
        await ask(user)
        await user.burst("a", "tab", "escape", *"w1aw")
        await user.until(lambda: user.text == HEAD + "w1aw")


@pytest.mark.parametrize("keys", ["f1 escape", "f5 escape", "f9 escape", "f9 down escape", "ctrl+o escape"])
async def test_a_call_after_leaving_a_dialog_is_in_the_log(edit, keys):
    async with edit(HEAD + "1200 k2abc\n") as user:
        await user.burst(*keys.split(), *"w1aw")
        await user.until(lambda: user.text == HEAD + "1200 k2abc\nw1aw")


async def test_a_call_after_choosing_a_fix_is_in_the_log(edit):
    async with edit(HEAD + "1258 k2abc\n02 k3abc\n") as user:
        await user.burst("f4", "down", "enter", *"w1aw")
        await user.until(lambda: user.text == HEAD + "1258 k2abc\nday +\n02 k3abc\nw1aw")


async def test_a_file_name_after_choosing_a_format_is_whole(edit):
    async with edit(HEAD + "1200 k2abc\n") as user:
        await user.burst("f9", "enter", *"mine", "enter", "enter", *"w1aw")
        await user.until(lambda: user.text == HEAD + "1200 k2abc\nw1aw")
        assert list(user.app.session.store.path.parent.glob("mine*"))

from qsopad.app.config import settings
from qsopad.app.config.storing import store_settings

LOG = "mycall k1abc\n"


def text_width(user):
    return user.app.workspace.text.size.width


async def test_the_arrows_move_the_split_and_it_is_remembered(edit):
    async with edit(LOG) as user:
        await user.press("ctrl+d", "right", "right", "enter")
        await user.until(lambda: settings.load().split == 50)
    async with edit(LOG) as user:
        assert text_width(user) == 50


async def test_escape_puts_the_split_back(edit):
    async with edit(LOG) as user:
        await user.press("ctrl+d", "left")
        await user.until(lambda: text_width(user) == 35)
        await user.press("escape")
        await user.until(lambda: text_width(user) == 40)


async def test_the_mouse_drags_the_split(edit):
    async with edit(LOG) as user:
        await user.pilot.mouse_down(offset=(40, 5))
        await user.pilot.hover(offset=(62, 5))
        await user.pilot.mouse_up(offset=(62, 5))
        await user.until(lambda: text_width(user) == 62 == settings.load().split)


def test_a_split_that_leaves_no_pane_is_refused(home):
    store_settings({"split": 99})
    assert "split must be from 20 to 80" in settings.load().load_errors[0]

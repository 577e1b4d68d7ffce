"""Make the pictures in docs/pictures, by following the manual's guides and recipes in the real editor."""

import asyncio
import html
import os
import re
import shutil
import tempfile
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, chdir
from datetime import UTC, datetime, timedelta
from pathlib import Path
from unittest.mock import patch

from logbook_stand_ins import StandIns
from textual.pilot import Pilot
from textual.widgets import OptionList

from qsopad.app.document.live.live import Live
from qsopad.app.document.saving.opening import open_log
from qsopad.app.editor.app import Editor
from qsopad.app.reference.resources import Resources

ROOT = Path(__file__).resolve().parent.parent
PICTURES = ROOT / "docs" / "pictures"
SIZE = (80, 24)
DAY_OF_THE_ACTIVATION = datetime(2026, 6, 13, tzinfo=UTC)
SECONDS_TO_SETTLE = 1.0
MOST_TRIES = 20
LOG_FROM_HOME = """\
mycall k1abc
mygrid fn42
mystate ma
date 2026-06-13
20m cw 14.025
1235 w1aw
38 dl1abc
41 g4abc
"""
_FONT_FACE = re.compile(r"@font-face \{.*?\}", re.DOTALL)
_COMMENT = re.compile(r"<!--.*?-->", re.DOTALL)
_UNIQUE_PREFIX = re.compile(r"terminal-\d+-")
_LINE_CLIPS = re.compile(r'<clipPath id="line-.*?</clipPath>\s*| clip-path="url\(#line-\d+\)"', re.DOTALL)
_TAG = re.compile(r"<[^>]*>")


class Clock:
    """A clock for live mode that moves only when it is told to."""

    def __init__(self, hour: int, minute: int) -> None:
        self.now = DAY_OF_THE_ACTIVATION.replace(hour=hour, minute=minute, second=7)

    def __call__(self) -> datetime:
        return self.now

    def advance(self, minutes: int) -> None:
        self.now += timedelta(minutes=minutes)


class Operator:
    """Types into the editor, and takes pictures of it."""

    def __init__(self, pilot: Pilot[None]) -> None:
        self._pilot = pilot

    async def press(self, *keys: str) -> None:
        await self._pilot.press(*keys)

    async def enter(self, *lines: str) -> None:
        for line in lines:
            await self.press(*line, "enter")

    async def choose(self, command: str) -> None:
        """Run a command of the palette."""
        await self.press("ctrl+p")
        await self.enter(command)

    async def wait_for(self, words: str) -> str:
        """Give the screen as SVG once it shows these words. Stop if it never does: the guide is then out of date."""
        for _ in range(MOST_TRIES):
            await self._pilot.pause(SECONDS_TO_SETTLE)
            svg = self._pilot.app.export_screenshot(title="qsopad", simplify=True)
            if without_blanks(words) in without_blanks(text_of(svg)):
                return svg
        raise SystemExit(f'The screen does not show "{words}":\n{text_of(svg)}')

    async def move_to(self, words: str) -> None:
        """Move down a list to the row that starts with these words."""
        await self.wait_for(words)
        rows = [str(option.prompt) for option in self._pilot.app.screen.query_one(OptionList).options]
        wanted = next(row for row in rows if row.startswith(words))
        await self.press(*["down"] * rows.index(wanted))

    async def accept(self, words: str) -> None:
        """Press Enter once the screen shows these words."""
        await self.wait_for(words)
        await self.press("enter")

    async def take_picture(self, name: str, showing: str) -> None:
        svg = await self.wait_for(showing)
        (PICTURES / f"{name}.svg").write_text(shortened(self_contained(svg)), encoding="utf-8")


def text_of(svg: str) -> str:
    """Give the words in a picture."""
    screen = svg.partition("</defs>")[2]
    return html.unescape(_TAG.sub("", screen)).replace("\N{NO-BREAK SPACE}", " ")


def without_blanks(text: str) -> str:
    """Take out the blanks, since a picture has none between words that are drawn apart."""
    return text.replace(" ", "")


def self_contained(svg: str) -> str:
    """Make a picture keep its blanks, and fetch no font."""
    svg = svg.replace("<svg ", '<svg xml:space="preserve" ', 1)
    svg = _FONT_FACE.sub("", svg)
    # At this size a letter of these fonts fills its cell, so that lines meet in every viewer.
    svg = svg.replace("font-size: 20px", "font-size: 20.26px", 1)
    return svg.replace("Fira Code, monospace", "DejaVu Sans Mono, Menlo, Consolas, monospace")


def shortened(svg: str) -> str:
    """Take out what a picture in a file of its own does not need."""
    svg = _COMMENT.sub("", svg)
    svg = _UNIQUE_PREFIX.sub("", svg)
    svg = _LINE_CLIPS.sub("", svg)
    return re.sub(r"(?m)^\s+", "", svg)


@asynccontextmanager
async def editing(name: str, clock: Clock | None = None) -> AsyncIterator[Operator]:
    """Open a log in the current folder. With a clock, live mode is on."""
    live = Live(on=True, clock=clock) if clock else Live()
    editor = Editor(open_log(Path(name), Resources()), live=live)
    async with editor.run_test(size=SIZE) as pilot:
        yield Operator(pilot)


def copy_examples(*names: str) -> None:
    for name in names:
        shutil.copy(ROOT / "examples" / name, ".")


async def readme() -> None:
    copy_examples("park.fle")
    async with editing("park.fle", Clock(12, 52)) as operator:
        await operator.enter("49 w4abc us-0003", "50 ja1abc")
        await operator.press(*"f5abc 57 55 anne")
        await operator.take_picture("editor", showing="France")


async def activation() -> None:
    clock = Clock(12, 43)
    async with editing("park.fle", clock) as operator:
        await operator.enter("k1abc/p", "us-0001", "14062 cw", "w1aw")
        clock.advance(minutes=1)
        await operator.enter("k2abc 559 579 ny bob")
        clock.advance(minutes=2)
        await operator.press(*"n2abc p2p us-0002")
        await operator.take_picture("activation-logging", showing="P2P")
        await operator.press("enter", "f9")
        await operator.take_picture("activation-export", showing="Every upload file for this log")
        await operator.press("enter")
        await operator.accept("Folder")
        await operator.wait_for("K1ABC-P@US-0001")


async def fixing_a_log() -> None:
    copy_examples("refused.adi")
    async with editing("refused.adi") as operator:
        await operator.wait_for("7 QSOs")
        await operator.press("f8")
        await operator.take_picture("fixing-opened", showing="mycall")
        await operator.press("f4")
        await operator.wait_for("Your own call")
        await operator.enter("k1abc")
        await operator.accept("Make this change")
        await operator.wait_for("5 warnings")
        await operator.press("ctrl+l", "f4")
        await operator.accept("as its submode")
        await operator.wait_for("4 problems")
        await operator.press("f4")
        await operator.take_picture("fixing-problems", showing="14070 → 14.070")
        await operator.press("enter")
        await operator.accept("Make this change")
        for fix in ("KOABC → K0ABC", "Takes out the QSO with N2ABC"):
            await operator.wait_for("Fixed")
            await operator.press("f4")
            await operator.accept(fix)
        await operator.wait_for("Fixed")
        await operator.press("escape", "f6")
        await operator.take_picture("fixing-table", showing="K0ABC")
        await operator.press("escape", "f9")
        await operator.accept("Save back to refused.adi")
        await operator.wait_for("refused.adi.bak")


async def confirmations() -> None:
    copy_examples("park.fle", "lotwreport.adi")
    async with editing("park.fle") as operator:
        await operator.choose("merge in another log")
        await operator.wait_for("lotwreport.adi")
        await operator.enter("lotwreport.adi")
        await operator.accept("Marks 2 QSOs as confirmed")
        await operator.wait_for("Ctrl+Z")
        await operator.press("f6", *"confirmed=no")
        await operator.wait_for("4 of 6 QSOs")


async def contest() -> None:
    async with editing("cqww.fle") as operator:
        await operator.enter("k1abc")
        await operator.choose("choose a contest")
        await operator.wait_for("Exchange:")
        await operator.enter("cqww cw")
        await operator.accept("Your zone")
        await operator.wait_for("Send 5")
        await operator.enter("date 2026-11-28", "14025 cw", "1200 dl1abc 14", "01 ja1abc", "03 g4abc 5nn14")
        await operator.enter("05 py2abc 12", "06 dl1abc")
        await operator.press(*"08 zs6abc")
        await operator.take_picture("contest-logging", showing="zone 38")
        await operator.press("enter", "f8", "f4")
        await operator.take_picture("contest-fix", showing="Leave it as it is")
        await operator.press("down", "enter", "f9", "enter")
        await operator.wait_for("(needed)")
        await operator.press("l", "down", *"ema", "enter")
        await operator.take_picture("contest-entry", showing="K1ABC.log")


async def entry_from_wsjtx() -> None:
    copy_examples("wsjtx_log.adi")
    async with editing("wsjtx_log.adi") as operator:
        await operator.choose("choose a contest")
        await operator.wait_for("Exchange:")
        await operator.enter("ww digi")
        await operator.accept("Which QSOs")
        await operator.accept("Make this change")
        await operator.wait_for("Score 27")
        await operator.press("f9")
        await operator.move_to("Cabrillo")
        await operator.press("enter")
        await operator.wait_for("(needed)")
        await operator.press("l", "enter")
        await operator.accept("K1ABC.log")
        await operator.wait_for("Written")


async def two_field_day_logs() -> None:
    copy_examples("field-day.fle", "field-day-phone.adi")
    async with editing("field-day.fle") as operator:
        await operator.choose("merge in another log")
        await operator.wait_for("field-day-phone.adi")
        await operator.enter("field-day-phone.adi")
        await operator.take_picture("merging", showing="Adds 3 QSOs")
        await operator.press("enter")
        await operator.wait_for("Score 18")
        await operator.choose("sort by time")
        await operator.accept("Make this change")
        await operator.wait_for("Moved 4 QSOs")
        await operator.choose("declare bonuses")
        await operator.wait_for("Space")
        await operator.press("down", "space", "enter")
        await operator.wait_for("Score 118")


async def uploading() -> None:
    """Show the page before an upload. Every logbook is a stand-in on this computer."""
    Path("home.fle").write_text(LOG_FROM_HOME, encoding="utf-8")
    with StandIns(Path("logbooks")) as stand_ins, patch.dict(os.environ, stand_ins.environment()):
        settings = Path(os.environ["QSOPAD_HOME"], "config", "settings.toml")
        settings.parent.mkdir(parents=True)
        settings.write_text(stand_ins.settings(), encoding="utf-8")
        async with editing("home.fle") as operator:
            await operator.press("f9")
            await operator.move_to("Send to")
            await operator.press("enter")
            await operator.take_picture("uploading", showing="Y sends")


GUIDES = (readme, activation, fixing_a_log, confirmations, contest, entry_from_wsjtx, two_field_day_logs, uploading)


def main() -> None:
    os.environ["COLORTERM"] = "truecolor"
    os.environ.pop("NO_COLOR", None)
    PICTURES.mkdir(exist_ok=True)
    for guide in GUIDES:
        with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
            os.environ["QSOPAD_HOME"] = str(Path(scratch, "home"))
            asyncio.run(guide())


if __name__ == "__main__":
    main()

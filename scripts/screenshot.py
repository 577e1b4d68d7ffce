"""Make the pictures in docs/pictures, by following the manual's guides in the real editor."""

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

from textual.pilot import Pilot

from qsopad.app.document.live.live import Live
from qsopad.app.document.saving.opening import open_log
from qsopad.app.editor.app import Editor
from qsopad.app.reference.resources import Resources

ROOT = Path(__file__).resolve().parent.parent
PICTURES = ROOT / "docs" / "pictures"
SIZE = (80, 24)
DAY_OF_THE_ACTIVATION = datetime(2026, 6, 13, tzinfo=UTC)
SECONDS_TO_SETTLE = 1.5
MOST_TRIES = 20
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

    async def wait_for(self, words: str) -> str:
        """Give the screen as SVG once it shows these words. Stop if it never does: the guide is then out of date."""
        for _ in range(MOST_TRIES):
            await self._pilot.pause(SECONDS_TO_SETTLE)
            svg = self._pilot.app.export_screenshot(title="qsopad", simplify=True)
            if words in text_of(svg):
                return svg
        raise SystemExit(f'The screen does not show "{words}":\n{text_of(svg)}')

    async def take_picture(self, name: str, showing: str) -> None:
        svg = await self.wait_for(showing)
        (PICTURES / f"{name}.svg").write_text(shortened(self_contained(svg)), encoding="utf-8")


def text_of(svg: str) -> str:
    """Give the words in a picture."""
    screen = svg.partition("</defs>")[2]
    return html.unescape(_TAG.sub("", screen)).replace("\N{NO-BREAK SPACE}", " ")


def self_contained(svg: str) -> str:
    """Make a picture keep its blanks, and fetch no font."""
    svg = svg.replace("<svg ", '<svg xml:space="preserve" ', 1)
    svg = _FONT_FACE.sub("", svg)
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


async def readme() -> None:
    shutil.copy(ROOT / "examples" / "park.fle", ".")
    async with editing("park.fle", Clock(12, 52)) as operator:
        await operator.enter("49 w4abc us-0003", "50 ja1abc")
        await operator.press(*"f5abc 57 55 anne")
        await operator.take_picture("editor", showing="France")


async def activation() -> None:
    clock = Clock(12, 43)
    async with editing("park.fle", clock) as operator:
        await operator.enter("mycall k1abc/p", "mypota us-0001", "14.062 cw", "w1aw")
        clock.advance(minutes=1)
        await operator.enter("k2abc 559 579 ny bob")
        clock.advance(minutes=2)
        await operator.press(*"n2abc p2p us-0002")
        await operator.take_picture("activation-logging", showing="P2P")
        await operator.press("enter", "f9")
        await operator.take_picture("activation-export", showing="Every upload file for this log")
        await operator.press("enter")
        await operator.wait_for("Folder")
        await operator.press("enter")
        await operator.wait_for("K1ABC-P@US-0001")


async def fixing_a_log() -> None:
    shutil.copy(ROOT / "examples" / "refused.adi", ".")
    async with editing("refused.adi") as operator:
        await operator.wait_for("7 QSOs")
        await operator.press("f8")
        await operator.take_picture("fixing-opened", showing="mycall")
        await operator.press("ctrl+home", "down", "down", *"mycall k1abc", "ctrl+l")
        await operator.wait_for("5 problems")
        for fix in ("as its submode", "14070 → 14.070", "KOABC → K0ABC", "Takes out the QSO with N2ABC"):
            await operator.press("f4")
            await operator.wait_for(fix)
            if "14070" in fix:
                await operator.take_picture("fixing-problems", showing=fix)
                await operator.press("enter")
                await operator.wait_for("Make this change")
            await operator.press("enter")
            await operator.wait_for("Fixed")
        await operator.press("escape", "f6")
        await operator.take_picture("fixing-table", showing="K0ABC")
        await operator.press("escape", "f9", "enter")
        await operator.wait_for("refused.adi.bak")


async def contest() -> None:
    async with editing("cqww.fle") as operator:
        await operator.enter("mycall k1abc")
        await operator.press("ctrl+p")
        await operator.enter("choose a contest")
        await operator.wait_for("Exchange:")
        await operator.enter("cqww cw")
        await operator.wait_for("Your zone")
        await operator.press("enter")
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


def main() -> None:
    os.environ["COLORTERM"] = "truecolor"
    os.environ.pop("NO_COLOR", None)
    PICTURES.mkdir(exist_ok=True)
    for guide in (readme, activation, fixing_a_log, contest):
        with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
            os.environ["QSOPAD_HOME"] = str(Path(scratch, "home"))
            asyncio.run(guide())


if __name__ == "__main__":
    main()

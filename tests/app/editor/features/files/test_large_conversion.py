"""A large log is compared with its original after the editor has opened."""

import asyncio
from pathlib import Path

import pytest

from qsopad.app.document.saving.opening import open_log
from qsopad.app.editor.conversion_watch import ConversionWatch
from qsopad.app.reference.resources import Resources
from qsopad.parsers.fle.writing import qso_lines

SHARED = "<STATION_CALLSIGN:5>K1ABC<QSO_DATE:8>20240301<TIME_ON:4>1200<BAND:3>20m<MODE:2>CW<RST_SENT:3>599<RST_RCVD:3>599<EOR>"
LARGE = "\n".join(f"<CALL:6>W{number:04}A<QTH:4>Bath{SHARED}" for number in range(1001))


def test_a_right_conversion_passes_although_the_text_is_edited_meanwhile(home):
    Path("log.adi").write_text(LARGE)
    opened = open_log(Path("log.adi"), Resources())
    opened.document.replace(10, 20, [""])
    opened.check.work(2000)
    assert opened.check.is_done
    assert opened.check.fault == ""


async def test_a_conversion_that_changes_a_qso_is_told_of(edit, monkeypatch):
    monkeypatch.setattr(qso_lines, "_closing_words", lambda *_, **__: ["<qth:York>"])
    async with edit(LARGE, name="log.adi") as user:
        await user.sees("The conversion went wrong", "a different QTH")


@pytest.fixture
def slow_wrong_conversion(monkeypatch):
    """The text differs from the original, and the comparison does not start until the user waits for it."""
    compare = ConversionWatch.compare

    async def compare_late(watch):
        while not watch._is_awaited:
            await asyncio.sleep(0.01)
        await compare(watch)

    monkeypatch.setattr(ConversionWatch, "compare", compare_late)
    monkeypatch.setattr(qso_lines, "_closing_words", lambda *_, **__: ["<qth:York>"])


async def test_an_early_export_waits_for_the_comparison_and_asks(edit, slow_wrong_conversion):
    async with edit(LARGE, name="log.adi") as user:
        await user.press("f9")
        await user.sees("ADI, for LoTW")
        await user.press("enter")
        await user.sees("The conversion went wrong", "Export it anyway")
        await user.press("enter")
        await user.until(lambda: "not the same as its original" in user.text)
    assert not Path("log-new.adi").exists()


async def test_an_early_quit_waits_for_the_comparison_and_leaves_a_remark(edit, slow_wrong_conversion):
    async with edit(LARGE, name="log.adi") as user:
        await user.press("ctrl+q")
        await user.sees("The conversion went wrong")
        await user.press("escape")
    assert "not the same as its original" in Path("log.fle").read_text().splitlines()[0]

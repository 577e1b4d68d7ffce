"""A large log is compared with its original after the editor has opened."""

from pathlib import Path

from qsopad.app.document.opening import open_log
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

"""Another program's file is fixed, saved back, added to and opened again, and nothing is lost on the way."""

import os
import shutil
from pathlib import Path

import pytest
from documents import adi_of

from qsopad.app.convert import reading
from qsopad.app.convert.requests import ReadOptions
from qsopad.app.document.saving.opening import open_log
from qsopad.app.document.saving.originals import original_of
from qsopad.app.reference.resources import Resources
from qsopad.formats.qso.problem import InputError

ADI = Path("log.adi")
FLE = Path("log.fle")
FIRST = adi_of({"call": "W1AX", "time_on": "1200", "name": "Jörg"}).encode("cp1252")
ADDED = adi_of({"call": "W2AW", "time_on": "1210"}).encode()


def calls(path):
    return [qso.fields["CALL"] for qso in reading.read(path.read_bytes(), path.name, Resources()).qsos]


@pytest.fixture
def fixed():
    """Convert a file, and correct its call."""
    ADI.write_bytes(FIRST)
    open_log(ADI, Resources())
    FLE.write_bytes(FLE.read_bytes().replace(b"w1ax", b"w1aw"))


async def test_the_file_leads_to_its_earlier_conversion_and_is_saved_back(edit, fixed):
    async with edit(name="log.adi", size=(80, 24)) as user:
        await user.sees("F6 shows this log as a table", "your earlier work")
        await user.press("f9")
        await user.sees("Save back to log.adi")
        await user.press("enter")
        await user.sees("The old file is kept as log.adi.bak")
    assert (calls(ADI), Path("log.adi.bak").read_bytes()) == (["W1AW"], FIRST)
    assert b"<NAME:4>J\xf6rg" in ADI.read_bytes()
    opened = open_log(ADI, Resources())
    assert (opened.store.path.name, opened.has_news) == ("log.fle", False)


@pytest.mark.parametrize("name", ["log.adi", "log.fle"])
async def test_what_is_new_is_offered_at_the_start(edit, fixed, name):
    ADI.write_bytes(FIRST + ADDED)
    async with edit(name=name) as user:
        await user.sees("log.adi has changed", "Bring in what is new")
        await user.press("enter")
        await user.sees("Adds 1 QSO at the end: W2AW")
        await user.press("enter")
        await user.sees("Added 1 QSO")
    assert (calls(FLE), open_log(ADI, Resources()).has_news) == (["W1AW", "W2AW"], False)


@pytest.mark.parametrize(
    ("keys", "saved"), [(["enter"], ["W1AW", "W2AW"]), (["end", "enter"], ["W1AW"]), (["escape"], ["W1AX", "W2AW"])]
)
async def test_saving_back_first_shows_an_unseen_change(edit, fixed, keys, saved):
    async with edit() as user:
        ADI.write_bytes(FIRST + ADDED)
        await user.command("Save back to the")
        await user.sees("Adds 1 QSO at the end: W2AW")
        await user.press(*keys)
        await user.until(lambda: "The old file is kept" in user.screen or not user.app.workspace.is_busy)
    assert calls(ADI) == saved


async def test_a_changed_file_can_be_converted_again(edit, fixed):
    ADI.write_bytes(ADDED)
    async with edit(name="log.adi") as user:
        await user.sees("Convert it again")
        await user.press("end", "enter")
        await user.sees("now in log-2.fle")
    assert (calls(FLE), open_log(ADI, Resources()).store.path.name) == (["W1AW"], "log-2.fle")


async def test_a_report_shows_its_page_and_then_a_column_in_the_table(edit):
    record = {"call": "W1AW", "time_on": "1200", "qsl_rcvd": "Y"}
    Path("lotw.adi").write_text(adi_of(record, record | {"call": "W7ZZ"}, header="x <PROGRAMID:4>LoTW <eoh>"))
    async with edit("2024-03-01 20m cw\n1200 w1aw\nw2aw\n", size=(80, 24)) as user:
        await user.command("Merge in another")
        await user.sees("lotw.adi")
        await user.type("lotw.adi\n")
        await user.sees("Marks 1 QSO as confirmed")
        await user.press("end", "enter")
        await user.sees("W7ZZ 20m CW: no QSO of this log matches")
        await user.press("escape")
        await user.sees("Marks 1 QSO")
        await user.press("enter")
        await user.sees("1 QSO confirmed by LoTW")
        await user.press("f6")
        await user.sees("Confirmed")
        assert "LoTW" in user.row("W1AW")


def test_a_moved_log_goes_by_the_times_of_the_files(fixed):
    shutil.copytree(".", "../moved")
    moved = Path("../moved/log.adi")
    assert not open_log(moved, Resources()).has_news
    os.utime(moved, (2**31 - 1, 2**31 - 1))
    assert open_log(moved, Resources()).has_news


def test_another_encoding_converts_again_and_is_remembered(fixed):
    options = ReadOptions(encoding="cp1250")
    names = [open_log(ADI, Resources(), options=each).store.path.name for each in (options, options, None)]
    assert names == ["log-2.fle"] * 3


def test_a_file_that_changes_at_the_last_moment_is_left_alone(fixed):
    original = original_of(FLE, FLE.read_text(encoding="utf-8").splitlines())
    ADI.write_bytes(FIRST + ADDED)
    with pytest.raises(InputError, match="just been changed"):
        original.replace(FIRST, b"new")
    assert ADI.read_bytes() == FIRST + ADDED


@pytest.mark.parametrize("name", ["../log.adi", "..", "log.fle", "c:\\log.adi"])
def test_a_remark_names_only_a_file_beside_the_log(name):
    assert original_of(FLE, [f"# Converted from {name}, which is not changed."]) is None


def test_exporting_over_the_original_keeps_it_and_refuses_an_unseen_change(run, fixed):
    command = ("export", "log.fle", "--to", "adi", "-o", "log.adi", "--force")
    assert "kept as log.adi.bak" in run(*command).err
    changed = ADI.read_bytes() + ADDED
    ADI.write_bytes(changed)
    assert (run(*command).code, ADI.read_bytes()) == (2, changed)


async def test_a_program_that_writes_its_own_copy_after_several_rounds_doubles_nothing(edit, fixed):
    original = original_of(FLE, FLE.read_text(encoding="utf-8").splitlines())
    corrected = FIRST.replace(b"W1AX", b"W1AW")
    original.replace(FIRST, corrected)
    ADI.write_bytes(corrected + ADDED)
    for call in ("W2AW", "W3AW"):
        async with edit(name="log.adi") as user:
            await user.sees("Bring in what is new")
            await user.press("enter")
            await user.sees(f"Adds 1 QSO at the end: {call}")
            await user.press("enter")
            await user.sees("Added 1 QSO")
            await user.command("Save back to the")
            await user.sees("The old file is kept")
        ADI.write_bytes(FIRST + ADDED + adi_of({"call": "W3AW", "time_on": "1220"}).encode())
    assert calls(FLE) == ["W1AW", "W2AW", "W3AW"]

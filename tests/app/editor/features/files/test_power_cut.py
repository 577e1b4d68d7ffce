import gzip
from pathlib import Path

import pytest

from qsopad.app.document.saving import versions
from qsopad.app.document.saving.opening import open_log
from qsopad.app.reference.resources import Resources
from qsopad.formats.qso.problem import InputError

HEAD = "mycall k1abc\ndate 2024-03-01\n20m cw\n"
ZEROS = "\0" * 4096
LOG = Path("log.fle")


@pytest.mark.parametrize("codec", ["utf-8", "utf-16"])
async def test_logging_goes_on_after_zeros_and_the_saved_file_has_none(edit, codec):
    damaged = f"{HEAD}1200 w1aw{ZEROS}".encode(codec)
    async with edit(damaged, size=(80, 24)) as user:
        await user.sees("There were zero bytes at line 5, probably from a power cut")
        await user.type("1210 w2aw\n")
        await user.sees("W1AW", "W2AW")
    assert LOG.read_text(codec) == f"{HEAD}1200 w1aw\n# Zeros from a power cut\n1210 w2aw\n"
    assert [gzip.decompress(copy.file.read_bytes()) for copy in versions.earlier_versions(LOG)] == [damaged]


async def test_what_zeros_cut_from_an_fae_record_stays_as_a_remark(edit):
    async with edit(f"2024-03-01 20m CW\n  - 1200 W1AW\n{ZEROS}10 W2AW\n  - 1220 W3AW\n", name="log.fae") as user:
        await user.sees("There were zero bytes at line 3", "// Left out: 10 W2AW", "2 QSOs")


async def test_a_log_of_nothing_but_zeros_leads_to_its_earlier_versions(edit):
    versions.keep_version(LOG, f"{HEAD}1200 w1aw\n".encode())
    async with edit(ZEROS) as user:
        await user.sees("log.fle contains only zero bytes", '"Restore an')
        await user.command("Restore an earlier version")
        await user.sees("ends: 1200 w1aw")
        await user.press("enter")
        await user.sees("W1AW")
    assert LOG.read_text() == f"{HEAD}1200 w1aw\n"


async def test_a_log_of_nothing_but_zeros_says_when_it_has_no_earlier_version(edit):
    async with edit(ZEROS, size=(140, 40)) as user:
        await user.sees("No earlier version of it is kept")
    assert LOG.read_text() == ZEROS


async def test_an_earlier_version_with_zeros_is_restored_without_them(edit):
    versions.keep_version(LOG, f"{HEAD}1200 w1aw{ZEROS}1210 w2aw\n".encode())
    async with edit(HEAD) as user:
        await user.command("Restore an earlier version")
        await user.sees("4 lines")
        await user.press("enter")
        await user.sees("W1AW", "W2AW")
    assert LOG.read_text() == f"{HEAD}1200 w1aw\n# Zeros from a power cut\n1210 w2aw\n"


async def test_converting_another_programs_log_warns_of_its_zeros(edit):
    record = "<CALL:4>W1AW <QSO_DATE:8>20240301 <TIME_ON:4>1200 <BAND:3>20m <MODE:2>CW <EOR>\n"
    async with edit(record + ZEROS, name="old.adi") as user:
        await user.sees("old.adi has zero bytes at line 2", "W1AW")


def test_another_programs_file_of_nothing_but_zeros_is_not_opened():
    Path("old.adi").write_text(ZEROS)
    with pytest.raises(InputError, match=r"old\.adi: the file contains only zero bytes"):
        open_log(Path("old.adi"), Resources())

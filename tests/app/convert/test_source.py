"""Packed logs, files that are no log, and files that are too large to hold."""

import gzip
import io
import zipfile
from pathlib import Path

import psutil
import pytest

from qsopad.app.convert import reading
from qsopad.app.document.saving.opening import open_log
from qsopad.app.reference.resources import Resources
from qsopad.formats.io import archives, memory

LOG = b"mycall k1abc # at home\n2024-03-01 20m cw 1200 w1aw\n"


def zipped(members, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        gzip.compress(LOG),
        zipped({"logs/park.txt": LOG}),
        zipped({"readme.txt": "73", "park.fle": LOG, "__MACOSX/._park.fle": "x", "photo.jpg": b"\xff\xd8\xff\0\1"}),
        zipped({"park.fle.gz": gzip.compress(LOG)}),
    ],
    ids=["gzip", "zip", "zip with other files", "both"],
)
def test_a_packed_log_is_that_log(export, content):
    assert export(content, name="log.bin").json == export(LOG).json


def test_from_names_the_format_inside(export):
    assert export(gzip.compress(LOG), "json", "--from", "fle").json[0]["CALL"] == "W1AW"


def test_the_editor_unpacks_shorthand_as_it_is_and_leaves_the_packed_file():
    packed = gzip.compress(LOG)
    Path("park.fle.gz").write_bytes(packed)
    assert open_log(Path("park.fle.gz"), Resources()).store.path == Path("park.fle").absolute()
    assert Path("park.fle").read_bytes() == LOG
    assert Path("park.fle.gz").read_bytes() == packed


REFUSED = {
    '2 logs ("a.fle", "b.adi")': zipped({"a.fle": LOG, "b.adi": ""}),
    "contains no log": zipped({}),
    "gzip is damaged": gzip.compress(LOG)[:-12],
    "zip or workbook is damaged": zipped({"a.fle": LOG})[:-30],
    "packed in an unusual way": zipped({"a.fle": LOG}, zipfile.ZIP_BZIP2),
    "times: unpack it": gzip.compress(gzip.compress(gzip.compress(gzip.compress(LOG)))),
    "rich text": b"{\\rtf1\\ansi START-OF-LOG: 3.0\\\n}",
    "PDF": b"%PDF-1.7\n",
    "Word": zipped({"word/document.xml": "", "[Content_Types].xml": ""}),
    "(.xls)": b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(99) + "Workbook".encode("utf-16-le"),
    "(.ods)": zipped({"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": ""}, 0),
    "HTML": b"<!DOCTYPE html>\n<html><body>Please log in",
    "picture": b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR",
    "SQLite": b"SQLite format 3\0\x10\0\1\1",
    "JSON": b'[\n{"CALL": "W1AW"}]',
}


@pytest.mark.parametrize("words", REFUSED)
def test_a_file_that_cannot_be_read_gets_one_message_that_names_the_cause(export, words):
    result = export(REFUSED[words])
    assert result.code == 2
    assert words in result.err
    assert len(result.err.splitlines()) == 1


def test_adi_inside_a_web_page_is_still_read(export):
    page = "<html><pre><CALL:4>W1AW <QSO_DATE:8>20240301 <EOR></pre></html>"
    assert export(page, name="report.html").json[0]["CALL"] == "W1AW"


@pytest.mark.parametrize("pack", [gzip.compress, lambda content: zipped({"a.fle": content})], ids=["gzip", "zip"])
def test_the_size_limit_holds_for_the_unpacked_log(export, monkeypatch, pack):
    monkeypatch.setattr(archives, "FILE_BYTES", 1_000_000)
    assert "unpacked, the file is larger than the limit of 1 MB" in export(pack(b"\n" * 1_000_001)).err


@pytest.mark.parametrize("content", [b"1200 w1aw\n" * 200_000, b" " * 40_000_000], ids=["many QSOs", "many bytes"])
def test_a_log_that_this_computer_cannot_hold_is_refused(export, monkeypatch, content):
    monkeypatch.setattr(memory, "free_memory", lambda: 40_000_000)
    result = export(content)
    assert result.code == 2
    assert "this computer has 40 MB free" in result.err


def test_the_free_memory_is_known_without_linuxs_files(monkeypatch):
    try:
        psutil.swap_memory()
    except RuntimeError:
        pytest.skip("needs Windows' performance counters, which Wine lacks")
    monkeypatch.setattr(memory, "_OWN_CONTROL_GROUP", Path("nowhere"))
    assert memory.free_memory() > 1_000_000


def test_running_out_of_memory_is_no_fault_of_ours(export, monkeypatch):
    def run_out(*_):
        raise MemoryError

    monkeypatch.setattr(reading, "read", run_out)
    result = export(LOG)
    assert result.code == 2
    assert "ran out of memory" in result.err


def test_a_zip_whose_file_has_lost_its_name_is_called_damaged(export):
    content = zipped({"park.fle": LOG}).replace(b"park.fle", b"\0ark.fle")
    assert "damaged" in export(content, name="log.zip").err

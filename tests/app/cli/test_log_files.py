"""Every command that reads a log refuses an unreadable file in the same way."""

from pathlib import Path

import pytest

from qsopad.formats.io.limits import FILE_BYTES


def missing(path):
    pass


def picture(path):
    path.write_bytes(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)))


def huge(path):
    with path.open("wb") as file:
        file.truncate(FILE_BYTES + 1)


def long_line(path):
    path.write_text("\n" + "w1aw " * 200_000)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (missing, "no such file"),
        (Path.mkdir, "a folder"),
        (picture, "binary"),
        (huge, "limit of 500 MB"),
        (long_line, "line 2 is longer than the limit of 100,000"),
    ],
)
@pytest.mark.parametrize("command", [["check"], ["export", "--to", "adi"], ["score"]])
def test_an_unreadable_file_gets_one_line_with_its_name_and_the_cause(run, command, make, words):
    make(Path("unreadable"))
    result = run(*command, "unreadable")
    assert result.code == 2
    assert result.err.count("\n") == 1
    assert "unreadable: " in result.err
    assert words in result.err

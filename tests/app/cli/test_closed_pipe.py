"""The reader of a pipe, such as `head` or `more`, may stop early."""

import errno
import io
import os
import subprocess
import sys
from pathlib import Path

import pytest

from qsopad.app.cli import main

LOG = ["mycall k1abc", "contest cq-ww-cw", "2024-11-23 20m cw", "1200 dl1abc ,5 .14", "1201 dl1abc .14"]
COMMANDS = ["export log.fle --to adi", "tidy log.fle", "score log.fle --json", "lookup w1aw --json", "contests"]


@pytest.fixture(autouse=True)
def log():
    Path("log.fle").write_text("\n".join(LOG))


class ClosedWindowsPipe(io.FileIO):
    """Fails as a pipe without a reader does on Windows."""

    def write(self, _):
        raise OSError(errno.EINVAL, "Invalid argument")


def run_into_closed_pipe(command, stream):
    reading_end, writing_end = os.pipe()
    os.close(reading_end)
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, stream: writing_end}
    done = subprocess.run([sys.executable, "-m", "qsopad.app.cli", *command.split()], **streams)
    os.close(writing_end)
    return done


@pytest.mark.parametrize("command", COMMANDS)
def test_windows_word_for_a_closed_pipe_is_no_error(capsys, monkeypatch, command):
    with io.TextIOWrapper(ClosedWindowsPipe("pipe", "w"), write_through=True) as pipe, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", pipe)
        assert main(command.split()) == 0
    assert "error" not in capsys.readouterr().err


def test_a_closed_pipe_ends_the_program_quietly():
    done = run_into_closed_pipe("lookup w1aw", "stdout")
    assert (done.returncode, done.stderr) == (0, b"")


def test_the_file_is_written_although_nobody_reads_the_warnings():
    assert run_into_closed_pipe("export log.fle --to adi -o log.adi", "stderr").returncode == 0
    assert "DL1ABC" in Path("log.adi").read_text()


def test_check_keeps_its_exit_code_although_nobody_reads_the_errors():
    Path("log.fle").write_text("1200 w1aw")
    assert run_into_closed_pipe("check log.fle", "stderr").returncode == 1

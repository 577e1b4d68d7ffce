"""Windows' shells leave `*` and `?` to the program."""

from pathlib import Path

import pytest

from qsopad.app.cli import wildcards

GOOD = "mycall k1abc\n2024-03-01 20m cw 1200 w1aw\n"
BAD = "mycall k1abc\n1200 w1aw\n"


def files_named_in(messages):
    return list(dict.fromkeys(line.partition(":")[0] for line in messages.splitlines()))


def test_check_takes_every_file_that_fits_in_order(run):
    for name in ("B.fle", "a.fle", "c.txt"):
        Path(name).write_text(BAD)
    Path("folder.fle").mkdir()
    result = run("check", "*.fle")
    assert (result.code, files_named_in(result.err)) == (1, ["a.fle", "B.fle"])


def test_a_pattern_that_fits_nothing_is_named_and_the_rest_are_checked(run):
    Path("a.fle").write_text(BAD)
    result = run("check", "*.adi", "?.fle")
    assert result.code == 2
    assert "*.adi: no such file" in result.err
    assert "a.fle:2:" in result.err


def test_square_brackets_stand_for_themselves(run):
    Path("logs [old]").mkdir()
    Path("logs [old]", "a.fle").write_text(GOOD)
    assert run("check", Path("logs [old]", "*.fle").absolute()) == (0, "", "")


def test_a_command_for_one_file_takes_the_only_one_that_fits(run):
    Path("park.fle").write_text(GOOD)
    assert run("export", "p*", "--to", "json").json[0]["CALL"] == "W1AW"


@pytest.mark.parametrize("command", [["export", "--to", "adi"], ["score"], ["tidy"], []], ids=str)
def test_a_command_for_one_file_refuses_several(run, monkeypatch, command):
    monkeypatch.setattr(wildcards, "SHELL_EXPANDS", False)
    Path("a.fle").write_text(GOOD)
    Path("b.fle").write_text(GOOD)
    result = run(*command, "*.fle")
    assert result.code == 2
    assert "*.fle matches 2 files, such as a.fle, b.fle" in result.err

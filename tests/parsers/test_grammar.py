"""A grammar gives the same answers with its cache, without one, and with a bad one."""

import pytest

from qsopad.parsers.grammar import Grammar

GRAMMAR = "start: (time | call)*\ntime: DIGITS\ncall: WORD\nDIGITS.2: /[0-9]+/\nWORD: /[a-z0-9]+/\n"
SHAPE = ("DIGITS", "WORD")


@pytest.fixture
def path(tmp_path):
    grammar_file = tmp_path / "small.lark"
    grammar_file.write_text(GRAMMAR)
    return grammar_file


def test_a_second_run_has_its_tables_from_the_users_cache_folder(path, home):
    Grammar(path)
    assert [file.name for file in (home / "cache").iterdir()] == ["small.lark.tables"]
    grammar = Grammar(path)
    assert (list(grammar.terminals), grammar.rules(SHAPE)) == (["DIGITS", "WORD"], ("time", "call"))


def test_a_changed_grammar_is_not_answered_from_the_cache(path):
    Grammar(path)
    path.write_text(GRAMMAR.replace("call", "name"))
    assert Grammar(path).rules(SHAPE) == ("time", "name")


def test_a_damaged_cache_is_passed_over_in_silence(path, home, capsys):
    Grammar(path)
    tables = home / "cache" / "small.lark.tables"
    tables.write_bytes(tables.read_bytes()[:200])
    assert Grammar(path).rules(SHAPE) == ("time", "call")
    assert capsys.readouterr().err == ""


def test_a_grammar_works_with_no_place_for_a_cache(path, home):
    home.write_text("a file, where the folder should be")
    assert Grammar(path).rules(SHAPE) == ("time", "call")

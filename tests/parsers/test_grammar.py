"""A grammar gives the same answers with its cache, without one, and with a bad one."""

import pytest

from qsopad.parsers import shape_parser
from qsopad.parsers.grammar import Grammar

GRAMMAR = "start: (time | call)*\ntime: DIGITS\ncall: WORD\nDIGITS.2: /[0-9]+/\nWORD: /[a-z0-9]+/\n"
SHAPE = ("DIGITS", "WORD")


@pytest.fixture
def path(tmp_path):
    """A grammar's file, after one run that has used it."""
    (tmp_path / "__pycache__").mkdir()
    grammar_file = tmp_path / "small.lark"
    grammar_file.write_text(GRAMMAR)
    Grammar(grammar_file).rules(SHAPE)
    return grammar_file


def test_a_second_run_needs_no_parser_for_a_known_shape(path, monkeypatch):
    monkeypatch.delattr(shape_parser, "ShapeParser")
    grammar = Grammar(path)
    assert (list(grammar.terminals), grammar.rules(SHAPE)) == (["DIGITS", "WORD"], ("time", "call"))


def test_a_new_shape_is_parsed(path):
    assert Grammar(path).rules(("WORD", "WORD")) == ("call", "call")


def test_a_changed_grammar_is_not_answered_from_the_cache(path):
    path.write_text(GRAMMAR.replace("call", "name"))
    assert Grammar(path).rules(SHAPE) == ("time", "name")


@pytest.mark.parametrize(
    "damage", [lambda content: content[:50], lambda content: content.replace(b'"call"', b'"time"')]
)
def test_a_damaged_cache_is_passed_over(path, damage):
    for file in (path.parent / "__pycache__").iterdir():
        file.write_bytes(damage(file.read_bytes()))
    assert Grammar(path).rules(SHAPE) == ("time", "call")


def test_a_grammar_works_with_no_place_for_a_cache(tmp_path):
    (tmp_path / "small.lark").write_text(GRAMMAR)
    assert Grammar(tmp_path / "small.lark").rules(SHAPE) == ("time", "call")

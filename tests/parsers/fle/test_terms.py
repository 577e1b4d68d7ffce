import re
from pathlib import Path
from typing import get_args

from qsopad.parsers.fle import terms
from qsopad.parsers.incremental import Role
from qsopad.themes import ROLES

GRAMMAR = Path(terms.__file__).with_name("fle.lark").read_text(encoding="utf-8")


def test_the_kinds_of_word_are_the_terminals_of_the_grammar():
    defined = re.findall(r"^([A-Z_]+)\.\d", GRAMMAR, re.MULTILINE)
    declared = re.search(r"%declare (.*)", GRAMMAR)[1].split()
    assert set(get_args(terms.WordKind)) == {*defined, *declared, "MODE_HEAD", "NEEDS_SCAN"}


def test_the_rules_are_those_of_the_grammar_that_take_a_word():
    defined = set(re.findall(r"^([a-z][a-z_]*):", GRAMMAR, re.MULTILINE))
    assert set(get_args(terms.Rule)) == (defined - {"start", "setting", "stray_square"}) | {"settled", "prose"}


def test_a_theme_has_a_style_for_each_role():
    assert set(get_args(Role)) == {"plain", *ROLES}

"""Uses a Lark grammar without repeating its work: logs have few distinct words, and fewer shapes of line.

Words are classified by the grammar's own terminals. Lark then parses a line's sequence of terminal names, and the
result is remembered for every other line of that shape. The terminals and the latest shapes are kept between runs too,
since loading Lark would be a tenth of the editor's start.
"""

import re
from collections.abc import Iterable
from functools import cached_property, lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from qsopad.parsers.grammar_cache import GrammarCache, Shape

if TYPE_CHECKING:
    from qsopad.parsers.shape_parser import ShapeParser


class Grammar:
    """The terminals and rules of one .lark file."""

    def __init__(self, path: Path) -> None:
        self._text = path.read_text(encoding="utf-8")
        self._cache = GrammarCache(path, self._text)
        if not self._cache.terminals:
            self._cache.terminals = self._parser.terminals()
        self.terminals = self._cache.terminals
        """Each terminal's regular expression, the highest priority first."""
        self.rules = lru_cache(maxsize=4096)(self._rules)

    @cached_property
    def _parser(self) -> "ShapeParser":
        from qsopad.parsers.shape_parser import ShapeParser

        return ShapeParser(self._text, self._cache.tables_file)

    def pattern(self, names: Iterable[str]) -> re.Pattern[str]:
        """Compile a pattern for any of these terminals, in order of priority; `lastgroup` names the one matched."""
        wanted = set(names)
        choices = [f"(?P<{name}>{regexp})" for name, regexp in self.terminals.items() if name in wanted]
        return re.compile("|".join(choices), re.ASCII)

    def _rules(self, kinds: Shape) -> tuple[str, ...]:
        """Name the rule that takes each word."""
        rules = self._cache.rules_of(kinds)
        if rules is None:
            rules = self._parser.rules_of(kinds)
            self._cache.keep(kinds, rules)
        return rules

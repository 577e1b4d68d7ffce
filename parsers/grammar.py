"""Uses a Lark grammar without repeating its work: logs have few distinct words, and fewer shapes of line.

Words are classified by the grammar's own terminals. Lark then parses a line's sequence of terminal names, and the
result is remembered for every other line of that shape.
"""

import re
import sys
from collections.abc import Iterable, Iterator
from functools import lru_cache
from pathlib import Path

from lark import Lark, Token
from lark.lexer import Lexer


class _Classified(Lexer):
    """Hands Lark words that are already classified; a token's text is its position."""

    def __init__(self, _: object) -> None: ...

    def lex(self, kinds: Iterable[str]) -> Iterator[Token]:  # type: ignore[override]
        return (Token(kind, str(position)) for position, kind in enumerate(kinds))


def _cache_for(grammar: Path) -> str:
    """Name the file in which Lark may keep its tables, which take ten times as long to build as to load.

    It is beside Python's own compiled files, since it is trusted as they are. Lark builds the tables anew if the
    file is damaged, cannot be written, or was made from another grammar.
    """
    return str(grammar.parent / "__pycache__" / f"{grammar.name}.{sys.implementation.cache_tag}.cache")


class Grammar:
    """The terminals and rules of one .lark file."""

    def __init__(self, path: Path) -> None:
        text = path.read_text(encoding="utf-8")
        self._lark = Lark(text, parser="lalr", lexer=_Classified, maybe_placeholders=False, cache=_cache_for(path))
        by_priority = sorted(self._lark.terminals, key=lambda terminal: -terminal.priority)
        self.terminals = {terminal.name: terminal.pattern.to_regexp() for terminal in by_priority}
        """Each terminal's regular expression, the highest priority first."""
        self.rules = lru_cache(maxsize=4096)(self._rules)

    def pattern(self, names: Iterable[str]) -> re.Pattern[str]:
        """Compile a pattern for any of these terminals, in order of priority; `lastgroup` names the one matched."""
        wanted = set(names)
        choices = [f"(?P<{name}>{regexp})" for name, regexp in self.terminals.items() if name in wanted]
        return re.compile("|".join(choices), re.ASCII)

    def _rules(self, kinds: tuple[str, ...]) -> tuple[str, ...]:
        """Name the rule that takes each word. Our grammars have a rule for every mistake, so this cannot fail."""
        rules = [""] * len(kinds)
        for tree in self._lark.parse(kinds).iter_subtrees():
            for child in tree.children:
                if isinstance(child, Token):
                    rules[int(child)] = str(tree.data)
        return tuple(rules)

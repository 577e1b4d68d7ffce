"""Uses a Lark grammar without repeating its work: logs have few distinct words, and fewer shapes of line.

Words are classified by the grammar's own terminals. Lark then parses a line's sequence of terminal names, and the
result is remembered for every other line of that shape. This is the only use of Lark.
"""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from pathlib import Path
from typing import Generic, TypeVar, cast

from lark import Lark, Token
from lark.lexer import Lexer

from qsopad.formats.io import folders

RuleT = TypeVar("RuleT", bound=str)


class _Classified(Lexer):
    """Hands Lark words that are already classified; a token's text is its position."""

    def __init__(self, _: object) -> None: ...

    def lex(self, kinds: Iterable[str]) -> Iterator[Token]:  # type: ignore[override]
        return (Token(kind, str(position)) for position, kind in enumerate(kinds))


class Grammar(Generic[RuleT]):
    """The terminals and rules of one .lark file. `RuleT` is the type of its rules' names."""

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

    def _rules(self, kinds: tuple[str, ...]) -> tuple[RuleT, ...]:
        """Name the rule that takes each word. Our grammars have a rule for every mistake, so this cannot fail."""
        rules = [""] * len(kinds)
        for tree in self._lark.parse(kinds).iter_subtrees():
            for child in tree.children:
                if isinstance(child, Token):
                    rules[int(child)] = str(tree.data)
        return cast(tuple[RuleT, ...], tuple(rules))


def _cache_for(grammar_file: Path) -> str | bool:
    """Name the file for Lark's tables, or give False if there is no place for one.

    Lark builds them anew if they are damaged, or are of another grammar or version.
    """
    try:
        folder = folders.cache()
        folder.mkdir(parents=True, exist_ok=True)
    except OSError:
        return False
    return str(folder / f"{grammar_file.name}.tables")

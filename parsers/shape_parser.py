"""The only use of Lark: it builds a grammar, and parses the shape of a line, which is the kinds of its words."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from lark import Lark, Token
from lark.lexer import Lexer


class _Classified(Lexer):
    """Hands Lark words that are already classified; a token's text is its position."""

    def __init__(self, _: object) -> None: ...

    def lex(self, kinds: Iterable[str]) -> Iterator[Token]:  # type: ignore[override]
        return (Token(kind, str(position)) for position, kind in enumerate(kinds))


class ShapeParser:
    def __init__(self, grammar: str, tables_file: Path) -> None:
        """Lark keeps its tables in that file. It builds them anew if they are damaged, or of another grammar."""
        self._lark = Lark(grammar, parser="lalr", lexer=_Classified, maybe_placeholders=False, cache=str(tables_file))

    def terminals(self) -> dict[str, str]:
        """Give each terminal's regular expression, the highest priority first."""
        by_priority = sorted(self._lark.terminals, key=lambda terminal: -terminal.priority)
        return {terminal.name: terminal.pattern.to_regexp() for terminal in by_priority}

    def rules_of(self, kinds: tuple[str, ...]) -> tuple[str, ...]:
        """Name the rule that takes each word. Our grammars have a rule for every mistake, so this cannot fail."""
        rules = [""] * len(kinds)
        for tree in self._lark.parse(kinds).iter_subtrees():
            for child in tree.children:
                if isinstance(child, Token):
                    rules[int(child)] = str(tree.data)
        return tuple(rules)

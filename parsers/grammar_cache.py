"""Keeps what Lark has worked out from one run to the next. It holds kinds of words, and never a log's text.

The files are beside Python's own compiled files, and are trusted as those are. One that is missing, damaged, made from
another grammar or cannot be written costs only time.
"""

import json
import sys
import zlib
from contextlib import suppress
from pathlib import Path

Shape = tuple[str, ...]
"""The terminals of a line's words."""

_MOST_SHAPES = 200
_MOST_NEW_SHAPES = 30
"""Each costs a writing of the file, and only the first few of a run can speed up a start."""
_LONGEST_SHAPE = 40


class GrammarCache:
    def __init__(self, grammar_file: Path, grammar: str) -> None:
        folder = grammar_file.parent / "__pycache__"
        self.tables_file = folder / f"{grammar_file.name}.{sys.implementation.cache_tag}.cache"
        self.terminals: dict[str, str] = {}
        self._file = folder / f"{grammar_file.name}.shapes"
        self._grammar = grammar
        self._rules_by_shape: dict[str, list[str]] = {}
        self._new_shapes = 0
        with suppress(OSError):
            self._load()

    def rules_of(self, shape: Shape) -> tuple[str, ...] | None:
        rules = self._rules_by_shape.get(" ".join(shape))
        return None if rules is None else tuple(rules)

    def keep(self, shape: Shape, rules: tuple[str, ...]) -> None:
        """Keep a shape's rules for later runs, in the place of the oldest shape if there is no room."""
        if self._new_shapes >= _MOST_NEW_SHAPES or len(shape) > _LONGEST_SHAPE:
            return
        self._new_shapes += 1
        shapes = [*self._rules_by_shape.items(), (" ".join(shape), list(rules))]
        self._rules_by_shape = dict(shapes[-_MOST_SHAPES:])
        content = json.dumps([self.terminals, self._rules_by_shape]).encode()
        with suppress(OSError):
            self._file.write_bytes(self._checksum(content) + b"\n" + content)

    def _load(self) -> None:
        checksum, _, content = self._file.read_bytes().partition(b"\n")
        if checksum == self._checksum(content):
            self.terminals, self._rules_by_shape = json.loads(content)

    def _checksum(self, content: bytes) -> bytes:
        """Sum the grammar too, so that one test finds a changed grammar and a half-written file alike."""
        return b"%08x" % zlib.crc32(self._grammar.encode() + content)

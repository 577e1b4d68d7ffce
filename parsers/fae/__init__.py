"""Fast ADIF Entry. The names below are public; see docs/library.md. docs/fae.md describes the language."""

from qsopad.parsers.fae.compiler import CompilerError, compile, parse

__all__ = ["CompilerError", "compile", "parse"]

"""Imports Textual without its own command palette, which we turn off, and which is a sixth of its import time.

Like textual_internals.py, this rests on how Textual is built inside: read it before raising Textual's version bound.
"""

import sys
from importlib import import_module
from types import ModuleType

_PALETTE = "textual.command"
_NAMES_THAT_TEXTUAL_IMPORTS = (
    "CommandListItem",
    "CommandPalette",
    "DiscoveryHit",
    "Hit",
    "Hits",
    "Provider",
    "SimpleProvider",
)


def import_textual_without_its_palette() -> None:
    """Let empty classes stand for the palette's while Textual's app is imported."""
    if _PALETTE in sys.modules:
        return
    stand_in = ModuleType(_PALETTE)
    for name in _NAMES_THAT_TEXTUAL_IMPORTS:
        setattr(stand_in, name, type(name, (), {}))
    sys.modules[_PALETTE] = stand_in
    try:
        import_module("textual.app")
    finally:
        del sys.modules[_PALETTE]

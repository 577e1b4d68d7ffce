"""The theme in use, as styles.

All of a log's text that reaches the screen passes through `Inks` or `spans.plain`. That is what keeps markup and escape
bytes from being obeyed.
"""

import os
from collections.abc import Iterable
from functools import lru_cache

from rich.color import Color, ColorType
from rich.segment import Segment
from rich.style import Style
from rich.text import Text
from textual.app import App
from textual.strip import Strip
from textual.theme import BUILTIN_THEMES
from textual.theme import Theme as TextualTheme

from qsopad import themes
from qsopad.app.editor.spans import Span, Spans, printable_lines
from qsopad.formats.io import folders
from qsopad.formats.io.text import printable
from qsopad.formats.qso.problem import quoted
from qsopad.themes import Theme

_ANSI_NAMES = ("black", "red", "green", "yellow", "blue", "magenta", "cyan", "white")
_SIXTEEN_COLOURS = ("standard", "windows")


class Inks:
    """Turns a theme's roles into styles."""

    def __init__(self, theme: Theme) -> None:
        colours = theme.colours
        self._base = Style(color=colours["foreground"], bgcolor=colours["background"])
        self._roles = {role: Style.parse(style) for role, style in theme.styles.items()}
        self._roles["plain"] = Style()
        self._roles["accent"] = Style(color=colours["accent"], bold=False)
        for role in ("error", "warning", "good"):
            self._roles[role] = Style(color=colours[role], bold=True)
        for role in ("bar", "cursor_line"):
            self._roles[role] = Style(bgcolor=colours[role])
        for role in ("bold", "reverse", "underline", "strike"):
            self._roles[role] = Style.parse(role)
        self._style = lru_cache(maxsize=None)(self._make_style)
        self.strip = lru_cache(maxsize=512)(self._make_strip)

    def _make_style(self, roles: str) -> Style:
        return Style.chain(self._base, *(self._roles[role] for role in roles.split()))

    def _make_strip(self, spans: Spans, width: int) -> Strip:
        has_row_roles = spans and not spans[0][0]
        row_roles = f"{spans[0][1]} " if has_row_roles else ""
        segments = [Segment(printable(text), self._style(row_roles + roles)) for text, roles in spans if text]
        return Strip(segments).adjust_cell_length(width, self._style(row_roles))

    def text(self, spans: Iterable[Span]) -> Text:
        """Style spans for Textual's own widgets."""
        text = Text()
        for words, roles in spans:
            style = Style.chain(Style(), *(self._roles[role] for role in roles.split()))
            text.append(printable_lines(words), style)
        return text


class Appearance:
    """The themes to choose from, and the chosen one."""

    def __init__(self, app: App[None], wanted: str, load_errors: list[str]) -> None:
        self._app = app
        self.themes = themes.load(folders.config() / "themes", load_errors)
        if wanted and wanted not in self.themes:
            load_errors.append(f"settings: theme {quoted(wanted)} is not one of {', '.join(self.themes)}")
        self.use(self._first_theme(wanted))

    def _first_theme(self, wanted: str) -> str:
        if os.environ.get("NO_COLOR"):
            return themes.PLAIN
        if wanted in self.themes:
            return wanted
        return themes.PLAIN if self._app.console.color_system in _SIXTEEN_COLOURS else themes.DEFAULT

    def use(self, name: str) -> None:
        self.theme = self.themes[name]
        self.inks = Inks(self.theme)
        for_dialogs = _textual_theme(self.theme)
        self._app.register_theme(for_dialogs)
        self._app.theme = for_dialogs.name


def _css_colour(theme: Theme, name: str) -> str:
    colour = Color.parse(theme.colours[name])
    if not theme.native or colour.type not in (ColorType.DEFAULT, ColorType.STANDARD):
        return colour.get_truecolor(foreground=name != "background").hex
    if colour.number is None:
        return "ansi_default"
    if colour.number < len(_ANSI_NAMES):
        return f"ansi_{_ANSI_NAMES[colour.number]}"
    return f"ansi_bright_{_ANSI_NAMES[colour.number % len(_ANSI_NAMES)]}"


def _textual_theme(theme: Theme) -> TextualTheme:
    """Give the same colours to dialogs and the palette."""
    colours = {name: _css_colour(theme, name) for name in themes.COLOURS}
    if theme.native:
        variables = dict(BUILTIN_THEMES["ansi-dark"].variables)
    else:
        variables = {"text": colours["foreground"]}
    variables["block-cursor-text-style"] = "reverse"
    variables["block-cursor-background"] = colours["background"]
    variables["block-cursor-foreground"] = colours["accent"]
    return TextualTheme(
        f"qsopad-{id(theme)}",
        primary=colours["accent"],
        secondary=colours["accent"],
        accent=colours["accent"],
        success=colours["good"],
        warning=colours["warning"],
        error=colours["error"],
        foreground=colours["foreground"],
        background=colours["background"],
        panel=colours["bar"],
        surface=colours["bar"],
        dark=theme.dark,
        ansi=theme.native,
        variables=variables,
    )

"""Colour themes and the stylesheet, as data. docs/settings.md describes a theme's file."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from rich.color import Color, ColorParseError, ColorType
from rich.errors import StyleSyntaxError
from rich.style import Style

from qsopad.formats.io.descriptions import Table, description_files
from qsopad.formats.qso.problem import InputError

STYLESHEET = Path(__file__).with_name("editor.tcss")
DIALOG_STYLESHEET = Path(__file__).with_name("dialogs.tcss")
DEFAULT = "dark"
PLAIN = "terminal"
"""Uses only the terminal's own colours, and serves where there are few or none."""

COLOURS = ("background", "foreground", "bar", "cursor_line", "accent", "error", "warning", "good")
ROLES = (
    "dim",
    "keyword",
    "value",
    "time",
    "band",
    "mode",
    "call",
    "report",
    "exchange",
    "reference",
    "text",
    "field",
    "remark",
    "entity",
)
"""What a piece of text can be. A theme has a style for each."""


class Theme(NamedTuple):
    """The editor's look, in Rich's notation."""

    name: str
    dark: bool
    colours: dict[str, str]
    styles: dict[str, str]

    @property
    def native(self) -> bool:
        """Whether it leaves the colours to the terminal."""
        return Color.parse(self.colours["background"]).type is not ColorType.TRUECOLOR


_NO_BASE = Theme("", dark=True, colours={}, styles={})


def load(user_folder: Path | None = None, load_errors: list[str] | None = None) -> dict[str, Theme]:
    """Read every theme, by name. A bad file is skipped and its message added to `load_errors`, if that is given."""
    themes: dict[str, Theme] = {}
    for path in description_files(Path(__file__).with_name("data"), user_folder):
        try:
            themes[path.stem] = _read(path.stem, Table.read(path), themes)
        except InputError as error:
            if load_errors is None:
                raise
            load_errors.append(str(error))
    return themes


def _read(name: str, table: Table, known: dict[str, Theme]) -> Theme:
    """Read one theme. What its file leaves out comes from its `base`."""
    table.only("base", "dark", "colours", "styles")
    base_name = table.get("base", DEFAULT)
    if known and base_name not in known:
        table.fail("base", f"must be one of {', '.join(known)}")
    base = known.get(base_name, _NO_BASE)
    colours = table.table("colours").only(*COLOURS)
    styles = table.table("styles").only(*ROLES)
    _check_values(colours, Color.parse, example="#203040")
    _check_values(styles, Style.parse, example="bold #80c0ff")
    return Theme(
        name,
        dark=table.get("dark", base.dark),
        colours=base.colours | colours.values,
        styles=base.styles | styles.values,
    )


def _check_values(table: Table, parse: Callable[[str], object], example: str) -> None:
    for key in table.values:
        try:
            parse(table.need(key, str))
        except (ColorParseError, StyleSyntaxError):
            table.fail(key, f'must be like "{example}"')

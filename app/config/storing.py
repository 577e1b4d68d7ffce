"""Writes what the user chooses in the editor into settings.toml."""

from collections.abc import Mapping
from contextlib import suppress

from qsopad.app.config import lenient_toml
from qsopad.app.config.settings import FORMAT_VERSION, PATH_KEYS, make_private, path
from qsopad.formats.io.encoding import Encoding, decode
from qsopad.formats.io.files import cause, write_atomically
from qsopad.formats.io.text import split_lines
from qsopad.formats.qso.problem import InputError

_TEMPLATE = f"""\
# qsopad's settings. docs/settings.md explains each one.
version = {FORMAT_VERSION}

# Your callsign and grid locator. Each new log starts with them.
call = ""
grid = ""

# To follow your radio: "flrig", or the address of Hamlib's rigctld, such as "localhost:4532".
rig = ""

# The codes of warnings to hide, such as ["near-call"]. docs/problems.md lists them.
ignore = []
"""

_Values = Mapping[str, str | int | list[str] | dict[str, str]]


def store_settings(values: _Values) -> None:
    """Change some settings, and keep the rest of the file as its user wrote it. Raises InputError.

    A table keeps its other keys.
    """
    try:
        _store(values)
    except OSError as error:
        raise InputError(f"{path()}: {cause(error)}, so the choice will not be kept") from None


def _store(values: _Values) -> None:
    import tomlkit  # Slow to load, and most runs store nothing.
    from tomlkit.exceptions import TOMLKitError

    is_new = not path().exists()
    if is_new:
        text = _TEMPLATE
        encoding = Encoding()
    else:
        text, encoding = decode(path().read_bytes())
    try:
        document = tomlkit.parse(lenient_toml.with_paths_escaped(text, PATH_KEYS))
    except TOMLKitError as error:
        raise InputError(f"{path()}: {error}") from None
    document.setdefault("version", FORMAT_VERSION)
    for key, value in values.items():
        table = document.get(key)
        if isinstance(value, dict) and isinstance(table, dict):
            table.update(value)
        else:
            document[key] = value
    path().parent.mkdir(parents=True, exist_ok=True)
    write_atomically(path(), _encoded(tomlkit.dumps(document), encoding))
    if is_new:
        make_private()  # A key may be typed into it later.


def _encoded(text: str, encoding: Encoding) -> bytes:
    """Encode as UTF-8, unless that would make a guess permanent."""
    if encoding.guess:
        with suppress(UnicodeEncodeError):
            return encoding.encode(split_lines(text))
    return text.encode()

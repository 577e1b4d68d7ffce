"""`*` and `?` in the names of files. Windows' shells pass them on as typed, and leave it to the program."""

import glob
import os
from pathlib import Path

from qsopad.formats.qso.problem import InputError, plural

SHELL_EXPANDS = os.name != "nt"
_LONG_PATH_PREFIX = "\\\\?\\"
"""Starts a Windows path of any length. Its question mark is no wildcard."""
_MOST_NAMED = 3


def matching_files(name: str) -> list[str]:
    """Give the files that a name stands for, in order. Raises InputError if it has wildcards and none fits.

    Square brackets stand for themselves, as they do on Windows.
    """
    has_wildcards = any(sign in name.removeprefix(_LONG_PATH_PREFIX) for sign in "*?")
    if not has_wildcards or os.path.lexists(name):
        return [name]
    matches = glob.glob(name.replace("[", "[[]"))  # noqa: PTH207 - Path.glob takes no absolute pattern.
    files = [match for match in matches if not Path(match).is_dir()]
    if not files:
        raise InputError(f"{name}: no such file")
    return sorted(files, key=str.lower)


def only_file(name: str) -> str:
    """Give the file that a name stands for. Raises InputError if its wildcards fit none, or several."""
    files = matching_files(name)
    if len(files) > 1:
        examples = ", ".join(files[:_MOST_NAMED])
        raise InputError(f"{name} matches {plural(len(files), 'file')}, such as {examples}: name one")
    return files[0]

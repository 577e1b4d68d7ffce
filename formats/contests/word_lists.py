"""Reads a list that the user adds to a contest, such as a QSO party's counties."""

import re
from pathlib import Path

from qsopad.formats.io.encoding import decode
from qsopad.formats.io.files import read_bytes
from qsopad.formats.io.limits import DESCRIPTION_BYTES
from qsopad.formats.io.text import split_lines
from qsopad.formats.qso.problem import InputError, errors_naming, quoted

_CODE_AND_NAME = re.compile(r"([A-Za-z0-9-]+)(?:[\s,;]+(.*))?")


def read_word_list(path: Path) -> dict[str, str]:
    """Read a code on each line, perhaps followed by its name. Raises InputError."""
    content = read_bytes(path, DESCRIPTION_BYTES)
    with errors_naming(path):
        text, _ = decode(content)
    names = {}
    for number, line in enumerate(split_lines(text), 1):
        entry = line.partition("#")[0].strip()
        if not entry:
            continue
        found = _CODE_AND_NAME.fullmatch(entry)
        if not found:
            raise InputError(f'{path}:{number}: {quoted(entry)} must start with a code, as in "ALB Albany"')
        names[found[1].upper()] = found[2] or ""
    return names

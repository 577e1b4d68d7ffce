"""Every problem code: those that the checks name beside themselves, and the others."""

import qsopad.app.rules.checks  # noqa: F401 (This registers them.)
from qsopad.app.config import settings
from qsopad.app.rules.check_registry import CHECK_CODES
from qsopad.formats.io.descriptions import Table
from qsopad.formats.qso.problem import InputError
from qsopad.formats.qso.problem_codes import CODES_OUTSIDE_CHECKS


def all_codes() -> list[str]:
    """Give each code once. A test holds docs/problems.md and the source to this list."""
    return list(dict.fromkeys([*CODES_OUTSIDE_CHECKS, *CHECK_CODES]))


def ignore_complaint(ignored: tuple[str, ...]) -> str:
    """Say what is wrong with the `ignore` setting; empty if each word in it is a code."""
    table = Table({"ignore": list(ignored)}, where=str(settings.path()))
    try:
        table.choices("ignore", all_codes())
    except InputError as error:
        return str(error)
    return ""

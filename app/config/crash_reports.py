"""A bug in qsopad itself: the user gets a sentence, and the details go to a file that can be sent with a report."""

import traceback

from qsopad.formats.io import folders
from qsopad.formats.io.memory import WAY_OUT
from qsopad.formats.version import VERSION


def record_crash(error: BaseException) -> str:
    """Write an exception's traceback to a file, if that can be done, and give the words to show the user."""
    if isinstance(error, MemoryError):  # That is no bug.
        return f"a lack of memory: {WAY_OUT}"
    summary = f"a bug in qsopad ({type(error).__name__})"
    report = f"qsopad {VERSION}\n{''.join(traceback.format_exception(error))}"
    try:
        path = folders.state() / "last-fault.txt"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(report, encoding="utf-8", errors="replace")
    except OSError:
        return summary
    return f"{summary}; the details are in {path}"

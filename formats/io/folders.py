"""Where qsopad keeps things, in each platform's usual places. QSOPAD_HOME puts them all under one folder instead."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

from qsopad.formats.version import PROGRAM

if TYPE_CHECKING:
    from platformdirs.api import PlatformDirsABC


def config() -> Path:
    """Give the folder of settings.toml, cabrillo.fmt, and the user's themes, contests and programmes."""
    return _under_home("config") or _usual_places().user_config_path


def data() -> Path:
    """Give the folder of what `qsopad update` installs."""
    return _under_home("data") or _usual_places().user_data_path


def state() -> Path:
    """Give the folder of earlier versions of logs, and of text that could not be saved."""
    return _under_home("state") or _usual_places().user_state_path


def cache() -> Path:
    """Give the folder of what can be made again, such as compiled country data."""
    return _under_home("cache") or _usual_places().user_cache_path


def _under_home(name: str) -> Path | None:
    home = os.environ.get("QSOPAD_HOME")
    return Path(home, name) if home else None


def _usual_places() -> "PlatformDirsABC":
    from platformdirs import PlatformDirs  # Loading it waits until a folder is asked for.

    return PlatformDirs(PROGRAM, appauthor=False)

from pathlib import Path

import pytest


@pytest.fixture
def upload(run, stand_ins):
    """Write a log, if one is given, and send it without being asked."""

    def command(to, text=None, *arguments, name="log.fle", yes=True):
        if text is not None:
            Path(name).write_text(text, encoding="utf-8")
        return run("upload", name, "--to", to, *arguments, *(["--yes"] if yes else []))

    return command

import json
from typing import NamedTuple

import hypothesis
import pytest
from logbook_stand_ins import StandIns

from qsopad.app.cli import main
from qsopad.app.document.core.document import Document
from qsopad.app.reference.resources import Resources

# The same examples on every run, and no limit on time: a busy machine must not fail a test.
hypothesis.settings.register_profile(
    "quick",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=50,
    suppress_health_check=[hypothesis.HealthCheck.too_slow],
)
hypothesis.settings.load_profile("quick")


def pytest_addoption(parser):
    parser.addoption("--renew-screens", action="store_true", help="write the files in tests/app/editor/screens again")


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """Each test has a folder to work in, and settings and state of its own."""
    (tmp_path / "work").mkdir()
    monkeypatch.chdir(tmp_path / "work")
    monkeypatch.setenv("QSOPAD_HOME", str(tmp_path / "home"))
    monkeypatch.setenv("PYTHON_KEYRING_BACKEND", "keyring.backends.fail.Keyring")
    monkeypatch.delenv("NO_COLOR", raising=False)
    return tmp_path / "home"


@pytest.fixture
def configure(home):
    def write(name, text):
        path = home / "config" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
        return path

    return write


@pytest.fixture
def stand_ins(tmp_path, configure, monkeypatch):
    """Every online logbook, set up so that it leads to a stand-in."""
    with StandIns(tmp_path / "logbooks") as started:
        configure("settings.toml", started.settings())
        monkeypatch.delenv("QSOPAD_LOTW_KEY", raising=False)
        for name, value in started.environment().items():
            monkeypatch.setenv(name, value)
        yield started


class Result(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        assert self.code == 0, self.err
        return json.loads(self.out)


@pytest.fixture
def run(capsysbinary):
    """The command line, in this process."""

    def command(*arguments):
        try:
            code = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            code = stop.code
        out, err = (stream.decode() for stream in capsysbinary.readouterr())
        assert "a bug in qsopad" not in err
        return Result(code, out, err)

    return command


@pytest.fixture
def export(run, tmp_path):
    """Write a log, given as a list of lines, as text or as bytes, and export it."""

    def command(text, to="json", *arguments, name="log.fle"):
        if isinstance(text, list):
            text = "\n".join(text)
        (tmp_path / "work" / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        return run("export", name, "--to", to, *arguments)

    return command


@pytest.fixture
def document():
    return lambda text, kind="fle": Document(text.split("\n"), kind, Resources()).finish()

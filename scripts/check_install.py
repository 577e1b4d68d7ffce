"""Install qsopad outside the checkout, and use it there.

One install is from a built wheel, with the lowest version of each dependency that pyproject.toml allows. The other is
from a git URL, with the newest. The steps here reach every dependency.
"""

import subprocess
import sys
import tempfile
import threading
import time
import tomllib
from concurrent.futures import ThreadPoolExecutor
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path

import pyte
from packaging.requirements import Requirement
from terminal import Terminal, environment

ROOT = Path(__file__).resolve().parent.parent
_QUIET = ("--quiet", "--disable-pip-version-check")
_COLUMNS = 140
_ROWS = 40
_PATIENCE_SECONDS = 60
_DOWN = "\x1b[B"
_F4 = "\x1bOS"
_F5 = "\x1b[15~"
_F6 = "\x1b[17~"
_ESCAPE = "\x1b"
_CTRL_P = "\x10"
_CTRL_Q = "\x11"


def run(*command: object, folder: Path) -> str:
    """Run a command in a folder, and give what it prints."""
    arguments = [str(argument) for argument in command]
    return subprocess.check_output(arguments, cwd=folder, env=environment(folder), text=True)


def lowest_versions(pyproject: Path) -> list[str]:
    """Pin each dependency to its lower bound."""
    project = tomllib.loads(pyproject.read_text(encoding="utf-8"))["project"]
    pins = []
    for text in project["dependencies"]:
        requirement = Requirement(text)
        bounds = [bound.version for bound in requirement.specifier if bound.operator in (">=", "==", "~=")]
        if len(bounds) != 1:
            sys.exit(f"{pyproject.name}: {text} needs one lower bound, such as >=1.2")
        marker = f"; {requirement.marker}" if requirement.marker else ""
        pins.append(f"{requirement.name}=={bounds[0]}{marker}")
    return pins


def install(requirements: list[str], folder: Path) -> None:
    """Install into a new environment, in a new folder."""
    folder.mkdir()
    run(sys.executable, "-m", "venv", "--without-pip", "venv", folder=folder)
    pip = (sys.executable, "-m", "pip", "--python", folder / "venv/bin/python")
    run(*pip, "install", *_QUIET, "--no-compile", *requirements, folder=folder)


class _Operator:
    """Types into the editor, and waits until its screen is as it should be. Mere output may be an older frame's."""

    def __init__(self, terminal: Terminal) -> None:
        self._terminal = terminal
        self._screen = pyte.Screen(_COLUMNS, _ROWS)
        self._stream = pyte.ByteStream(self._screen)
        self._seen = 0

    def type(self, keys: str, shown: str = "", gone: str = "") -> None:
        self._terminal.type(keys)
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while True:
            self._terminal.rest(0.05)
            self._stream.feed(bytes(self._terminal.output[self._seen :]))
            self._seen = len(self._terminal.output)
            text = "\n".join(row.rstrip() for row in self._screen.display)
            lingers = bool(gone) and gone in text
            if shown in text and not lingers:
                return
            if time.monotonic() > deadline:
                sys.exit(f"after {keys!r}, the editor should show {shown!r} and not {gone!r}, but shows:\n{text}")


def use_editor(qsopad: str, folder: Path) -> None:
    """Type a log, fix a mistake, open the summary and the table, and change the theme."""
    with Terminal([qsopad, "log.fle"], folder, _COLUMNS, _ROWS) as terminal:
        user = _Operator(terminal)
        user.type("", shown="To begin")
        user.type("mycall k1abc\rmypota us-0001\rcontest cq-ww-cw\r")
        user.type("2024-03-01 20m cw 1200 dl1abc @Jörg ,5 .14\r", shown="Score 6")
        user.type("1201 dl2abc .14 <prop_mode:tepp>\r", shown="Did you mean TEP")
        user.type(_F4, shown="Leave it as it is")
        user.type(f"{_DOWN}\r", shown="2 QSOs  Score 12", gone="Esc cancels")
        user.type(_F5, shown="Summary")
        user.type(_ESCAPE, shown="mycall", gone="Summary")
        user.type(_F6, shown="Esc")
        user.type(_ESCAPE, shown="mycall", gone="Esc")
        user.type(_CTRL_P, shown="Live mode on")
        user.type("change the theme", shown="Change the theme", gone="Live mode on")
        user.type("\r", shown="sunlight")
        user.type("\r", shown="mycall", gone="sunlight")
        user.type(_CTRL_Q, shown="the log is in")
    if "theme = " not in (folder / "home/config/settings.toml").read_text():
        sys.exit(f"{folder.name}: the editor did not save the theme")


def use_export(qsopad: str, folder: Path) -> None:
    """Export the log that `use_editor` typed."""
    (folder / "log.fae").write_text(run(qsopad, "export", "log.fle", "--to", "fae", folder=folder))
    for source, target, wanted in (
        ("log.fle", "cabrillo", "CLAIMED-SCORE: 12"),
        ("log.fle", "pota", "US-0001"),
        ("log.fae", "adi", "<NAME:4>Jorg"),
    ):
        if wanted not in run(qsopad, "export", source, "--to", target, folder=folder):
            sys.exit(f"{folder.name}: the {target} export of {source} lacks {wanted}")


class _Downloads(BaseHTTPRequestHandler):
    """Serves a made-up country file and call list."""

    def do_GET(self) -> None:
        countries = "".join(f"P{number},Land,{number},EU,14,28,1,1,0,Q{number};\n" for number in range(1, 341))
        self.send_response(200)
        self.end_headers()
        self.wfile.write(countries.encode() if self.path == "/cty" else b"K1ABC\n")

    def log_message(self, *_: object) -> None:
        pass


def use_update(qsopad: str, folder: Path) -> None:
    """Download from a server of our own, into the platform's usual folders under a new home."""
    home = folder / "user"
    usual_folders = {"HOME": str(home)}
    find_settings = "from qsopad.app.config import settings; print(settings.path())"
    found = subprocess.check_output([folder / "venv/bin/python", "-c", find_settings], env=usual_folders, cwd=folder)
    settings = Path(found.decode().strip())
    settings.parent.mkdir(parents=True)
    with HTTPServer(("127.0.0.1", 0), _Downloads) as server:
        threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
        url = f"http://127.0.0.1:{server.server_port}"
        settings.write_text(f'big_cty_url = "{url}/cty"\ncheck_partial_url = "{url}/scp"\n')
        report = subprocess.check_output([qsopad, "update"], env=usual_folders, cwd=folder, text=True)
        server.shutdown()
    if report.count("installed") != 2:
        sys.exit(f"{folder.name}: the update said {report}")


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        run("git", "clone", "--quiet", ROOT, "source", folder=folder)
        run(sys.executable, "-m", "pip", "wheel", *_QUIET, "--no-deps", "./source", folder=folder)
        wheel = str(next(folder.glob("*.whl")))
        installs = {
            folder / "wheel-with-lowest-versions": [wheel, *lowest_versions(folder / "source/pyproject.toml")],
            folder / "git-url-with-newest-versions": [f"git+{ROOT.as_uri()}"],
        }
        with ThreadPoolExecutor() as pool:
            jobs = [pool.submit(install, requirements, place) for place, requirements in installs.items()]
        for job in jobs:
            job.result()  # Raises whatever the install raised.
        for place in installs:
            qsopad = str(place / "venv/bin/qsopad")
            use_editor(qsopad, place)
            use_export(qsopad, place)
            use_update(qsopad, place)
            print(f"{place.name}: it edits, exports and updates")


if __name__ == "__main__":
    main()

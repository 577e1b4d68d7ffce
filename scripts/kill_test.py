"""Kill the real editor at random moments while lines are typed, and see that nothing shown as saved is lost.

Every second run is in live mode, with QSOs coming from WSJT-X and with a history being indexed. Then it is killed
during uploads to the stand-ins of the online logbooks, and while it brings in new QSOs and saves back.
"""

import argparse
import os
import random
import re
import signal
import socket
import sqlite3
import subprocess
import tempfile
from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

import pyte
from logbook_stand_ins import StandIns
from terminal import QSOPAD, Terminal, environment
from wsjtx_framing import framed

from qsopad.app.config.accounts import LogbookName
from qsopad.app.convert import reading
from qsopad.app.reference.resources import Resources
from qsopad.parsers import fle

FILLER = "# Enough text that a save takes a while.\n" * 20_000
HEAD = f"mycall k1abc\ndate 2024-03-01\n20m cw\n{FILLER}1200 vk9zz\n"
EARLIER_LOG = "mycall k1abc\n2023-03-01 20m cw 1200\n" + "".join(f"w{number}xyz @Tom\n" for number in range(3000))
COLUMNS = 80
ROWS = 24

_F9 = "\x1b[20~"
_F11 = "\x1b[23~"
_FRAME = re.compile(rb".*?\x1b\[\d+;\d+H(?=\x1b\[\d+;\d+H|\Z)", re.DOTALL)
"""A frame ends where the terminal's cursor is put back."""
_UNKNOWN_TO_PYTE = re.compile(rb"\x1b\[[<>=?][0-9;]*[u$]p?")
_LOGGED_CALL = re.compile(r"\b[kn]\d[a-h]{3}\b")
_TYPED_LINE = re.compile(r".\s*\d+ (?P<text>k[^│┃]*)")


class Kill(NamedTuple):
    lines_typed: int
    had_shown_a_save: bool


def last_screen_that_says_saved(output: bytes) -> list[str]:
    """Replay the output frame by frame, and give the rows below the top bar of the last frame that says "saved"."""
    screen = pyte.Screen(COLUMNS, ROWS)
    stream = pyte.ByteStream(screen)
    saved_rows = []
    for frame in _FRAME.findall(output):
        stream.feed(_UNKNOWN_TO_PYTE.sub(b"", frame))
        top_bar, *rows = screen.display
        if " saved" in top_bar:
            saved_rows = rows
    return saved_rows


def last_line_shown_as_saved(output: bytes) -> str:
    matches = [_TYPED_LINE.match(row) for row in last_screen_that_says_saved(output)]
    lines = [match["text"].rstrip() for match in matches if match]
    return lines[-1] if lines else ""


def type_some_calls(editor: Terminal, pick: random.Random, between_keys: Callable[[], None] = lambda: None) -> str:
    """Type a few lines, with a pause of random length in each and after each. Give the text typed."""
    typed = ""
    for number in range(pick.randint(1, 8)):
        suffix = "".join(pick.choices("abcdefgh", k=3))
        line = f"k{number}{suffix}\r"
        for keys in (line[:3], line[3:]):
            editor.type(keys)
            between_keys()
            longest_pause = pick.choice([0.002, 0.01, 0.03, 0.15, 0.6])
            editor.rest(longest_pause * pick.random())
        typed += line.replace("\r", "\n")
    return typed


def one_kill(pick: random.Random) -> Kill:
    """Start the editor, type, and kill it. Raises AssertionError for a loss."""
    with tempfile.TemporaryDirectory() as scratch:
        log = Path(scratch, "log.fle")
        log.write_text(HEAD)
        with Terminal([*QSOPAD, log.name], Path(scratch), COLUMNS, ROWS) as editor:
            editor.type("", until="VK9ZZ")
            typed = type_some_calls(editor, pick)
            editor.process.send_signal(signal.SIGKILL)
            editor.rest(0.05)  # Whatever it had sent to the screen counts as shown.
        saved = log.read_text()
    shown = last_line_shown_as_saved(bytes(editor.output))
    is_whole = saved.startswith(HEAD) and (HEAD + typed).startswith(saved)
    assert is_whole, f"the file is torn: it ends {saved[-80:]!r}"
    assert shown in saved.removeprefix(HEAD), f"{shown!r} was shown as saved, but the file ends {saved[-80:]!r}"
    return Kill(lines_typed=typed.count("\n"), had_shown_a_save=bool(shown))


class Wsjtx:
    """Stands in for WSJT-X, on a loopback port that was free."""

    def __init__(self, pick: random.Random) -> None:
        self._pick = pick
        self.calls: list[str] = []
        with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as trial:
            trial.bind(("127.0.0.1", 0))
            self.port: int = trial.getsockname()[1]

    def maybe_log_a_qso(self) -> None:
        if self._pick.random() > 0.3 or len(self.calls) == 10:
            return
        call = f"n{len(self.calls)}{''.join(self._pick.choices('abcdefgh', k=3))}"
        self.calls.append(call)
        record = f"<EOH><call:5>{call.upper()}<mode:3>FT8<band:3>40m<qso_date:8>20240301<time_on:4>1300<EOR>"
        with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as sender:
            sender.sendto(framed(record.encode()), ("127.0.0.1", self.port))


def set_up_history(scratch: Path) -> None:
    (scratch / "earlier").mkdir()
    (scratch / "earlier" / "2023.fle").write_text(EARLIER_LOG)
    (scratch / "home" / "config").mkdir(parents=True)
    (scratch / "home" / "config" / "settings.toml").write_text(f"history = ['{scratch / 'earlier'}']")


def one_live_kill(pick: random.Random) -> Kill:
    """Do as `one_kill` does, while others write too. Each QSO must keep its own mode, and come once."""
    wsjtx = Wsjtx(pick)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        log = Path(scratch, "log.fle")
        log.write_text(HEAD)
        set_up_history(Path(scratch))
        command = [*QSOPAD, log.name, "--live", "--wsjtx", str(wsjtx.port)]
        with Terminal(command, Path(scratch), COLUMNS, ROWS) as editor:
            editor.type("", until="VK9ZZ")
            editor.rest(0.1)  # For the port to be opened.
            typed = type_some_calls(editor, pick, wsjtx.maybe_log_a_qso)
            editor.process.send_signal(signal.SIGKILL)
            editor.rest(0.05)
        saved = log.read_text()
        assert Path(scratch, "earlier", "2023.fle").read_text() == EARLIER_LOG
    assert saved.startswith(HEAD), f"the file is torn: it ends {saved[-80:]!r}"
    qsos = [qso.fields for qso in fle.parse(saved.replace(FILLER, "")).qsos[1:]]
    typed_calls = [fields["CALL"].lower() for fields in qsos if fields["MODE"] == "CW"]
    sent_calls = [fields["CALL"].lower() for fields in qsos if fields["MODE"] == "FT8"]
    assert typed.startswith("\n".join(typed_calls)), f"{typed!r} was typed, but the file has {typed_calls}"
    assert sent_calls == wsjtx.calls[: len(sent_calls)], f"{wsjtx.calls} were sent, but the file has {sent_calls}"
    shown = _LOGGED_CALL.findall(" ".join(last_screen_that_says_saved(bytes(editor.output))).lower())
    lost = set(shown) - {*typed_calls, *sent_calls}
    assert not lost, f"{lost} were shown as saved, but the file ends {saved[-200:]!r}"
    return Kill(lines_typed=typed.count("\n"), had_shown_a_save=bool(shown))


def taken_for_sent(home: Path) -> set[tuple[str, str]]:
    """Give the logbook and the call of each QSO that the record says has arrived."""
    with closing(sqlite3.connect(home / "state" / "sent.sqlite")) as record:
        rows = record.execute("SELECT logbook, call FROM sent WHERE arrived").fetchall()
    return {(label.split()[0], call) for label, call in rows}


def one_upload_kill(pick: random.Random) -> bool:
    """Kill the editor during an upload, and then upload again. Say whether the kill came before all had been noted."""
    calls = [f"W{number}XYZ" for number in range(10)]
    text = "mycall k1abc\n2024-03-01 20m cw 1200\n" + "\n".join(calls) + "\n"
    expected = sorted((name, call) for name in LogbookName for call in calls)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch, StandIns(Path(scratch)) as stand_ins:
        folder = Path(scratch)
        (folder / "log.fle").write_text(text)
        (folder / "home" / "config").mkdir(parents=True)
        (folder / "home" / "config" / "settings.toml").write_text(f"{stand_ins.settings()}[keys]\nupload = 'f11'")

        def stored() -> list[tuple[str, str]]:
            return sorted((name, call) for name in LogbookName for call in stand_ins.calls(name))

        with patch.dict(os.environ, stand_ins.environment()):
            with Terminal([*QSOPAD, "log.fle"], folder, COLUMNS, ROWS) as editor:
                editor.type("", until=calls[-1])
                editor.type(_F11, until="Before you send")
                editor.type("y")
                enough = pick.randrange(len(expected))
                while len(stored()) < enough:
                    editor.rest(0.002)
                editor.rest(pick.choice([0.002, 0.02, 0.2]) * pick.random())
            noted = taken_for_sent(folder / "home")
            assert noted <= set(stored()), f"{noted - set(stored())} were taken for sent"
            command = [*QSOPAD, "upload", "log.fle", "--yes"]
            again = subprocess.run(command, cwd=folder, env=environment(folder), capture_output=True, text=True)
        assert again.returncode == 0, again.stdout + again.stderr
        assert stored() == expected, f"the logbooks have {stored()}"
        assert (folder / "log.fle").read_text() == text
    return len(noted) < len(expected)


def adi_records(numbers: range) -> str:
    fields = "<QSO_DATE:8>20240301<TIME_ON:4>1200<BAND:3>20m<MODE:2>CW"
    return "".join(f"<CALL:8>W1X{number:04}A{fields}<EOR>\n" for number in numbers)


def calls_in(path: Path) -> list[str]:
    return [qso.fields["CALL"] for qso in reading.read(path.read_bytes(), path.name, Resources()).qsos]


def one_saving_back_kill(pick: random.Random) -> bool:
    """Kill the editor while it merges in its original's news and saves back. Say whether that file was replaced.

    Each file must be as it was, or as it was meant to be. And saving back again must leave every QSO in both.
    """
    before = adi_records(range(400))
    after = adi_records(range(600))
    all_calls = [f"W1X{number:04}A" for number in range(600)]
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        folder = Path(scratch)
        original = folder / "log.adi"
        original.write_text(before)
        with Terminal([*QSOPAD, "log.adi"], folder, COLUMNS, ROWS) as editor:
            editor.type("", until="as a table")
            original.write_text(after)
            editor.type(_F9, until="Save back")
            editor.type("\r", until="Adds 200 QSOs")
            editor.type("\r")
            steps: list[Callable[[], bool]] = [
                lambda: True,
                lambda: "w1x0599a" in (folder / "log.fle").read_text(),
                (folder / "log.adi.bak").exists,
                lambda: original.read_text() != after,
            ]
            has_come_far_enough = pick.choice(steps)
            while not has_come_far_enough():
                editor.rest(0.001)
            editor.rest(pick.choice([0.002, 0.02, 0.2]) * pick.random())
            editor.process.send_signal(signal.SIGKILL)
        is_replaced = original.read_text() != after
        assert calls_in(original) == all_calls, "the original is torn"
        assert calls_in(folder / "log.fle") in (all_calls[:400], all_calls), "the log is torn"
        assert not is_replaced or (folder / "log.adi.bak").read_text() == after, "the old file is not kept"
        _save_back_again(folder)
        assert calls_in(original) == calls_in(folder / "log.fle") == all_calls, "a QSO is lost or doubled"
    return is_replaced


def _save_back_again(folder: Path) -> None:
    """Start again, and take the first choice of each dialog."""
    lacks_the_news = calls_in(folder / "log.fle") != calls_in(folder / "log.adi")
    with Terminal([*QSOPAD, "log.adi"], folder, COLUMNS, ROWS) as editor:
        editor.type("", until="earlier work")
        editor.rest(1.5)
        if "Bring in" in editor.text_since(0):
            editor.type("\r", until="New in log.adi")
            editor.type("\r", until="Added" if lacks_the_news else "Nothing was added")
        editor.type(_F9, until="Save back")
        editor.type("\r", until="The old file is kept")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kills", type=int, default=100)
    parser.add_argument("--upload-kills", type=int, default=20)
    parser.add_argument("--saving-back-kills", type=int, default=20)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    pick = random.Random(options.seed)
    kills = [one_live_kill(pick) if number % 2 else one_kill(pick) for number in range(options.kills)]
    lines = sum(kill.lines_typed for kill in kills)
    after_a_save = [kill for kill in kills if kill.had_shown_a_save]
    print(
        f"{len(kills)} kills, {lines} lines typed, {len(after_a_save)} kills after a line was shown as saved: "
        "nothing lost, no torn file"
    )
    midway = sum(one_upload_kill(pick) for _ in range(options.upload_kills))
    print(
        f"{options.upload_kills} kills during uploads, {midway} of them before the end: "
        "nothing taken for sent that was not, and in the end each QSO in each logbook once"
    )
    replaced = sum(one_saving_back_kill(pick) for _ in range(options.saving_back_kills))
    print(
        f"{options.saving_back_kills} kills while merging and saving back, {replaced} of them after the file was "
        "replaced: no torn file, the old one kept, and in the end each QSO in both files once"
    )


if __name__ == "__main__":
    main()

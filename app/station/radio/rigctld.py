"""Asks Hamlib's rigctld, or a program that imitates it, about the radio."""

import socket
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING, BinaryIO, NamedTuple

from qsopad.app.station.radio.link import Link, StartAgain, Unreadable, Vfo, frequency_in

if TYPE_CHECKING:  # The editor does not need it to start.
    from qsopad.app.station.radio.tuning import Dial

_LONGEST_REPLY = 12


class _Reply(NamedTuple):
    value: str
    code: str


@dataclass
class Abilities:
    """What has been learnt of the program at the other end."""

    extended: bool = True
    answers_split: bool | None = None


@contextmanager
def connect(host: str, port: int, timeout: float, abilities: Abilities) -> Iterator[Link]:
    with socket.create_connection((host, port), timeout) as connection, connection.makefile("rb") as replies:
        yield _Rigctld(connection, replies, abilities)


class _Rigctld:
    def __init__(self, connection: socket.socket, replies: BinaryIO, abilities: Abilities) -> None:
        self._connection = connection
        self._replies = replies
        self._abilities = abilities

    def receiver(self) -> Vfo:
        reply = self._ask("f", lines=1)
        frequency = frequency_in(reply.value)
        if not frequency:
            raise Unreadable(f"error {reply.code[:6]}" if reply.code != "0" else "no frequency")
        return Vfo(frequency, self._ask("m", lines=2).value)

    def transmitter(self) -> Vfo:
        return Vfo(frequency_in(self._ask("i", lines=1).value), self._ask("x", lines=2).value)

    def tune(self, dial: "Dial", mode_now: str) -> bool:
        replies = [self._ask(command, lines=1) for command in dial.commands(mode_now)]
        return all(reply.code == "0" for reply in replies)

    def is_split(self) -> bool:
        """A program that stays silent the first time it is asked is not asked again."""
        if self._abilities.answers_split is False:
            return False
        try:
            reply = self._ask("s", lines=2)
        except TimeoutError:
            if self._abilities.answers_split:
                raise
            self._abilities.answers_split = False
            raise StartAgain from None
        self._abilities.answers_split = True
        return reply.value == "1"

    def _ask(self, command: str, lines: int) -> _Reply:
        """Send a command whose plain reply has so many lines, and give the first value."""
        if self._abilities.extended:
            return self._ask_extended(command)
        self._connection.sendall(f"{command}\n".encode())
        first = self._next_line()
        if first.startswith("RPRT"):
            return _Reply("", first.removeprefix("RPRT").strip())
        for _ in range(lines - 1):
            self._next_line()
        return _Reply(first, "0")

    def _ask_extended(self, command: str) -> _Reply:
        """A + asks for the form that repeats the command, names each value, and always ends with RPRT."""
        self._connection.sendall(f"+{command}\n".encode())
        lines: list[str] = []
        while len(lines) < _LONGEST_REPLY:
            line = self._next_line()
            if line.startswith("RPRT"):
                break
            lines.append(line)
        else:
            raise Unreadable("not rigctld")
        code = line.removeprefix("RPRT").strip()
        if command == "f" and not lines:  # Gqrx and SDR++ refuse the + itself.
            self._abilities.extended = False
            raise StartAgain
        values = [each.partition(":")[2].strip() for each in lines if not each.startswith("get_")]
        return _Reply(values[0] if values and code == "0" else "", code)

    def _next_line(self) -> str:
        line = self._replies.readline(200)
        if not line:
            raise ConnectionResetError
        return line.decode("ascii", "replace").strip()

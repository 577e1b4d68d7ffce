"""Where a logbook's key is kept: the environment, the system's store, or else a file that only the user can read."""

import json
import os
import stat
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import keyring

from qsopad.app.config.accounts import Account
from qsopad.formats.io import folders
from qsopad.formats.io.files import cause, read_bytes, write_atomically
from qsopad.formats.io.limits import DESCRIPTION_BYTES
from qsopad.formats.qso.problem import InputError
from qsopad.formats.version import PROGRAM

_IN_THE_STORE = "kept in this system's store of passwords"
_OWNER_ONLY = stat.S_IRUSR | stat.S_IWUSR


class KeptKey(NamedTuple):
    text: str
    where: str
    """In words, to follow "The key is"."""

    def __repr__(self) -> str:
        return f"KeptKey({self.where})"


def path() -> Path:
    """Give the file that is used where the system has no store."""
    return folders.config() / "keys.json"


def in_environment(account: Account) -> str:
    return os.environ.get(account.name.key_variable, "").strip()


def find(account: Account) -> KeptKey:
    """Give the key for an account's very address; its text is empty if there is none. Raises InputError."""
    if in_environment(account):
        return KeptKey(in_environment(account), f"taken from {account.name.key_variable}")
    in_file = _read_file().get(account.label)
    if in_file:
        return KeptKey(in_file, _in_the_file())
    return KeptKey(_from_store(account), _IN_THE_STORE)


def keep(account: Account, key: str) -> KeptKey:
    """Store a key, in the place of any earlier one. Raises InputError."""
    in_file = _read_file()
    with suppress(Exception):  # Each system's store has errors of its own, and their texts may have the key.
        keyring.set_password(PROGRAM, account.label, key)
    if _from_store(account) != key:
        _write_file(in_file | {account.label: key})
        return KeptKey(key, _in_the_file())
    if in_file.pop(account.label, None):
        _write_file(in_file)
    return KeptKey(key, _IN_THE_STORE)


def _in_the_file() -> str:
    return f"kept in {path()}, which only you can read, because this system has no store of passwords"


def _from_store(account: Account) -> str:
    try:
        return keyring.get_password(PROGRAM, account.label) or ""
    except Exception:
        return ""


def _read_file() -> dict[str, str]:
    if not path().exists():
        return {}
    with suppress(OSError):
        path().chmod(_OWNER_ONLY)
    try:
        keys = json.loads(read_bytes(path(), DESCRIPTION_BYTES) or b"{}")
    except (ValueError, RecursionError):
        keys = None
    if not isinstance(keys, dict) or not all(isinstance(key, str) for key in keys.values()):
        raise InputError(f"{path()}: the file is damaged. Delete it, and set up the logbooks again")
    return keys


def _write_file(keys: dict[str, str]) -> None:
    try:
        path().parent.mkdir(parents=True, exist_ok=True)
        path().touch(mode=_OWNER_ONLY)  # The new file takes the rights of this one before it has any content.
        write_atomically(path(), json.dumps(keys, indent=1).encode())
    except OSError as error:
        raise InputError(f"{path()}: {cause(error)}, so the key will not be kept") from None

"""Refuses a log that this computer cannot hold, before the system starts to swap or ends the program."""

from contextlib import suppress
from pathlib import Path

from qsopad.formats.qso.problem import InputError

WAY_OUT = "close other programs, or split the log"
_ALWAYS_FREE = 100_000_000
"""Less than so many bytes are not worth asking the system about: loading psutil would slow the start."""
_CONTROL_GROUPS = Path("/sys/fs/cgroup")
_OWN_CONTROL_GROUP = Path("/proc/self/cgroup")


def require_memory(needed: int) -> None:
    """Raise InputError if so many bytes are surely not to be had."""
    if needed <= _ALWAYS_FREE:
        return
    free = free_memory()
    if free is not None and needed > free:
        amounts = f"at least {needed // 10**6:,} MB of memory, and this computer has {free // 10**6:,} MB free"
        raise InputError(f"reading it needs {amounts}: {WAY_OUT}")


def free_memory() -> int | None:
    """Give the bytes that this process may still take; None if the system does not tell."""
    import psutil

    amounts = []
    for measure in (_free_in_system, _free_in_address_space, _free_in_container):
        with suppress(ImportError, OSError, ValueError, RuntimeError, psutil.Error):
            amounts += measure()
    return max(min(amounts), 0) if amounts else None


def _free_in_system() -> list[int]:
    import psutil

    memory = psutil.virtual_memory()
    if psutil.MACOS:  # It compresses other programs and adds swap on demand, so what is free now says little.
        return [memory.total]
    return [memory.available + psutil.swap_memory().free]


def _free_in_address_space() -> list[int]:
    """Give what `ulimit -v` leaves. Windows has no such limit, and no module for it."""
    import resource

    import psutil

    limit, _ = resource.getrlimit(resource.RLIMIT_AS)
    if limit == resource.RLIM_INFINITY:
        return []
    return [limit - psutil.Process().memory_info().vms]


def _free_in_container() -> list[int]:
    """Give what each of Linux's control groups around this process leaves it."""
    import psutil

    _, _, own_group = _OWN_CONTROL_GROUP.read_text().strip().rpartition(":/")
    group = Path(own_group)
    files = [_CONTROL_GROUPS / folder / "memory.max" for folder in (group, *group.parents)]
    files.append(_CONTROL_GROUPS / "memory" / "memory.limit_in_bytes")
    limits = [file.read_text().strip() for file in files if file.is_file()]
    used = psutil.Process().memory_info().rss
    return [int(limit) - used for limit in limits if limit.isdigit()]

"""Keeps Python's garbage collector away from a large log, where one full collection would hold up a key.

A log's rows are frozen, so that no collection looks at them. Whatever is frozen is never collected, and a dialog is
full of cycles. So freezing waits until no dialog is left, and full collections are put off until then.
"""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

LARGE_LOG_LINES = 5000
_NEVER = 2**30


def freeze_what_lives() -> None:
    """Collect among all that is not frozen yet, and freeze the rest. Call it only while no action runs."""
    gc.collect()
    gc.freeze()


def thaw() -> None:
    """Let a log that has been closed be collected."""
    gc.unfreeze()


@contextmanager
def full_collections_put_off() -> Iterator[None]:
    young, middle, old = gc.get_threshold()
    gc.set_threshold(young, middle, _NEVER)
    try:
        yield
    finally:
        if old != _NEVER:  # Otherwise other work has put them off, and ends that itself.
            gc.set_threshold(young, middle, old)

"""Keeps Python's garbage collector away from a large log, where one full collection would hold up a key.

A log's rows are frozen, so that no collection looks at them. They have no cycles, and so still go when they are
replaced. But a dialog is full of cycles, and is not collected while it is frozen. So each freezing follows a
collection, and waits until no dialog is left. Only a long job cannot wait: see `long_job`.
"""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

LARGE_LOG_LINES = 5000
_NEVER = 2**30
_MOST_MIDDLE_COLLECTIONS = 5
"""A job that causes more than so many has made tens of thousands of objects."""


@dataclass
class _State:
    """There is one collector for the whole process."""

    works_under_way: int = 0
    has_frozen_dialog: bool = False


_state = _State()
_USUAL_THRESHOLDS = gc.get_threshold()


def freeze_what_lives() -> None:
    """Collect among all that is not frozen yet, and freeze the rest. Call it only while no action runs."""
    gc.collect()
    gc.freeze()


def thaw() -> None:
    """Let a log that has been closed be collected."""
    gc.unfreeze()


@contextmanager
def full_collections_put_off() -> Iterator[None]:
    young, middle, _ = _USUAL_THRESHOLDS
    gc.set_threshold(young, middle, _NEVER)
    _state.works_under_way += 1
    try:
        yield
    finally:
        _state.works_under_way -= 1
        if not _state.works_under_way:
            gc.set_threshold(*_USUAL_THRESHOLDS)


@contextmanager
def long_job(*, is_in_dialog: bool) -> Iterator[None]:
    """Collect before a job, while keys wait anyway, and freeze after it if it has made many rows.

    That freezes a dialog that is open meanwhile, which may hold a whole log. The next job thaws it.
    """
    if _state.has_frozen_dialog:
        thaw()
        freeze_what_lives()
        _state.has_frozen_dialog = is_in_dialog
    else:
        gc.collect()
    with full_collections_put_off():
        yield
        _, _, middle_collections = gc.get_count()
        if middle_collections > _MOST_MIDDLE_COLLECTIONS:
            gc.freeze()
            _state.has_frozen_dialog = is_in_dialog

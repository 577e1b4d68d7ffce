"""What a benchmark gives, and how its numbers are written."""

import os
import statistics
import time
from collections.abc import Callable, Iterator
from typing import NamedTuple


class Figure(NamedTuple):
    title: str
    value: str


Figures = Iterator[Figure]


def ms(seconds: float) -> str:
    return f"{seconds * 1000:.1f} ms"


def seconds_taken(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def processor_seconds(work: Callable[[], object]) -> float:
    """Give the processor's time for some work, with that of the commands it runs. Other programs disturb it less."""
    before = os.times()
    work()
    after = os.times()
    return sum(after[:4]) - sum(before[:4])  # User and system time, of this process and of its children.


def compared(ours: Callable[[], object], theirs: Callable[[], object], runs: int = 5) -> str:
    """Run two things in turn, and give our median processor time and the median ratio."""
    our_times = []
    ratios = []
    for _ in range(runs):
        our_time = processor_seconds(ours)
        our_times.append(our_time)
        ratios.append(our_time / processor_seconds(theirs))
    return f"{statistics.median(our_times):.2f} s = {statistics.median(ratios):.2f}x"

"""The indexing process's own side: it takes orders, looks at the files every so often, and reports."""

import json
import os
import queue
import sys
import threading
import time
from typing import BinaryIO

from qsopad.app.history.indexer import Order, Report
from qsopad.app.history.sources import Sources
from qsopad.app.history.updating import LogReader, Updater

_SECONDS_BETWEEN_ROUNDS = 10
_LONGEST_REST_SECONDS = 120
_REST_FOR_EACH_SECOND_OF_WORK = 300
"""So that looking through a huge folder takes no more than a third of a percent of a core."""


def serve(reader: LogReader) -> None:
    """Keep the index up to date until the input ends."""
    orders: queue.SimpleQueue[Order] = queue.SimpleQueue()
    threading.Thread(target=_take_orders, args=(_private_input(), orders), daemon=True).start()
    order = orders.get()
    sources = Sources(tuple(order.folders), tuple(order.call_notes))
    updater = Updater(sources, reader, changed=lambda: _send(Report(ends_round=True)), complain=_complain)
    while True:
        started = time.process_time()
        if not updater.update(order.open_log, afresh=order.afresh):
            _send(Report(ends_round=True))  # The editor need not wait. The next round tries again.
        rest = (time.process_time() - started) * _REST_FOR_EACH_SECOND_OF_WORK
        if updater.files_read:  # That work is not repeated.
            rest = 0
        order = _next_order(orders, order, min(max(rest, _SECONDS_BETWEEN_ROUNDS), _LONGEST_REST_SECONDS))


def _next_order(orders: "queue.SimpleQueue[Order]", last: Order, seconds: float) -> Order:
    """Wait so long for an order, and otherwise repeat the last."""
    if last.afresh and not orders.empty():  # Any damage that these tell of was in the index before this one.
        while not orders.empty():
            last = orders.get()
        return last._replace(afresh=False)
    try:
        return orders.get(timeout=seconds)
    except queue.Empty:
        return last._replace(afresh=False)


def _private_input() -> BinaryIO:
    """Take the input away from its usual number. On Windows, loading a library may hang while that is being read."""
    private = os.dup(sys.stdin.fileno())
    os.dup2(os.open(os.devnull, os.O_RDONLY), sys.stdin.fileno())
    return os.fdopen(private, "rb")


def _take_orders(lines: BinaryIO, orders: "queue.SimpleQueue[Order]") -> None:
    for line in lines:
        orders.put(Order(*json.loads(line)))
    os._exit(0)  # Even in the middle of a file: its transaction is simply never committed.


def _complain(message: str) -> None:
    _send(Report(message))


def _send(report: Report) -> None:
    print(json.dumps(report), flush=True)

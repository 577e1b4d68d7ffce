"""The indexing process's own side: it takes orders, looks at the files every so often, and reports."""

import json
import os
import queue
import sys
import threading
import time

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
    threading.Thread(target=_take_orders, args=(orders,), daemon=True).start()
    order = orders.get()
    sources = Sources(tuple(order.folders), tuple(order.call_notes))
    updater = Updater(sources, reader, changed=lambda: _send(Report(ends_round=True)), complain=_complain)
    while True:
        started = time.process_time()
        updater.update(order.open_log, afresh=order.afresh)
        rest = (time.process_time() - started) * _REST_FOR_EACH_SECOND_OF_WORK
        if updater.files_read:  # That work is not repeated.
            rest = 0
        try:
            order = orders.get(timeout=min(max(rest, _SECONDS_BETWEEN_ROUNDS), _LONGEST_REST_SECONDS))
        except queue.Empty:
            order = order._replace(afresh=False)


def _take_orders(orders: "queue.SimpleQueue[Order]") -> None:
    for line in sys.stdin.buffer:
        orders.put(Order(*json.loads(line)))
    os._exit(0)  # Even in the middle of a file: its transaction is simply never committed.


def _complain(message: str) -> None:
    _send(Report(message))


def _send(report: Report) -> None:
    print(json.dumps(report), flush=True)

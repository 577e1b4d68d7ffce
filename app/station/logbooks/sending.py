"""Carrying out a plan, and keeping the record of what has arrived."""

from collections.abc import Iterator
from contextlib import closing
from dataclasses import dataclass, field

from qsopad.app.station.logbooks.logbook import (
    STOPPED_BY_USER,
    Destination,
    Fate,
    Logbook,
    Parcel,
    Receipt,
    UploadStopped,
)
from qsopad.app.station.logbooks.planning import Unsent, UploadPlan
from qsopad.app.station.logbooks.sent import UNKNOWN_FORM, QsoIdentity, SentForm, SentRecord, digest_of, sent_record
from qsopad.formats.io.progress import Tick, idle


@dataclass
class UploadResult:
    plan: UploadPlan
    receipts: list[Receipt] = field(default_factory=list)
    trouble: str = ""
    """Why the upload ended early."""

    @property
    def was_stopped(self) -> bool:
        """Whether the user ended it."""
        return bool(self.plan.logbook and self.plan.logbook.stop.is_set())

    def having(self, fate: Fate) -> list[Parcel]:
        return [receipt.parcel for receipt in self.receipts if receipt.fate is fate]

    @property
    def missing(self) -> list[Unsent]:
        """Every sound QSO that should be in the logbook, and is not known to be."""
        answered = {id(receipt.parcel) for receipt in self.receipts}
        reasons = [(receipt.parcel, receipt.reason) for receipt in self.receipts if not receipt.is_delivered]
        reasons += [(parcel, self.trouble) for parcel in self.plan.parcels if id(parcel) not in answered]
        unsent = [Unsent(parcel.line, parcel.fields["CALL"], reason) for parcel, reason in reasons]
        return sorted([*self.plan.held, *unsent])

    @property
    def is_complete(self) -> bool:
        return not (self.plan.trouble or self.plan.log.faulty or self.missing)


def send(plan: UploadPlan, tick: Tick = idle) -> UploadResult:
    """Send until all has gone, or the logbook fails, or its `stop` is set."""
    result = UploadResult(plan)
    if not plan.logbook or not plan.going:
        return result
    total = len(plan.parcels)
    try:
        with closing(plan.logbook) as logbook, sent_record(logbook.account.label) as record:
            courier = _Courier(logbook, record, plan.log.path)
            for destination, parcels in _batches(plan, logbook.batch_size):
                if logbook.stop.is_set():
                    raise UploadStopped(STOPPED_BY_USER)
                tick(len(result.receipts), total)
                courier.deliver(destination, parcels, result.receipts)
    except UploadStopped as notice:
        result.trouble = str(notice)
    except KeyboardInterrupt:
        result.trouble = STOPPED_BY_USER
        plan.logbook.stop.set()
    return result


def _batches(plan: UploadPlan, size: int) -> Iterator[tuple[Destination, list[Parcel]]]:
    for destination, parcels in plan.going.items():
        for start in range(0, len(parcels), size):
            yield destination, parcels[start : start + size]


class _Courier:
    """Sends QSOs, and keeps the record in step."""

    def __init__(self, logbook: Logbook, record: SentRecord, log: str) -> None:
        self._logbook = logbook
        self._record = record
        self._log = log
        self._known = record.forms().keys()

    def deliver(self, destination: Destination, parcels: list[Parcel], receipts: list[Receipt]) -> None:
        """Send a batch, and add its receipts to a list, even if only some come.

        Each new QSO is noted first. If no reply comes and the user then changes it, that is known as a correction.
        """
        self._record.put(self._row(parcel, arrived=False) for parcel in parcels if self._is_new(parcel))
        start = len(receipts)
        try:
            for receipt in self._logbook.send(destination, parcels):
                receipts.append(receipt)
        finally:
            self._note(receipts[start:])

    def _note(self, receipts: list[Receipt]) -> None:
        rows = []
        for receipt in receipts:
            parcel = receipt.parcel
            identity = QsoIdentity.of(parcel.fields)
            if receipt.is_delivered:
                rows.append(self._row(parcel, arrived=True))
            elif receipt.fate is Fate.DIFFERS and (self._is_new(parcel) or not parcel.is_correction):
                rows.append((identity, SentForm(UNKNOWN_FORM, False, self._log)))
            elif self._is_new(parcel):
                self._record.forget(identity)
        self._record.put(rows)

    def _is_new(self, parcel: Parcel) -> bool:
        return QsoIdentity.of(parcel.fields) not in self._known

    def _row(self, parcel: Parcel, *, arrived: bool) -> tuple[QsoIdentity, SentForm]:
        return QsoIdentity.of(parcel.fields), SentForm(digest_of(parcel.fields), arrived, self._log)

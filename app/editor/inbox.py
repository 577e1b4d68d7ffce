"""Takes the QSOs that WSJT-X logs, and puts each into the text as soon as no action is using that."""

import asyncio
from collections.abc import Callable

from qsopad.app.config.crash_reports import record_crash
from qsopad.app.config.settings import Address
from qsopad.app.document.changes.arrivals import arrival_of, is_logged
from qsopad.app.editor.session import Session
from qsopad.app.editor.typist import Typist
from qsopad.formats.qso.problem import InputError
from qsopad.formats.qso.record import Fields

_RETRY_SECONDS = 0.1


class Inbox:
    def __init__(self, session: Session, typist: Typist, is_busy: Callable[[], bool]) -> None:
        self._session = session
        self._typist = typist
        self._is_busy = is_busy
        self._port: asyncio.BaseTransport | None = None
        self._timer: asyncio.TimerHandle | None = None
        self._calls_by_line: dict[str, str] = {}
        """The first line of each QSO that has been put in."""

    async def listen(self, address: Address) -> None:
        """Start listening. A failure is shown in the panel, and in the top bar for as long as it lasts."""
        from qsopad.app.station import wsjtx  # Most runs do not listen.

        self.close()
        try:
            self._port = await wsjtx.listen(address, self._session.resources.settings.wsjtx_interface, self._take)
        except InputError as error:
            self._session.wsjtx = "failed"
            self._session.say(f"✗ {error}", "error")
        else:
            self._session.wsjtx = "listening"

    def close(self) -> None:
        if self._port:
            self._port.close()
        self._port = None
        self._session.wsjtx = "off"

    def stop(self) -> None:
        """Stop for good. QSOs that are still waiting are saved with the text."""
        self.close()
        if self._timer:
            self._timer.cancel()

    def calls_in_text(self) -> list[str]:
        """List the calls of the QSOs that were put in, and whose lines are still as they were written."""
        if not self._calls_by_line:
            return []
        return [self._calls_by_line[line] for line in self._session.document.lines if line in self._calls_by_line]

    def _take(self, fields: Fields) -> None:
        if fields in self._session.waiting_qsos:
            return
        self._session.waiting_qsos.append(fields)
        self._put_in_waiting_qsos()
        if self._session.waiting_qsos:
            self._session.save_again()
        if self._session.document.crash:
            self._session.say(f"{fields['CALL']} from WSJT-X is saved as a remark: the log cannot be read.", "warning")

    def _put_in_waiting_qsos(self) -> None:
        """An action may hold a copy of the text, or a line's number, so the text must not change under it."""
        session = self._session
        if self._timer:
            self._timer.cancel()
        while session.waiting_qsos and not (self._is_busy() or session.document.busy or session.document.crash):
            fields = session.waiting_qsos.pop(0)
            try:
                self._put_in(fields)
            except Exception as error:  # The next QSO must still be taken.
                session.say(f"{fields['CALL']} from WSJT-X was not added, because of {record_crash(error)}", "error")
        if session.waiting_qsos:
            self._timer = asyncio.get_running_loop().call_later(_RETRY_SECONDS, self._put_in_waiting_qsos)

    def _put_in(self, fields: Fields) -> None:
        session = self._session
        if is_logged(session.document, fields):
            return
        approved, warning = arrival_of(session.document, session.live, fields)
        self._typist.put_in(approved)
        change = approved.change
        if "STX" in approved.intent.to_come:
            warning = f"Your next serial is {approved.intent.to_come['STX']}. {warning}"
        self._calls_by_line[change.lines[0]] = fields["CALL"]
        session.document.show(change.start, change.start + len(change.lines) + 1)
        session.autosave.now()
        session.say(f"Added {fields['CALL']} from WSJT-X. {warning}".strip(), "warning" if warning else "accent")

"""The report and the exchange on a QSO line.

Sponsors and LoTW split a line at its blanks and count the words, so a column that is left empty shifts all after it.
"""

from collections import Counter
from collections.abc import Mapping

from qsopad.formats.cabrillo.layout import Layout
from qsopad.formats.contests.exchange import GAP, Exchange, Part, how_to_type, one_for_each_place
from qsopad.formats.contests.model import Contest, Locate, Whereabouts
from qsopad.formats.modes import Reports, family_in
from qsopad.formats.output import Output
from qsopad.formats.problem import plural
from qsopad.formats.record import Qso, is_xqso, own_call


class ExchangeColumns:
    """Fills one side of an entry's lines: the sent, or the received."""

    def __init__(self, output: Output, contest: Contest, layout: Layout, locate: Locate, *, sent: bool) -> None:
        self._output = output
        self._contest = contest
        self._locate = locate
        self._sent = sent
        self._report_field = "RST_SENT" if sent else "RST_RCVD"
        self._has_report_column = layout.has("RST_S" if sent else "RST_R")
        self._ends_line = not sent and not layout.has("TX")
        self.without_report: list[Qso] = []
        self.uneven: list[Qso] = []
        """Those with more or fewer words than most, in a contest that has no description."""
        self._repeats_report = False
        self._usual_length = 0
        if not contest.exchange:
            self._survey()

    def _survey(self) -> None:
        """Learn from the log what no description tells: the exchange's length, and whether it has the report."""
        qsos = self._output.log.qsos
        self._repeats_report = self._has_report_column and all(self._may_repeat_report(qso.fields) for qso in qsos)
        lengths = Counter(len(self._exchange_in(qso.fields).words) for qso in qsos)
        self._usual_length = max(lengths, key=lambda length: (lengths[length], length), default=0)

    def _may_repeat_report(self, fields: Mapping[str, str]) -> bool:
        """Say whether a QSO's exchange is empty, or is its report and something more."""
        words = self._contest.words(fields, sent=self._sent)
        return not words or (len(words) > 1 and words[0] == fields.get(self._report_field))

    def _exchange_in(self, fields: Mapping[str, str]) -> Exchange:
        exchange = self._contest.exchange_in(fields, sent=self._sent)
        if self._repeats_report and exchange.words:
            return Exchange(exchange.words[1:], exchange.words[0])
        return exchange

    def of(self, qso: Qso) -> list[Exchange]:
        """Give what to write for a QSO: once, or for each of its counties. One that lacks too much is refused."""
        words, report = self._whole(qso)
        return [Exchange(each, report) for each in one_for_each_place(self._contest.exchange, words)]

    def _whole(self, qso: Qso) -> Exchange:
        words, inner_report = self._exchange_in(qso.fields)
        if self._contest.exchange:
            words = self._described(qso, words)
        else:
            words = self._evened(qso, words)
        if self._has_report_column:
            return Exchange(words, inner_report or self._report(qso))
        if inner_report and self._contest.report:  # A user's layout may keep the report in the exchange's column.
            return Exchange([inner_report, *words])
        return Exchange(words)

    def _report(self, qso: Qso) -> str:
        """Give a QSO's report, or the usual one if it has none."""
        report = "".join(qso.fields.get(self._report_field, "").split())
        if report:
            return report
        self.without_report.append(qso)
        return Reports.VOICE.value if family_in(qso.fields) == "PHONE" else Reports.TONE.value

    def _described(self, qso: Qso, words: list[str]) -> list[str]:
        """Give a word for each part of a described exchange."""
        parts = self._contest.exchange
        missing = self._missing(qso, words)
        is_claimed = not is_xqso(qso.fields)
        if missing and is_claimed and self._contest.lacks_exchange(words, self._sender(qso), sent=self._sent):
            side = "sent" if self._sent else "received"
            advice = how_to_type(missing, sent=self._sent)
            message = f"{self._contest.name} needs the {side} exchange"
            self._output.refuse(qso, "needed-field", message, "STX" if self._sent else "SRX", advice)
        written = []
        for at, part in enumerate(parts):
            word = words[at] if at < len(words) else GAP
            if word == GAP and part.blank and part not in missing:
                word = part.blank
            written.append(word.zfill(part.digits) if word.isdigit() else word)
        written += words[len(parts) :]
        if self._ends_line and len(words) < len(parts) and written[-1] == GAP and parts[-1] not in missing:
            written.pop()  # An optional part may be left off the end, where it shifts nothing.
        return written

    def _missing(self, qso: Qso, words: list[str]) -> list[Part]:
        if len(words) >= len(self._contest.exchange) and GAP not in words:
            return []
        return self._contest.missing_parts(words, self._sender(qso))

    def _sender(self, qso: Qso) -> Whereabouts:
        return self._locate(qso.fields, own_call(qso.fields) if self._sent else qso.fields["CALL"])

    def _evened(self, qso: Qso, words: list[str]) -> list[str]:
        """Fill an exchange that has no description up to the usual number of words."""
        if self._ends_line or len(words) == self._usual_length:
            return words
        self.uneven.append(qso)
        return words + [GAP] * (self._usual_length - len(words))


def warn_of_filled(output: Output, sent: ExchangeColumns, received: ExchangeColumns) -> None:
    """Say what was written that the log does not have: once for each cause, at its first QSO."""
    without_report = {id(qso): qso for qso in sent.without_report + received.without_report}
    if without_report:
        first = min(without_report.values(), key=lambda qso: qso.line)
        message = f"599, or 59 in phone, is written for the missing report of {plural(len(without_report), 'QSO')}"
        output.warn(first, "filled-column", message)
    for side, uneven in (("sent", sent.uneven), ("received", received.uneven)):
        if uneven:
            message = (
                f"the {side} exchange of {plural(len(uneven), 'QSO')} has more or fewer words than in the other QSOs"
            )
            output.warn(uneven[0], "filled-column", f'{message}; "{GAP}" is written for each missing word')

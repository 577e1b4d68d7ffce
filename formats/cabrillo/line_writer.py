"""Writes the QSO and QTC lines of an entry."""

import re
from itertools import product

from qsopad.formats.cabrillo import columns
from qsopad.formats.cabrillo.exchange_columns import ExchangeColumns, warn_of_filled
from qsopad.formats.cabrillo.layout import Column, Layout
from qsopad.formats.contests.exchange import Exchange
from qsopad.formats.contests.model import Contest, Locate
from qsopad.formats.output import Output
from qsopad.formats.problem import quoted
from qsopad.formats.record import TRANSMITTER, Fields, Origin, Qso, Qtc, dashed, is_xqso, own_call
from qsopad.formats.text import one_line, to_ascii

_Cells = dict[str, str]
"""The text for each column, by the column's name. A layout takes those that it has."""
_RIGHT_ALIGNED = {"FREQ", "MODE", "DATE", "TIME"}
_NEEDED = ("STATION_CALLSIGN", "QSO_DATE", "TIME_ON", "MODE", "BAND")
_FREE_WIDTH = 6
"""For the exchange of a contest without a description, where nothing is too wide."""
_TLF_SERIAL_DIGITS = 4


class LineWriter:
    """Writes the lines of the log in `output`, to which it reports whatever is wrong."""

    def __init__(self, output: Output, contest: Contest, layout: Layout, locate: Locate) -> None:
        self._output = output
        self._contest = contest
        self._layout = layout
        self._sent = ExchangeColumns(output, contest, layout, locate, sent=True)
        self._received = ExchangeColumns(output, contest, layout, locate, sent=False)
        self._stx_is_a_serial = _is_stx_counted(output.log.qsos)
        names = [column.name for column in layout.qso]
        self._sent_columns = [name for name in names if name.startswith("SENT")]
        self._received_columns = [name for name in names if name.startswith("RCVD")]
        last_number = max((int(name[-1]) for name in names if re.fullmatch(r"EXC\d", name)), default=0)
        self._numbered_columns = [f"EXC{number}" for number in range(1, last_number + 1)]

    def qso_lines(self, qso: Qso) -> list[str]:
        """Write a QSO's line, or one for each pair of counties. One that lacks too much is refused."""
        cells = self._common_cells(qso)
        has_call = self._output.require(qso, qso.fields, ["CALL"], "Cabrillo")
        if not cells or not has_call:
            return []
        tag = "X-QSO:" if is_xqso(qso.fields) else "QSO:"
        pairs = product(self._sent.of(qso), self._received.of(qso))
        return [self._join(tag, self._layout.qso, cells | self._qso_cells(qso, *pair), qso) for pair in pairs]

    def qtc_line(self, qtc: Qtc) -> str | None:
        """Write a QTC's line. Gives None for one that lacks too much."""
        as_qso = Qso(qtc.fields, line=qtc.line)  # Problems are placed at QSOs.
        cells = self._common_cells(as_qso)
        if not cells:
            return None
        return self._join("QTC:", self._layout.qtc, cells | _qtc_cells(qtc), as_qso)

    def warn_of_filled_columns(self) -> None:
        """Say what the QSO lines so far have that the log does not."""
        warn_of_filled(self._output, self._sent, self._received)

    def _common_cells(self, qso: Qso) -> _Cells | None:
        """Fill the columns that QSO and QTC lines share, or refuse the QSO."""
        fields = qso.fields
        frequency = columns.frequency_word(fields)
        mode_name = fields.get("MODE") or fields.get("SUBMODE", "")
        if not self._output.require(qso, fields | {"BAND": frequency, "MODE": mode_name}, _NEEDED, "Cabrillo"):
            return None
        mode = columns.mode_word(fields)
        if not mode:
            message = (
                f"Cabrillo has no word for the mode {quoted(mode_name)}: "
                f"correct MODE, or set it to DATA for a digital mode"
            )
            self._output.refuse(qso, "needed-field", message, "MODE")
            return None
        return {
            "FREQ": frequency,
            "MODE": mode,
            "DATE": dashed(fields["QSO_DATE"]),
            "TIME": fields["TIME_ON"][:4],
            "MYCALL": _without_blanks(own_call(fields)),
        }

    def _qso_cells(self, qso: Qso, sent: Exchange, received: Exchange) -> _Cells:
        sent_words = self._with_padded_serial(sent.words, qso.fields) if self._layout.tlf else sent.words
        received_text = " ".join(received.words)
        cells = {
            "HISCALL": _without_blanks(qso.fields["CALL"].upper()),
            "RST_S": sent.report,
            "RST_R": received.report,
            "EXC_S": " ".join(sent_words),
            "EXCH": received_text,
            "TX": qso.fields.get(TRANSMITTER, "0"),
        }
        cells |= _spread(sent_words, self._sent_columns)
        cells |= _spread(received.words, self._received_columns)
        cells |= _spread(self._split_exchange(received_text), self._numbered_columns)
        return cells

    def _with_padded_serial(self, words: list[str], fields: Fields) -> list[str]:
        """Give the sent serial number TLF's four digits."""
        serial = fields.get("STX", "").lstrip("0")
        if not serial or not (self._stx_is_a_serial or "STX_STRING" in fields):
            return words
        padded = list(words)
        for at, word in enumerate(words):
            if word.lstrip("0") == serial:
                if not self._contest.exchange or at == self._contest.serial_part:
                    padded[at] = serial.zfill(_TLF_SERIAL_DIGITS)
                break
        return padded

    def _split_exchange(self, text: str) -> list[str]:
        if not self._layout.separators:
            return text.split()
        # The shorthand puts blanks between the parts, wherever the layout's user typed its separator.
        pieces = re.split(f"[{re.escape(self._layout.separators)} ]", text)
        return [piece for piece in pieces if piece]

    def _join(self, tag: str, line_columns: tuple[Column, ...], cells: _Cells, qso: Qso) -> str:
        pieces = [tag]
        for name, width in line_columns:
            value = cells.get(name, "")
            if not value.isascii():
                message = f"{quoted(value)} is written as {quoted(to_ascii(value))}: Cabrillo allows only ASCII"
                self._output.warn(qso, "not-ascii", message)
                value = to_ascii(value)
            value = one_line(value)
            if width and len(value) > width:
                message = f"{quoted(value)} is wider than its column of {width}, but is written in full"
                self._output.warn(qso, "wide-value", message)
            if name in _RIGHT_ALIGNED:
                pieces.append(value.rjust(width))
            else:
                pieces.append(value.ljust(width or _FREE_WIDTH))
        line = " ".join(pieces)
        return line if self._layout.tlf else line.rstrip()


def _is_stx_counted(qsos: list[Qso]) -> bool:
    """Say whether STX is a serial number in this log, and not a number that stays the same, such as a zone."""
    if any(qso.origin("STX") is Origin.DERIVED for qso in qsos):
        return True
    return len({qso.fields["STX"] for qso in qsos if "STX" in qso.fields}) > 1


def _spread(words: list[str], names: list[str]) -> _Cells:
    """Put a word in each of the named columns. The last takes all that are left."""
    if not names:
        return {}
    last = len(names) - 1
    cells = dict(zip(names[:last], words, strict=False))
    cells[names[last]] = " ".join(words[last:])
    return cells


def _without_blanks(text: str) -> str:
    return "".join(text.split())


def _qtc_cells(qtc: Qtc) -> _Cells:
    entrant = own_call(qtc.fields)
    number, _, size = qtc.series.partition("/")
    return {
        "QTCRCALL": qtc.partner if qtc.sent else entrant,
        "QTCSCALL": entrant if qtc.sent else qtc.partner,
        "QTCHEAD": f"{number:>3}/{size}",
        "QTC": f"{qtc.time} {qtc.call:<13} {qtc.serial:>4}",
    }

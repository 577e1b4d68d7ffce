"""The tables that programs write without headings: SOTA's CSV, Turbo HAMLOG's, and WSJT-X's wsjtx.log."""

import re

from qsopad.formats.adif.tables import ENUMERATIONS
from qsopad.formats.qso.typed import DateOrder
from qsopad.formats.tables.sheet import FixedLayout, Sheet, SheetRow

_SOTA = FixedLayout(
    ("", "STATION_CALLSIGN", "MY_SOTA_REF", "QSO_DATE", "TIME_ON", "BAND", "MODE", "CALL", "SOTA_REF", "COMMENT"),
    DateOrder.DAY_FIRST,
)
_WSJTX = FixedLayout(
    (
        *("QSO_DATE", "TIME_ON", "QSO_DATE_OFF", "TIME_OFF", "CALL", "GRIDSQUARE", "FREQ", "MODE", "RST_SENT"),
        *("RST_RCVD", "TX_PWR", "COMMENT", "NAME", "PROP_MODE", "SAT_NAME", "SAT_MODE", "FREQ_RX"),
    )
)
HAMLOG = FixedLayout(
    (
        *("CALL", "QSO_DATE", "TIME_ON", "RST_SENT", "RST_RCVD", "FREQ", "MODE", "APP_QSOPAD_HAMLOG_CODE"),
        *("GRIDSQUARE", "APP_QSOPAD_HAMLOG_QSL", "NAME", "QTH", "COMMENT", "NOTES", "APP_QSOPAD_HAMLOG_FLAG"),
    ),
    DateOrder.YEAR_FIRST,
)
_HAMLOG_MOMENT = re.compile(r"[0-9]{2,4}/[0-9]{1,2}/[0-9]{1,2} [0-9]{1,2}:[0-9]{2}[JUZ]", re.I)
_WSJTX_LINE = re.compile(r"(?:\d{4}-\d\d-\d\d,\d\d:\d\d(?::\d\d)?,){2}[^,]*+,[^,]*+,[\d.]++,")
_WSJTX_COMMENT = _WSJTX.fields.index("COMMENT")
_SOTA_CALL = _SOTA.fields.index("CALL")


def is_sota(rows: list[SheetRow]) -> bool:
    marked = [row for row in rows if row.cells[0].upper() == "V2" and len(row.cells) > _SOTA_CALL]
    return len(marked) > len(rows) / 2


def as_sota(sheet: Sheet) -> None:
    """Give a sheet SOTA's columns. The note is the last, so any cells after it are parts of it."""
    sheet.fixed = _SOTA
    last = len(_SOTA.fields) - 1
    for row in sheet.rows:
        row.cells[last:] = [", ".join(cell for cell in row.cells[last:] if cell)]


def is_hamlog(rows: list[SheetRow]) -> bool:
    """Say whether rows have HAMLOG's columns, where the time ends in J for Japan's or in U for UTC."""
    first_row_fits = bool(rows) and bool(_HAMLOG_MOMENT.fullmatch(f"{rows[0].cell(1)} {rows[0].cell(2)}"))
    return first_row_fits and len(rows[0].cells) > HAMLOG.fields.index("NOTES")


def is_wsjtx(text: str) -> bool:
    return bool(_WSJTX_LINE.match(text.lstrip()))


def wsjtx_sheet(lines: list[str]) -> Sheet:
    """Split wsjtx.log. It quotes nothing, so a comma in a comment pushes the later cells along."""
    rows = []
    for number, line in enumerate(lines, 1):
        cells = line.split(",")
        tail = cells[_WSJTX_COMMENT:]
        surplus = max(len(cells) - len(_WSJTX.fields), 0)
        if surplus:
            tail[: surplus + 1] = [",".join(tail[: surplus + 1])]
        while _comment_goes_on(tail):
            tail[:2] = [f"{tail[0]},{tail[1]}"]
        if len(tail) == 5:  # One version has the satellite and FREQ_RX, but not yet the satellite's mode.
            tail.insert(4, "")
        if line.strip():
            rows.append(SheetRow(number, [cell.strip() for cell in cells[:_WSJTX_COMMENT] + tail]))
    return Sheet(rows, fixed=_WSJTX)


def _comment_goes_on(tail: list[str]) -> bool:
    """Judge the cells from the comment on: no name starts with a blank, and a propagation mode is a listed one."""
    if len(tail) < 3:
        return False
    _, name, propagation, *_ = tail
    is_listed = not propagation or propagation.upper() in ENUMERATIONS["Propagation_Mode"]
    return name.startswith(" ") or not is_listed

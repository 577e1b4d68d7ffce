"""The flags of the formats that are tables, and the reader that those share.

Listing the formats loads this module, so each function imports what only reading a table needs.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from qsopad.app.convert.flag import Flag

if TYPE_CHECKING:
    from qsopad.app.convert.requests import ReadOptions, ReadRequest
    from qsopad.formats.qso.record import Log
    from qsopad.formats.tables.sheet import Choices

DAY_FIRST = Flag("--day-first", "in a table, 03/04/2024 is 3 April")
MONTH_FIRST = Flag("--month-first", "in a table, 03/04/2024 is 4 March")
YEAR_FIRST = Flag("--year-first", "in a table, 24/03/04 is in 2024")
COLUMNS = Flag(
    "--columns", 'the field for each column of a table, by heading or letter: "Who=CALL,F=NAME,Op=keep"', "LIST"
)
SHEET = Flag("--sheet", "the sheet to read; default: every sheet that contains a log", "NAME")
TABLE_FLAGS = (DAY_FIRST, MONTH_FIRST, YEAR_FIRST, COLUMNS, SHEET)


def read_table(request: ReadRequest) -> Log:
    from qsopad.formats.io.progress import stages
    from qsopad.formats.tables import loading, reader

    choices = _choices_of(request.options)
    loading_tick, reading_tick = stages(request.tick, 1, 1)
    sheets = loading.load(request.content, request.options.encoding, loading_tick)
    return reader.read(sheets, choices, reading_tick)


def _choices_of(options: ReadOptions) -> Choices:
    from qsopad.formats.qso.problem import InputError
    from qsopad.formats.qso.typed import DateOrder
    from qsopad.formats.tables.sheet import Choices

    spellings = [flag.spelling for flag in options.flags]
    orders = [order for order in DateOrder if order.flag in spellings]
    if len(orders) > 1:
        raise InputError(f"{orders[0].flag} and {orders[1].flag} cannot be used together")
    return Choices(
        date_order=orders[0] if orders else None,
        fields=_fields_of(options.flags.get(COLUMNS, "")),
        sheet=options.flags.get(SHEET, ""),
    )


def _fields_of(text: str) -> dict[str, str]:
    from qsopad.app.rules.field_search import field_named
    from qsopad.formats.qso.problem import InputError, quoted
    from qsopad.formats.tables.sheet import KEEP

    fields = {}
    for item in filter(str.strip, text.split(",")):
        column, _, field = item.rpartition("=")
        if not column.strip():
            raise InputError(f"--columns: {quoted(item)} is not COLUMN=FIELD, such as C=CALL")
        try:
            fields[column.strip()] = KEEP if field.strip().lower() in ("", KEEP) else field_named(field)
        except InputError as error:
            raise InputError(f"--columns: {error}") from None
    return fields

"""CSV and other delimited text, with SOTA's CSV and WSJT-X's wsjtx.log among it."""

from __future__ import annotations

import codecs
import re
from typing import TYPE_CHECKING

from qsopad.app.convert.description import Format, Recognition, Sample, Sign, Target, register
from qsopad.app.convert.table_options import TABLE_FLAGS, read_table

if TYPE_CHECKING:
    from qsopad.app.convert.requests import WriteRequest
    from qsopad.formats.io.output import Output

_TAG_OF_ADI_OR_CABRILLO = r"^[ \t>]*+(?:<\w++:\d|start-of-log|qso:)"


def _is_table(text: str) -> bool:
    from qsopad.formats.tables.loading import is_table

    return is_table(text)


def _is_surely_a_table(sample: Sample) -> bool:
    """Judge a file whose name says nothing else. A title or a note in it may look like another format's sign."""
    if sample.named and not sample.named.is_table:
        return False
    first_line, _, _ = sample.text.partition("\n")
    if (sample.named or sample.content.startswith(codecs.BOM_UTF8)) and "," in first_line and _is_table(first_line):
        return True
    return not re.search(_TAG_OF_ADI_OR_CABRILLO, sample.text, re.I | re.M) and _is_table(sample.text)


def _outweighs(sample: Sample, sign: Sign | None) -> bool:
    if sign:
        return False
    if sample.named and sample.named.is_table:
        return bool(re.search(r"[,;\t|]", sample.head))
    return bool(sample.named) and _is_table(sample.text)


def _has_rows_with_tabs(sample: Sample) -> bool:
    """Say whether a file is QSOs with tabs between their parts. If it is sound as FLE, it has always been read so."""
    if sample.named or "\t" not in sample.head:
        return False
    from qsopad.formats.qso.problem import errors_among
    from qsopad.formats.tables.loading import has_rows_with_tabs
    from qsopad.parsers import fle

    whole_lines, _, _ = sample.head.rpartition("\n")
    return has_rows_with_tabs(sample.text) and bool(errors_among(fle.parse(whole_lines or sample.head).problems))


def _write(request: WriteRequest) -> Output:
    from qsopad.formats.tables import csv_writer

    return csv_writer.write(request.log)


FORMAT = Format(
    name="csv",
    title="CSV",
    suffixes=(".csv", ".tsv"),
    recognition=Recognition(is_certain=_is_surely_a_table, outweighs=_outweighs, is_likely=_has_rows_with_tabs),
    read=read_table,
    read_flags=TABLE_FLAGS,
    is_table=True,
    target=Target("CSV, for a spreadsheet", ".csv", _write),
)
register(FORMAT)

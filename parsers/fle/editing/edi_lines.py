"""Writes the values of an EDI header into a text."""

from qsopad.formats.qso.record import EdiLine, HeaderLine
from qsopad.parsers.fle.editing.header_lines import as_free_text, keeping_remark
from qsopad.parsers.fle.language import FleParse
from qsopad.parsers.fle.rows import state_of


def set_edi_header(parse: FleParse, values: dict[str, str]) -> list[str]:
    """Give the whole text with these values, by key, for all bands of its last contest. An empty value clears its key.

    A key's line is changed where it stands. New ones go after the last header line.
    """
    parse.finish()
    start = _start_of_last_entry(parse)
    unwritten = dict(values)
    inherited = set()
    lines = []
    place = 0
    for index, (text, row) in enumerate(zip(parse.lines, parse.rows, strict=True)):
        key = row.extra.key if isinstance(row.extra, EdiLine) and not row.extra.band else ""
        has_remark = "{" in text or "}" in text
        if key not in values or has_remark or index < start:
            lines.append(text)
            inherited.add(key)
        else:
            new_lines = [_edi_line(key, unwritten.pop(key))] if unwritten.get(key) else []
            lines += keeping_remark(parse, index, new_lines)
        is_header = isinstance(row.extra, EdiLine | HeaderLine) or text.lower().split() == ["exchange", "on"]
        if is_header and not state_of(row).in_remark:
            place = len(lines)
    lines[place:place] = [_edi_line(key, value) for key, value in unwritten.items() if value or key in inherited]
    return lines


def _start_of_last_entry(parse: FleParse) -> int:
    """Give the line from which on no header line belongs to an earlier contest."""
    start = 0
    name = ""
    for index, row in enumerate(parse.rows):
        if isinstance(row.extra, HeaderLine) and row.extra.tag == "CONTEST":
            if name and row.extra.value != name:
                start = index
            name = row.extra.value
    return start


def _edi_line(key: str, value: str) -> str:
    return f"edi {key.lower()} {as_free_text(value)}".rstrip()

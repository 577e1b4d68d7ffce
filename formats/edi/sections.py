"""Sorts the lines of a file into header, remarks and records. Several files may have been joined."""

import re
from dataclasses import dataclass, field

from qsopad.formats.edi import header
from qsopad.formats.edi.records import SPOILED_CALL, Record, record_in
from qsopad.formats.problem import Problem, plural, quoted
from qsopad.formats.record import EdiLine, Log, Remark, whole_number

_SECTION = re.compile(r"\[\s*(REG[1IL]TEST|REMARKS|QSORECORDS|END)\b[;,\s]*([^\]]*)\]?[;\s]*", re.I)
_RECORD_START = re.compile(r"(?:[0-9]{2})?[0-9]{6}\s*;\s*[0-9:]{1,8}\s*;\s*[^;\s]")
_MARGIN = re.compile(r"^[\s>\ufeff]+")
"""Blanks, a mail's quote marks, and the byte-order mark of a file that was joined on."""
_COLUMNS_TO_THE_LOCATOR = Record._fields.index("locator") + 1
_DOS_END_OF_FILE = "\x1a"


@dataclass
class BandFile:
    """What one file says. The numbers are those of its lines."""

    first_line: int
    header: dict[int, EdiLine] = field(default_factory=dict)
    records: dict[int, Record] = field(default_factory=dict)
    announced: int | None = None
    """How many records [QSORecords;N] promises; None without that line."""
    lines_in_records: int = 0
    last_line: int = 0

    def value(self, key: str) -> str:
        """Give the last value of a key that is not empty."""
        return next((line.value for line in reversed(self.header.values()) if line.key == key and line.value), "")

    def line_of(self, key: str) -> int:
        return next((number for number, line in self.header.items() if line.key == key), self.first_line)


def is_whole_record(line: str) -> bool:
    """Say whether a line starts with a date, a time and a call, and goes on past the locator."""
    return bool(_RECORD_START.match(line.strip())) and line.count(";") >= _COLUMNS_TO_THE_LOCATOR


def band_files(lines: list[str], log: Log) -> list[BandFile]:
    """Sort the lines into files. What belongs to none is kept in `log`, with the problems."""
    file = BandFile(first_line=1)
    files = [file]
    section = ""
    for number, raw in enumerate(lines, 1):
        line = _MARGIN.sub("", raw.replace(_DOS_END_OF_FILE, "")).rstrip()
        if not line:
            continue
        heading = _SECTION.fullmatch(line)
        if heading:
            section = heading[1].upper()
            if section.endswith("TEST") and (file.header or file.records):
                file = BandFile(first_line=number)
                files.append(file)
            _start_section(log, file, section, heading[2].strip())
        else:
            _add_line(log, file, section, line, number)
        file.last_line = number
    for file in files:
        _warn_if_cut_off(log, file)
    return files


def _start_section(log: Log, file: BandFile, section: str, detail: str) -> None:
    if section == "QSORECORDS":
        file.announced = whole_number(detail) or 0
    elif section == "END" and detail:
        log.extras.append(Remark(f"Created by {detail}"))


def _add_line(log: Log, file: BandFile, section: str, line: str, number: int) -> None:
    key, equals_sign, value = line.partition("=")
    key = key.strip()
    is_a_key = bool(equals_sign and header.KEY_SHAPE.fullmatch(key))
    if section == "QSORECORDS":
        file.lines_in_records += 1
    if _is_record(line) and (section != "REMARKS" or is_whole_record(line)):
        file.records[number] = record_in(line)
    elif section == "REMARKS":
        file.header[number] = EdiLine(header.REMARKS, line)
    elif is_a_key and (section.endswith("TEST") or header.spelt(key) in header.KEYS):
        file.header[number] = EdiLine(header.spelt(key), value.strip())
    elif section in ("", "END"):  # The mail around the log.
        log.extras.append(Remark(line.removeprefix("# ")))
    elif line.strip("; \t"):
        why = (
            "is missing a date, a time, a call or some columns"
            if section == "QSORECORDS"
            else "is not a Key=value line"
        )
        log.extras.append(Remark(line))
        log.problems.append(Problem("unread-text", f"{quoted(line)} {why}, and is kept only as a remark", line=number))


def _is_record(line: str) -> bool:
    if record_in(line).call.upper() == SPOILED_CALL:
        return True
    return bool(_RECORD_START.match(line)) and line.count(";") + 1 >= _COLUMNS_TO_THE_LOCATOR


def _warn_if_cut_off(log: Log, file: BandFile) -> None:
    if file.announced is None and not file.records:
        message = "the file ends before [QSORecords]: is it cut off?"
    elif file.announced and file.lines_in_records < file.announced:
        message = f"the file announces {plural(file.announced, 'QSO')}, but has {file.lines_in_records}: is it cut off?"
    else:
        return
    log.problems.append(Problem("cut-off", message, line=max(file.last_line, 1)))

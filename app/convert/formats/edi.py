"""EDI (REG1TEST), in which the contests of IARU Region 1 from 50 MHz up are entered."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from qsopad.app.convert.description import Format, Recognition, Target, register

if TYPE_CHECKING:
    from qsopad.app.convert.requests import ReadRequest, WriteRequest
    from qsopad.formats.io.output import Output
    from qsopad.formats.qso.record import Log

_HEADING = r"^[ \t>]*+\[(?:reg[1il]test|qsorecords)\b"


def _read(request: ReadRequest) -> Log:
    from qsopad.formats.edi import reader
    from qsopad.formats.io.encoding import decode

    text, encoding = decode(request.content, request.options.encoding)
    log = reader.read(text, request.resources.contests, request.options.contest)
    log.problems += encoding.warnings()
    return log


def _write(request: WriteRequest) -> Output:
    """Write the entry for one of the log's contests: a file for each band, with its score."""
    from qsopad.app.rules.contests.band_scores import scored_bands
    from qsopad.app.rules.contests.contest_entries import entry_of
    from qsopad.app.rules.contests.entry_warnings import entry_warnings
    from qsopad.app.rules.contests.score_sheet import score_log
    from qsopad.formats.edi import header, rules, writer
    from qsopad.formats.io.output import Output
    from qsopad.formats.qso.problem import errors_among

    contests = request.resources.contests
    countries = request.resources.countries
    contest, entry, problems = entry_of(request.log, contests, request.options.contest)
    output = Output(entry, problems=problems)
    if errors_among(problems):
        return output
    scored_by = rules.for_writing(contest, entry.qsos, contests)
    bands = scored_bands(entry, writer.writable_qsos(output, scored_by), scored_by, countries)
    header_lines = header.of_entry(request.log.extras, contest.name)
    name_on = partial(rules.name_to_write, contest, contests=contests)
    writer.write(output, bands, scored_by, header_lines, name_on, utf8=request.options.utf8)
    output.problems += entry_warnings(entry, score_log(entry, scored_by, countries))
    return output


FORMAT = Format(
    name="edi",
    title="EDI",
    suffixes=(".edi",),
    recognition=Recognition(sign=_HEADING),
    read=_read,
    target=Target("EDI, a European VHF contest entry", ".edi", _write, is_contest_entry=True),
)
register(FORMAT)

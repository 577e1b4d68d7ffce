"""Every export, for the command line and the editor alike: check the log, have it written, and put it on the disk."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from qsopad.app.convert import registry
from qsopad.app.convert.description import Target
from qsopad.app.convert.formats.uploads import upload_format
from qsopad.app.convert.requests import WriteOptions, WriteRequest
from qsopad.app.reference import locations
from qsopad.app.reference.resources import Resources
from qsopad.app.rules.review import Checker, review_log
from qsopad.formats.io.files import cause, write_together
from qsopad.formats.io.output import UNNAMED, Output
from qsopad.formats.io.progress import Tick, idle
from qsopad.formats.qso.calls import log_with_plain_zeros
from qsopad.formats.qso.problem import InputError, Problem, errors_among, in_source_order, plural
from qsopad.formats.qso.record import Log, Qso, Qtc

__all__ = ["Export", "Target", "WriteOptions", "destinations", "prepare", "targets", "write"]


@dataclass(kw_only=True)
class Export:
    """What an export would write. Nothing is on the disk yet."""

    files: dict[str, bytes]
    """Empty if errors stand in the way."""
    problems: list[Problem]
    counts: dict[str, int]
    """How many QSOs each file has."""
    usual_name: str
    """As in `Output`."""
    refused: int
    """The QSOs that errors touch."""
    unread: int
    """The lines with errors that gave no QSO. One with a mistyped call was most likely meant to."""
    can_skip: bool
    """Whether leaving those out would let the export go ahead."""
    log: Log
    """What the writer was left with: for a contest, its entry."""
    next_step: str
    """As in `Target`."""

    @property
    def errors(self) -> list[Problem]:
        return errors_among(self.problems)

    @property
    def left_out(self) -> str:
        """What errors keep out of the files, in words; empty if nothing."""
        parts = []
        if self.refused:
            parts.append(plural(self.refused, "QSO"))
        if self.unread:
            parts.append(plural(self.unread, "other line" if self.refused else "line"))
        return " and ".join(parts)


class _Written(NamedTuple):
    """What a writer made of the QSOs that it would take."""

    output: Output
    qsos: list[Qso]
    refusals: list[Problem]
    """Its errors about the others."""


def targets(resources: Resources, programmes: Iterable[str] | None = None) -> dict[str, Target]:
    """Give everything that a log can be exported to, by the name that `--to` takes.

    `programmes` names the only uploads that are wanted, and so spares the reading of the others' descriptions.
    """
    wanted = set(resources.programmes if programmes is None else programmes)
    uploads = [upload_format(name, resources.programmes[name]) for name in resources.programmes if name in wanted]
    return {each.name: each.target for each in registry.formats(uploads) if each.target}


def prepare(log: Log, target: Target, options: WriteOptions, resources: Resources, tick: Tick = idle) -> Export:
    """Check a log and make its files in memory."""
    if target.is_contest_entry:
        log = replace(log, qsos=[replace(qso, foreign=False) for qso in log.qsos])
    checked = review_log(log, resources, tick, every_column=options.every_column)
    log = log_with_plain_zeros(log)
    output, qsos, refusals = _write_sound_qsos(log, target, options, resources)
    if qsos or not log.qsos:
        from_writer = Checker(resources).wanted([*refusals, *output.problems])
        from_writer = [*from_writer, *_warnings_of_lost_qtcs(log, target)]
        can_skip = bool(output.files) and not errors_among(output.problems)
    else:  # No QSO is left, and what a writer says of an empty log would only mislead.
        from_writer = refusals
        can_skip = False
    from_writer = [problem.advised(log.shorthand) for problem in from_writer]
    problems = in_source_order(dict.fromkeys([*_not_covered(checked, refusals), *from_writer]))
    may_go_ahead = can_skip and (options.skip_errors or not errors_among(problems))
    return Export(
        files=output.files if may_go_ahead else {},
        problems=problems,
        counts={name: output.counts.get(name, len(output.log.qsos)) for name in output.files},
        usual_name=output.usual_name,
        refused=len(log.qsos) - len(qsos),
        unread=_count_unread_lines(log),
        can_skip=can_skip,
        log=output.log,
        next_step=target.next_step,
    )


def _write_sound_qsos(log: Log, target: Target, options: WriteOptions, resources: Resources) -> _Written:
    """Write the QSOs that no error touches. If the writer refuses some, write the rest again without them."""

    def written(qsos: list[Qso]) -> Output:
        return target.write(WriteRequest(replace(log, qsos=qsos), options, resources))

    sound = [qso for qso in log.qsos if not qso.broken]
    if options.dxcc:
        sound = [replace(qso, fields=locations.with_looked_up_fields(qso.fields, resources.countries)) for qso in sound]
    output = written(sound)
    refusals = errors_among(output.problems) if output.refused else []
    if refusals:
        refused_ids = {id(qso) for qso in output.refused}
        sound = [qso for qso in sound if id(qso) not in refused_ids]
        output = written(sound) if sound else Output(log)
    return _Written(output, sound, refusals)


def _warnings_of_lost_qtcs(log: Log, target: Target) -> list[Problem]:
    qtcs = [] if target.handles_qtcs else log.all(Qtc)
    if not qtcs:
        return []
    message = f"{plural(len(qtcs), 'QTC')} left out: only Cabrillo and FLE have a place for them"
    return [Problem("left-out", message, line=qtcs[0].line)]


def _not_covered(checked: list[Problem], refusals: list[Problem]) -> list[Problem]:
    """Drop each warning of the checks about a place for which the writer has an error, since that says it all."""
    covered = {(problem.line, problem.field.removesuffix("_STRING")) for problem in refusals}
    kept = []
    for problem in checked:
        field = (problem.field or "STATION_CALLSIGN").removesuffix("_STRING")
        if problem.error or (problem.line, field) not in covered:
            kept.append(problem)
    return kept


def _count_unread_lines(log: Log) -> int:
    lines_with_errors = {problem.line for problem in errors_among(log.problems)}
    if not lines_with_errors:
        return 0
    return len(lines_with_errors - {qso.line for qso in log.qsos if qso.broken})


def destinations(export: Export, place: Path, source: Path | None) -> dict[Path, bytes]:
    """Give each file its path. Raises InputError for a path that cannot serve, such as that of the source.

    `place` is the file or, for files with names of their own, their folder.
    """
    if UNNAMED not in export.files and place.exists() and not place.is_dir():
        raise InputError(f"{place}: this is a file, and these files need a folder")
    if export.usual_name and place.is_dir():
        place = place / export.usual_name
    files = {}
    for name, content in export.files.items():
        path = place if name == UNNAMED else place / name
        if path.is_dir():
            raise InputError(f"{path}: this is a folder; name a file")
        if source and path.exists() and source.exists() and path.samefile(source):
            raise InputError(f"{path}: this is the log itself, which export never overwrites: choose another name")
        files[path] = content
    return files


def write(files: dict[Path, bytes], *, make_folder: bool) -> None:
    """Put the files on the disk, all or none. Raises InputError."""
    first = next(iter(files))
    try:
        if make_folder:
            first.parent.mkdir(parents=True, exist_ok=True)
        if first.exists() and not first.is_file():  # A device or a pipe cannot be replaced, only written to.
            first.write_bytes(files[first])
        else:
            write_together(files)
    except OSError as error:
        place = first if len(files) == 1 else first.parent
        raise InputError(f"{place}: {cause(error)}; nothing was written") from None

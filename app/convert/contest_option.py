"""What `--contest` does to a log of any format."""

from qsopad.formats.contests.catalog import Catalog
from qsopad.formats.qso.problem import Problem
from qsopad.formats.qso.record import Log


def has_contest(log: Log, name: str, contests: Catalog) -> bool:
    """Say whether any QSO of a log is in the contest of this name."""
    wanted = contests.recognise(name, [qso.fields for qso in log.qsos]).adif_id
    return any(contests.of(qso.fields).adif_id == wanted for qso in log.qsos)


def enter_in_contest(log: Log, name: str, contests: Catalog) -> None:
    """Put every QSO into the named contest, unless the name only chooses among those that the log has."""
    name = contests.recognise(name, [qso.fields for qso in log.qsos]).name
    warning = contests.complaint(name)
    if warning:
        log.problems.insert(0, Problem("unknown-contest", warning, line=1))
    if not has_contest(log, name, contests):
        adif_id = contests.find(name).adif_id
        for qso in log.qsos:
            qso.fields["CONTEST_ID"] = adif_id
            qso.foreign = False
    for qso in log.qsos:
        qso.event = contests.of(qso.fields, qso.event or name).name

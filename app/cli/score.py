"""`qsopad score`: score a contest log, band by band."""

import json
from argparse import Namespace
from dataclasses import asdict, replace

from qsopad.app.cli.console import show, show_json, show_table
from qsopad.app.cli.exit_codes import DONE, HAS_ERRORS
from qsopad.app.cli.log_files import batch_resources, read_log, report_problems
from qsopad.app.rules.contests.contest_entries import entry_of
from qsopad.app.rules.contests.entry_warnings import entry_warnings
from qsopad.app.rules.contests.operating_time import OperatingTime, operating_time
from qsopad.app.rules.contests.score import Score
from qsopad.app.rules.contests.score_sheet import score_log, terms_of
from qsopad.app.rules.review import Checker, review_log
from qsopad.formats.io.output import HOW_TO_GIVE
from qsopad.formats.qso.calls import log_with_plain_zeros
from qsopad.formats.qso.problem import Problem, errors_among, in_source_order

_NO_CONTEST = Problem("needed-field", "no contest is named", error=True, line=1, advice=HOW_TO_GIVE["CONTEST_ID"])


def score(arguments: Namespace) -> int:
    """Print the score, unless errors stand in the way. `--skip-errors` passes over those in single QSOs.

    Other programs' logs often lack the own call or exchange. No entry is written here, so such QSOs score.
    """
    with batch_resources(arguments) as resources:
        log = read_log(arguments.file, arguments, resources)
        sound = log_with_plain_zeros(replace(log, qsos=[qso for qso in log.qsos if not qso.broken]))
        contest, entry, entry_problems = entry_of(sound, resources.contests, arguments.contest)
        if not contest.name:
            entry_problems.append(_NO_CONTEST.advised(log.shorthand))
        terms = terms_of(entry, contest, resources.countries, overlook_own_side=True)
        result = score_log(entry, contest, resources.countries, terms)
        checked = review_log(log, resources, every_column=arguments.all)
        of_entry = Checker(resources).wanted(entry_warnings(entry, result))
        problems = in_source_order([*checked, *entry_problems, *of_entry])
        report_problems(arguments.file, problems, list_all=arguments.all)
        if errors_among(entry_problems if arguments.skip_errors else problems):
            return HAS_ERRORS
    time = operating_time(entry, result.contest)
    if arguments.json:
        show_json(json.dumps(_as_json(result, time), indent=1))
    else:
        _show_score(result, time)
    return DONE


def _show_score(result: Score, time: OperatingTime) -> None:
    show(f"{result.contest.name}  {result.contest.title}".rstrip())
    show_table(result.table(), numbers=True)
    for sentence in result.sentences():
        show(sentence)
    show(time.in_words())
    if time.allowed_hours:
        for each in time.breaks:
            show(f"  {each.in_words()}")


def _as_json(result: Score, time: OperatingTime) -> dict[str, object]:
    return {
        "contest": result.contest.name,
        "score": result.score,
        **asdict(replace(result.all_bands, multipliers=result.multipliers)),
        "power_factor": result.factor,
        "bands": {band: asdict(sums) for band, sums in result.bands.items()},
        "note": result.verdict(),
        "bonus": result.bonus,
        "not_counted": sum(result.barred.values()),
        "operating_minutes": time.minutes,
        "allowed_hours": time.allowed_hours,
        "breaks": [each.in_words() for each in time.breaks],
        "source": result.contest.source,
        "checked": list(result.contest.checked),
    }

"""`qsopad upload`: say what would go to each online logbook, ask, send it, and say what did not arrive."""

import sys
from argparse import Namespace
from collections.abc import Iterable
from functools import partial
from pathlib import Path

from qsopad.app.cli.console import progress, say, show
from qsopad.app.cli.exit_codes import CANCELLED, DONE, HAS_ERRORS
from qsopad.app.cli.log_files import STANDARD_STREAM, batch_resources, read_log
from qsopad.app.config.accounts import LogbookName
from qsopad.app.reference.resources import Resources
from qsopad.app.rules.qso_filter import filtered
from qsopad.app.station.logbooks.planning import CheckedLog, UploadPlan, check_log, plan_upload
from qsopad.app.station.logbooks.sending import UploadResult, send
from qsopad.app.station.logbooks.wording import PageLine, plan_page, result_page
from qsopad.formats.qso.problem import InputError, plural


def upload(arguments: Namespace) -> int:
    """Send nothing without a yes. The exit code is 1 if a QSO that should have gone did not."""
    with batch_resources(arguments) as resources:
        names = [LogbookName(name) for name in dict.fromkeys(arguments.to)] or list(resources.settings.accounts)
        if not names:
            raise InputError("no logbook is set up: press F9 in the editor, or name one with --to")
        log = _checked_log(arguments, resources)
    plans = [plan_upload(name, log, resources) for name in names]
    _show_page(plan_page(plans))
    if arguments.dry_run or not any(plan.going for plan in plans):
        return HAS_ERRORS if log.faulty or any(plan.trouble or plan.held for plan in plans) else DONE
    if not arguments.yes and not _is_agreed():
        return HAS_ERRORS
    results = []
    for plan in plans:
        results.append(_send(plan))
        if results[-1].was_stopped:
            break
    _show_page(result_page(results))
    if results[-1].was_stopped:
        return CANCELLED
    return DONE if all(result.is_complete for result in results) else HAS_ERRORS


def _checked_log(arguments: Namespace, resources: Resources) -> CheckedLog:
    log = read_log(arguments.file, arguments, resources)
    part = None
    if arguments.filter:
        part = filtered(log, " ".join(arguments.filter), resources).qsos
        say(f"qsopad: the filter matches {len(part):,} of {plural(len(log.qsos), 'QSO')}")
    path = None if arguments.file == STANDARD_STREAM else Path(arguments.file)
    with progress() as bar:
        return check_log(log, path, resources, part, partial(bar.update, "Checking"))


def _show_page(lines: Iterable[PageLine]) -> None:
    for line in lines:
        show("  " * line.depth + line.text)
    sys.stdout.flush()


def _is_agreed() -> bool:
    if not sys.stdin.isatty():
        say("qsopad: nothing was sent, since there is no terminal to ask on; --yes sends without asking")
        return False
    print("Send? [y/N] ", end="", file=sys.stderr, flush=True)
    if sys.stdin.readline().strip().lower() in ("y", "yes"):
        return True
    say("qsopad: nothing was sent")
    return False


def _send(plan: UploadPlan) -> UploadResult:
    with progress() as bar:
        return send(plan, partial(bar.update, f"Sending to {plan.name.title_text}"))

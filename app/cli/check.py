"""`qsopad check`: list the problems of logs."""

from argparse import Namespace
from functools import partial

from qsopad.app.cli.console import progress, say_error
from qsopad.app.cli.exit_codes import BAD_INPUT, DONE, HAS_ERRORS
from qsopad.app.cli.log_files import batch_resources, read_filtered_log, report_problems
from qsopad.app.cli.wildcards import matching_files
from qsopad.app.reference.resources import Resources
from qsopad.app.rules.review import review_log
from qsopad.formats.qso.problem import InputError, errors_among


def check(arguments: Namespace) -> int:
    """Check every file, and give the exit code of the worst."""
    with batch_resources(arguments) as resources:
        codes = [_check_matches(name, arguments, resources) for name in arguments.files]
    return max(codes)


def _check_matches(name: str, arguments: Namespace, resources: Resources) -> int:
    try:
        files = matching_files(name)
    except InputError as error:
        say_error(str(error))
        return BAD_INPUT
    return max(_check_file(file, arguments, resources) for file in files)


def _check_file(file: str, arguments: Namespace, resources: Resources) -> int:
    try:
        log = read_filtered_log(file, arguments, resources)
    except InputError as error:
        say_error(str(error))
        return BAD_INPUT
    with progress() as bar:
        problems = review_log(log, resources, partial(bar.update, "Checking"), every_column=arguments.all)
    report_problems(file, problems, list_all=arguments.all)
    return HAS_ERRORS if errors_among(problems) else DONE

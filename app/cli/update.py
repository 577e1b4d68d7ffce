"""`qsopad update`: fetch country data and lists of parks and summits, or install a file that was brought by hand."""

from argparse import Namespace
from collections.abc import Iterable
from pathlib import Path

from qsopad.app.cli.console import progress, say, say_warnings, show
from qsopad.app.cli.exit_codes import DONE, HAS_ERRORS
from qsopad.app.cli.start_up import load_resources
from qsopad.app.station.downloads import Result, fetch_all, fetch_lists, install_file
from qsopad.formats.qso.problem import InputError


def update(arguments: Namespace) -> int:
    """Tell of each file as soon as it is done. One that fails stops no other."""
    if arguments.file and arguments.lists:
        raise InputError("--from installs a file and --lists downloads: give only one of them")
    resources = load_resources()
    say_warnings(resources.take_load_errors())
    code = DONE
    with progress() as bar:
        results: Iterable[Result]
        if arguments.file:
            results = [install_file(Path(arguments.file), bar.update)]
        elif arguments.lists:
            results = fetch_lists(resources.settings, arguments.lists, bar.update)
        else:
            results = fetch_all(resources.settings, bar.update)
        for result in results:
            bar.clear()
            if result.failed:
                say(f"{result.title}: error: {result.message}")
                code = HAS_ERRORS
            else:
                show(f"{result.title}: {result.message}")
    is_plain_update = not arguments.file and not arguments.lists
    if is_plain_update and resources.settings.lists is None and not resources.lists.installed:
        show('Parks and summits: skipped: "qsopad update --lists pota sota wwff" downloads the lists that you name')
    if resources.settings.cty and not arguments.lists:
        say_warnings([f"the cty setting chooses {resources.settings.cty}, so look-ups do not use the update"])
    return code

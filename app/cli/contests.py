"""`qsopad contests`: list the contests that are described."""

from qsopad.app.cli.console import say_warnings, show_table
from qsopad.app.cli.exit_codes import DONE
from qsopad.app.cli.start_up import load_resources
from qsopad.app.rules.worked_examples import example_faults


def list_contests() -> int:
    """Print the table. The worked examples in the user's own descriptions are tried too."""
    resources = load_resources()
    rows = [["Name", "Contest", "Exchange", "Scored", "Checked against", "Rules from"]]
    for name, contest in sorted(resources.contests.known.items()):
        exchange = [part.name for part in contest.exchange]
        if contest.report:
            exchange.insert(0, "report")
        is_scored = "yes" if contest.scoring else "no"
        checked = ", ".join(contest.checked) or "nothing"
        rows.append([name, contest.title, ", ".join(exchange), is_scored, checked, contest.source])
    show_table(rows)
    faults = [fault for contest in resources.contests.own.values() for fault in example_faults(contest, resources)]
    say_warnings([*resources.take_load_errors(), *faults])
    return DONE

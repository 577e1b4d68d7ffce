"""The one interface of all writers: a log and options go in; files, not yet on any disk, and problems come out."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from qsopad.formats.qso.problem import Advice, Problem, quoted
from qsopad.formats.qso.record import Log, Qso, clock_seconds, day_number, own_call

UNNAMED = ""
"""The name in `Output.files` of a single file, which the user names."""
HOW_TO_GIVE = {
    "STATION_CALLSIGN": Advice(
        fle='type a line such as "mycall k1abc" above the QSOs',
        fae='type "STATION_CALLSIGN K1ABC" in a factor above the QSOs',
    ),
    "OPERATOR": Advice(
        fle='type a line such as "operator k1abc" above',
        fae='type "OPERATOR K1ABC" in a factor above',
    ),
    "QSO_DATE": Advice(
        fle='type a line such as "date 2024-03-01" above it',
        fae="type one such as 2024-03-01 in the record",
    ),
    "TIME_ON": Advice(fle="type it before the call", fae="type one such as 1235 in the record"),
    "BAND": Advice(fle='type one such as "20m", or a frequency', fae='type one such as "20m", or a frequency'),
    "MODE": Advice(fle='type one such as "cw"', fae='type one such as "CW"'),
    "CONTEST_ID": Advice(
        fle='type "contest NAME" above the QSOs, or use --contest',
        fae='type "CONTEST_ID NAME" in a factor, or use --contest',
    ),
}
"""What to type for a field that is missing."""
_IN_WORDS = {
    "STATION_CALLSIGN": "your own call",
    "CALL": "the other station's call",
    "QSO_DATE": "a date",
    "TIME_ON": "a time",
    "BAND": "a band",
    "MODE": "a mode",
}
_READERS = {"QSO_DATE": day_number, "TIME_ON": clock_seconds}


@dataclass
class Output:
    """What a writer makes of a log: the content of each file by its name, and the problems."""

    log: Log
    files: dict[str, bytes] = field(default_factory=dict)
    counts: dict[str, int] = field(default_factory=dict)
    """For a file that does not hold the whole log: how many records it has."""
    usual_name: str = ""
    """For an `UNNAMED` file that has one: what it is called if the user names only a folder."""
    problems: list[Problem] = field(default_factory=list)
    refused: list[Qso] = field(default_factory=list)
    """The QSOs that an error is about; the rest could be written without them."""

    def warn(self, qso: Qso | None, code: str, message: str, name: str = "", advice: Advice | None = None) -> None:
        """Add a warning at a QSO's field `name` or, without a QSO, about the whole log."""
        self._report(qso, Problem(code, message, line=1, field=name, advice=advice))

    def refuse(self, qso: Qso | None, code: str, message: str, name: str = "", advice: Advice | None = None) -> None:
        """Add an error, as `warn` adds a warning, and mark the QSO as one that cannot be written."""
        self._report(qso, Problem(code, message, error=True, line=1, field=name, advice=advice))
        if qso:
            self.refused.append(qso)

    def _report(self, qso: Qso | None, problem: Problem) -> None:
        if qso:
            problem = self.log.place(problem, qso)
        self.problems.append(problem)

    def require(self, qso: Qso, fields: Mapping[str, str], names: Iterable[str], target: str) -> bool:
        """Refuse a QSO that lacks what `target` cannot do without, and say what to type. Gives whether it has all."""
        problems = list(unmet_needs(fields, names, target))
        for problem in problems:
            self.refuse(qso, problem.code, problem.message, problem.field, problem.advice)
        return not problems


def unmet_needs(fields: Mapping[str, str], names: Iterable[str], target: str) -> Iterator[Problem]:
    """Give an error, not yet placed, for each of the named fields that is missing or cannot be read."""
    for name in names:
        value = own_call(fields) if name == "STATION_CALLSIGN" else fields.get(name, "")
        if not value:
            message = f"{target} needs {_IN_WORDS.get(name, name)}"
            yield Problem("needed-field", message, error=True, field=name, advice=HOW_TO_GIVE.get(name))
        elif name in _READERS and _READERS[name](value) is None:
            yield Problem("needed-field", f"{target} cannot take {quoted(value)} as {name}", error=True, field=name)

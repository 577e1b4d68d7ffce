"""Evaluates the elements of one record or factor: names wait for data, and other data have their field inferred."""

from dataclasses import dataclass

from qsopad.formats.adif.tables import FIELDS
from qsopad.formats.adif.validate import check_value
from qsopad.formats.io.limits import FAE_ALIAS_ELEMENTS, PROBLEMS_IN_A_LINE
from qsopad.formats.qso.problem import Problem, did_you_mean, nearest, quoted
from qsopad.formats.qso.record import Fields
from qsopad.parsers.fae import values
from qsopad.parsers.fae.lexer import Element, LexedLine, Lexer
from qsopad.parsers.fae.options import Options
from qsopad.parsers.fae.syntax import LineSlice

_MOST_SPLICED_ELEMENTS = 10 * FAE_ALIAS_ELEMENTS


@dataclass(slots=True)
class Assignment:
    """Where and when a field got its value."""

    line: LexedLine
    ordinal: int
    """Which of the line's tokens is the datum."""
    turn: int
    """The datum's number, counting from the outermost factor's first."""
    derivations: int = 0
    """How many post-processors lie between the datum and the value; 0 if it was typed."""

    def place(self) -> LineSlice:
        return self.line.place_of(self.ordinal)

    def is_before(self, other: "Assignment") -> bool:
        """Say which of two values came first. A derived one counts as written just after its datum."""
        return (self.turn, self.derivations) < (other.turn, other.derivations)


class FieldList:
    """The fields of a record or factor, as far as it has been read.

    It starts from a copy of what its parent factor ended with. Once read, a factor's list is the scope of its body.
    """

    __slots__ = (
        "_run_start",
        "_spliced",
        "_turn",
        "_used_rules",
        "broken",
        "lexer",
        "options",
        "parent",
        "problems",
        "table",
        "waiting",
        "written",
    )

    def __init__(self, lexer: Lexer, options: Options, parent: "FieldList | None" = None) -> None:
        self.lexer = lexer
        self.options = options
        self.parent = parent
        self.table: Fields = parent.table.copy() if parent else {}
        """The fields, in the order of their first mention. A name with no value yet has an empty one."""
        self.waiting: list[Element] = parent.waiting.copy() if parent else []
        """The stack of names that wait for data. The last is served first."""
        self.broken: bool = parent.broken if parent else False
        """There is an error here, or in a factor above."""
        self.written: dict[str, Assignment] = {}
        """The fields that this list itself gave a value."""
        self.problems: list[Problem] = []
        """Their lines are indexes into the whole text."""
        self._turn: int = parent._turn if parent else 0
        self._run_start: int | None = None
        """During an unbroken run of names: where in `waiting` they go."""
        self._used_rules: tuple[int, ...] = ()
        self._spliced = 0

    def child(self) -> "FieldList":
        """Start the list of a statement in this factor's body."""
        return FieldList(self.lexer, self.options, self)

    def where(self, name: str) -> Assignment | None:
        """Find where a field got its value, here or in a factor above."""
        scope: FieldList | None = self
        while scope and name not in scope.written:
            scope = scope.parent
        return scope.written[name] if scope else None

    def with_values(self) -> Fields:
        """Give a copy of the table, without the names that have no value."""
        return {name: value for name, value in self.table.items() if value}

    def report(self, problem: Problem, place: LineSlice) -> None:
        """Note a problem. Past the limit on their number, only a first error is kept."""
        is_first_error = problem.error and not self.broken
        if len(self.problems) < PROBLEMS_IN_A_LINE or is_first_error:
            self.problems.append(problem._replace(line=place.line, start=place.start, end=place.end))
        if problem.error:
            self.broken = True

    def error(self, code: str, message: str, place: LineSlice) -> None:
        self.report(Problem(code, message, error=True), place)

    def take(self, element: Element) -> None:
        """Evaluate the next element."""
        kind = element.token.kind
        if kind == "NAME":
            self._take_name(element)
            return
        if kind == "ALIAS":
            self._splice(element)
            return
        self._run_start = None  # This is all that a nop does, or dots that open no block.
        if kind == "PLAIN":
            self._take_datum(element, element.token.text)
        elif kind in ("QUOTED", "TAGGED"):
            self._take_datum(element, element.token.value)
        elif element.block:
            self._take_datum(element, ",".join(element.block))
        elif kind in ("POP", "UNCLOSED") and self.waiting:
            self.waiting.pop()

    def _take_name(self, element: Element) -> None:
        name = element.token.text
        if self._run_start is None:
            self._run_start = len(self.waiting)
        self.waiting.insert(self._run_start, element)
        self.table.setdefault(name, "")
        if element.token.runs_on:
            message = (
                f"there is no space after the name {name}: add one, or put the whole word in quotes if it is a value"
            )
            self.report(Problem("fae-trap", message), element.place())

    def _splice(self, alias: Element) -> None:
        elements = alias.line.lexer.aliases[alias.token.text]
        if self._spliced > _MOST_SPLICED_ELEMENTS:
            return  # The limit has been reported.
        self._spliced += len(elements)
        if self._spliced > _MOST_SPLICED_ELEMENTS:
            message = (
                f"the aliases here expand to more than the limit of "
                f"{_MOST_SPLICED_ELEMENTS:,} elements for one field list"
            )
            self.error("fae-limit", message, alias.place())
            return
        for element in elements:
            self.take(element)

    def _take_datum(self, datum: Element, text: str) -> None:
        """Give a datum to the next waiting name, or else to the first unused rule that takes it."""
        self._turn += 1
        if self.waiting:
            self._give_to_name(self.waiting.pop(), datum, text)
            return
        for guess in self.options.inference.guesses(text):
            if guess.rule in self._used_rules:
                continue
            value = values.convert_block(FIELDS[guess.name], datum.block) if datum.block else guess.value
            if not value:
                continue
            self._used_rules += (guess.rule,)
            self.table[guess.name] = value
            self.written[guess.name] = Assignment(datum.line, datum.ordinal, self._turn)
            if guess.trap:
                self.report(Problem("fae-trap", f"{quoted(text)} {guess.trap}"), datum.place())
            elif guess.name == "FREQ":
                self._check(guess.name, value, datum)
            return
        self.report(self._no_inference(text), datum.place())

    def _give_to_name(self, waiting: Element, datum: Element, text: str) -> None:
        name = waiting.token.text
        spec = FIELDS.get(name) or self.lexer.fields[name]
        value = values.convert_block(spec, datum.block) if datum.block else values.convert(spec, text)
        if value is not None:
            self.table[name] = value
            self.written[name] = Assignment(datum.line, datum.ordinal, self._turn)
            self._check(name, value, datum)
            return
        wanted, suggestions = values.expectation(spec, text)
        found = "this block" if datum.block else quoted(text)
        if datum.line.index != waiting.line.index:
            found += f" on line {datum.line.index + 1}"
        message = f"{name} takes {wanted}, not {found}{did_you_mean(suggestions)}"
        problem = Problem("fae-type", message, error=True, field=name, suggestions=suggestions, also=datum.place())
        self.report(problem, waiting.place())

    def _check(self, name: str, value: str, datum: Element) -> None:
        """Warn of a value that fits its type, but is doubtful."""
        problem = check_value(name, value)
        if problem:
            self.report(problem, datum.place())
        elif value[0] in values.CURLY_QUOTES and datum.token.kind == "PLAIN":
            self.report(
                Problem("fae-trap", 'curly quotes become part of the value: use straight quotes (") instead'),
                datum.place(),
            )

    def _no_inference(self, text: str) -> Problem:
        """Word the error for a datum that no unused rule takes."""
        guesses = self.options.inference.guesses(text)
        if guesses:
            name = guesses[0].name
            if name == "POTA_REF":
                advice = "join several parks with commas, as in US-0002,US-0003"
            else:
                advice = "put its field's name before it"
            return Problem("fae-data", f"{quoted(text)} would be a second {name} in this list: {advice}", error=True)
        suggestions = nearest(text.upper(), FIELDS) or nearest(text, [*self.lexer.aliases, *self.lexer.fields])
        advice = did_you_mean(suggestions) or ": put a field's name before it, and quotes around text with spaces"
        message = f"it is not clear which field {quoted(text)} belongs to{advice}"
        return Problem("fae-data", message, error=True, suggestions=suggestions)

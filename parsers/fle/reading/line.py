"""One line while it is being read: its words, and what they have said so far."""

from collections.abc import Callable

from qsopad.formats.io.limits import PROBLEMS_IN_A_LINE
from qsopad.formats.qso.problem import Problem, quoted
from qsopad.formats.qso.record import Fields, Origin
from qsopad.parsers.fle.reading.hints import Mistake
from qsopad.parsers.fle.state import State
from qsopad.parsers.fle.syntax import Token
from qsopad.parsers.fle.terms import Rule

# Python 3.11 is slow to look up a member of an enum, and these are needed several times for each line.
TYPED = Origin.TYPED
DEFAULT = Origin.DEFAULT
DERIVED = Origin.DERIVED


class Line:
    """A line that does not start with a keyword. Each word's meaning changes it, and a row is then made from it."""

    def __init__(
        self, text: str, state: State, words: list[str], rules: tuple[Rule, ...], tokens: list[Token] | None = None
    ) -> None:
        self._text = text
        self._tokens = tokens
        """Where the words are; None if they stand in the text as they are, with only blanks between them."""
        self.words = words
        self.rules = rules
        self.has_call = "call" in rules
        """Whether the line is a QSO's, even if its call has not been reached yet."""
        self.position = 0
        """Which word is being read. Problems are reported there."""
        self.state = state
        self.problems: tuple[Problem, ...] = ()
        self.origins: dict[str, Origin] = {}
        """Of the fields that this line gives."""
        self.call: str | None = None
        """None until the call is reached."""
        self.reports: list[str] = []
        self.sent: list[str] = []
        """The parts of the sent exchange."""
        self.received: list[str] = []
        """The parts of the received exchange."""
        self.shorthand_fields: Fields = {}
        """From words such as `@Bob` and `#fn31`."""
        self.explicit_fields: Fields = {}
        """From `<field:value>`."""

    def hold(self, name: str, value: str) -> None:
        """Put a field in force, for this line and those below."""
        self.state = self.state.with_setup(self.state.setup.holding(name, value))

    def release(self, name: str) -> None:
        """Stop holding a field, if it is held."""
        if name in self.state.setup.held:
            self.state = self.state.with_setup(self.state.setup.releasing(name))

    def set_once(self, name: str, value: str, noun: str) -> None:
        """Give the QSO a field that can have only one value. Raises `Mistake` for a second."""
        earlier = self.shorthand_fields.setdefault(name, value)
        if earlier != value:
            raise Mistake("repeated", f"{quoted(value)} is a second {noun} for this QSO")

    def error(self, code: str, message: str, suggestions: tuple[str, ...] = ()) -> None:
        """Report an error at the word being read."""
        self.report(Problem(code, message, error=True, suggestions=suggestions))

    def warn(self, code: str, message: str, suggestions: tuple[str, ...] = (), *, is_sure: bool = False) -> None:
        """Report a warning at the word being read."""
        self.report(Problem(code, message, suggestions=suggestions, is_sure=is_sure))

    def report(self, problem: Problem) -> None:
        """Report a problem at the word being read, unless the line has too many already."""
        if len(self.problems) >= PROBLEMS_IN_A_LINE:
            if not self.problems[-1].error:  # An error may be among those left out.
                message = f"this line has more than {PROBLEMS_IN_A_LINE} problems"
                self.problems += (Problem("too-long", message, error=True),)
            return
        start = self._start_of_word()
        self.problems += (problem._replace(start=start, end=start + len(self.words[self.position])),)

    def _start_of_word(self) -> int:
        if self._tokens is not None:
            return self._tokens[self.position].start
        end = 0
        for word in self.words[: self.position]:
            end = self._text.index(word, end) + len(word)
        return self._text.index(self.words[self.position], end)


Meaning = Callable[[Line, str], None]
"""Takes one word into the line. It may raise `Mistake`."""

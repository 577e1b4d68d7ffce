"""The calls and references in the open log, for completing a word."""

from collections import defaultdict
from collections.abc import Iterator

from qsopad.formats.record import Fields

_REFERENCE_FIELDS = ("POTA_REF", "SOTA_REF", "WWFF_REF", "IOTA")


class LoggedWords:
    """Counts the other stations' calls and references, in upper case, as QSOs come and go."""

    def __init__(self) -> None:
        self._by_start: defaultdict[str, dict[str, int]] = defaultdict(dict)
        """For each first two characters: how often each word is logged."""

    def add(self, fields: Fields) -> None:
        for word in _words_in(fields):
            counts = self._by_start[word[:2]]
            counts[word] = counts.get(word, 0) + 1

    def remove(self, fields: Fields) -> None:
        for word in _words_in(fields):
            counts = self._by_start[word[:2]]
            counts[word] -= 1
            if not counts[word]:
                del counts[word]

    def count(self, word: str) -> int:
        return self._by_start.get(word[:2], {}).get(word, 0)

    def starting_with(self, start: str) -> Iterator[str]:
        """Give the words with this start, of two characters or more. Those that came last come first."""
        for word in reversed(self._by_start.get(start[:2], {})):
            if word.startswith(start):
                yield word


def _words_in(fields: Fields) -> list[str]:
    return [fields.get("CALL", "").upper(), *their_references(fields)]


def their_references(fields: Fields) -> list[str]:
    """Give the other station's references, in upper case."""
    words = []
    for name in _REFERENCE_FIELDS:
        if name in fields:
            words += [word for word in fields[name].upper().split(",") if word]
    if fields.get("SIG", "POTA") not in ("POTA", "WWFF") and fields.get("SIG_INFO"):
        words.append(fields["SIG_INFO"].upper())
    return words

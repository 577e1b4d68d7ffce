"""FLE's own words, for completing the one that is being typed."""

from qsopad.formats.adif import lotw
from qsopad.formats.adif.tables import BANDS, FIELDS
from qsopad.formats.cabrillo import header
from qsopad.formats.contests import declarations
from qsopad.formats.contests.catalog import Catalog
from qsopad.formats.programmes.catalog import Programmes
from qsopad.parsers.fle.reading.hints import USUAL_WORDS, VOCABULARY
from qsopad.parsers.fle.syntax import KEYWORDS, is_call, kind_of

_KINDS_NEAR_NAMES = ("MODE", "MODE_HEAD", "DATE_WORD", "DAY_WORD")
_FIELD_OPENINGS = [f"<{name.lower()}:" for name in FIELDS]
_FIRST_WORDS = (*VOCABULARY, *_FIELD_OPENINGS)
_LATER_WORDS = tuple(word for word in _FIRST_WORDS if word not in KEYWORDS)
_WORDS_AFTER_A_CALL = tuple(
    word for word in _LATER_WORDS if word in USUAL_WORDS or kind_of(word.split()[0]) not in _KINDS_NEAR_NAMES
)
"""Without those that a state or a name would seem to be the start of, as `co` is of `contesti`."""


def vocabulary(before: str, contests: Catalog, programmes: Programmes) -> list[str]:
    """List the words that may follow the text `before` on a line."""
    words = before.lower().split()
    if not words:
        return [*_FIRST_WORDS, *(f"my{name}" for name in programmes.of_user)]
    if words[0] in KEYWORDS:
        return _keyword_values(words[0], words[1:], contests)
    is_in_brackets = before.count("<") > before.count(">")
    if is_in_brackets:
        return []
    return list(_WORDS_AFTER_A_CALL if any(is_call(word) for word in words) else _LATER_WORDS)


def _keyword_values(keyword: str, typed: list[str], contests: Catalog) -> list[str]:
    """List the words that may follow a keyword and the values already typed after it."""
    if keyword == "contest" and not typed:
        return [name.lower() for name in contests.names]
    if keyword == "cabrillo" and not typed:
        return [tag.lower() for tag in (*header.TAGS, *declarations.TAGS)]
    if keyword == "cabrillo":
        return [choice.lower() for choice in header.CHOICES.get(typed[0].upper(), ())]
    if keyword == "edi" and all(word in BANDS for word in typed):
        from qsopad.formats.edi.header import TYPED_KEYS  # Few logs have EDI lines.

        return [key.lower() for key in TYPED_KEYS]
    if keyword == "sat" and not typed:
        return [name.lower() for name in lotw.lists().satellites]
    if keyword == "exchange":
        return ["on"]
    if keyword in ("interpolate", "serial"):
        return ["on", "off"]
    return []

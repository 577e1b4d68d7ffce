"""Turns what a call history has of a station into the words of a contest's exchange."""

from collections.abc import Collection, Mapping

from qsopad.formats.contests.exchange import GAP, Kind, Part
from qsopad.formats.contests.model import Contest, Whereabouts

OWN_WORD = "EXCH1"
"""The column for a contest's own word, such as a county, a class or a member's number."""
_COLUMN_OF_FIELD = {
    "NAME": "NAME",
    "GRIDSQUARE": "LOC1",
    "ARRL_SECT": "SECT",
    "STATE": "STATE",
    "CHECK": "CK",
    "RX_PWR": "POWER",
    "CQZ": "CQZONE",
    "ITUZ": "ITUZONE",
}
_COLUMNS_OF_KIND = {
    "canadian-area": ("STATE",),
    "mexican-state": ("STATE",),
    "prefix": ("STATE",),
    "dx": ("STATE", "SECT"),
    "power-word": ("POWER",),
    "year": ("CK",),
}
"""For the common kinds that fill no ADIF field."""
_SQUARE = 4


def history_words(known: Mapping[str, str], contest: Contest, sender: Whereabouts) -> list[str]:
    """Give a word or `GAP` for each part. Only a word that this station may send there is given."""
    kinds = [_lasting_kinds(contest, part, sender) for part in contest.exchange]
    words = [_from_columns(known, part, its_kinds) for part, its_kinds in zip(contest.exchange, kinds, strict=True)]
    own_word = known.get(OWN_WORD, "")
    taking = {
        index: [kind for kind in kinds[index] if kind.field != "NAME" and kind.accepts(own_word)]
        for index, part in enumerate(contest.exchange)
        if own_word and own_word not in part.never
    }
    # It is first for a kind that has no column of its own, so that a county beats the state.
    places = [index for index, its_kinds in taking.items() if any(not _columns_for(kind) for kind in its_kinds)]
    places += [index for index, its_kinds in taking.items() if its_kinds and words[index] == GAP]
    if places:
        words[places[0]] = own_word
    return words


def names_contest(names: Collection[str], contest: Contest) -> bool:
    """Say whether any of these is a name of a contest. N1MM's "QSOPARTY AL" is taken for AL-QSO-PARTY."""
    own_names = {_letters(name) for name in (contest.name, *contest.aliases)}
    for name in map(_letters, names):
        if name in own_names or (name.startswith("QSOPARTY") and f"{name[len('QSOPARTY') :]}QSOPARTY" in own_names):
            return True
    return False


def _letters(name: str) -> str:
    return "".join(filter(str.isalnum, name.upper()))


def _lasting_kinds(contest: Contest, part: Part, sender: Whereabouts) -> list[Kind]:
    return [] if part.changes else [kind for kind in contest.kinds_from(part, sender) if kind.name != "serial"]


def _columns_for(kind: Kind) -> tuple[str, ...]:
    if kind.field in _COLUMN_OF_FIELD:
        return (_COLUMN_OF_FIELD[kind.field],)
    return _COLUMNS_OF_KIND.get(kind.name, ())


def _from_columns(known: Mapping[str, str], part: Part, kinds: list[Kind]) -> str:
    for kind in kinds:
        for column in _columns_for(kind):
            word = _as_sent(known.get(column, ""), column, kind)
            if word and word not in part.never and kind.accepts(word):
                return word
    return GAP


def _as_sent(value: str, column: str, kind: Kind) -> str:
    if not value:
        return ""
    if column == "NAME":
        return value.split()[0]
    if column == "CK":
        return value.zfill(2)
    if column == "LOC1" and kind.accepts(value[:_SQUARE]):
        return value[:_SQUARE]
    if column in ("CQZONE", "ITUZONE"):
        return value.lstrip("0")
    return value

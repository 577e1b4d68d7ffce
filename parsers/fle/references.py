"""How FLE tells the award programmes' references apart.

SOTA, WWFF and POTA each have a rule in fle.lark. All other programmes share the rule `reference`.
"""

from typing import NamedTuple

from qsopad.formats.programmes import reference_fields
from qsopad.formats.programmes.catalog import Programmes, owner_by_shape
from qsopad.formats.programmes.model import Programme
from qsopad.formats.qso.record import Fields
from qsopad.parsers.fle.terms import Rule, WordKind


class ReferenceKind(NamedTuple):
    """How one programme's references are typed. Reading, colouring and writing all go by this."""

    rule: Rule
    """The rule of fle.lark that takes the other station's reference."""
    terminal: WordKind
    """The terminal of fle.lark that matches a reference."""
    keyword: str
    """Sets the own reference, which goes into `field` with MY_ before it."""
    field: str
    noun: str
    example: str
    is_list: bool = False
    """A station may be at several of them at once."""


REFERENCE_KINDS = (
    ReferenceKind("summit", "SUMMIT", "mysota", "SOTA_REF", noun="summit", example="G/LD-008"),
    ReferenceKind("flora", "FLORA", "mywwff", "WWFF_REF", noun="WWFF reference", example="DLFF-0002"),
    ReferenceKind("park", "PARKS", "mypota", "POTA_REF", noun="park", example="US-0001", is_list=True),
)


def special_interest(fields: Fields, prefix: str = "") -> Fields:
    """Give SIG and SIG_INFO as the original FLE fills them: WWFF before POTA, and the first park of a list.

    Without either, they are those of a programme that ADIF has no field for: the first in the alphabet.
    """
    for programme in ("WWFF", "POTA"):
        references = fields.get(f"{prefix}{programme}_REF")
        if references:
            first, _, _ = references.partition(",")
            return {f"{prefix}SIG": programme, f"{prefix}SIG_INFO": first}
    for name in sorted(fields):
        kept_for = reference_fields.read_name(name)
        if kept_for and kept_for.mine == bool(prefix) and fields[name]:
            first, _, _ = fields[name].partition(",")
            return {f"{prefix}SIG": kept_for.programme, f"{prefix}SIG_INFO": first}
    return {}


def typed_references(programme: Programme, text: str) -> tuple[str, ...]:
    """Give the references in a text; none unless every part of it is one of this programme's."""
    references = programme.split(text)
    if "@" in text or not text.isascii() or not all(map(programme.reference.fullmatch, references)):
        return ()
    return references


def is_users_reference(word: str, programmes: Programmes) -> bool:
    """Tell whether a word is a reference of one of the user's programmes. However wide its pattern, a name is none."""
    if not programmes.of_user or not any(character.isdigit() for character in word):
        return False
    return any(programme.takes_bare(word) for programme in programmes.of_user.values())


def owners_of(reference: str, programmes: Programmes, in_force: Fields) -> list[Programme]:
    """Give the programmes that a reference without a name is logged for.

    A user's programme may have the shape of a built-in one. Then those that are being activated come first.
    """
    fitting = {name: each for name, each in programmes.of_user.items() if each.takes_bare(reference)}
    built_in_owner = owner_by_shape(reference)
    if built_in_owner:
        fitting = {built_in_owner: programmes[built_in_owner]} | fitting
    activated = [programme for programme in fitting.values() if programme.references(in_force, mine=True)]
    return activated or list(fitting.values())[:1]


def name_and_references(word: str, programmes: Programmes) -> tuple[Programme, tuple[str, ...]] | None:
    """Take a token such as "wca dl-02335" apart; None for a reference without a name."""
    name, _, text = word.partition(" ")
    if not text:
        return None
    programme = programmes[name.lower()]
    return programme, programme.split(text)

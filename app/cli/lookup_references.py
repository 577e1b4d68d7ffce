"""The part of `qsopad lookup` that answers for parks, summits and other references."""

from typing import NamedTuple

from qsopad.app.cli.console import show
from qsopad.app.reference.reference_lists import LISTED_PROGRAMMES
from qsopad.app.reference.resources import Resources
from qsopad.formats import geo
from qsopad.formats.problem import InputError
from qsopad.formats.programmes.catalog import likelier_owner, owner_by_shape
from qsopad.formats.programmes.listing import Listing
from qsopad.formats.record import dashed

_MOST_FOUND = 20


class ReferenceAnswer(NamedTuple):
    """What is known of one reference."""

    reference: str
    programmes: list[str]
    """Those that it may belong to, in upper case. A listed one has only one."""
    explanation: str
    listing: Listing | None = None
    route: geo.Route | None = None


def answer_for(word: str, day: str, here: geo.Point | None, resources: Resources) -> ReferenceAnswer | None:
    """Look up a word that has the shape of a reference; None for any other."""
    reference, _, _ = word.upper().partition("@")
    programmes = resources.programmes
    owner = likelier_owner(reference) or owner_by_shape(reference)
    names = [owner] if owner else [name for name in programmes if programmes[name].reference.fullmatch(reference)]
    if not names:
        return None
    for name in names:
        listing = resources.lists.find(name, reference, day)
        if listing:
            return _listed(name, listing, here, resources)
    titles = " or ".join(f"{programmes[name].name} ({programmes[name].title or 'your own'})" for name in names)
    explanation = f"looks like a reference of {titles}"
    if resources.lists.has(names[0]):
        explanation = f"not in {_list_title(names[0], resources)}"
    elif names[0] in LISTED_PROGRAMMES:
        explanation += f'; "qsopad update --lists {names[0]}" downloads the names'
    return ReferenceAnswer(reference, [name.upper() for name in names], explanation)


def search(words: list[str], day: str, here: geo.Point | None, resources: Resources) -> list[ReferenceAnswer]:
    """Find references by their names or, with no words, the nearest. Raises InputError without a list."""
    if not resources.lists.installed:
        raise InputError(
            'no list is installed: "qsopad update --lists pota sota wwff" downloads the lists that you name'
        )
    found = resources.lists.search(" ".join(words), here, day, _MOST_FOUND)
    return [_listed(each.programme, each.listing, here, resources) for each in found]


def _listed(programme: str, listing: Listing, here: geo.Point | None, resources: Resources) -> ReferenceAnswer:
    explanation = f"in {_list_title(programme, resources)}"
    return ReferenceAnswer(listing.reference, [programme.upper()], explanation, listing, listing.route_from(here))


def _list_title(programme: str, resources: Resources) -> str:
    return f"{programme.upper()}'s list of {dashed(resources.lists.date_of(programme))}"


def as_object(answer: ReferenceAnswer) -> dict[str, object]:
    """Give the keys of an entry in the JSON list. What is not known is null."""
    listing = answer.listing or Listing(answer.reference, name="")
    entry: dict[str, object] = {
        "rule": "reference",
        "explanation": answer.explanation,
        "reference": answer.reference,
        "programme": answer.programmes[0],
        "listed": answer.listing is not None,
        "name": listing.name or None,
        "region": listing.region or None,
        "latitude": listing.latitude,
        "longitude": listing.longitude,
        "grid": listing.grid or None,
        "metres": listing.metres or None,
        "points": listing.points or None,
        "valid_from": dashed(listing.valid_from) if listing.valid_from else None,
        "valid_to": dashed(listing.valid_to) if listing.valid_to else None,
        "active": listing.is_active if answer.listing else None,
    }
    if answer.route:
        entry["distance_km"] = round(answer.route.kilometres)
        entry["bearing"] = answer.route.whole_bearing
    return entry


def show_answer(answer: ReferenceAnswer, day: str) -> None:
    listing = answer.listing
    if not listing:
        show(f"{answer.reference}  {answer.explanation}")
        return
    facts = [answer.reference, listing.name, *listing.details(day), listing.grid]
    if answer.route:
        facts.append(answer.route.in_words())
    show("  ".join(fact for fact in facts if fact))

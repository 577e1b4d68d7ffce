"""Every programme, built in or the user's own. A built-in one is read only when a log has something of it."""

from collections.abc import Hashable, Iterable, Iterator, Mapping
from functools import cache, lru_cache
from pathlib import Path

from qsopad.formats.io.descriptions import Table
from qsopad.formats.programmes import BUILT_IN_FOLDER, built_in_names, reference_fields
from qsopad.formats.programmes.description import read_programme
from qsopad.formats.programmes.model import Programme, words_of
from qsopad.formats.qso.problem import InputError

_OWNER_OF_ADIF_FIELD = {"POTA_REF": "pota", "SOTA_REF": "sota", "WWFF_REF": "wwff", "IOTA": "iota"}
_REMEMBERED = 20_000


class Programmes(Mapping[str, Programme]):
    """The programmes by their names in lower case. One of the user's own replaces a built-in one of its name."""

    def __init__(self, user_folder: Path | None = None, load_errors: list[str] | None = None) -> None:
        """Read the user's descriptions. A bad file is skipped, with a message in `load_errors`."""
        self.of_user: dict[str, Programme] = {}
        for path in sorted(user_folder.glob("*.toml")) if user_folder else []:
            try:
                programme = read_programme(Table.read(path))
            except InputError as error:
                if load_errors is not None:
                    load_errors.append(str(error))
            else:
                self.of_user[programme.name.lower()] = programme
        self._names = dict.fromkeys([*built_in_names(), *self.of_user])
        self._of_fields: dict[Hashable, tuple[Programme, ...]] = {}

    def __getitem__(self, name: str) -> Programme:
        if name not in self._names:
            raise KeyError(name)
        return self.of_user.get(name) or _read_built_in(name)

    def __contains__(self, name: object) -> bool:
        return name in self._names

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def of(self, fields: Mapping[str, str]) -> tuple[Programme, ...]:
        """Give the few programmes that a QSO may have references of. It has none of any other."""
        theirs = fields.get("SIG") or fields.get("SIG_INFO", "")
        mine = fields.get("MY_SIG") or fields.get("MY_SIG_INFO", "")
        key = (tuple(fields), theirs, mine)
        found = self._of_fields.get(key)
        if found is None:
            if len(self._of_fields) > _REMEMBERED:
                self._of_fields.clear()
            named = {*self.of_user, *_named_by_fields(fields), *_named_by_sig(theirs), *_named_by_sig(mine)}
            found = tuple(self[name] for name in self if name in named)
            self._of_fields[key] = found
        return found

    def of_any(self, records: Iterable[Mapping[str, str]]) -> list[Programme]:
        """Give the programmes that any of these QSOs may have references of."""
        named = {programme.name.lower() for fields in records for programme in self.of(fields)}
        return [self[name] for name in self if name in named]


@cache
def built_in() -> Programmes:
    """Give the programmes that are shipped."""
    return Programmes()


@cache
def _read_built_in(name: str) -> Programme:
    return read_programme(Table.read(BUILT_IN_FOLDER / f"{name}.toml"))


@lru_cache(maxsize=4096)
def owner_by_shape(reference: str) -> str:
    """Name the built-in programme that a reference surely belongs to, in lower case; empty if its shape cannot tell."""
    for name in built_in_names():
        if _read_built_in(name).takes_bare(reference):
            return name
    return ""


@lru_cache(maxsize=_REMEMBERED)
def likelier_owner(reference: str) -> str:
    """Name the programme that something logged as a park or a summit more likely belongs to; empty if none."""
    if _read_built_in("pota").takes_bare(reference) or _read_built_in("sota").takes_bare(reference):
        return ""
    prefix, _, number = reference.partition("-")
    has_padded_number = len(number) == 5 and number.startswith("0")  # No park's is filled up to five digits.
    if has_padded_number and not prefix.endswith("FF") and _read_built_in("wca").reference.fullmatch(reference):
        return owner_by_shape(reference) or "wca"
    return owner_by_shape(reference)


def _named_by_fields(fields: Iterable[str]) -> Iterator[str]:
    for field in fields:
        kept_for = reference_fields.read_name(field)
        if kept_for:
            yield kept_for.programme.lower()
        else:
            yield _OWNER_OF_ADIF_FIELD.get(field.removeprefix("MY_"), "")


def _named_by_sig(text: str) -> Iterable[str]:
    """Name the programmes that a SIG stands for, or else a SIG_INFO that has no SIG."""
    if text.isspace():  # A blank SIG is none, and its SIG_INFO may be anyone's.
        return built_in_names()
    name = text.strip().lower()
    if name in built_in_names():
        return [name]
    return [owner_by_shape(word) for word in words_of(text)]

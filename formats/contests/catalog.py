"""Finds a contest, built in or the user's own, by any of its names or by a QSO's fields."""

import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cache, cached_property
from pathlib import Path

from qsopad.formats.contests.model import NO_CONTEST, Contest
from qsopad.formats.contests.names import loose_name, stems_in
from qsopad.formats.io.descriptions import Table
from qsopad.formats.qso.problem import InputError, did_you_mean, nearest, quoted

BUILT_IN_FOLDER = Path(__file__).with_name("data")
_NAME_LINE = r'(?m)^name = "([A-Z0-9-]+)"'
_NAMING_LINE = re.compile(r"^(?:name|adif|aliases|title) = .*", re.MULTILINE)
_MOST_SUGGESTED = 3


class Catalog:
    """All described contests. A bad file is skipped, with a message in `load_errors`.

    Of the built-in files, only those are parsed whose text has the name that is sought.
    """

    def __init__(self, user_folder: Path | None = None, built_in_folder: Path | None = None) -> None:
        self._user_folder = user_folder
        self._built_in_folder = built_in_folder or BUILT_IN_FOLDER
        self._read_files: dict[Path, list[Contest]] = {}
        self._found: dict[str, Contest] = {}
        self._events: dict[str, list[Contest]] = {}
        self._meanings: dict[str, list[Contest]] = {}
        self._word_lists: dict[tuple[str, str], dict[str, str]] = {}
        self._has_word_lists: dict[Contest, bool] = {}
        self.load_errors: list[str] = []

    def forget(self) -> None:
        """Have the user's files read again, since one has been written."""
        for remembered in (self._read_files, self._found, self._events, self._meanings):
            remembered.clear()
        for name in ("known", "own", "names"):
            self.__dict__.pop(name, None)

    def with_own(self, contest: Contest) -> "Catalog":
        """Give a catalog that has one more contest of the user's, whose file is not written yet."""
        catalog = Catalog(self._user_folder, self._built_in_folder)
        catalog.own[contest.name] = contest
        return catalog

    @cached_property
    def known(self) -> dict[str, Contest]:
        """Every described contest, by its Cabrillo name. This parses every file, which `names` does not."""
        return {contest.name: contest for contest in self._built_in(self._built_in_paths)} | self.own

    @cached_property
    def own(self) -> dict[str, Contest]:
        """The contests of the user's own files. They replace the built-in ones of the same name."""
        own: dict[str, Contest] = {}
        paths = sorted(self._user_folder.glob("*.toml")) if self._user_folder else []
        for path in paths:
            for contest in self._read(path):
                own.pop(contest.name, None)  # It moves to the end, so that a later file's aliases win too.
                own[contest.name] = contest
        return own

    @cached_property
    def names(self) -> list[str]:
        """The Cabrillo name of every described contest, in alphabetical order."""
        built_in_names = [name for text in self._texts.values() for name in re.findall(_NAME_LINE, text)]
        return sorted({*built_in_names, *self.own})

    def of(self, fields: Mapping[str, str], event: str = "") -> Contest:
        """Give the contest that a QSO or QTC belongs to, with the rules of its year. Its name is empty if none.

        Where events share a CONTEST_ID, `event` chooses among them, and failing that the band and the mode do.
        """
        if "CONTEST_ID" not in fields:
            return NO_CONTEST
        contest = self.find(fields["CONTEST_ID"])
        if not contest.title or contest.adif_id != fields["CONTEST_ID"]:
            contest = self.recognise(fields["CONTEST_ID"], [fields])
        if event:
            named = self.find(event)
            if named.adif_id == contest.adif_id:
                return named.for_qso(fields)
        if contest.name != contest.adif_id:
            for candidate in self._events_sharing(fields["CONTEST_ID"].upper()):
                if candidate.allows_band(fields) and candidate.allows_mode(fields):
                    return candidate.for_qso(fields)
        return contest.for_qso(fields)

    def find(self, name: str) -> Contest:
        """Give the contest of that name. One that has no description gets a plain one, with an empty title."""
        if name not in self._found:
            self._found[name] = self._described(_spelling(name)) or undescribed(name)
        return self._found[name]

    def recognise(self, name: str, qsos: Sequence[Mapping[str, str]]) -> Contest:
        """Give the contest that an entrant or another program means by a name, in which these QSOs were made.

        Where the name leaves several events open, the QSOs' modes choose, and then their dates. If nothing does, the
        result is that of `find`.
        """
        named = self.find(name)
        is_exact = _spelling(name) in (_spelling(named.name), _spelling(named.adif_id))
        if named.title and (is_exact or _most_have_mode(named, qsos)):
            return named
        meant = [contest for contest in self.meanings_of(name) if _most_have_mode(contest, qsos)]
        if len(meant) > 1:
            meant = [contest for contest in meant if _most_are_in_period(contest, qsos)]
        return meant[0] if len(meant) == 1 else named

    def meanings_of(self, name: str) -> list[Contest]:
        """List the contests that a loosely written name may stand for. The user's own hide the built-in ones."""
        if name not in self._meanings:
            loose = loose_name(name)
            own = [contest for contest in self.own.values() if loose.suits(contest)]
            others = self._built_in(self._paths_by_stem.get(loose.stem, ()))
            self._meanings[name] = own or [contest for contest in others if loose.suits(contest)]
        return self._meanings[name]

    def likely_names(self, name: str) -> tuple[str, ...]:
        """Suggest, in lower case, what to type for a name that `find` does not know."""
        close_names = [contest.name for contest in self.meanings_of(name)]
        close_names = close_names or list(nearest(undescribed(name).name, self.names))
        if not close_names:
            loose = loose_name(name)
            for stem in nearest(loose.stem, self._paths_by_stem):
                close_names = [contest.name for contest in self.meanings_of(f"{stem} {loose.mode}")]
        return tuple(close.lower() for close in close_names[:_MOST_SUGGESTED])

    def reads_exchange_unasked(self, name: str) -> bool:
        """Say whether a `contest` line with this name has the exchange read by the description without `exchange on`.

        A log must mean the same in every release. So that is true of the user's own contests, and of the names that
        the first release knew, but never of a name that a later release has learnt.
        """
        contest = self.find(name)
        if not contest.title:
            return False
        return contest.name in self.own or _spelling(name) in _names_of_release_1()

    def complaint(self, name: str) -> str:
        """Say that a name has no description; empty if it has one."""
        contest = self.find(name)
        if contest.title:
            return ""
        hint = did_you_mean(self.likely_names(name))
        if self.meanings_of(name):
            return f"{quoted(name)} is not the exact name of a contest, so no exchange is filled in{hint}"
        return f"{quoted(name)} is not a known contest, so its exchange is not checked or scored{hint}"

    def word_list(self, contest: Contest, kind_name: str) -> dict[str, str]:
        """Give the user's list of a kind of word, such as a party's counties, with the name of each; empty if none."""
        key = (contest.name, kind_name)
        if key not in self._word_lists:
            self._word_lists[key] = self._read_word_list(f"{contest.name}.{kind_name}.txt".lower())
        return self._word_lists[key]

    def has_word_lists(self, contest: Contest) -> bool:
        """Say whether the user has a list for any kind of word in a contest's exchange."""
        if contest not in self._has_word_lists:
            kinds = [kind for part in contest.exchange for kind in part.all_kinds]
            self._has_word_lists[contest] = any(self.word_list(contest, kind.name) for kind in kinds)
        return self._has_word_lists[contest]

    def _read_word_list(self, file_name: str) -> dict[str, str]:
        from qsopad.formats.contests.word_lists import read_word_list  # Few contests have a list of words.

        paths = self._user_folder.glob("*.*") if self._user_folder else ()
        try:
            return next((read_word_list(path) for path in paths if path.name.lower() == file_name), {})
        except InputError as error:
            self.load_errors.append(str(error))
            return {}

    def _described(self, spelling: str) -> Contest | None:
        """Find a name. A contest's own beats another's alias, but no newly built-in name takes one from the user."""
        if not spelling:
            return None
        own = _by_any_name(self.own.values()).get(spelling)
        if own and (_spelling(own.name) == spelling or spelling not in _names_of_release_1()):
            return own
        # Most files are named after their contest, and then no other need be opened.
        likely_paths = [path for path in self._built_in_paths if spelling.startswith(_spelling(path.stem))]
        for contest in self._built_in(likely_paths):
            if _spelling(contest.name) == spelling:
                return contest
        built_in_one = _by_any_name(self._built_in_that_mention(spelling)).get(spelling)
        if built_in_one and _spelling(built_in_one.name) == spelling:
            return built_in_one
        return own or built_in_one

    def _events_sharing(self, adif_id: str) -> list[Contest]:
        """List the events of a CONTEST_ID, unless it is one event's own name."""
        if adif_id not in self._events:
            contests = [*self._built_in_that_mention(_spelling(adif_id)), *self.own.values()]
            if self.find(adif_id).name in self.own and _spelling(adif_id) not in _names_of_release_1():
                contests = list(self.own.values())
            is_a_name = any(contest.name == adif_id for contest in contests)
            self._events[adif_id] = [contest for contest in contests if contest.adif_id == adif_id and not is_a_name]
        return self._events[adif_id]

    def _built_in_that_mention(self, spelling: str) -> list[Contest]:
        in_quotes = f'"{spelling}"'.encode(errors="replace")
        return self._built_in(path for path, text in self._searchable_texts.items() if in_quotes in text)

    def _built_in(self, paths: Iterable[Path]) -> list[Contest]:
        """Give the contests of some built-in files, but for those that the user has replaced."""
        return [contest for path in paths for contest in self._read(path) if contest.name not in self.own]

    @cached_property
    def _built_in_paths(self) -> list[Path]:
        return sorted(self._built_in_folder.glob("*.toml"))

    @cached_property
    def _texts(self) -> dict[Path, str]:
        return {path: path.read_bytes().decode() for path in self._built_in_paths}

    @cached_property
    def _searchable_texts(self) -> dict[Path, bytes]:
        """Each text without what `_spelling` takes from a name. Names are in upper case there already."""
        return {path: text.encode().translate(None, b" _-") for path, text in self._texts.items()}

    @cached_property
    def _paths_by_stem(self) -> dict[str, list[Path]]:
        """The built-in files that may have each stem of a name or a title."""
        paths: dict[str, list[Path]] = {}
        for path, text in self._texts.items():
            names = re.findall(r'"(.*?)"', " ".join(_NAMING_LINE.findall(text)))
            for stem in {stem for name in names if not name.islower() for stem in stems_in(name)}:
                paths.setdefault(stem, []).append(path)
        return paths

    def _read(self, path: Path) -> list[Contest]:
        from qsopad.formats.contests.description import read_contests  # Most logs name no contest.

        if path not in self._read_files:
            try:
                self._read_files[path] = read_contests(Table.read(path))
            except InputError as error:
                self._read_files[path] = []
                self.load_errors.append(str(error))
        return self._read_files[path]


@cache
def built_in() -> Catalog:
    """Give the catalog without the user's own contests."""
    return Catalog()


def undescribed(name: str) -> Contest:
    """Make the contest of a name that has no description."""
    plain_name = " ".join(name.upper().split())
    return Contest(name=plain_name, adif_id=plain_name)


def _most_have_mode(contest: Contest, qsos: Sequence[Mapping[str, str]]) -> bool:
    allowed = [contest.for_qso(fields).allows_mode(fields) for fields in qsos if "MODE" in fields]
    return 2 * sum(allowed) >= len(allowed)


def _most_are_in_period(contest: Contest, qsos: Sequence[Mapping[str, str]]) -> bool:
    inside = [contest.for_qso(fields).is_in_period(fields) for fields in qsos]
    return 2 * sum(inside) >= len(inside)


def _by_any_name(contests: Iterable[Contest]) -> dict[str, Contest]:
    by_alias = {}
    by_name = {}
    for contest in contests:
        by_name[_spelling(contest.name)] = contest
        for name in (*contest.aliases, contest.adif_id):
            by_alias[_spelling(name)] = contest
    return by_alias | by_name


@cache
def _names_of_release_1() -> frozenset[str]:
    lines = Path(__file__).with_name("contests_of_release_1.txt").read_text(encoding="ascii").splitlines()
    return frozenset(_spelling(name) for line in lines if not line.startswith("#") for name in line.split())


def _spelling(name: str) -> str:
    """Take from a name what programs differ in: cq-ww-cw, CQ_WW_CW and CQWWCW are one."""
    return re.sub(r"[\s_-]", "", name.upper())

"""Fetching newer country data, and the lists of parks and summits."""

from collections.abc import Iterable
from typing import NamedTuple

from qsopad.app.editor.workspace import Workspace
from qsopad.app.station import downloads
from qsopad.formats.io.progress import Tick, stages

_COUNTRY_FILES = 3
_STAGES_OF_A_LIST = 2
"""It is fetched, and then indexed."""
_DATA_SUFFIXES = (".csv", ".dat", ".gz", ".scp", ".xml", ".zip")
_LIST_TITLES = {
    "pota": "POTA's parks, about 10 MB",
    "sota": "SOTA's summits, about 25 MB",
    "wwff": "WWFF's nature reserves, about 25 MB",
}


class _Offer(NamedTuple):
    title: str
    lists: tuple[str, ...] = ()
    """With none, it is the usual update."""


class _OneBar:
    """Gives each download, and each indexing, an equal part of one progress bar."""

    def __init__(self, tick: Tick, stage_count: int) -> None:
        self._ticks = stages(tick, *[1] * stage_count)
        self._stage_of_title: dict[str, int] = {}

    def note(self, title: str, done: int, total: int) -> None:
        stage = self._stage_of_title.setdefault(title, len(self._stage_of_title))
        self._ticks[min(stage, len(self._ticks) - 1)](done, total)


async def update_data(workspace: Workspace) -> None:
    await choose_and_update(workspace, lists_only=False)


async def choose_and_update(workspace: Workspace, *, lists_only: bool) -> None:
    """Ask what to fetch, or which file to install; do that, and tell how it went."""
    settings = workspace.resources.settings
    offers = [_Offer(title, (name,)) for name, title in _LIST_TITLES.items()]
    offers.append(_Offer("All three lists", tuple(_LIST_TITLES)))
    if lists_only:
        message = "No list of parks or summits is installed yet. Downloading one uses the internet."
    else:
        message = "This uses the internet. If a download fails, the old data is kept."
        usual = ", ".join(downloads.usual_lists(settings)).upper()
        offers.insert(0, _Offer(f"The country data, and the lists of {usual}" if usual else "The country data"))
    titles = [*(offer.title for offer in offers), "Install a file that is on this computer…"]
    chosen = await workspace.prompts.choose("Update", titles, message)
    path = None
    if chosen == len(offers):
        path = await workspace.prompts.pick_file("Install", workspace.session.store.path.parent, _DATA_SUFFIXES)

    def update(tick: Tick) -> list[str]:
        results: Iterable[downloads.Result]
        if path:
            results = [downloads.install_file(path, _OneBar(tick, stage_count=1).note)]
        elif offers[chosen].lists:
            bar = _OneBar(tick, stage_count=_STAGES_OF_A_LIST * len(offers[chosen].lists))
            results = downloads.fetch_lists(settings, offers[chosen].lists, bar.note)
        else:
            bar = _OneBar(tick, _COUNTRY_FILES + _STAGES_OF_A_LIST * len(downloads.usual_lists(settings)))
            results = downloads.fetch_all(settings, bar.note)
        return [f"{'✗ ' if result.failed else ''}{result.title}: {result.message}" for result in results]

    try:
        report = await workspace.prompts.in_background("Updating", update)
    finally:
        workspace.resources.forget_data()
        workspace.document.reset()
        workspace.redraw_soon()
    await workspace.prompts.tell("Update", "\n".join(report))

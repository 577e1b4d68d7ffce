"""The help page, the list of keys, and the palette."""

from qsopad.app.document.core.document import Document
from qsopad.app.document.live.tidying import readings_of
from qsopad.app.editor.actions import ACTIONS
from qsopad.app.editor.features.help.palette import Palette, PaletteEntry
from qsopad.app.editor.keys import KeyMap
from qsopad.app.editor.spans import Span
from qsopad.app.editor.workspace import Workspace

_KEYS_IN_THE_HELP = (
    {"live": "Live mode", "insert_time": "Time", "fix": "Fix", "next_problem": "Next problem"},
    {"summary": "Summary", "table": "Table", "export": "Export", "find": "Find"},
    {"undo": "Undo", "open": "Open", "palette": "Commands", "quit": "Quit"},
    {"spots": "Spots", "tune": "Tune"},
)


async def show_help(workspace: Workspace) -> None:
    spans = _example_log(workspace.document) + _main_keys(workspace.keys)
    spans.append(("\n\nTab completes. Saving is automatic. * marks an entity's first QSO.", "dim"))
    title = f"{workspace.document.shorthand.upper()} shorthand"
    await workspace.prompts.tell(title, workspace.appearance.inks.text(spans), wide=True)


def _example_log(open_log: Document) -> list[Span]:
    """Colour the shorthand's example as the editor would, with a note beside each line."""
    examples = open_log.guide.help
    log = Document([example.text for example in examples], open_log.shorthand, open_log.resources).finish()
    width = max(len(example.text) for example in examples if example.note) + 2
    spans: list[Span] = []
    for index, (text, note) in enumerate(examples):
        at = 0
        readings = readings_of(log, index)
        for word in readings[0].words if readings else log.words_at(index):
            spans += [(text[at : word.start], ""), (text[word.start : word.end], word.role)]
            at = word.end
        spans.append((f"{text.ljust(width)[at:]}{note}\n", ""))
    return spans


def _main_keys(keys: KeyMap) -> list[Span]:
    spans: list[Span] = []
    for row in _KEYS_IN_THE_HELP:
        spans.append(("\n", ""))
        for name, text in row.items():
            spans += [(f"{keys.label(name) or '-':<7}", "accent bold"), (text.ljust(11), "")]
    return spans


async def show_keys(workspace: Workspace) -> None:
    spans: list[Span] = []
    for each in ACTIONS.values():
        key = workspace.keys.label(each.name)
        if key:
            spans += [(key.ljust(11), "accent bold"), (f"{each.title}\n", "")]
    await workspace.prompts.tell("Keys", workspace.appearance.inks.text(spans))


async def show_palette(workspace: Workspace) -> None:
    others = [each for each in ACTIONS.values() if each.name != "palette"]
    commands = [PaletteEntry(each.name, each.title, workspace.keys.label(each.name), each.words) for each in others]
    chosen = await workspace.prompts.show(Palette(commands, workspace.appearance.inks))
    await ACTIONS[chosen.name].run(workspace)

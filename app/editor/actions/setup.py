"""The theme, the split, and one's own station."""

from qsopad.app.config import settings
from qsopad.app.config.storing import store_settings
from qsopad.app.document.opening import first_lines
from qsopad.app.editor.actions.registry import action
from qsopad.app.editor.dialogs.question import Question
from qsopad.app.editor.prompts import Cancelled
from qsopad.app.editor.workspace import Workspace
from qsopad.formats.problem import InputError


@action("theme", "Change the theme…", words="colours colors dark light night contrast appearance")
async def change_theme(workspace: Workspace) -> None:
    from qsopad.app.editor.dialogs.choice import ThemeChoice

    def try_on(name: str) -> None:
        workspace.appearance.use(name)
        workspace.redraw_soon()

    names = list(workspace.appearance.themes)
    before = workspace.appearance.theme.name
    try:
        chosen = names[await workspace.prompts.show(ThemeChoice(names, before, try_on))]
    except Cancelled:
        try_on(before)
    else:
        try_on(chosen)
        store_settings({"theme": chosen})


@action("split", "Move the split between text and preview…", key="ctrl+d", words="divider panes resize wider width")
async def move_split(workspace: Workspace) -> None:
    from qsopad.app.editor.dialogs.split_mover import SplitMover

    before = workspace.split.percent
    try:
        await workspace.prompts.show(SplitMover(workspace.split))
    except Cancelled:
        workspace.split.move_to(before)
    else:
        workspace.split.remember()


@action(
    "station",
    "Settings: own call, grid and radio…",
    words="preferences options config setup callsign locator rig cat hamlib",
)
async def edit_station(workspace: Workspace) -> None:
    own = workspace.resources.settings
    questions = {
        "call": Question("Own call", own.call),
        "grid": Question("Grid", own.grid, example="such as FN42"),
        "rig": Question("Radio", own.rig, example="rigctld's address, such as localhost:4532"),
    }

    def checked(answers: list[str]) -> dict[str, str]:
        values = {name: answer.strip() for name, answer in zip(questions, answers, strict=True)}
        for name, value in values.items():
            complaint = settings.complaint(name, value)
            if complaint:
                raise InputError(f"{name} {complaint}")
        return values

    message = f"A new log starts with the call and the grid. These and more are in\n{settings.path()}"
    values = checked(await workspace.prompts.ask("Settings", *questions.values(), message=message, check=checked))
    if values["rig"] != own.rig:
        workspace.session.follow_radio(settings.parse_address(values["rig"]))
    document = workspace.document
    is_untouched = document.lines == first_lines(workspace.resources, document.kind)
    own.call = values["call"]
    own.grid = values["grid"]
    own.rig = values["rig"]
    lines = first_lines(workspace.resources, document.kind)
    if is_untouched and lines != document.lines:
        workspace.text.replace_all(lines)
        workspace.text.go_to_end()
    store_settings(values)
    workspace.say("The settings are saved.")

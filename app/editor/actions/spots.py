"""Spots: seeing who is on the air, tuning to them, and spotting oneself. The work is loaded when it is first used."""

from qsopad.app.editor.actions.registry import action
from qsopad.app.editor.workspace import Workspace


@action(
    "spots",
    "Spots: who is on the air (uses the internet)…",
    key="f10",
    words="pota wwff hunt chase activators p2p park-to-park cluster",
)
async def show_spots(workspace: Workspace) -> None:
    from qsopad.app.editor.actions import spot_work

    await spot_work.choose_spot(workspace)


@action("tune", "Tune to the spot on this line, or back", key="ctrl+e", words="qsy radio rig cat frequency")
async def tune(workspace: Workspace) -> None:
    from qsopad.app.editor.actions import spot_work

    spot_work.tune_to_spot(workspace)


@action("spot_me", "Spot me on POTA (uses the internet)…", words="self-spot selfspot post announce qrv qrt")
async def spot_me(workspace: Workspace) -> None:
    from qsopad.app.editor.actions import self_spotting

    await self_spotting.spot_me(workspace)

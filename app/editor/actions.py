"""Every action, which the keyboard, the palette and the help all read. A feature is loaded when it is first used."""

from importlib import import_module
from typing import NamedTuple

from qsopad.app.editor.workspace import Run, Workspace


class Action(NamedTuple):
    name: str
    """For the [keys] table of the settings, and so never changed."""
    title: str
    function: str
    """The coroutine that does it, by its place in `features`."""
    key: str = ""
    words: str = ""
    """What else people may type in the palette to find it."""

    def load(self) -> Run:
        module_name, _, function_name = self.function.rpartition(".")
        module = import_module(f"qsopad.app.editor.features.{module_name}")
        function: Run = getattr(module, function_name)
        return function

    async def run(self, workspace: Workspace) -> None:
        await self.load()(workspace)


_IN_THE_ORDER_OF_THE_PALETTE = (
    Action(
        "help",
        "Help: the shorthand on one screen",
        "help.actions.show_help",
        key="f1",
        words="syntax manual how examples",
    ),
    Action("show_keys", "List every key", "help.actions.show_keys", words="keyboard shortcuts bindings hotkeys"),
    Action("palette", "Command palette", "help.actions.show_palette", key="ctrl+p"),
    Action("live", "Live mode on or off", "live.actions.switch_live", key="f2", words="realtime clock start stop now"),
    Action(
        "wsjtx",
        "Take QSOs from WSJT-X, on or off",
        "live.actions.switch_wsjtx",
        words="jtdx ft8 ft4 digital udp listen",
    ),
    Action("insert_time", "Insert the time", "live.actions.insert_time", key="ctrl+t", words="now utc timestamp clock"),
    Action(
        "spots",
        "Spots: who is on the air (uses the internet)…",
        "spots.actions.choose_spot",
        key="f10",
        words="pota wwff hunt chase activators p2p park-to-park cluster",
    ),
    Action(
        "tune",
        "Tune to the spot on this line, or back",
        "spots.actions.tune_to_spot",
        key="ctrl+e",
        words="qsy radio rig cat frequency",
    ),
    Action(
        "spot_me",
        "Spot me on POTA (uses the internet)…",
        "spots.self_spotting.spot_me",
        words="self-spot selfspot post announce qrv qrt",
    ),
    Action(
        "contest",
        "Choose a contest…",
        "contest.setup.choose_contest",
        words="start begin enter event find calendar weekend party",
    ),
    Action(
        "describe_contest",
        "Describe a contest that is not listed…",
        "contest.setup.describe_contest",
        words="own club sprint new unknown rules points multiplier",
    ),
    Action(
        "sent_exchange",
        "Set what you send in this contest…",
        "contest.setup.edit_sent_exchange",
        words="say exchange sent my own section zone class",
    ),
    Action(
        "cabrillo_header",
        "Cabrillo header: contest and categories…",
        "contest.cabrillo_header.edit_header",
        words="entry category club soapbox power",
    ),
    Action(
        "bonuses",
        "Declare bonuses, as in Field Day…",
        "contest.bonuses.declare_bonuses",
        words="objectives points winter claim contest",
    ),
    Action(
        "call_history",
        "Call history for this contest…",
        "contest.call_history.choose_call_history",
        words="n1mm prefill exchange names file load",
    ),
    Action(
        "edi_header",
        "EDI header: section, station and address…",
        "contest.edi_header.edit_edi_header",
        words="entry vhf reg1test antenna power club",
    ),
    Action(
        "export",
        "Export…",
        "export.actions.export",
        key="f9",
        words="adif adi adx cabrillo edi csv lotw eqsl qrz convert write submit",
    ),
    Action(
        "export_uploads",
        "Write every upload file (POTA, SOTA, WWFF and others)",
        "export.actions.export_uploads",
        words="activation park summit export",
    ),
    Action(
        "upload",
        "Send to LoTW, Wavelog, Cloudlog or QRZ (uses the internet)…",
        "upload.actions.upload",
        words="upload online logbook tqsl sign sync",
    ),
    Action(
        "set_up_logbook",
        "Set up an online logbook…",
        "upload.setup.set_up_logbook",
        words="lotw tqsl wavelog cloudlog qrz upload api key account",
    ),
    Action(
        "tidy",
        "Tidy loosely typed lines, as Enter does",
        "problems.loose_typing.tidy",
        words="clean strict format paste normalise",
    ),
    Action("next_problem", "Next problem", "problems.actions.next_problem", key="f8", words="error warning mistake"),
    Action(
        "previous_problem",
        "Previous problem",
        "problems.actions.previous_problem",
        key="f7",
        words="error warning mistake",
    ),
    Action("fix", "Fix the problem here…", "problems.actions.fix", key="f4", words="correct repair mend error"),
    Action(
        "problems",
        "List the problems",
        "problems.actions.list_problems",
        key="ctrl+l",
        words="errors warnings check validate mistakes",
    ),
    Action(
        "summary",
        "Summary, plots and score",
        "summary.actions.show_summary",
        key="f5",
        words="statistics stats chart graph rate totals multipliers needed hours breaks",
    ),
    Action(
        "table",
        "Table of QSOs",
        "table.actions.list_qsos",
        key="f6",
        words="filter view browse spreadsheet columns list review cells",
    ),
    Action(
        "dupes", "List the duplicates (dupes)", "table.actions.list_dupes", words="duplicates repeats twice doubles"
    ),
    Action(
        "details",
        "All about this line: change its fields…",
        "details.actions.show_details",
        key="f12",
        words="details edit form qso info lookup",
    ),
    Action("find", "Find…", "text.actions.find", key="ctrl+f", words="search"),
    Action("find_next", "Find the next", "text.actions.find_next", key="f3", words="search again"),
    Action("go_to_line", "Go to line…", "text.actions.go_to_line", key="ctrl+g", words="goto jump"),
    Action(
        "go_to_start",
        "Go to the start of the log",
        "text.actions.go_to_start",
        key="ctrl+home",
        words="top first beginning",
    ),
    Action("go_to_end", "Go to the end of the log", "text.actions.go_to_end", key="ctrl+end", words="bottom last"),
    Action("replace", "Find and replace…", "bulk.actions.replace", key="ctrl+r", words="substitute search rename"),
    Action(
        "shift_times",
        "Shift times by an offset…",
        "bulk.actions.shift_times",
        words="timezone utc clock local date move",
    ),
    Action(
        "set_field",
        "Set or remove a field…",
        "bulk.actions.set_field",
        words="bulk change add delete power operator comment mycall",
    ),
    Action("sort", "Sort by time", "bulk.actions.sort", words="order chronological reorder date"),
    Action(
        "interpolate",
        "Interpolate times: on or off",
        "bulk.actions.switch_interpolation",
        words="interpolation spread untimed missing paper estimate",
    ),
    Action(
        "merge",
        "Merge in another log…",
        "merge.actions.merge",
        words="import combine append join add csv spreadsheet confirmations qsl",
    ),
    Action(
        "bring_in",
        "Bring in what is new in the original…",
        "merge.original.bring_in",
        words="converted changed refresh reload afresh",
    ),
    Action("save_back", "Save back to the original", "merge.original.save_back", words="converted overwrite"),
    Action("undo", "Undo", "text.actions.undo", key="ctrl+z", words="back revert oops"),
    Action("redo", "Redo", "text.actions.redo", key="ctrl+y"),
    Action("split_line", "Split the line at the cursor", "text.actions.split_line", words="break newline insert"),
    Action("cut", "Cut", "text.actions.cut", key="ctrl+x"),
    Action("copy", "Copy", "text.actions.copy", key="ctrl+c"),
    Action("paste", "Paste", "text.actions.paste", key="ctrl+v"),
    Action("select_all", "Select all", "text.actions.select_all", key="ctrl+a"),
    Action(
        "past_qsos",
        "Look through all your past QSOs…",
        "history.actions.search_past_qsos",
        words="search history earlier old logs logbook worked before previous caller archive",
    ),
    Action(
        "history_folder",
        "Add a folder of earlier logs…",
        "history.actions.add_history_folder",
        words="history remember names callers worked before index",
    ),
    Action("restore", "Restore an earlier version…", "files.recovery.restore", words="backup history recover lost"),
    Action("new", "New log", "files.actions.new_log", key="ctrl+n", words="create start file"),
    Action(
        "open",
        "Open…",
        "files.actions.open_file",
        key="ctrl+o",
        words="recent last import load read adif cabrillo edi file",
    ),
    Action("save", "Save now, or fix a failed save", "files.actions.save", key="ctrl+s"),
    Action("save_as", "Save as…", "files.actions.save_as", words="rename copy"),
    Action("quit", "Quit", "files.actions.quit_editor", key="ctrl+q", words="exit close leave bye"),
    Action(
        "encoding",
        "Change the file's encoding…",
        "files.encoding.change_encoding",
        words="code page charset utf-8 garbled letters",
    ),
    Action(
        "theme",
        "Change the theme…",
        "settings.actions.change_theme",
        words="colours colors dark light night contrast appearance",
    ),
    Action(
        "split",
        "Move the split between text and preview…",
        "settings.actions.move_split",
        key="ctrl+d",
        words="divider panes resize wider width",
    ),
    Action(
        "station",
        "Settings: own call, grid and radio…",
        "settings.actions.edit_station",
        words="preferences options config setup callsign locator rig cat hamlib",
    ),
    Action(
        "update",
        "Update the country data, parks or summits (uses the internet)…",
        "references.updating.update_data",
        words="download fetch install cty dxcc prefixes lists pota sota wwff",
    ),
    Action(
        "find_reference",
        "Choose your park or summit by name, or the nearest…",
        "references.picker.find_reference",
        words="find reference pota sota wwff mypota mysota mywwff nearby near activate where",
    ),
)

ACTIONS = {action.name: action for action in _IN_THE_ORDER_OF_THE_PALETTE}


def usual_keys() -> dict[str, str]:
    """Give each action's key by its name; empty for one that is only in the palette."""
    return {name: action.key for name, action in ACTIONS.items()}

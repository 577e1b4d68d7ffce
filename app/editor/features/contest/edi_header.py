"""The form for the header of an EDI entry."""

from collections.abc import Sequence

from qsopad.app.document.changes import setup_changes
from qsopad.app.editor.dialogs.form import Question
from qsopad.app.editor.workspace import Workspace
from qsopad.formats.edi import header
from qsopad.formats.qso.problem import InputError
from qsopad.formats.qso.record import EdiLine, own_call

_QUESTIONS = {
    "PSect": Question("Section (needed)", suggestions=("SINGLE", "MULTI", "CHECKLOG"), example="such as SINGLE"),
    "TName": Question("Contest's name", example="as the sponsor writes it"),
    "SPowe": Question("Power in watts"),
    "SAnte": Question("Antenna"),
    "SAntH": Question("Antenna's height", example="metres above ground;above the sea"),
    "RCall": Question("Responsible call"),
    "RName": Question("Name"),
    "RHBBS": Question("E-mail"),
    "MOpe1": Question("Other operators", example="calls separated by ;"),
    "PClub": Question("Club"),
    "PExch": Question("Extra exchange", example="if you sent one, such as a district"),
    "PAdr1": Question("Where you were"),
    "STXEq": Question("Transmitter"),
    "SRXEq": Question("Receiver"),
    "RAdr1": Question("Address"),
    "RPoCo": Question("Postcode"),
    "RCity": Question("Town"),
    "RCoun": Question("Country"),
    "RPhon": Question("Telephone"),
}
_TAG_IN_SETTINGS = {
    "RName": "NAME",
    "RHBBS": "EMAIL",
    "PClub": "CLUB",
    "RAdr1": "ADDRESS",
    "RPoCo": "ADDRESS-POSTALCODE",
    "RCity": "ADDRESS-CITY",
    "RCoun": "ADDRESS-COUNTRY",
}
"""The settings hold the entrant's details under Cabrillo's names."""


async def edit_edi_header(workspace: Workspace) -> None:
    await workspace.read_to_end()
    if await ask_edi_header(workspace):
        workspace.say("FAE has no place for an EDI header, so each export asks for it.", "warning")


def is_edi_header_due(workspace: Workspace) -> bool:
    """Say whether the log's entry lacks its section, and the form can give it one."""
    contests = set(workspace.document.contest_names())
    # The form is about the last contest, so it cannot help with an entry for another.
    return len(contests) < 2 and not _has_section(workspace)


async def ask_edi_header(workspace: Workspace, unwritten: Sequence[EdiLine] = ()) -> list[EdiLine]:
    """Ask for the header, and write it into the log. It is returned only if the shorthand has no place for it."""
    document = workspace.document
    gathered = header.gather([*_lines_in_log(workspace), *unwritten])
    in_log = {key: header.value_of(gathered, key) for key in gathered}
    shown = in_log if _has_section(workspace) or unwritten else _likely_values(workspace) | in_log
    questions = [question._replace(value=shown.get(key, "")) for key, question in _QUESTIONS.items()]

    def check(answers: list[str]) -> None:
        has_one_by_band = any(line.key == "PSect" and line.band for line in _lines_in_log(workspace))
        if not answers[0].strip() and not has_one_by_band:
            raise InputError("type the section that you enter, as the contest rules name it")

    message = 'This applies to all bands. For one band, type a line such as "edi 70cm spowe 50".'
    answers = await workspace.prompts.ask("EDI header", *questions, message=message, check=check)
    values = {key: answer.strip() for key, answer in zip(_QUESTIONS, answers, strict=True)}
    changed = {key: value for key, value in values.items() if value != in_log.get(key, "")}
    if not document.editing.contests:
        return [EdiLine(key, value) for key, value in changed.items()]
    workspace.text.apply_to_setup(setup_changes.set_edi_header(document, changed))
    await workspace.read_to_end()
    return []


def _lines_in_log(workspace: Workspace) -> list[EdiLine]:
    """List the lines that hold for the log's last contest."""
    document = workspace.document
    extras = [row.extra for row in document.parse.rows if row.extra]
    names = document.contest_names()
    return header.of_entry(extras, names[-1] if names else "")


def _has_section(workspace: Workspace) -> bool:
    return any(line.key == "PSect" and line.value for line in _lines_in_log(workspace))


def _likely_values(workspace: Workspace) -> dict[str, str]:
    document = workspace.document
    qsos = document.qsos()
    fields = qsos[0].fields if qsos else document.in_force_at_end()
    settings = workspace.resources.settings.cabrillo
    likely = {key: settings.get(tag, "") for key, tag in _TAG_IN_SETTINGS.items()}
    likely["RCall"] = fields.get("OPERATOR") or own_call(fields)
    likely["SPowe"] = fields.get("TX_PWR", "")
    return likely

"""The form for a contest entry's header. It stays open while the export would warn of an answer."""

from functools import partial

from qsopad.app.document import sending
from qsopad.app.editor.actions.contest_setup import ask_sent_exchange
from qsopad.app.editor.actions.registry import action
from qsopad.app.editor.dialogs.question import Question
from qsopad.app.editor.workspace import Workspace
from qsopad.app.reference import locations
from qsopad.formats.cabrillo import columns, header
from qsopad.formats.contests.model import Contest
from qsopad.formats.problem import InputError
from qsopad.formats.record import Fields, HeaderLine, Qso, own_call

_TEXT_TAGS = ("LOCATION", "OPERATORS", "NAME", "EMAIL", "CLUB", "ADDRESS", "SOAPBOX")
_MODE_CATEGORIES = {"CW": "CW", "PH": "SSB", "FM": "FM", "RY": "RTTY", "DG": "DIGI"}

_Values = dict[str, str]
"""By tag."""


@action("cabrillo_header", "Cabrillo header: contest and categories…", words="entry category club soapbox")
async def edit_header(workspace: Workspace) -> None:
    await workspace.read_to_end()
    if await ask_header(workspace):
        warning = "FAE has no place for a Cabrillo header, so each export asks. The settings can hold the answers."
        workspace.say(warning, "warning")


def is_header_due(workspace: Workspace) -> bool:
    """Say whether the log's own header lacks anything that its entry needs."""
    in_log = _in_log(workspace)
    if "CONTEST" not in in_log or "CATEGORY-OPERATOR" not in in_log:
        return True
    contests = {line.value for line in workspace.document.header_lines() if line.tag == "CONTEST"}
    # The form is about the last contest, so it cannot help with an entry for another.
    return len(contests) == 1 and bool(_missing_tags(workspace, workspace.document.qsos(), in_log))


async def ask_header(workspace: Workspace) -> _Values:
    """Ask for the header, and write it into the log. It is returned only if the shorthand has no place for it."""
    document = workspace.document
    qsos = document.qsos()
    in_log = _in_log(workspace)
    known = _likely_values(qsos) | workspace.resources.settings.cabrillo | in_log
    questions = _questions(workspace, qsos, known)
    check = partial(_check, workspace, qsos, known, list(questions))
    answers = await workspace.prompts.ask("Cabrillo header", *questions.values(), check=check)
    values = workspace.resources.settings.cabrillo | _by_tag(list(questions), answers)
    changed = {tag: value for tag, value in values.items() if value.upper() != in_log.get(tag, "").upper()}
    lines = document.editing.set_header(changed)
    if lines is None:
        return changed
    if lines != document.lines:
        line, column = workspace.text.cursor_location
        added = len(lines) - len(document.lines)
        workspace.text.replace_all(lines, (max(line + added, 0), column))
    await workspace.read_to_end()
    last = len(document.lines) - 1
    if "CONTEST" in changed and sending.parts_to_ask_for(document, last):
        await ask_sent_exchange(workspace, last)
    return {}


def _in_log(workspace: Workspace) -> _Values:
    gathered = header.gather(workspace.document.header_lines())
    return {tag: values[-1] for tag, values in gathered.items() if values}


def _by_tag(tags: list[str], answers: list[str]) -> _Values:
    return {tag: answer.strip() for tag, answer in zip(tags, answers, strict=True)}


def _likely_values(qsos: list[Qso]) -> _Values:
    mode_words = {columns.mode_word(qso.fields) for qso in qsos} - {""}
    first = next((qso.fields for qso in qsos if "CONTEST_ID" in qso.fields), {})
    return {
        "CONTEST": first.get("CONTEST_ID", ""),
        "CATEGORY-OPERATOR": "SINGLE-OP",
        "CATEGORY-BAND": "ALL",
        "CATEGORY-MODE": _MODE_CATEGORIES[mode_words.pop()] if len(mode_words) == 1 else "MIXED",
        "LOCATION": first.get("MY_ARRL_SECT", ""),
    }


def _questions(workspace: Workspace, qsos: list[Qso], values: _Values) -> dict[str, Question]:
    """Ask first for what the entry needs and does not have, so that the cursor starts there."""
    contests = workspace.resources.contests.names
    questions = {"CONTEST": Question("Contest", values["CONTEST"], suggestions=contests, example="such as CQ-WW-CW")}
    for tag, choices in header.CHOICES.items():
        may_be_blank = tag != "CATEGORY-OPERATOR"
        questions[tag] = Question(_label(tag), values.get(tag, "").upper(), ["", *choices] if may_be_blank else choices)
    ruled = [rule.needs for rule in _contest(workspace, values).entry_rules if rule.needs in header.TAGS]
    for tag in (*_TEXT_TAGS, *ruled):
        questions.setdefault(tag, Question(_label(tag), values.get(tag, "")))
    missing = _missing_tags(workspace, qsos, values) if values["CONTEST"] else []
    needed = {tag: questions[tag]._replace(label=f"{_label(tag)} (needed)") for tag in missing if tag in questions}
    return needed | {tag: question for tag, question in questions.items() if tag not in needed}


def _label(tag: str) -> str:
    return tag.removeprefix("CATEGORY-").capitalize()


def _contest(workspace: Workspace, values: _Values) -> Contest:
    return workspace.resources.contests.find(values.get("CONTEST", ""))


def _missing_tags(workspace: Workspace, qsos: list[Qso], values: _Values) -> list[str]:
    from qsopad.formats.cabrillo import entry_header

    document = workspace.document
    fields: Fields = qsos[0].fields if qsos else document.in_force(len(document.lines) - 1)
    given = header.from_qso(fields) | {"OPERATORS": fields.get("OPERATOR", "")}
    given |= {tag: value for tag, value in values.items() if value}
    entrant = locations.looked_up(fields, workspace.resources.countries, given.get("CALLSIGN") or own_call(fields))
    gathered = {tag: [value] for tag, value in given.items() if value}
    return entry_header.missing_tags(_contest(workspace, values), gathered, entrant.dxcc)


def _check(workspace: Workspace, qsos: list[Qso], known: _Values, tags: list[str], answers: list[str]) -> None:
    answered = _by_tag(tags, answers)
    name = answered["CONTEST"]
    if not name or set(name) & set("{}#<>[]"):
        raise InputError("name the contest; `qsopad contests` lists those that are described")
    for tag, value in answered.items():
        complaint = header.complaint(HeaderLine(tag, value))
        if complaint:
            raise InputError(complaint)
    values = known | answered
    missing = [_label(tag) for tag in _missing_tags(workspace, qsos, values) if tag in tags]
    if missing:
        raise InputError(f"{_contest(workspace, values).name} needs an answer for {' and '.join(missing)}")

"""Whatever the editor writes into a log has passed the gate, unless it is the operator's own text."""

import ast
from pathlib import Path

import pytest

from qsopad.app.document.changes import gate
from qsopad.app.editor import app
from qsopad.formats.qso.problem import InputError
from qsopad.parsers.editing import Change

APP = Path(app.__file__).parents[1]
EDITS = {"put", "overwrite", "replace", "insert", "delete", "clear", "edit", "load_text"}
"""The methods of the text and of the session that take any text."""
OWN_TEXT = {
    "text_input.put": "The way in for all that follow.",
    "text_input.overwrite": "The same, for whole lines.",
    "text_input.move_level": "Tab indents.",
    "typist._replace": "Each edit of the text is passed on to the session.",
    "typist.write": "A typed letter.",
    "typist._paste": "A paste.",
    "typist._take": "Tab completes the word that is being typed.",
    "line_ends.split_line": "Enter breaks a line.",
    "line_ends.clear_line": "The operator gives up the line that is being typed.",
    "line_ends._end_line": "Enter starts a blank line.",
    "line_ends._return_to_end": "The same, at the end of the log.",
    "actions.insert_time": "Ctrl+T types the time.",
    "actions._go_to_empty_line": "Another spot clears the line of one that was not worked.",
    "recovery._take": "An earlier version of the log comes back as it was.",
}


def functions():
    for path in APP.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef):
                yield path, node


def calls_in(function):
    return [node for node in ast.walk(function) if isinstance(node, ast.Call)]


def edits_the_text(path, call):
    if not isinstance(call.func, ast.Attribute) or call.func.attr not in EDITS or "editor" not in path.parts:
        return False
    owner = ast.unparse(call.func.value)
    is_of_a_string = call.func.attr == "replace" and len(call.args) == 2
    if owner == "self":
        return path.stem in ("text_input", "text_pane")
    return owner.endswith(("text", "session")) and not is_of_a_string


def takes_what_is_approved(function):
    return any(each.annotation and ast.unparse(each.annotation) == "Approved" for each in function.args.args)


def test_only_the_operators_own_text_is_written_without_approval():
    writers = set()
    for path, function in functions():
        if any(edits_the_text(path, call) for call in calls_in(function)) and not takes_what_is_approved(function):
            writers.add(f"{path.stem}.{function.name}")
    assert writers == set(OWN_TEXT)


def test_only_the_session_edits_the_open_document():
    editors = set()
    for path, function in functions():
        if "editor" in path.parts and any(
            ast.unparse(each.func).endswith("document.replace") for each in calls_in(function)
        ):
            editors.add(f"{path.stem}.{function.name}")
    assert editors == {"session.replace"}


def test_only_the_gate_approves():
    makers = {
        path.name
        for path, each in functions()
        if any(ast.unparse(it.func).endswith("Approved") for it in calls_in(each))
    }
    assert makers == {"gate.py"}


async def test_a_change_is_not_made_in_a_text_that_has_changed_since(edit):
    async with edit("mycall k1abc\n2024-03-01 20m cw\n1200 w1aw") as user:
        approved = gate.approve_words(user.app.session.document, Change(2, 3, ["1200 w2aw"]))
        await user.type(" @Al")
        with pytest.raises(InputError, match="no longer what it was"):
            user.app.workspace.text.apply(approved)
        assert user.text.endswith("1200 w1aw @Al")

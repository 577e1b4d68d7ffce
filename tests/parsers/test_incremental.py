"""After any edits, in any order of work, the result equals a fresh parse; and an edit reads little."""

from typing import NamedTuple

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import long_lists

from qsopad.app.document.core.document import Document
from qsopad.app.document.views.line_view import is_new_entity
from qsopad.app.reference.resources import Resources
from qsopad.app.rules.review import review_log
from qsopad.parsers.fae.language import Fae
from qsopad.parsers.fle.language import Fle

LINES = {
    "fle": [
        *("mycall k1abc", "date 2024-03-01", "day +", "20m cw", "40m", "1200 w1aw", "1230", "40 dl1abc .1", "w2aw"),
        *("w3aw", "dl1abc .5", "ja1abc .2", "1300 g4abc .3 drop", "delete", "delete", "{", "}", "{ x }", "} w4aw {"),
        *("interpolate on", "interpolate off", "serial on", ",#,a", "mypota us-0001", "contest wae-cw", "timezone +1"),
        *("date 2024-08-10", "date 2024-08-10", "cabrillo x-period any", "exchange on", "contest sac-cw"),
        *("qtc to dl1abc 1/2", "qtc 1200 ja1abc 2", "<qth:x>", "<age:9>", "oops", ""),
        *("mypota us-0002", "mypota us-0001 us-0002", "mypota", "mysota g/ld-008", "mysota g/ld-009", "30m", "ssb"),
    ],
    "fae": [
        *("field Wind N", "alias pw TX_PWR", "  alias @ NAME", "2024-03-01 20m CW", "STATION_CALLSIGN K1ABC", "  40m"),
        *("  - 1200 W1AW", "  - 1201 W2AW pw 5", "    - 1202 DL1ABC @Bo", "- 1203 G4ABC", "    Wind 3", "  CALL CQZ"),
        *("    NOTES ...", "      text", "    ...", "  ...", "   - odd", "  // c", "", "    LSB", "  - 7.1 x", "  -"),
    ],
}
STARTS = {
    "fle": ["mycall k1abc", "date 2024-03-01", "20m cw", "1200 w1aw"],
    "fae": ["2024-03-01 20m CW", "  - 1200 W1AW"],
}


class Edit(NamedTuple):
    """One change to a text. Its places are counted round the end of the text, so that it fits any text."""

    how: str
    line: int
    column: int
    typed: str
    pasted: list[str]
    top: int
    budget: int
    """So many lines from `top` are read before the next edit: the visible rows first, and perhaps no more."""


PLACES = st.sampled_from(range(60))


def edits(kind):
    return st.builds(
        Edit,
        how=st.sampled_from(["paste", "paste", "type", "type", "erase", "split", "join", "cut"]),
        line=PLACES,
        column=PLACES,
        typed=st.sampled_from("w1.-> <#}{"),
        pasted=st.lists(st.sampled_from(LINES[kind]), min_size=1, max_size=6),
        top=PLACES,
        budget=st.integers(0, 5),
    )


def apply(edit, document):
    """Make an edit, and read only as much as it allows."""
    start = edit.line % len(document.lines)
    text = document.lines[start]
    column = edit.column % (len(text) + 1)
    if edit.how == "type":
        document.replace(start, start + 1, [text[:column] + edit.typed + text[column:]])
    elif edit.how == "erase":
        document.replace(start, start + 1, [text[:column] + text[column + 1 :]])
    elif edit.how == "split":
        document.replace(start, start + 1, [text[:column], text[column:]])
    elif edit.how == "paste":
        document.replace(start, start + 1, [text, *edit.pasted])
    elif edit.how == "join":
        stop = min(start + 2, len(document.lines))
        document.replace(start, stop, ["".join(document.lines[start:stop])])
    else:
        document.replace(start, min(start + 1 + edit.column % 4, len(document.lines)), [""])
    top = edit.top % len(document.lines)
    document.parse.work(edit.budget, top, top + 4)


def seen_on_line(document, index):
    line = document.checked(index)
    if line is None:
        return None
    fields = list(line.row.qso.fields.items()) if line.row.qso else None
    is_dupe = document.totals.dupe_of(line) is not None
    worth = document.totals.worth(line)
    is_new = is_new_entity(document, line)
    return fields, line.row.dropped, document.problems_at(index), line.claim, is_dupe, worth, is_new


def seen(document):
    """Give all that the editor takes from a document."""
    lines = [seen_on_line(document, index) for index in range(len(document.lines))]
    score = document.totals.score(document.resources.contests.find("wae-cw"))
    return lines, document.counts, score, document.problem_lines()


def edited_documents(kind, data):
    """Draw a document, and give it, fully read, after each of several bursts of edits."""
    more_lines = data.draw(long_lists(st.sampled_from(LINES[kind]), runs=8), label="more lines")
    document = Document([*STARTS[kind], *more_lines], kind, Resources()).finish()
    bursts = long_lists(st.lists(edits(kind), min_size=1, max_size=3), runs=2)
    for burst in data.draw(bursts, label="bursts of edits"):
        for edit in burst:
            apply(edit, document)
        document.finish()
        assert not document.crash
        yield document


@pytest.mark.parametrize("kind", ["fle", "fae"])
@settings(max_examples=30)
@given(data=st.data())
def test_edits_give_what_a_fresh_parse_gives(kind, data):
    for document in edited_documents(kind, data):
        fresh = Document(list(document.lines), kind, document.resources).finish()
        assert not fresh.crash
        assert seen(document) == seen(fresh), document.lines
        assert document.parse.log() == fresh.parse.log()


@pytest.mark.parametrize("kind", ["fle", "fae"])
@settings(max_examples=30)
@given(data=st.data())
def test_the_editor_and_the_command_line_find_the_same_problems(kind, data):
    for document in edited_documents(kind, data):
        in_editor = set()
        for index in document.problem_lines():
            in_editor |= {(index + 1 + problem.line, problem.code) for problem in document.problems_at(index)}
        in_one_go = review_log(document.parse.log(), document.resources, every_column=True)
        assert in_editor == {(problem.line, problem.code) for problem in in_one_go}, document.lines


@pytest.mark.parametrize(
    ("language", "head", "line"),
    [(Fle, ["date 2024-03-01", "20m cw"], "1200 w1aw"), (Fae, ["2024-03-01 20m CW"], "  - 1200 W1AW")],
)
@pytest.mark.parametrize("index", [2, 1000])
def test_a_key_rereads_only_its_own_line(language, head, line, index):
    new_rows = []
    lines = head + [line] * 2000
    parse = language().parse(lines, lambda start, removed, rows: new_rows.extend(rows)).finish()
    new_rows.clear()
    parse.replace(index, index + 1, [line + "x"])
    parse.finish()
    assert len([row for row in new_rows if row.qso]) == 1


def test_lines_put_in_again_and_again_at_one_place_keep_their_order():
    document = Document(["date 2024-03-01 20m cw", "1200 w1aw", "w1aw"], "fle", Resources()).finish()
    for _ in range(80):
        document.replace(1, 2, ["1200 w1aw", "w1aw"])
    document.finish()
    lines = document.totals.lines
    assert [lines.index_of(line) for line in lines.between(0, len(lines))] == list(range(1, 83))

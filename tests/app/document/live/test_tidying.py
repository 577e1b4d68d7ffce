"""What holds for loose typing, whatever is typed."""

from datetime import UTC, datetime
from functools import cache

from hypothesis import given, settings
from hypothesis import strategies as st

from qsopad.app.document.changes.revising import TextCopy
from qsopad.app.document.core.document import Document
from qsopad.app.document.live.live import Live
from qsopad.app.document.live.tidying import tidy_text
from qsopad.app.document.views.line_view import view_of
from qsopad.app.reference.resources import Resources

NOW = datetime(2024, 3, 1, 12, 43, tzinfo=UTC)
HEAD = ["mycall k1abc", "date 2024-03-01", "20m cw 1200"]
CALLS = "w1aw w4abc ve3abc g4abc dl1abc w5aa,w5bb w5aa, fn31pr k1a? p2p"
WORDS = """
    5 7 14 38 59 73 579 599 5nn 5x9 59/57 5nn05 t25 1205 7032 14062.5 3a 2m 20m 15a67tn ssb am chip
    ct al mo on in de ny b bob mary qth name boston tu qrp 5w sbb fn31 us-0002 us0002 us-00 eu-005 $$
    @Bob #fn31 <weak> <state:CT> .14 ,5 xqso drop {qrm} { } # day+
"""
SETUPS = [
    [],
    [],
    ["contest cq-ww-cw"],
    ["contest cq-wpx-cw"],
    ["contest arrl-ss-cw", ",#,a,99,ema"],
    ["contest naqp-cw", ",tom,ma"],
    ["contest arrl-160", "160m ,ema"],
    ["contest club-night"],
]

words = st.sampled_from([*WORDS.split(), *CALLS.split()])
qso_lines = st.tuples(st.lists(words, max_size=1), st.sampled_from(CALLS.split()), st.lists(words, max_size=5)).map(
    lambda parts: " ".join([*parts[0], parts[1], *parts[2]])
)
lines = st.one_of(qso_lines, qso_lines, st.lists(words, max_size=2).map(" ".join))
logs = st.tuples(st.sampled_from(SETUPS), st.lists(lines, max_size=6)).map(lambda parts: [*HEAD, *parts[0], *parts[1]])


@cache
def resources():
    return Resources()


def read(log):
    return Document(list(log), "fle", resources()).finish()


def tidied(log):
    return tidy_text(TextCopy(log, "fle", resources(), range(len(log)))).lines


def without_problems(log):
    """Take lines away until none has a problem."""
    log = list(log)
    while read(log).problem_lines():
        del log[read(log).problem_lines()[0]]
    return log


@settings(max_examples=150)
@given(logs)
def test_tidying_a_log_without_problems_changes_nothing(log):
    for clean in (without_problems(log), without_problems(tidied(log))):
        assert tidied(clean) == clean


@settings(max_examples=300)
@given(logs)
def test_tidying_twice_is_tidying_once(log):
    once = tidied(log)
    assert tidied(once) == once


@settings(max_examples=300)
@given(logs, lines, st.booleans())
def test_what_the_preview_showed_is_what_enter_wrote_and_what_was_saved(log, typed, is_live):
    document = read([*tidied(log), ""])
    live = Live(on=is_live, clock=lambda: NOW)
    index = len(document.lines) - 1
    live.before_edit(document, index, index + 1, [typed], typed=True)
    document.replace(index, index + 1, [typed])
    shown = view_of(document.finish(), live, index)
    saved = live.text_to_save(document)

    approved = live.complete(document, index, NOW)
    written = approved.applied_to(document.lines) if approved else document.lines
    assert saved == written
    after = read(written)
    qso_lines = [line for line in range(index, len(written)) if after.qso_at(line)]
    if not qso_lines:
        assert shown.qso is None
        return
    assert shown.qso.fields == after.qso_at(qso_lines[0]).fields
    if len(shown.readings) < 2:
        codes = {problem.code for problem in after.problems_at(qso_lines[0])}
        assert {problem.code for problem in shown.problems} - {"clock"} == codes

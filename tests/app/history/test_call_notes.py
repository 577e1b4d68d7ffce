"""PoLo's call-notes files."""

import pytest
from earlier_logs import Indexing, indexed, settings_for, write_log

from qsopad.app.history.call_notes import read_call_notes


@pytest.mark.parametrize(
    ("note", "text", "name"),
    [
        ("Ann", "Ann", "Ann"),
        ("🎥 **Ann Lee** - [her films](https://example.org/a)", "🎥 Ann Lee - her films", "Ann Lee"),
        ("Jean-Noël, of the club", "Jean-Noël, of the club", "Jean-Noël"),
        ("always QRP", "always QRP", ""),
        ("The Valley Radio Club", "The Valley Radio Club", ""),
        ("SOTA", "SOTA", ""),
        ("⚓", "⚓", ""),
    ],
)
def test_a_note_gives_a_name_only_if_it_starts_with_one(note, text, name):
    assert read_call_notes(f"K1ABC {note}".encode()) == [("K1ABC", text, name)]


def test_remarks_blank_lines_and_lines_without_a_call_are_skipped():
    content = "\ufeff# K1AAA Al\r\n\r\nMy friends\r\n  ve3/k1abc/p\tAnn\r\nK1XYZ\r\n".encode()
    assert read_call_notes(content) == [("K1ABC", "Ann", "Ann")]


def test_a_name_from_a_log_comes_before_one_from_a_note():
    write_log("march.fle", "2024-03-01 20m cw 1200 w1aw @Hiram", "1201 k1abc")
    history = indexed(write_log("notes.txt", "W1AW Percy", "K1ABC always QRP", "K1ABC Ann", "G4ABC Bob"))
    assert [history.caller(call).name for call in ("W1AW", "K1ABC", "G4ABC/P")] == ["Hiram", "Ann", "Bob"]
    assert history.caller("K1ABC").notes == ("always QRP", "Ann")


def test_a_file_without_notes_and_a_missing_one_are_named():
    path = write_log("notes.txt", "K1ABC,Ann")
    indexing = Indexing(settings_for(path, path.with_name("gone.txt")))
    indexing.history()
    missing, wrong = indexing.complaints
    assert "gone.txt, but there is no such file" in missing
    assert "notes.txt: no line has a call and then a note" in wrong

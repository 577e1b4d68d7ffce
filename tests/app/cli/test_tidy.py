"""`qsopad tidy`."""

from pathlib import Path

import pytest

HEAD = "mycall k1abc\ndate 2024-03-01\n20m cw\n"


def tidied(run, content, name="log.fle", *flags):
    Path(name).write_bytes(content)
    result = run("tidy", name, "-o", "tidied", *flags)
    assert result.code == 0, result.err
    return Path("tidied").read_bytes()


def test_it_prints_the_log_and_leaves_what_it_cannot_read(run):
    Path("log.fle").write_text(HEAD + "7032\n1200 w1aw ct bob\nsbb\n", newline="\n")
    assert run("tidy", "log.fle") == (0, HEAD + "7.032\n1200 w1aw <state:CT> @Bob\nsbb\n", "")


def test_it_adds_no_time_and_takes_no_offer(run):
    log = HEAD + "contest cq-ww-cw\ndl1abc 14\ndl1abc\n"
    assert tidied(run, log.encode()).decode() == log.replace(" 14", " .14")


def test_a_line_with_two_readings_is_left_and_named(run):
    Path("log.fle").write_text(HEAD + "1200 w4abc al mo\n", newline="\n")
    result = run("tidy", "log.fle")
    assert result.out == HEAD + "1200 w4abc al mo\n"
    assert result.err.startswith("log.fle:4: not changed")


def test_a_line_without_a_problem_keeps_its_strict_meaning(run):
    log = HEAD + "contest arrl-160\n160m ,ema\n1200 dl1abc 579 <cqz:14>\n"
    assert tidied(run, log.encode()) == log.encode()


@pytest.mark.parametrize("codec", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_the_encoding_and_each_line_end_are_kept(run, codec):
    log = "mycall k1abc\r\ndate 2024-03-01\n20m cw\r1200 dl1abc jürgen\r\nw5aa,w5bb\r\nw1aw ct"
    wanted = "mycall k1abc\r\ndate 2024-03-01\n20m cw\r1200 dl1abc @Jürgen\r\nw5aa\r\nw5bb\r\nw1aw <state:CT>"
    assert tidied(run, log.encode(codec)) == wanted.encode(codec)


def test_a_named_encoding_is_used(run):
    content = tidied(run, (HEAD + "1200 ua3abc юра").encode("cp1251"), "log.fle", "--encoding", "cp1251")
    assert content.decode("cp1251").endswith("@Юра")


def test_fae_passes_through(run):
    log = b"STATION_CALLSIGN K1A 2024-03-01 20m CW\r\n  - 1200 W1AW bob\r\n"
    assert tidied(run, log, "log.fae") == log


def test_another_programs_log_is_refused(run):
    Path("log.adi").write_text("<call:4>W1AW<eor>")
    result = run("tidy", "log.adi")
    assert (result.code, result.out) == (2, "")
    assert "only shorthand can be tidied" in result.err


def test_a_file_is_overwritten_only_with_force_and_the_log_never(run):
    Path("log.fle").write_text(HEAD + "1200 w1aw ct")
    Path("other.fle").write_text("kept")
    assert run("tidy", "log.fle", "-o", "other.fle").code == 2
    assert run("tidy", "log.fle", "-o", "log.fle", "--force").code == 2
    assert Path("other.fle").read_text() == "kept"
    assert run("tidy", "log.fle", "-o", "other.fle", "--force").code == 0
    assert Path("other.fle").read_text().endswith("<state:CT>")

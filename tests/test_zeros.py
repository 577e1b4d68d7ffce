"""Zeros that a power cut leaves in a log, in every format."""

import io
import tarfile
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qsopad.app.convert import reading
from qsopad.app.document.saving import versions
from qsopad.app.reference.resources import Resources
from qsopad.formats import adif
from qsopad.parsers import fae, fle

ZEROS = "\0" * 512
QSOS = [("W1AW", "1201", "Ann"), ("DL2XY", "1212", "Bob"), ("G3ZZZ", "1223", "Cyd"), ("JA4QQ", "1234", "Dee")]
CALLS = [call for call, _, _ in QSOS]


class Layout(NamedTuple):
    """The lines of a format: above the QSOs, for each QSO, and below them."""

    head: list[str]
    record: list[str]
    tail: list[str]


LAYOUTS = {
    "fle": Layout(["mycall k1abc", "date 2024-03-01", "20m cw"], ["{time} {call} @{name}"], []),
    "fae": Layout(["STATION_CALLSIGN K1ABC 2024-03-01", "  20m CW"], ["    - {time} {call}", "      NAME {name}"], []),
    "adi": Layout(
        ["A log", "<ADIF_VER:5>3.1.4 <EOH>"],
        ["<CALL:{size}>{call} <QSO_DATE:8>20240301 <TIME_ON:4>{time} <NAME:3>{name} <EOR>"],
        [],
    ),
    "adx": Layout(
        ['<?xml version="1.0"?>', "<ADX><HEADER><ADIF_VER>3.1.4</ADIF_VER></HEADER><RECORDS>"],
        ["<RECORD><CALL>{call}</CALL><TIME_ON>{time}</TIME_ON><NAME>{name}</NAME></RECORD>"],
        ["</RECORDS></ADX>"],
    ),
    "cbr": Layout(
        ["START-OF-LOG: 3.0", "CALLSIGN: K1ABC", "CONTEST: NAQP-CW"],
        ["QSO: 14030 CW 2024-03-01 {time} K1ABC AL MA {call} {name} CT"],
        ["END-OF-LOG:"],
    ),
}
CODECS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]


def text_of(lines):
    return "".join(f"{line}\n" for line in lines)


def pieces(kind):
    """Give a log's text in pieces: its head, each QSO, and its tail."""
    head, record, tail = LAYOUTS[kind]
    records = [text_of(record).format(call=call, size=len(call), time=time, name=name) for call, time, name in QSOS]
    return [text_of(head), *records, text_of(tail)]


def read(content, name):
    return reading.read(content if isinstance(content, bytes) else content.encode(), name, Resources())


def calls(log):
    return [qso.fields["CALL"].upper() for qso in log.qsos]


def codes(log):
    return [problem.code for problem in log.problems]


@pytest.mark.parametrize("kind", LAYOUTS)
@pytest.mark.parametrize("codec", CODECS[:-1])
@pytest.mark.parametrize("before", [0, 1, 3, 6], ids=["start", "below-the-header", "middle", "end"])
def test_zeros_between_lines_cost_no_qso_and_give_one_warning_at_their_line(kind, codec, before):
    whole = "".join(pieces(kind)).encode(codec)
    above = "".join(pieces(kind)[:before])
    at = len(above.encode(codec))
    for length in (4, 7, 64, 4096, 20_001):
        if codec in ("utf-16-le", "utf-16-be") and not above and length % 2:
            length += 1  # With no mark, an odd number at the start swaps the byte order.
        log = read(whole[:at] + bytes(length) + whole[at:], "unnamed")
        assert [qso.fields for qso in log.qsos] == [qso.fields for qso in read(whole, "unnamed").qsos]
        assert [(problem.code, problem.line) for problem in log.problems] == [("zeros", above.count("\n") + 1)]


@pytest.mark.parametrize("kind", LAYOUTS)
@pytest.mark.parametrize("length", [1, 2, 3, 1_000_000])
def test_zeros_of_any_length_at_the_start_the_middle_and_the_end(kind, length):
    parts = pieces(kind)
    zeros = "\0" * length
    log = read("".join([zeros, *parts[:3], zeros, *parts[3:], zeros]), "unnamed")
    assert calls(log) == CALLS
    assert codes(log) == ["zeros"] * 3


@pytest.mark.parametrize("kind", LAYOUTS)
@settings(max_examples=80)
@given(data=st.data(), codec=st.sampled_from(CODECS))
def test_zeros_over_any_text_spare_the_other_qsos_and_join_no_two(kind, data, codec):
    parts = pieces(kind)
    ends = [len("".join(parts[: count + 1]).encode(codec)) for count in range(len(parts))]
    whole = "".join(parts).encode(codec)
    start = data.draw(st.integers(ends[0], len(whole) - 20), label="start")
    stop = data.draw(st.integers(start + 20, len(whole)), label="stop")
    log = read(whole[:start] + bytes(stop - start) + whole[stop:], f"log.{kind}")

    assert codes(log).count("zeros") == 1
    found = [qso.fields for qso in log.qsos if not qso.broken]
    for index, qso in enumerate(read(whole, f"log.{kind}").qsos):
        if ends[index + 1] <= start or ends[index] >= stop:
            assert qso.fields in found
    for fields in found:
        values = {word.upper() for value in fields.values() for word in value.split()}
        stations = [call for call, _, name in QSOS if call in values or name.upper() in values]
        assert len(stations) <= 1
        if kind not in ("fle", "fae"):  # In shorthand, half a call cannot be told from a whole one.
            assert fields["CALL"] in CALLS


@pytest.mark.parametrize("kind", ["adi", "adx", "cbr"])
def test_a_file_whose_start_is_lost_is_still_told_by_its_content(kind):
    parts = pieces(kind)
    log = read(ZEROS + parts[1][-12:] + "".join(parts[2:]), "unnamed")
    assert calls(log) == CALLS[1:]
    assert codes(log) == ["zeros"]


@pytest.mark.parametrize("zeros", ["\0", ZEROS])
def test_the_two_sides_of_a_line_are_two_qsos_and_problems_keep_the_files_places(zeros):
    lines = ["date 2024-03-01", "20m cw", f"1200 w1aw{zeros}1210 w2aw 20n", "1220 w3aw 40n"]
    log = fle.parse("\n".join(lines))
    assert [(qso.line, qso.fields["CALL"]) for qso in log.qsos] == [(3, "W1AW"), (3, "W2AW"), (4, "W3AW")]
    assert [lines[problem.line - 1][problem.start : problem.end] for problem in log.problems] == ["", "20n", "40n"]
    assert log.locate(log.qsos[1], "CALL") == (3, 14 + len(zeros), 18 + len(zeros))


def test_a_single_zero_in_a_comment_is_still_part_of_it():
    log = fle.parse(text_of(["date 2024-03-01", "20m cw", "1200 w1aw <a\0b>"]))
    assert log.qsos[0].fields["COMMENT"] == "a\0b"
    assert log.problems == []


def test_the_rest_of_a_lost_fae_record_does_not_pass_to_the_one_above():
    lines = [
        "2024-03-01 20m CW",
        "  - 1200 W1AW",
        f"{ZEROS}10 W2AW",
        "    NAME Bob",
        "  - 1220 W3AW",
    ]
    log = fae.parse("\n".join(lines))
    assert [(qso.fields["CALL"], qso.fields.get("NAME")) for qso in log.qsos] == [("W1AW", None), ("W3AW", None)]
    assert [problem.message.partition("Left out: ")[2] for problem in log.problems] == ['"10 W2AW", "NAME Bob"']


def test_an_fae_factor_after_zeros_holds():
    lines = [
        "2024-03-01 CW",
        "  20m",
        "    - 1200 W1AW",
        f"{ZEROS}  40m",
        "    - 1220 W3AW",
    ]
    log = fae.parse("\n".join(lines))
    assert [qso.fields["BAND"] for qso in log.qsos] == ["20m", "40m"]
    assert codes(log) == ["zeros"]


def test_compiling_fae_with_zeros_warns():
    with pytest.warns(adif.AdifWarning, match="2:1: there are zero bytes"):
        assert len(fae.compile(f"- 2024-03-01 1235 20m CW W1AW\n{ZEROS}").ir.records) == 1


def test_an_adi_record_that_lost_its_call_is_quoted_and_left_out():
    lines = [
        "<CALL:4>W1AW <EOR>",
        f"<BAND:3>20m <CALL:4>W2{ZEROS}AW <NAME:3>Bob <EOR>",
        "<CALL:4>W3AW <EOR>",
    ]
    log = read("\n".join(lines), "log.adi")
    assert [qso.fields for qso in log.qsos] == [{"CALL": "W1AW"}, {"CALL": "W3AW"}]
    assert [(problem.line, problem.column) for problem in log.problems] == [(2, 23)]
    assert log.problems[0].message.endswith('Left out: "20m", "Bob"')


def test_a_few_zeros_inside_an_adi_record_are_padding():
    log = read("<CALL:4>W1AW\0<BAND:3>20m\0<EOR>", "log.adi")
    assert [qso.fields for qso in log.qsos] == [{"CALL": "W1AW", "BAND": "20m"}]
    assert codes(log) == ["zeros"]


@pytest.mark.parametrize("between", ["\0\0", "<E\0R>"])
def test_a_few_zeros_do_not_join_two_adi_records(between):
    log = read(f"<BAND:3>20m<CALL:4>W1AW{between}<BAND:3>40m<CALL:4>W2AW<EOR>", "log.adi")
    assert calls(log) == ["W1AW", "W2AW"]
    assert codes(log) == ["zeros"]


@pytest.mark.parametrize("codec", ["utf-8", "utf-8-sig", "utf-16"])
def test_half_a_letter_beside_zeros_does_not_change_the_other_letters(codec):
    content = "\n".join(["date 2024-03-01", "20m cw", "1200 w1aw @Jörg", "# 📻"]).encode(codec)
    log = read(content[:-2] + bytes(64), "log.fle")
    assert log.qsos[0].fields["NAME"] == "Jörg"
    assert codes(log) == ["zeros"]


@pytest.mark.parametrize("codec", ["utf-8", "utf-16-le"])
def test_the_library_streams_past_more_zeros_than_it_holds_at_once(codec):
    parts = pieces("adi")
    zeros = "\0" * 1_500_000
    content = "".join([zeros, *parts[:3], zeros, *parts[3:]]).encode(codec)
    with pytest.warns(adif.AdifWarning, match="power cut") as warned:
        assert [qso["call"] for qso in adif.stream_from_file(io.BytesIO(content))] == CALLS
    assert [str(warning.message)[:4] for warning in warned] == ["1:1:", "5:1:"]


def test_export_goes_on_and_names_the_place_and_the_cause(export):
    result = export(["mycall k1abc", "date 2024-03-01", "20m cw", "1200 w1aw", f"{ZEROS}1210 w2aw"])
    assert [record["CALL"] for record in result.json] == ["W1AW", "W2AW"]
    assert result.err.startswith("log.fle:5:1: warning: there are zero bytes here, probably from a power cut")
    assert result.err.count("\n") == 1


@pytest.mark.parametrize("kind", LAYOUTS)
@pytest.mark.parametrize("content", [b"\0", bytes(100_000), b"\xff\xfe" + bytes(64)], ids=["one", "many", "marked"])
def test_a_file_of_nothing_but_zeros_is_called_that(export, kind, content):
    result = export(content, name=f"log.{kind}")
    assert result.code == 2
    assert "only zero bytes" in result.err
    assert "Restore" not in result.err


def test_the_command_line_points_to_earlier_versions_of_a_file_of_zeros(export):
    versions.keep_version(Path("log.fle"), b"1200 w1aw")
    assert 'Open it in the editor, and use "Restore an earlier version"' in export(ZEROS).err


def test_the_library_refuses_nothing_but_zeros():
    with pytest.raises(adif.AdifError, match="only zero bytes"):
        adif.read_from_string(ZEROS)


def _tar(content):
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w") as archive:
        member = tarfile.TarInfo("log.fle")
        member.size = len(content)
        archive.addfile(member, io.BytesIO(content))
    return packed.getvalue()


@pytest.mark.parametrize(
    "pack",
    [
        _tar,
        lambda text: b"SQLite format 3\0\x10\0" + text,
        lambda text: bytes(32768) + b"\1CD001" + text,
    ],
    ids=["tar", "database", "disc"],
)
def test_a_binary_file_is_refused_though_a_log_is_inside(export, pack):
    result = export(pack("".join(pieces("fle")).encode() * 40), name="log.bin")
    assert result.code == 2
    assert "binary file" in result.err

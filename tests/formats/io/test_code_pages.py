"""Text that is not UTF-8 is read in the code page that makes sense of it, and the guess is said."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from qsopad.formats.io.encoding import decode
from qsopad.formats.io.text import split_lines

HEAD = "mycall k1abc\n2024-03-01 20m cw\n"
REST = "<QSO_DATE:8>20240301 <TIME_ON:4>1235 <BAND:3>20m <MODE:2>CW <STATION_CALLSIGN:5>K1ABC <EOR>\n"
NAMES = [
    ("cp1250", "Łukasz"),
    ("cp1250", "Jiří"),
    ("cp1250", "Poznań"),
    ("cp1251", "Сергей"),
    ("cp1251", "Олег"),
    ("koi8-r", "Москва"),
    ("cp1253", "Νίκος"),
    ("cp1254", "Barış"),
    ("cp932", "田中"),
    ("cp932", "ヒロシ"),
    ("gbk", "王小明"),
    ("cp949", "김철수"),
]
WESTERN = "René Hélène Tromsø Niccolò Þórður Määttä Conceição MüLLER kØabc „Gruß“ 20°C ½wave µA £5 m² ¡Hola! Nº1 Fañch"


def adi(name, length):
    return f"<CALL:4>W1AW <NAME:{length}>{name} {REST}"


@pytest.mark.parametrize(("codec", "name"), NAMES)
def test_one_name_is_enough_to_guess_from(export, codec, name):
    result = export(f"{HEAD}1200 w1aw @{name}".encode(codec))
    assert result.json[0]["NAME"] == name
    assert "log.fle:3:12: warning: the file is not UTF-8" in result.err
    assert f'"{name}"' in result.err


@pytest.mark.parametrize("word", WESTERN.split())
def test_a_plausible_western_word_stays_windows_1252(word):
    text, encoding = decode(word.encode("cp1252"))
    assert (text, encoding.codec) == (word, "cp1252")


@pytest.mark.parametrize(("codec", "name"), NAMES)
@pytest.mark.parametrize("counts", ["bytes", "characters"])
def test_adi_in_a_code_page_is_read_however_its_lengths_count(export, codec, name, counts):
    length = len(name.encode(codec)) if counts == "bytes" else len(name)
    result = export(adi(name, length).encode(codec), name="log.adi")
    assert result.json[0]["NAME"] == name
    assert result.err.count("warning") == 1


@pytest.mark.parametrize("kind", ["fle", "fae", "adi", "adx", "csv"])
def test_a_named_encoding_is_obeyed_without_a_warning(export, kind):
    text = export(f"{HEAD}1200 w1aw @Přemysl", kind, "--utf8").out.removeprefix("\ufeff")
    result = export(text.encode("cp1250"), "json", "--encoding", "windows-1250", name=f"other.{kind}")
    assert "Přemysl" in result.json[0].values()
    assert "[encoding]" not in result.err


@pytest.mark.parametrize("name", ["klingon", "rot13", "zlib", "unicode_escape"])
def test_a_name_that_is_no_encoding_of_text_is_refused(export, name):
    result = export(HEAD, "json", "--encoding", name)
    assert result.code == 2
    assert "is not a text encoding" in result.err


def test_a_byte_that_the_named_encoding_lacks_is_placed(export):
    result = export(HEAD.encode() + b"1200 w1aw @Ren\xe9", "json", "--encoding", "ascii")
    assert result.code == 2
    assert "line 3 cannot be read as ASCII" in result.err


@pytest.mark.parametrize("mark", [b"", b"\xef\xbb\xbf"])
@pytest.mark.parametrize("good", ["Jürgen", "Сергей", "田中"])
def test_one_bad_byte_leaves_the_utf_8_around_it_alone(export, good, mark):
    result = export(mark + f"{HEAD}1200 dl1abc @{good}\n".encode() + b"1201 f5aa @Ren\xe9")
    assert [qso["NAME"] for qso in result.json] == [good, "René"]
    assert "log.fle:4:12: warning: only part of the file is UTF-8" in result.err


def test_one_bad_byte_inside_a_value_of_adi_leaves_its_other_letters_alone(export):
    content = adi("Jérôme", 7).encode().replace("ô".encode(), b"\xf4")
    assert export(content, name="log.adi").json[0]["NAME"] == "Jérôme"


WORDS = st.lists(st.binary(min_size=1, max_size=6).map(lambda word: bytes(byte | 0x80 for byte in word)), max_size=5)


@given(WORDS, st.sampled_from([b"\n", b"\r\n"]))
def test_any_bytes_are_saved_back_as_they_came(words, newline):
    content = newline.join(b"%d w1aw @%b" % (number, word) for number, word in enumerate(words))
    text, encoding = decode(content)
    assert encoding.encode(split_lines(text)) == content


def test_a_character_that_shift_jis_has_twice_keeps_its_bytes():
    content = "@山田".encode("cp932") + b"\xfb\xfc"
    text, encoding = decode(content, "cp932")
    assert encoding.encode([text, "new"]) == content + b"\nnew"


@pytest.mark.parametrize(
    "header", ["[REG1TEST;1]\r\nPCall={}\r\nRName={}", "START-OF-LOG: 3.0\nCALLSIGN: {}\nNAME: {}"]
)
@pytest.mark.parametrize(
    ("call", "code_page", "name"),
    [
        ("OK1ABC", "cp1250", "Přemysl"),
        ("DL/HA5ABC/P", "cp1250", "Győr"),
        ("9A1ABC", "cp1250", "Kovač"),
        ("LY2ABC", "cp1257", "Kęstutis"),
        ("OZ1ABC", "cp1252", "Søren"),
        ("OK/OZ1ABC", "cp1252", "Søren"),
        ("OK1ABC", "cp1251", "Сергей"),
    ],
)
def test_an_entrys_own_call_helps_to_choose_the_code_page(header, call, code_page, name):
    text = header.format(call, name)
    assert decode(text.encode(code_page))[0] == text

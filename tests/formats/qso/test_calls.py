import pytest

from qsopad.formats.contests.sources import wpx_prefix
from qsopad.formats.qso.calls import home_call, is_call, split_call
from qsopad.parsers.callsign.data import shipped
from qsopad.parsers.callsign.rules import resolve


@pytest.mark.parametrize(
    ("call", "home", "prefix", "entity"),
    [
        ("AA7V/VP2V", "AA7V", "VP2", 65),
        ("VP2V/AA7V", "AA7V", "VP2", 65),
        ("K1A/VK9X", "K1A", "VK9", 35),
        ("K2A/KL7", "K2A", "KL7", 6),
        ("N0NO/CE0Y/P", "N0NO", "CE0", 47),
        ("ve3/k1abc/p", "K1ABC", "VE3", 1),
        ("F/DL1ABC", "DL1ABC", "F0", 227),
        ("DL1ABC/F", "DL1ABC", "F0", 227),
        ("EA/8/DL1ABC", "DL1ABC", "EA8", 29),
        ("UA1ABC/9", "UA1ABC", "UA9", 15),
        ("DL1ABC/FF", "DL1ABC", "DL1", 230),
        ("DL1ABC/QRP5W", "DL1ABC", "DL1", 230),
        ("DL1ABC/MM1", "DL1ABC", "DL1", 0),
        ("MM/DL1ABC", "DL1ABC", "MM0", 279),
        ("DL/RAEM", "RAEM", "DL0", 230),
    ],
)
def test_the_home_call_the_prefix_and_the_entity_agree(call, home, prefix, entity):
    answer = resolve(call, 739_000 * 86_400, shipped())
    assert home_call(call) == home
    assert wpx_prefix(call) == prefix
    assert answer.dxcc == entity


@pytest.mark.parametrize("text", ["", "/", "//"])
def test_a_text_without_parts_has_no_home_call(text):
    assert split_call(text).home == ""


@pytest.mark.parametrize("text", ["K1A", "ve3/k1abc/p", "7QAA", "RAEM", "LZ2000", "GB100RSGB"])
def test_odd_calls_are_calls(text):
    assert is_call(text)


@pytest.mark.parametrize("text", ["Hiram", "BOB/P", "Bob Smith", "K1ABC/", "K1", "599", "K1ABC,W1AW"])
def test_names_and_numbers_are_no_calls(text):
    assert not is_call(text)

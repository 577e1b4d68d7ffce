"""The rules of docs/callsigns.md, with the shipped data."""

from datetime import date

import pytest

from qsopad.parsers.callsign import lookup

GERMANY = 230
USA = 291


def calls(entities):
    """Run a test for each call, with its entity's number."""
    return pytest.mark.parametrize(("call", "number"), list(entities.items()))


@calls({"DL1ABC": GERMANY, "N6BDX": USA, "3DA0RU": 468, "IT9XYZ": 248, "KH6ABC": 110})
def test_the_longest_prefix_gives_the_entity(call, number):
    assert lookup(call).dxcc == number


def test_lower_case_is_taken():
    assert lookup("dl1abc").dxcc == GERMANY


@pytest.mark.parametrize("call", ["W1AW/MM", "W1AW/MM1", "W1AW/AM", "W1AW/P/AM/7"])
def test_a_station_at_sea_or_in_the_air_has_no_entity(call):
    assert lookup(call).dxcc == 0


@calls({"MM/W1AW": 279, "MM0/W1AW": 279, "AM/W1AW": 281})
def test_mm_and_am_in_front_are_prefixes(call, number):
    assert lookup(call).dxcc == number


@calls(
    {
        "FO/A/W1AW": 508,
        "FO/C/W1AW": 36,
        "3D2ABC/R": 460,
        "E51ABC/N": 191,
        "FK8AB/C": 512,
        "FR5AB/T": 276,
        "FR5AB/G": 99,
        "FR5AB/J": 124,
        "FR5AB/E": 124,
    }
)
def test_a_letter_names_an_island(call, number):
    assert lookup(call).dxcc == number


@calls(
    {
        "FO/M/JJ1BDX": 509,
        "FO/JJ1BDX/M": 509,
        "JJ1BDX/FO/M": 509,
        "FO5ABC/M": 509,
        "3D2/C/JJ1BDX": 489,
        "3D2/JJ1BDX/C": 489,
        "JJ1BDX/3D2/C": 489,
        "3D2BDX/C": 489,
    }
)
def test_an_island_letter_counts_in_any_order_of_the_parts(call, number):
    assert lookup(call).dxcc == number


@calls({"3D2AG/ZL": 170, "JJ1BDX/FO": 175, "JJ1BDX/3D2": 176})
def test_without_an_island_letter_the_prefix_decides(call, number):
    assert lookup(call).dxcc == number


@calls({"DL1ABC/N": GERMANY, "W8LR/R": USA})
def test_a_letter_at_the_end_is_dropped(call, number):
    assert lookup(call).dxcc == number


@calls({"DL1ABC/F": 227, "DL1ABC/G": 223, "DL1ABC/I": 248, "DL1ABC/W": USA})
def test_four_letters_are_countries_even_at_the_end(call, number):
    assert lookup(call).dxcc == number


@pytest.mark.parametrize("ending", ["LGT", "11", "130", "QRP1W", "QRP5W", "Y2K"])
def test_a_word_or_an_anniversary_at_the_end_is_dropped(ending):
    assert lookup(f"DL1ABC/{ending}").dxcc == GERMANY


@pytest.mark.parametrize(
    "ending",
    ["2K", "AE", "AG", "EO", "FF", "GA", "GP", "HQ", "KT", "LH", "LT", "PM", "RP", "SJ", "SK", "XA", "XB", "XP"],
)
def test_a_known_ending_of_two_characters_is_no_prefix(ending):
    assert lookup(f"DL1ABC/{ending}").dxcc == GERMANY


@pytest.mark.parametrize("endings", ["P/QRP", "M/P", "P/M", "A/M"])
def test_several_endings_are_all_dropped(endings):
    assert lookup(f"DL1ABC/{endings}").dxcc == GERMANY


@calls({"UA1ABC/9": 15, "UA9ABC/1": 54, "SV0ABC/9": 40, "KH6ABC/4": USA, "R25ABC/0": 15, "JJ1BDX/1": 339})
def test_a_digit_replaces_the_call_area(call, number):
    assert lookup(call).dxcc == number


@calls({"S51A/2": 499, "A45XR/0": 370})
def test_a_digit_that_belongs_to_the_prefix_is_not_replaced(call, number):
    assert lookup(call).dxcc == number


@calls({"W1AW/KH6": 110, "KH6/W1AW": 110, "AA7V/VP2V": 65, "VP2V/AA7V": 65, "F/W1AW/P": 227})
def test_of_two_parts_a_prefix_beats_a_whole_call(call, number):
    assert lookup(call).dxcc == number


@calls({"JJ1BDX/N6BDX": USA, "DL1AB/G4ABC": GERMANY})
def test_of_two_whole_calls_the_shorter_wins_and_then_the_first(call, number):
    assert lookup(call).dxcc == number


@calls({"KG4AB": 105, "KG4AB/P": 105, "KG4/W1AW": 105, "KG4A": USA, "KG4ABC": USA})
def test_kg4_is_guantanamo_bay_only_alone_or_with_two_letters(call, number):
    assert lookup(call).dxcc == number


@pytest.mark.parametrize("call", ["Q1ABC", "QQ/W1AW", "QQ/QQ", "QQ/QQ/QQ"])
def test_an_unknown_prefix_has_no_entity(call):
    assert lookup(call).dxcc == 0


@pytest.mark.parametrize(
    ("call", "why"),
    [
        ("", "empty"),
        ("W1AW/", "slash"),
        ("/W1AW", "slash"),
        ("W1//P", "slash"),
        ("W1-AW", '"-"'),
        ("W1" + "A" * 15, "16"),
        ("QRM", "digit"),
        ("OZ/JO85", "complete call"),
    ],
)
def test_a_malformed_call_says_what_is_wrong(call, why):
    answer = lookup(call)
    assert answer.dxcc == 0
    assert answer.rule == "malformed"
    assert why in answer.explain()


def test_an_answer_has_the_zones_of_its_call_area():
    answer = lookup("W6XYZ")
    assert (answer.cq_zone, answer.itu_zone, answer.continent) == (3, 6, "NA")


def test_a_us_call_outside_its_call_area_has_its_own_zones():
    moved = lookup("N3ZZ")
    usual = lookup("N3ZZZ")
    assert (moved.dxcc, moved.cq_zone, moved.itu_zone) == (USA, 4, 7)
    assert (usual.dxcc, usual.cq_zone, usual.itu_zone) == (USA, 5, 8)


def test_east_is_positive():
    assert lookup("DL1ABC").position == (51, 10)


def test_an_area_has_its_entitys_name_but_its_own_continent_and_zone():
    answer = lookup("IG9ABC")
    assert (answer.entity, answer.continent, answer.cq_zone) == ("Italy", "AF", 33)


def test_undated_data_says_that_its_answer_for_an_old_qso_is_todays():
    assert "the answer for today" in lookup("DL1ABC", date(1999, 1, 1)).explain()
    assert "the answer for today" not in lookup("DL1ABC").explain()


def test_an_explanation_names_the_rule_and_the_data():
    assert "prefix DL. Data: AD1C" in lookup("DL1ABC").explain()

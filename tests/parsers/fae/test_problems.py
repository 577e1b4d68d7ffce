"""The errors and warnings of an FAE text."""

import pytest

from qsopad.parsers import fae

FACTOR = "2023-06-10 0815 40m CW G4XYZ"


def parse(*lines):
    return fae.parse("\n".join(lines))


def first_error(*lines):
    """Give the type and the line of the error that compiling raises."""
    with pytest.raises(fae.CompilerError) as raised:
        fae.compile("\n".join(lines))
    return raised.value.type, raised.value.problems[0].line


def test_an_odd_indentation_is_an_error():
    assert first_error(FACTOR, "  - AGE 1", "   - AGE 2") == ("parse", 3)


def test_a_record_cannot_go_on_two_levels_deeper():
    assert first_error(FACTOR, "  - AGE 1", "      AGE 2") == ("parse", 3)


def test_a_tab_does_not_indent():
    assert first_error(FACTOR, "\t- AGE 1") == ("parse", 2)


def test_a_level_cannot_be_skipped():
    assert first_error(FACTOR, "    - AGE 1") == ("parse", 2)


def test_a_record_beside_a_factor_leaves_that_without_a_body():
    assert first_error(FACTOR, "- AGE 1") == ("parse", 1)


def test_a_factors_open_block_swallows_its_body():
    assert first_error(FACTOR, "  NOTES ...", "    - AGE 1") == ("parse", 2)


def test_a_record_cannot_be_empty():
    assert first_error(FACTOR, "  -") == ("parse", 2)


def test_a_quote_must_close_on_its_line():
    assert first_error(FACTOR, '  - COMMENT "oops') == ("parse", 2)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("alias ", "needs a symbol"),
        ("alias zz", "needs its meaning"),
        ("alias z NAME", "two or more characters"),
        ("alias alias NAME", "itself cannot be an alias"),
        ("field Wind", "field NAME TYPE"),
        ("field W1nd N", "only letters"),
        ('field "a b" S', "only letters"),
        ("field NAMES S", "must not start with ADIF's NAME"),
        ("field Wind Speed", "type is one of"),
        ("field Wind N 12 0", "lowest and highest"),
        ('field Key E "bug', "not closed"),
    ],
)
def test_a_bad_declaration_says_what_is_wrong(line, words):
    lines = [line, FACTOR, "  - AGE 1"]
    assert first_error(*lines) == ("parse", 1)
    (problem,) = parse(*lines).problems
    assert words in problem.message


def test_an_alias_in_scope_cannot_be_declared_again():
    assert first_error("alias zz NAME", FACTOR, "  alias zz QTH", "    - AGE 1") == ("parse", 3)


def test_a_field_cannot_be_declared_twice():
    assert first_error("field Wind N", "field Wind S") == ("parse", 2)


def test_a_datum_that_no_rule_takes_is_an_error():
    assert first_error(FACTOR, "  - hello") == ("data", 2)


def test_a_record_infers_each_field_only_once():
    assert first_error(FACTOR, "  - F5QRS", "    OE3TUV") == ("data", 3)


def test_a_bad_datum_in_an_alias_is_blamed_on_the_declaration():
    assert first_error("alias bad TX_PWR lots", FACTOR, "  - bad") == ("type", 1)


def test_a_bad_datum_for_a_waiting_name_is_blamed_on_the_name():
    assert first_error(FACTOR, "  CQZ", "    - 41") == ("type", 2)


def test_a_date_must_exist():
    assert first_error(FACTOR, "  - QSO_DATE 2100-02-29") == ("type", 2)


def test_text_cannot_hold_a_tab():
    assert first_error(FACTOR, "  - COMMENT :a\tb") == ("type", 2)


def test_a_submode_must_belong_to_the_mode():
    assert first_error(FACTOR, "  LSB", "    - FM") == ("validation", 3)


def test_a_record_needs_the_required_fields():
    assert first_error("- 0815 G4XYZ") == ("validation", 1)


def test_every_error_is_reported_and_untouched_records_compile():
    log = parse(
        FACTOR,
        "  - CQZ 99",
        "  - AGE 1",
        "  AGE x",
        "    - NAME Bo",
        "   - NAME Cy",
        "  - AGE 2",
    )
    assert [problem.line for problem in log.problems] == [2, 4, 6]
    assert [qso.fields["AGE"] for qso in log.qsos if not qso.broken] == ["1", "2"]


@pytest.mark.parametrize("words", ["14", "JO22", "5NN", "20m 15m", "AM FT8", "COMMENT SIGNAL x", "NAME “Bo”"])
def test_what_is_lawful_but_hardly_meant_gets_a_warning(words):
    (problem,) = parse(FACTOR, f"  - {words}").problems
    assert problem.code == "fae-trap"
    assert not problem.error


def test_nesting_past_the_limit_gets_one_error():
    ever_deeper = ["  " * level + "AGE 1" for level in range(300)]
    (problem,) = parse(*ever_deeper).problems
    assert problem.message == "this line is indented deeper than the limit of 100 levels"


def test_aliases_cannot_grow_without_limit():
    each_twice_the_last = [f"alias a{number + 1} a{number} a{number}" for number in range(60)]
    log = parse("alias a0 . . ", *each_twice_the_last, FACTOR, "  - a60")
    assert "limit of 10,000 elements" in log.problems[0].message

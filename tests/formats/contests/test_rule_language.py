"""The parts of the rule language that no built-in contest's worked examples show, and what is said of a faulty rule."""

from pathlib import Path

import pytest

AGE = '[[exchange]]\nname = "age"\naccepts = ["age"]\n'
GRID = '[[exchange]]\nname = "grid"\naccepts = ["grid"]\n'
WORD = '[[exchange]]\nname = "word"\n'


@pytest.fixture
def scored(configure, run):
    """Describe a contest, and score a log of it."""

    def command(description, *lines):
        configure("contests/club.toml", f'name = "CLUB"\n{description}')
        Path("log.fle").write_text("\n".join(["mycall k1abc", "contest club", "2026-03-01 1200 20m cw", *lines]))
        result = run("score", "log.fle", "--json")
        assert "club.toml" not in result.err
        return result.json

    return command


@pytest.mark.parametrize(
    ("condition", "fitting", "other"),
    [
        ('received = { word = "12-16" }', "w1aw .012", "w2aw .17"),
        ('received = { word = "??[MQY]" }', "w1aw .sam", "w2aw .sac"),
        ('received = { word = "last 4 years" }', "w1aw .23", "w2aw .22"),
        ('received = { word = "not nm" }', "w1aw .b01", "w2aw .nm"),
        ('them = "portable"', "w1aw/p .x", "w2aw .x"),
        ('them = ["EU", "not european-union"]', "g4abc .x", "dl1abc .x"),
        ('same = "word"', "w1aw .y", "w2aw .x"),
        ('same = "not continent"', "g4abc .x", "w2aw .x"),
        ('mode = "FT4"', "ft4 w1aw .x", "js8 w2aw .x"),
        ('time = "0100 to 0500"', "0459 w1aw .x", "0500 w2aw .x"),
        ('outside_khz = "14000-14060"', "14.061 w1aw .x", "14.0609 w2aw .x"),
    ],
)
def test_a_condition_holds_for_one_qso_and_not_for_another(scored, condition, fitting, other):
    description = WORD + f"[score]\npoints = [{{ when = {{ {condition} }}, points = 10 }}, {{ points = 1 }}]"
    assert scored(description, ",y", fitting)["score"] == 10
    assert scored(description, ",y", other)["score"] == 1


@pytest.mark.parametrize(
    ("rule", "multipliers"),
    [
        ("count = \"call\", match = '.*(.)'", 2),
        ('count = "continent"', 2),
        ('count = "prefix", when = { them = "NA" }', 2),
        ('count = "entity", only = "not Japan"', 1),
        ('count = "call", most = 2', 2),
        ('count = "call", as = "anyone"', 1),
        ('count = "age", aliases = { 20 = "10" }', 2),
        ('grant = ["A", "B", "C", "D"]', 4),
    ],
)
def test_a_multiplier_counts_what_its_rule_says(scored, rule, multipliers):
    description = AGE + f"[score]\npoints = [{{ points = 1 }}]\nmultipliers = [{{ {rule} }}]"
    assert scored(description, ",9", "w1aw .10", "w2aw .20", "ja1abc .30")["multipliers"] == multipliers


def test_a_cap_on_all_multipliers_is_shown_with_those_worked(scored):
    description = '[score]\npoints = [{ points = 1 }]\nmultipliers = [{ count = "call" }]\nmost_multipliers = 2'
    assert "3 points x 2 multipliers (of 3 worked) = 6" in scored(description, "w1aw", "w2aw", "w3aw")["note"]


def test_a_flat_value_for_the_same_square_escapes_the_bands_factor(scored):
    description = f"""{GRID}[score]
distance.between = "squares"
points = [{{ when = {{ same = "square" }}, points = 100 }}, {{ points = 0, per_km = 1 }}]
adjust = [{{ unless = {{ same = "square" }}, times = {{ 40m = 1.5 }} }}]"""
    assert scored(description, "40m ,fn42", "w1aw .fn42aa", "w2aw .fn43")["score"] == 100 + 166


def test_the_longest_of_like_qsos_may_be_the_one_that_counts(scored):
    description = f'dupe = ["square"]\nbest_dupe_counts = true\n{GRID}[score]\npoints = [{{ points = 0, per_km = 1 }}]'
    result = scored(description, ",fn42aa", "w1aw .fn42ak", "w1aw .fn42ao", "w1aw .fn42am")
    assert (result["score"], result["dupes"]) == (64, 2)


def test_a_part_may_have_the_name_of_a_source_that_came_later(scored):
    description = (
        '[[exchange]]\nname = "square"\n[score]\npoints = [{ points = 1 }]\nmultipliers = [{ count = "square" }]'
    )
    assert scored(description, ",a", "w1aw .b", "w2aw .c")["multipliers"] == 2


@pytest.mark.parametrize(("year", "points"), [(2019, 1), (2020, 2), (2021, 3), (2022, 2), (2023, 4)])
def test_each_year_has_its_rules_and_later_changes_win(scored, year, points):
    description = """
score.points = [{ points = 2 }]
year = [
    { until = 2019, score.points = [{ points = 1 }] },
    { from = 2021, until = 2021, score.points = [{ points = 3 }] },
    { from = 2023, score.points = [{ points = 4 }] },
]"""
    assert scored(description, f"{year}-03-01 w1aw")["score"] == points


def test_the_users_own_party_needs_only_its_parameters(scored):
    description = 'family = "qso-party"\n[parameters]\nstate = "NV"\npoints = { PHONE = 1, CW = 2 }\nper = ["mode"]'
    assert scored(description, ",ma", "w7aw .cla", "ssb w7aw .cla")["score"] == 6


@pytest.mark.parametrize(
    ("description", "complaint"),
    [
        (
            'score.points = [{ when = { thme = "EU" }, points = 1 }]',
            'points 1: when: "thme" is not a valid key here. Did you mean them?',
        ),
        (
            'score.points = [{ when = { them = "canda" }, points = 1 }]',
            'them cannot contain "canda". Did you mean canada?',
        ),
        ('sides.de = { entity = "Aland" }', "Did you mean Aland Is."),
        ("score.points = [{ points = { 21m = 1 } }]", 'points cannot contain "21m"'),
        ("score.points = [{ points = inf }]", "points must be a number"),
        ("score.points = [{ points = 0, per_km = 0 }]", "per_km must be 1 or more"),
        ('score = { points = [{ points = 1 }], multipliers = [{ count = "zone" }] }', 'count cannot contain "zone"'),
        (
            'score = { points = [{ points = 1 }], multipliers = [{ count = "call", match = "(" }] }',
            "not a regular expression",
        ),
        ('dupe = ["bnad"]', 'dupe cannot contain "bnad". Did you mean band?'),
        ('[[exchange]]\nname = "x"\nfrom.nowhere = ["serial"]', 'exchange 1: from cannot contain "nowhere"'),
        ("[[year]]\nbands = []", "year 1: from or until is missing"),
        ('[[year]]\nfrom = 2020\nname = "X"', "name cannot change by year"),
        ('family = "qso-party"\nparameters.inside_counts = ["stats"]', "inside_counts takes only these"),
        ('family = "qso-party"\nparameters.county = 3', "pattern must be text in quotes"),
        ('family = "qso-party"\nscore = 3', "score must be a table"),
        ('score.points = [{ when = { outside_khz = "3560-3510" }, points = 0 }]', 'write it as "3510-3560"'),
    ],
)
def test_a_faulty_rule_is_named_with_its_place(configure, run, description, complaint):
    configure("contests/club.toml", f'name = "CLUB"\n{description}')
    assert complaint in run("contests").err


def test_the_list_of_contests_tries_the_users_worked_examples(configure, run):
    example = '[[example]]\nlog = """\nmycall k1abc\n2026-03-01 1200 20m cw w1aw # 3\n"""\nscore = 3'
    configure("contests/club.toml", f'name = "CLUB"\nscore.points = [{{ points = 2 }}]\n{example}')
    listing = run("contests")
    assert 'example 1: "2026-03-01 1200 20m cw w1aw # 3" gives 2' in listing.err
    assert "the score is not 3" in listing.err


def test_the_list_of_contests_says_how_each_was_checked(run):
    row = next(line for line in run("contests").out.splitlines() if line.startswith("CQ-WW-CW "))
    assert "rules+entry" in row.split()

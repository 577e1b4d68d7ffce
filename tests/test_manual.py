"""The manual's examples run, and its lists are whole."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

from qsopad import themes
from qsopad.app.convert import registry
from qsopad.app.editor.actions import ACTIONS, usual_keys
from qsopad.app.editor.keys import KeyMap, spelt
from qsopad.app.reference.resources import Resources
from qsopad.app.rules.codes import all_codes
from qsopad.app.rules.contests.worked_examples import example_faults
from qsopad.formats.contests.conditions import CONDITIONS
from qsopad.formats.contests.sources import OF_A_QSO, OF_A_STATION
from qsopad.formats.programmes import built_in_names
from qsopad.parsers.fle.syntax import KEYWORDS

ROOT = Path(__file__).parents[1]
PAGE = {path: path.read_text(encoding="utf-8") for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}


def examples(*languages):
    found = [
        (path.stem, *match)
        for path, text in PAGE.items()
        for match in re.findall(r"(?sm)^```(\w+) ?(\S*)\n(.*?)^```", text)
    ]
    return [
        pytest.param(language, name, body, id=page) for page, language, name, body in found if language in languages
    ]


def page(name):
    return PAGE[ROOT / "docs" / f"{name}.md"]


@pytest.mark.parametrize(("language", "name", "body"), examples("fle", "fae"))
def test_logs(export, language, name, body):
    result = export(body, "json", "--from", language)
    contacts = {(fields["QSO_DATE"], fields["TIME_ON"], fields["CALL"]) for fields in result.json}
    assert len(contacts) == len(re.findall(r"(?m)^ *- |^\d+ [a-z]", body))
    assert "warning" not in result.err or "<freq:14062>" in body or "1 QTC left out" in result.err


@pytest.mark.parametrize("kind", ["fle", "fae"])
def test_the_help_pages_examples(run, export, document, kind):
    Path(f"help.{kind}").write_text("\n".join(text for text, _ in document("", kind).guide.help), encoding="utf-8")
    result = export(run("tidy", f"help.{kind}").out, "json", "--from", kind)
    assert result.json
    assert "warning" not in result.err or kind == "fae"


@pytest.mark.parametrize(("language", "name", "body"), examples("python"))
def test_python(language, name, body):
    assert "assert" in body
    exec(body, {})


@pytest.mark.parametrize(
    ("language", "name", "body"), [each for each in examples("sh") if each.values[2].startswith("qsopad ")]
)
def test_commands(run, language, name, body):
    shutil.copytree(ROOT / "examples", "examples")
    for line in body.splitlines():
        result = run(*shlex.split(line)[1:])
        assert (result.code, "warning" in result.err) == (0, False), line


@pytest.mark.parametrize(("language", "name", "body"), examples("toml"))
def test_descriptions(configure, home, language, name, body):
    configure(name, body)
    resources = Resources()
    assert resources.contests.known and resources.programmes and themes.load(home / "config" / "themes")
    assert resources.take_load_errors() + KeyMap(usual_keys(), resources.settings.keys).load_errors == []


def test_links():
    links = [(path, target) for path, text in PAGE.items() for target in re.findall(r"\]\((?!https?:)([^)#]+)", text)]
    assert [(path.name, target) for path, target in links if not (path.parent / target).exists()] == []
    assert {path for path in PAGE if path.name != "README.md"} <= {
        ROOT / target for path, target in links if path.parent == ROOT
    }


def anchors(text):
    headings = re.findall(r"(?m)^#+ (.+)", text)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_links_to_a_section_name_one_of_its_headings():
    broken = [
        (path.name, target, section)
        for path, text in PAGE.items()
        for target, section in re.findall(r"\]\((?!https?:)([^)#]*)#([^)]+)", text)
        if section not in anchors((path.parent / (target or path.name)).read_text(encoding="utf-8"))
    ]
    assert broken == []


@pytest.mark.parametrize("path", sorted(ROOT.glob("docs/pictures/*.svg")), ids=lambda path: path.stem)
def test_a_picture_is_used_and_fetches_nothing(path):
    assert any(f"pictures/{path.name})" in text for text in PAGE.values())
    assert re.findall(r'https?://[^")]+', path.read_text(encoding="utf-8")) == ["http://www.w3.org/2000/svg"]


def test_every_action_key_keyword_and_condition_is_listed():
    keys = page("keys-and-commands")
    assert [
        action.name for action in ACTIONS.values() if f"`{action.name}`" not in keys or spelt(action.key) not in keys
    ] == []
    of_programmes = [f"my{name}" for name in built_in_names() if f"`{name}`" in page("programmes")]
    assert [word for word in KEYWORDS if f"`{word}" not in page("shorthand") and word not in of_programmes] == []
    assert [word for word in CONDITIONS if f"`{word}`" not in page("adding-a-contest")] == []
    assert [word for word in (*OF_A_STATION, *OF_A_QSO) if f"`{word}`" not in page("adding-a-contest")] == []


def test_every_format_that_is_written_is_listed():
    assert [each.name for each in registry.formats() if each.target and f"`{each.name}`" not in page("formats")] == []


def source_without_the_list_of_codes():
    paths = [path for folder in ("app", "formats", "parsers") for path in (ROOT / folder).rglob("*.py")]
    source = "".join(path.read_text(encoding="utf-8") for path in paths if path.name != "problem_codes.py")
    return re.sub(r"@\w+_check\(.*", "", source)


def test_the_manual_lists_every_problem_code_once():
    first_cells = re.findall(r"(?m)^\| (`[^|]+)", page("problems"))
    listed = [code for cell in first_cells for code in re.findall(r"`(.+?)`", cell)]
    assert sorted(listed) == sorted(all_codes())


def test_every_known_problem_code_is_used():
    source = source_without_the_list_of_codes()
    assert [code for code in all_codes() if f'"{code}"' not in source] == []


def test_every_problem_code_in_use_is_known():
    used = re.findall(r'\b(?:Problem|Mistake|warning|warn|_report)\(\s*"([a-z-]+)"', source_without_the_list_of_codes())
    assert set(used) - set(all_codes()) == set()


@pytest.mark.parametrize(("language", "name", "body"), examples("csv"))
def test_tables(export, language, name, body):
    first, second = export(body, name="paper.csv").json
    assert (first["MY_POTA_REF"], first["WEATHER"], second["FREQ"]) == ("US-0001", "sleet", "14.062")


@pytest.mark.parametrize(("language", "name", "body"), examples("toml"))
def test_the_worked_examples_in_descriptions(configure, language, name, body):
    configure(name, body)
    resources = Resources()
    assert [fault for contest in resources.contests.own.values() for fault in example_faults(contest, resources)] == []

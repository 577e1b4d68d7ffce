"""The layout of the code that import-linter cannot see."""

import ast
import re
import tomllib
from collections import Counter
from graphlib import TopologicalSorter
from pathlib import Path

ROOT = Path(__file__).parents[1]
SOURCES = [path for folder in ("app", "formats", "parsers", "themes") for path in (ROOT / folder).rglob("*.py")]


def module_name(path):
    return ".".join(["qsopad", *path.relative_to(ROOT).with_suffix("").parts]).removesuffix(".__init__")


def imported_by(path, modules):
    """Every module of ours that a file imports, at its top or inside a function."""
    for node in ast.walk(ast.parse(path.read_bytes())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names if alias.name in modules)
        elif isinstance(node, ast.ImportFrom) and node.module in modules:
            for alias in node.names:
                submodule = f"{node.module}.{alias.name}"
                yield submodule if submodule in modules else node.module


def test_no_module_imports_another_in_a_circle():
    modules = {module_name(path): path for path in SOURCES}
    graph = {name: set(imported_by(path, modules)) for name, path in modules.items()}
    assert len(list(TopologicalSorter(graph).static_order())) == len(modules)


def test_every_package_is_installed():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["tool"]["setuptools"]["packages"]
    assert sorted(listed) == sorted(module_name(path) for path in SOURCES if path.name == "__init__.py")


def test_no_two_public_classes_have_one_name():
    statements = [statement for path in SOURCES for statement in ast.parse(path.read_bytes()).body]
    counts = Counter(statement.name for statement in statements if isinstance(statement, ast.ClassDef))
    assert [name for name, count in counts.items() if count > 1 and not name.startswith("_")] == []


def test_the_code_map_names_only_files_that_exist():
    page = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    files = [path.as_posix() for path in [*SOURCES, *ROOT.glob("scripts/*.py"), *ROOT.glob("tests/*.py")]]
    named = re.findall(r"`([\w/]+\.py)`", page)
    assert named
    assert [name for name in named if not any(file.endswith(f"/{name}") for file in files)] == []

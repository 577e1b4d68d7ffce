"""Has mutmut put small faults into the code that matters most, one at a time, and lists those that no test notices.

    python scripts/mutate.py [AREA ...]

Each area is worked on in a copy under build/mutation, where its survivors are listed in survivors.txt.
"""

import argparse
import ast
import configparser
import json
import os
import shutil
import subprocess
import sys
from collections import Counter
from difflib import unified_diff
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[1]
PACKAGES = ("app", "formats", "parsers", "themes")
BESIDE_THE_TESTS = ("docs", "examples", "scripts")
SURVIVED = 0
NOT_REACHED = (5, 33)
"""The exit codes by which mutmut records that no test runs a function."""
LEFT_OUT = ("string.wrap", "string.lower", "string.upper", "string.method.swap", "argument.removal", "assignment")
"""Kinds of fault that mostly reword a message, or that mypy finds."""
SLOW_TESTS = ("exported_one", "faulty_rule", "bad_description", "list_of_contests", "possible_exchanges")
"""Parts of the names of tests that are left out, as the property tests are. So some survivors are noticed by those."""


class Area(NamedTuple):
    sources: tuple[str, ...]
    tests: tuple[str, ...]
    """Only those that are about the area, since each survivor costs a run of them all."""


AREAS = {
    "checks": Area(
        ("app/rules/checks/*", "app/rules/duplicates.py"),
        (
            "tests/app/rules/test_*check*",
            "tests/app/rules/test_duplicates.py",
            "tests/app/rules/test_order.py",
            "tests/app/rules/test_listed.py",
            "tests/app/rules/contests/test_entries.py",
        ),
    ),
    "scoring": Area(
        ("app/rules/contests/scor*", "app/rules/contests/entry_terms.py", "app/rules/contests/operating_time.py"),
        (
            "tests/app/rules/contests/test_scor*",
            "tests/app/rules/contests/test_entries.py",
            "tests/app/document/core/test_live_score.py",
            "tests/formats/contests/test_built_in.py",
            "tests/formats/contests/test_rule_language.py",
        ),
    ),
    "uploads": Area(
        ("formats/programmes/*upload*", "formats/programmes/activations.py", "formats/programmes/eligibility.py"),
        ("tests/formats/programmes/test_upload*", "tests/formats/programmes/test_eligibility.py"),
    ),
    "live": Area(
        ("app/document/live/live.py", "app/document/live/new_line.py", "parsers/*/editing/stamps.py"),
        ("tests/app/document/live/test_live_lines.py",),
    ),
    "saving": Area(
        ("app/document/saving/store.py", "app/document/saving/versions.py", "formats/io/files.py"),
        (
            "tests/app/document/saving/test_saving.py",
            "tests/app/document/saving/test_kept_copies.py",
            "tests/app/editor/features/files/test_keeping_text.py",
        ),
    ),
    "gate": Area(
        ("app/document/changes/gate.py", "app/document/changes/comparing.py", "app/document/changes/linked_fields.py"),
        ("tests/app/document/changes/test_gate.py", "tests/app/document/changes/test_qso_change.py"),
    ),
    "merging": Area(
        ("app/document/changes/merge/*.py", "app/document/changes/arrivals.py"),
        ("tests/app/document/changes/merge/test_*", "tests/app/document/changes/test_arrivals.py"),
    ),
    "logbooks": Area(
        ("app/station/logbooks/planning.py", "app/station/logbooks/sen*.py", "app/station/logbooks/places.py"),
        ("tests/app/station/logbooks/test_uploading.py", "tests/app/station/logbooks/test_web_logbooks.py"),
    ),
    "spots": Area(
        ("app/station/spots/spot.py", "app/editor/features/spots/marked_spots.py"),
        ("tests/app/station/spots/test_spots.py", "tests/app/editor/features/spots/test_marked_spots.py"),
    ),
    "history": Area(
        ("app/history/updating.py", "app/history/records.py", "app/history/queries.py"),
        ("tests/app/history/test_index.py",),
    ),
    "edi": Area(
        ("formats/edi/claims.py", "formats/edi/records.py", "formats/edi/writer.py"),
        ("tests/formats/edi/test_*",),
    ),
    "tables": Area(
        ("formats/tables/moments.py", "formats/tables/rows.py", "formats/qso/typed.py"),
        ("tests/formats/tables/test_*", "tests/formats/qso/test_typed.py"),
    ),
}


def copy_project(folder: Path) -> None:
    """Lay the project out as it is installed, which is how mutmut expects it."""
    shutil.rmtree(folder, ignore_errors=True)
    compiled = shutil.ignore_patterns("__pycache__")
    for package in PACKAGES:
        shutil.copytree(ROOT / package, folder / "qsopad" / package, ignore=compiled)
    for name in ("tests", *BESIDE_THE_TESTS):
        shutil.copytree(ROOT / name, folder / name, ignore=compiled)
    shutil.copy(ROOT / "pyproject.toml", folder)


def undecorate(path: Path) -> None:
    """Turn a module's decorators into calls. mutmut passes over decorated functions, and every check is one."""
    module = ast.parse(path.read_text(encoding="utf-8"))
    statements: list[ast.stmt] = []
    for statement in module.body:
        statements.append(statement)
        if isinstance(statement, ast.FunctionDef):
            for decorator in reversed(statement.decorator_list):
                statements += ast.parse(f"{statement.name} = {ast.unparse(decorator)}({statement.name})").body
            statement.decorator_list = []
    module.body = statements
    path.write_text(ast.unparse(module), encoding="utf-8")


def _listed(folder: Path, paths: list[Path]) -> str:
    return "\n".join(path.relative_to(folder).as_posix() for path in paths)


def configure(folder: Path, sources: list[Path], tests: list[Path]) -> None:
    settings = configparser.ConfigParser()
    settings["mutmut"] = {
        "source_paths": "qsopad",
        "only_mutate": _listed(folder, sources),
        "also_copy": "\n".join(BESIDE_THE_TESTS),
        "pytest_add_cli_args_test_selection": _listed(folder, tests),
        "disable_mutation_types": "\n".join(LEFT_OUT),
        "pytest_add_cli_args": "\n".join(("-m", "not hypothesis", "-k", f"not ({' or '.join(SLOW_TESTS)})")),
        "timeout_multiplier": "5",
        "process_isolation": "forkserver",  # Or a result that an earlier run has cached would hide the fault.
        "use_git_change_detection": "false",
    }
    with (folder / "setup.cfg").open("w", encoding="utf-8") as file:
        settings.write(file)


def changed_lines(functions: dict[str, ast.FunctionDef], mutant: str) -> list[str]:
    """Give the lines in which a mutant differs from its function."""
    name = mutant.rpartition(".")[2]
    original = name.rpartition("_")[0] + "_orig"
    old_lines = ast.unparse(functions[original]).replace(original, "").splitlines()
    new_lines = ast.unparse(functions[name]).replace(name, "").splitlines()
    differences = unified_diff(old_lines, new_lines, n=0, lineterm="")
    return [f"{line[0]} {line[1:].strip()}" for line in differences if not line.startswith(("---", "+++", "@@"))]


def list_survivors(folder: Path) -> Counter[str]:
    """Write survivors.txt, and count the outcomes."""
    outcomes: Counter[str] = Counter()
    lines = []
    for record in sorted((folder / "mutants").rglob("*.py.meta")):
        module = ast.parse(record.with_suffix("").read_text(encoding="utf-8"))
        functions = {node.name: node for node in ast.walk(module) if isinstance(node, ast.FunctionDef)}
        for mutant, exit_code in json.loads(record.read_text(encoding="utf-8"))["exit_code_by_key"].items():
            if exit_code is None:
                outcomes["not run"] += 1
            elif exit_code == SURVIVED or exit_code in NOT_REACHED:
                outcomes["survived"] += 1
                lines += [mutant, *changed_lines(functions, mutant)]
            else:
                outcomes["noticed"] += 1
    (folder / "survivors.txt").write_text("\n".join([*lines, ""]), encoding="utf-8")
    return outcomes


def mutate(name: str, processes: int) -> None:
    area = AREAS[name]
    folder = ROOT / "build" / "mutation" / name
    copy_project(folder)
    sources = [path for pattern in area.sources for path in (folder / "qsopad").glob(pattern)]
    for path in sources:
        undecorate(path)
    tests = [path for pattern in area.tests for path in folder.glob(pattern)]
    configure(folder, sources, tests)
    log_path = folder / "mutmut.log"
    with log_path.open("wb") as log:
        command = [sys.executable, "-m", "mutmut", "run", "--max-children", str(processes)]
        result = subprocess.run(command, cwd=folder, stdout=log, stderr=log, check=False)
    if result.returncode:
        sys.exit(f"mutmut failed: see {log_path}")
    counts = ", ".join(f"{count} {outcome}" for outcome, count in list_survivors(folder).most_common())
    print(f"{name}: {counts}; see {folder / 'survivors.txt'}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("areas", nargs="*", metavar="AREA", help=f"some of {', '.join(AREAS)}; all by default")
    parser.add_argument("--processes", type=int, default=os.cpu_count() or 1)
    arguments = parser.parse_args()
    for name in arguments.areas:
        if name not in AREAS:
            parser.error(f"{name} is none of {', '.join(AREAS)}")
    for name in arguments.areas or AREAS:
        mutate(name, arguments.processes)


if __name__ == "__main__":
    main()

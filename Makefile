PYTHON ?= python3
BIN := .venv/bin
READY := .venv/ready

.PHONY: run test test-windows lint install-check bench kill-test mutate fuzz screens screenshot clean

run: $(READY)  ## Open a scratch copy of an example log
	@mkdir -p scratch
	@test -e scratch/park.fle || cp examples/park.fle scratch/park.fle
	$(BIN)/qsopad scratch/park.fle

test: $(READY) build/typing/qsopad
	$(BIN)/pytest -q

test-windows: $(READY) build/typing/qsopad  ## Run the tests, or only those in TESTS, with Windows' Python under Wine
	$(BIN)/python scripts/windows_tests.py $(TESTS)

lint: $(READY) build/typing/qsopad
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy -p qsopad
	PYTHONPATH=build/typing $(BIN)/lint-imports --no-cache

install-check: $(READY)  ## Install with the lowest and the newest dependencies, then edit and export
	$(BIN)/python scripts/check_install.py

bench: $(READY)
	$(BIN)/python benchmarks/run.py $(ONLY)

kill-test: $(READY)
	$(BIN)/python scripts/kill_test.py

mutate: $(READY)  ## Put small faults into the code, and list those that no test notices
	$(BIN)/python -m pip install --quiet --disable-pip-version-check "mutmut>=3.10,<4"
	$(BIN)/python scripts/mutate.py $(ONLY)

fuzz: $(READY)
	$(BIN)/python scripts/fuzz.py
	$(BIN)/python scripts/fuzz.py --growth

screens: $(READY)  ## Write the snapshots of the main screens again
	$(BIN)/pytest -q tests/app/editor/test_screens.py --renew-screens

screenshot: $(READY)
	$(BIN)/python scripts/screenshot.py

clean:
	rm -rf .venv build *.egg-info

$(READY): pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "qsopad needs Python 3.11 or later: try make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[dev]'
	$(BIN)/python -m compileall -q app formats parsers themes
	@touch $@

# Code editors, mypy and import-linter cannot follow package-dir, so they get the four folders under their installed names.
build/typing/qsopad:
	mkdir -p $@
	for folder in app formats parsers themes; do ln -s ../../../$$folder $@/$$folder; done

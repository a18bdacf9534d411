# Every target builds what it needs in .venv. Choose the interpreter with PYTHON=python3.13.
PYTHON ?= python3
BIN = .venv/bin
INSTALL = $(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt

.PHONY: verify test lint bench install-check clean

verify: .venv/runtime
	$(BIN)/walshexact verify

test: .venv/development
	$(BIN)/pytest -q -n 2

lint: .venv/development
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: .venv/runtime
	$(BIN)/python benchmarks/run.py

# SOURCES may name any of: wheel sdist git
SOURCES ?= wheel sdist git
install-check: .venv/development
	$(BIN)/python .ci/install_check.py --python $(PYTHON) $(SOURCES)

clean:
	rm -rf .venv build dist *.egg-info

.venv/runtime: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "walshexact needs Python 3.11 or later: set PYTHON")'
	$(PYTHON) -m venv .venv
	$(INSTALL) -e .
	@touch $@

.venv/development: .venv/runtime
	$(INSTALL) -e '.[dev]'
	@touch $@

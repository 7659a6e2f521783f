PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt
# pip leaves an editable checkout uncompiled, and Python may be set not to keep bytecode.
COMPILE := $(BIN)/python -m compileall -q flows schemas sizing

.PHONY: demo test test-install lint benchmark

demo: $(VENV)/.product
	$(BIN)/coupling-audit run input/example-plant.csv --prefect

test: $(VENV)/.dev
	$(BIN)/python -m pytest -q -n 2

test-install: $(VENV)/.dev
	$(BIN)/python -m pytest -q .ci/test_install.py

lint: $(VENV)/.dev
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports

benchmark: $(VENV)/.dev
	$(BIN)/python -m benchmarks

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or newer is needed. Name one, as in: make demo PYTHON=python3.12")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/.product: pyproject.toml constraints.txt | $(BIN)/pip
	@echo "Installing into $(VENV); the first time takes a minute or two."
	@$(INSTALL) -e .
	@$(COMPILE)
	@touch $@

$(VENV)/.dev: pyproject.toml constraints.txt | $(BIN)/pip
	@echo "Installing into $(VENV) with the test tools; the first time takes a minute or two."
	@$(INSTALL) -e '.[dask,dev]'
	@$(COMPILE)
	@touch $@ $(VENV)/.product

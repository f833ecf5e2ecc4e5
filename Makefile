PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: run test quick bounds acceptance lint docs benchmark

run: $(VENV)/installed
	$(BIN)/catalog build --max-n 20

test: $(VENV)/installed-dev
	$(BIN)/pytest -n auto

# The layers below the store, the reports, and a small build with its SQL and its snapshot.
QUICK := catalog tests/maths tests/formats tests/parsing tests/reports tests/store/loading \
    tests/test_api.py tests/test_layers.py tests/queries/test_saved_queries.py \
    tests/store/sql/test_exactness.py tests/pipelines/sources tests/pipelines/snapshots

quick: $(VENV)/installed-dev
	$(BIN)/pytest -n auto $(QUICK)

# Numba's cache does not tell checked machine code from unchecked, so this has its own.
bounds: $(VENV)/installed-dev
	NUMBA_BOUNDSCHECK=1 NUMBA_CACHE_DIR=$(VENV)/bounds-checked $(BIN)/pytest -n auto tests/kernels

acceptance: $(VENV)/installed-dev
	$(BIN)/pytest tests/acceptance --durations=5 -o tmp_path_retention_policy=failed

lint: $(VENV)/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

docs: $(VENV)/installed
	$(BIN)/python docs/generate.py

benchmark: $(VENV)/installed-dev
	$(BIN)/python -m benchmarks $(ONLY)

$(BIN)/python:
	$(PYTHON) -m venv $(VENV)

$(VENV)/installed: pyproject.toml | $(BIN)/python
	$(BIN)/pip install --quiet --editable '.[plot,web]'
	@$(BIN)/pip install --quiet --only-binary cypari --editable '.[pari]' 2>/dev/null || echo \
	    "cypari has no wheel for this Python. All works but 'field' on large numbers."
	touch $@

$(VENV)/installed-dev: $(VENV)/installed
	$(BIN)/pip install --quiet --editable '.[dev]'
	touch $@

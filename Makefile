# Each target makes what it needs, in .venv.
PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --disable-pip-version-check
PYTEST := -m pytest -n auto --maxprocesses 4

.PHONY: demo test lint stubs docs test-oldest

demo: .venv/with-plot
	$(BIN)/python examples/cast.py

test: .venv/with-test
	$(BIN)/python $(PYTEST)

lint: .venv/with-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

stubs: .venv/with-dev
	$(BIN)/python tools/stubs.py
	$(BIN)/ruff format --quiet xteos/accessor/methods.pyi

docs: .venv/with-dev
	$(BIN)/sphinx-build --fail-on-warning --quiet docs docs/_build

# At the lower bounds of pyproject.toml, which exist as wheels for Python 3.11 and 3.12.
test-oldest: .venv/with-dev
	$(BIN)/uv venv --clear --python $(BIN)/python .venv-oldest
	$(BIN)/uv pip install --python .venv-oldest --resolution lowest-direct --compile-bytecode -e ".[test]"
	.venv-oldest/bin/python $(PYTEST)

$(BIN)/python:
	$(PYTHON) -m venv .venv

# uv is minutes quicker, but does not read pip's configuration, so pip stands behind it.
.venv/with-%: pyproject.toml | $(BIN)/python
	$(PIP) uv
	$(BIN)/uv pip install --quiet --python .venv --compile-bytecode -e ".[$*]" || $(PIP) -e ".[$*]"
	touch $@

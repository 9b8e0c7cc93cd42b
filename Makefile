# Each target installs what it needs into .venv.
PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lint lint-js format benchmark clean

run: .venv/.app
	$(BIN)/snlp $(ARGS)

test: .venv/.dev
	$(BIN)/pytest --numprocesses auto --maxprocesses 4 $(ARGS)

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# These two need Node.js. Nothing else does.
BIOME := npx --yes @biomejs/biome@2.2.4

lint-js:
	$(BIOME) ci .

format: .venv/.dev
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .
	$(BIOME) check --write .

benchmark: .venv/.dev
	$(BIN)/python -m tests.benchmarks $(ARGS)

# numba does not notice a change to a helper in another file, so this also drops its cache.
clean:
	find snlp_core pages tests -name __pycache__ -prune -exec rm -r {} +

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/.app: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --editable .
	touch $@

.venv/.dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --editable ".[dev]"
	touch $@ .venv/.app

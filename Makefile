# Each target installs what it needs into .venv.
ifeq ($(OS),Windows_NT)
PYTHON ?= python
BIN := .venv/Scripts
else
PYTHON ?= python3
BIN := .venv/bin
endif

.PHONY: run test test-all test-js lint lint-js axe format benchmark clean

run: .venv/.app
	$(BIN)/snlp $(ARGS)

# Slow tests lie together, so a worker that runs out of tests must take over some.
PYTEST := $(BIN)/pytest --numprocesses auto --maxprocesses 4 --dist worksteal

test: .venv/.dev
	$(PYTEST) -m "not slow" $(ARGS)

test-all: test
	$(PYTEST) -m slow $(ARGS)

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

# The browser tests check every page with axe-core, once this has fetched it.
axe:
	npm install --no-save --no-package-lock --ignore-scripts --no-audit --no-fund axe-core@4.11.0

# These three need Node.js, as axe does. Nothing else does.
BIOME := npx --yes @biomejs/biome@2.2.4
TSC := npx --yes --package typescript@5.9.3 tsc

lint-js:
	$(BIOME) ci .
	$(TSC)

test-js:
	node --test --test-timeout=60000 $(wildcard tests/views/web/*.test.js)

format: .venv/.dev
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .
	$(BIOME) check --write .

benchmark: .venv/.dev
	$(BIN)/python -m tests.benchmarks $(ARGS)

clean:
	find snlp_core pages tests -name __pycache__ -prune -exec rm -r {} +

.venv/pyvenv.cfg:
	$(PYTHON) -m venv .venv

.venv/.app: pyproject.toml | .venv/pyvenv.cfg
	$(BIN)/python -m pip install --editable .
	touch $@

.venv/.dev: pyproject.toml | .venv/pyvenv.cfg
	$(BIN)/python -m pip install --editable ".[dev]"
	touch $@ .venv/.app

PYTHON ?= python3
BIN := .venv/bin
ENTRIES = $(shell grep -l '^if __name__' benchmarks/*.py benchmarks/attention/*.py) \
	$(subst /__main__,,$(wildcard benchmarks/*/__main__.py))
BENCHMARKS ?= $(sort $(subst /,.,$(basename $(ENTRIES:benchmarks/%=%))))
LOWEST := .venv/lowest
LOWEST_TESTS := tests/explorer/test_api.py tests/explorer/test_report.py tests/jobs/test_web.py \
	tests/display/test_terminal.py tests/settings tests/readers/formats tests/output \
	tests/engine/test_against_reference.py

# The tests start dozens of Pythons, each of which would otherwise compile the source anew.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: help demo test test-quick kernels test-lowest test-neo4j-2026 lint data bench docs

help: ## List these targets
	@sed -n 's/^\([a-z0-9-]*\):.*## /make \1|/p' Makefile | awk -F'|' '{printf "%-22s %s\n", $$1, $$2}'

demo: .venv/has-cotiles ## Run the main job on a sample, in a local Neo4j
	$(BIN)/cotiles demo

test: kernels ## Run the tests; ARGS goes to pytest
	$(BIN)/pytest -n 2 --dist loadgroup $(ARGS)

test-quick: kernels ## Run the tests that need no Neo4j and take under a second each
	$(BIN)/pytest -n 2 -m 'not neo4j and not slow' $(ARGS)

# Otherwise each process of pytest would compile the same kernels.
kernels: .venv/has-dev
	$(BIN)/python -m cotiles.pipeline.warm_up

# The oldest numba compiles the kernels anew in any case, so the same run also checks the engine
# with every reference counted and every index checked.
test-lowest: $(LOWEST)/has-dev ## Run a few tests with each dependency at its lower bound
	NUMBA_BOUNDSCHECK=1 $(LOWEST)/bin/pytest $(LOWEST_TESTS) $(ARGS)

test-neo4j-2026: .venv/has-dev ## Run the tests that use the database on Neo4j 2026.08
	COTILES_LOCAL_VERSION=2026.08.1 $(BIN)/pytest -m neo4j $(ARGS)

lint: .venv/has-dev ## Check style, types and the direction of imports
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-logo

data: .venv/has-dev ## Fetch the public data of the benchmarks and some tests; PUBLIC_DATA names its folder
	$(BIN)/python -m scripts.fetch_data $(ARGS)

bench: .venv/has-dev .venv/has-bench ## Run the benchmarks in turn, or those named in BENCHMARKS
	@failed=; for name in $(BENCHMARKS); do \
		echo "== $$name"; $(BIN)/python -m benchmarks.$$name || failed="$$failed $$name"; \
	done; test -z "$$failed" || { echo "Failed:$$failed"; exit 1; }

docs: .venv/has-cotiles ## Write docs/settings.md and the Bloom perspective from their sources
	$(BIN)/python -m scripts.settings_page
	$(BIN)/python -m scripts.bloom_perspective

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("cotiles needs Python 3.11 or later. Name one: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv

.venv/has-cotiles: pyproject.toml hatch_build.py | $(BIN)/pip
	@echo "Installing into .venv, which takes a minute or two the first time."
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	@touch $@

$(BIN)/uv: | $(BIN)/pip
	$(BIN)/python -m pip install --quiet --disable-pip-version-check uv

.venv/has-%: pyproject.toml hatch_build.py | $(BIN)/uv
	$(BIN)/uv pip install --quiet --python $(BIN)/python --editable '.[$*]'
	@touch $@ .venv/has-cotiles

$(LOWEST)/has-dev: pyproject.toml hatch_build.py | $(BIN)/uv
	$(BIN)/uv venv --quiet --clear --python $(BIN)/python $(LOWEST)
	$(BIN)/uv pip install --quiet --python $(LOWEST) --resolution lowest-direct --only-binary :all: --no-binary neo4j-cotiles --editable .
	$(BIN)/uv pip install --quiet --python $(LOWEST) pytest pytest-xdist httpx hypothesis openpyxl playwright
	@touch $@

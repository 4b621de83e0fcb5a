PYTHON ?= python3
CORES ?=
BIN := .venv/bin
BUILD := $(BIN)/lotlife build $(if $(CORES),--cores $(CORES))

.PHONY: build atlas test lint drift benchmark test-cluster test-spark mutants serve pins

build: .venv/.core
	$(BUILD)

atlas: .venv/.core
	$(BUILD) atlas

drift: build
	$(BIN)/lotlife drift results

serve: .venv/.core
	$(BIN)/lotlife serve

test: .venv/.dev
	$(BIN)/pytest -n auto --dist loadfile --no-loadscope-reorder

lint: .venv/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	PATH="$(CURDIR)/$(BIN):$$PATH" snakefmt --check Snakefile workflow/rules
	$(BIN)/snakemake --lint
	$(BIN)/check-jsonschema --builtin-schema vendor.github-workflows .github/workflows/*.yml

benchmark: .venv/.benchmark
	$(BIN)/python -m benchmarks

test-cluster: .venv/.dev .venv/.slurm
	tests/cluster/with-slurm $(BIN)/pytest -m cluster tests/cluster

# Needs Java 17.
test-spark: .venv/.dev .venv/.spark
	$(BIN)/pytest -m spark tests/store

# Lists the wrong edits that the tests do not notice; `.venv/bin/mutmut show NAME` prints one.
mutants: .venv/.dev .venv/.mutants
	rm -rf .mutants
	$(BIN)/mutmut run
	$(BIN)/mutmut results

# Needs uv. Afterwards, `make drift` shows whether the new versions move any number.
pins:
	uv pip compile --upgrade --universal --python-version 3.11 --all-extras \
		--no-annotate --no-header --quiet pyproject.toml -o constraints.txt

.venv/.core: pyproject.toml constraints.txt
	$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "lotlife needs Python 3.11+")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --constraint constraints.txt --editable .
	touch $@

.venv/.%: .venv/.core
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[$*]'
	touch $@

PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/installed
EGRET := .venv/egret/bin/python
PYPSA := .venv/pypsa/bin/python
# Thread pools in each worker would only compete. Without bytecode, each process that a test starts compiles our code.
PYTEST := PYTHONDONTWRITEBYTECODE= POLARS_MAX_THREADS=1 OPENBLAS_NUM_THREADS=1 $(BIN)/pytest --dist loadfile --no-loadscope-reorder -q -rs

.PHONY: demo serve quick test generate lint bench fuzz ui cluster

demo: $(INSTALLED)
	$(BIN)/nysettle demo

serve: $(INSTALLED)
	$(BIN)/nysettle serve

ui: $(INSTALLED)
	$(BIN)/nysettle ui

quick: $(INSTALLED)
	$(PYTEST) -n 2 -m "not slow"

# One worker more than cores, as the UI and the cluster are often waited for.
test: $(INSTALLED)
	$(PYTEST) -n 3

generate: $(INSTALLED)
	$(BIN)/python -m tests.model_yaml
	$(BIN)/python -m tests.doc_tables

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache --no-logo
	$(BIN)/sqlfluff lint --processes 2 dbt_project/models dbt_project/extensions

bench: $(INSTALLED) $(EGRET) $(PYPSA)
	EGRET_PYTHON=$(EGRET) PYPSA_PYTHON=$(PYPSA) $(BIN)/python -m tests.benchmarks $(BENCH)

# On one core. An input that fails is saved under build/fuzz.
fuzz: $(INSTALLED)
	POLARS_MAX_THREADS=1 OPENBLAS_NUM_THREADS=1 $(BIN)/python -m tests.fuzz $(FUZZ) $(if $(SECONDS),--seconds $(SECONDS))

# The benchmark's peers, kept apart because they are no dependencies of ours.
$(EGRET): | $(INSTALLED)
	$(BIN)/uv venv --quiet --clear --python $(BIN)/python .venv/egret
	$(BIN)/uv pip install --quiet --python $@ -c constraints.txt gridx-egret==0.6.2 pyomo highspy

$(PYPSA): | $(INSTALLED)
	$(BIN)/uv venv --quiet --clear --python $(BIN)/python .venv/pypsa
	$(BIN)/uv pip install --quiet --python $@ -c constraints.txt pypsa==1.4.0 highspy

cluster: $(INSTALLED)
	$(BIN)/python -m deploy.cluster $(CLUSTER)

# DuckDB 1.0 is for one test, which skips where it has no wheel.
$(INSTALLED): pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --disable-pip-version-check uv
	$(BIN)/uv pip install --quiet --compile-bytecode --python $(BIN)/python -c constraints.txt -e ".[dev,cluster]"
	-$(BIN)/uv pip install --quiet --python $(BIN)/python --target .venv/duckdb-1 --no-deps --only-binary :all: duckdb==1.0.0
	touch $@

# Each target sets up .venv first. Another interpreter: make test PYTHON=python3.13 VENV=../v313
PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin

.PHONY: demo test slow docs proofs provers lint installs bench mutants proof-mutants conformance

demo: $(VENV)/.base
	$(BIN)/nawrotzki couple examples/rand-health-visits.json --engine literal
	$(BIN)/nawrotzki couple examples/rand-health-visits.json --engine literal --json \
		| $(BIN)/nawrotzki check examples/rand-health-visits.json -

test: lint
	$(BIN)/pytest -q -n 2 --dist worksteal
	$(BIN)/nawrotzki audit

slow: $(VENV)/.dev
	$(BIN)/pytest -q -n 2 --dist worksteal -m slow
	$(BIN)/python tools/installs.py --sources wheel
	tools/python314.sh

# The site goes to build/site. A broken link fails the build.
docs: $(VENV)/.docs
	mkdir -p build
	$(BIN)/nawrotzki audit --html build/report.html
	$(BIN)/mkdocs build

# Needs Coq or Rocq. The exported project is there for coqchk, which needs compiled files.
proofs: $(VENV)/.dev
	$(BIN)/nawrotzki audit --methods coq --no-cache
	folder=$$(mktemp -d) && trap 'rm -r "$$folder"' EXIT \
		&& $(BIN)/nawrotzki audit --export "$$folder" && $(MAKE) -j2 -C "$$folder" check
	$(BIN)/pytest -q -n 2 --dist worksteal -m coq
	$(BIN)/python tools/installs.py --sources wheel --coq checker-flow

# Needs root and debootstrap. ARGS: a folder for the two systems, and a Debian mirror.
provers: $(VENV)/.dev
	tools/provers.sh $(BIN)/nawrotzki $(ARGS)

lint: $(VENV)/.dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

installs: $(VENV)/.dev
	$(BIN)/python tools/installs.py $(ARGS)

bench: $(VENV)/.dev
	$(BIN)/python tools/bench.py $(ARGS)

mutants: $(VENV)/.dev $(VENV)/.mutants
	$(BIN)/python tools/planted.py $(ARGS)
	$(BIN)/python tools/mutants.py $(ARGS)

conformance: $(VENV)/.dev
	$(BIN)/python tools/faults.py $(ARGS)
	$(BIN)/nawrotzki conform --canonical -- $(BIN)/nawrotzki serve
	$(BIN)/nawrotzki conform -- $(BIN)/python examples/adapters/with_networkx.py
	$(BIN)/nawrotzki conform --canonical -- node examples/adapters/bigint.mjs
	for adapter in chain_sums grid_staircases bipartite_networkx; do \
		$(BIN)/nawrotzki conform --shape $${adapter%_*} -- $(BIN)/python examples/adapters/$$adapter.py || exit; \
	done

proof-mutants: $(VENV)/.dev $(VENV)/.mutants
	$(BIN)/python tools/proof_mutants.py $(ARGS)

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Python 3.11 or later is needed. Name one: make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/.base: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[fast]'
	touch $@

$(VENV)/.dev $(VENV)/.docs $(VENV)/.mutants: $(VENV)/.%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --no-compile --editable '.[$*]'
	touch $@ $(VENV)/.base

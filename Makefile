PYTHON ?= python3
RUN := .venv/bin
DEV := .venv-dev/bin
FLOORS := .venv-floors/bin

.PHONY: demo test test-floors lint bench

demo: $(RUN)/.installed
	$(RUN)/maxcon demo

test: $(DEV)/.installed
	$(DEV)/pytest -q -n 2

test-floors: $(FLOORS)/.installed
	$(FLOORS)/pytest -q -n 2 $(ARGS)

lint: $(DEV)/.installed
	$(DEV)/ruff check .
	$(DEV)/ruff format --check .
	$(DEV)/mypy

bench: $(DEV)/.installed
	$(DEV)/python -m benchmarks $(ARGS)

$(RUN)/.installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(RUN)/pip install --quiet --editable .
	touch $@

$(DEV)/.installed: pyproject.toml
	$(PYTHON) -m venv .venv-dev
	$(DEV)/pip install --quiet --editable ".[dev]"
	touch $@

# SymPy needs an older mpmath than the newest, so it is installed and tested only here.
$(FLOORS)/.installed: pyproject.toml .ci/floors.py
	$(PYTHON) -m venv --clear .venv-floors
	$(FLOORS)/python .ci/floors.py > .venv-floors/floors.txt
	$(FLOORS)/pip install --quiet --constraint .venv-floors/floors.txt --editable ".[dev]" "sympy>=1.13"
	touch $@

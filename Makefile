PYTHON ?= python3
RUN := .venv/bin
DEV := .venv-dev/bin

.PHONY: demo test lint bench

demo: $(RUN)/.installed
	$(RUN)/maxcon demo

test: $(DEV)/.installed
	$(DEV)/pytest -q -n 2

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

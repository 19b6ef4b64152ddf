PYTHON ?= python3
RUN := .venv/bin
DEV := .venv-dev/bin
FLOORS := .venv-floors/bin
SOLVER_TESTS := $(addprefix tests/,convolution applications arrays morphology test_api.py) \
	$(wildcard tests/*netcalc*)

.PHONY: demo test test-floors lint bench proofs audit-proofs test-proofs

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

proofs:
	$(MAKE) -C proofs/coq

audit-proofs: proofs
	$(MAKE) -C proofs/coq audit

# The second command gives the proved checker every certificate that the solver's tests make.
test-proofs: export VERIFIED_MAXCON_TEST_PROOFS = 1
test-proofs: proofs $(DEV)/.installed
	$(DEV)/pytest -q -n 2 tests/proved
	$(DEV)/python -m pytest -q -n 2 -p tests.proved.everywhere $(SOLVER_TESTS)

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

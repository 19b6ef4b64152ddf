PYTHON ?= python3
# STRICT=ON makes compiler warnings errors, and a failed compilation fatal. CI sets it.
STRICT ?= OFF

RUN := .venv/bin
DEV := .venv-dev/bin
FLOORS := .venv-floors/bin
BUILD := .venv-build/bin
DOCS := .venv-docs/bin
CPP_FILES := $(shell find verified_maxcon -name '*.cpp' -o -name '*.hpp')
MODULES := build/release/.built-strict-$(STRICT)
SOLVER_TESTS := $(addprefix tests/,convolution applications arrays morphology test_api.py) \
	tests/netcalc/test_samples.py $(addprefix --ignore=tests/convolution/,kernels runtime)

.PHONY: demo test test-floors test-sanitized lint docs bench compiled proofs audit-proofs test-proofs

demo: $(RUN)/.installed $(MODULES)
	$(RUN)/maxcon demo

test: compiled
	$(DEV)/pytest -q -n 2

test-floors: $(FLOORS)/.installed compiled
	$(FLOORS)/pytest -q -n 2 $(ARGS)

lint: $(DEV)/.installed
	$(DEV)/ruff check .
	$(DEV)/ruff format --check .
	$(DEV)/clang-format --dry-run --Werror $(CPP_FILES)
	$(DEV)/lint-imports --no-cache --no-logo
	$(DEV)/mypy

# Warnings are errors. Every page is read anew, so that an old warning cannot go unseen.
docs: $(DOCS)/.installed
	rm -rf build/docs
	$(DOCS)/sphinx-build --quiet --fail-on-warning --fresh-env --conf-dir docs \
	    --doctree-dir build/doctrees . build/docs
	@echo "Open build/docs/index.html in a browser."

bench: compiled
	$(DEV)/python -m benchmarks $(ARGS)

# Fails if the build fell back to NumPy, since the tests would then pass without running the C++.
compiled: $(DEV)/.installed $(MODULES)
	$(DEV)/python .ci/compiled.py verified_maxcon

proofs:
	$(MAKE) -C proofs/coq

audit-proofs: proofs
	$(MAKE) -C proofs/coq audit

# The second command gives the proved checker every certificate that the solver's tests make.
test-proofs: export VERIFIED_MAXCON_TEST_PROOFS = 1
test-proofs: proofs compiled
	$(DEV)/pytest -q -n 2 tests/proved
	$(DEV)/python -m pytest -q -n 2 -p tests.proved.everywhere $(SOLVER_TESTS)

# The compiled modules

# Builds the package as pip does for a user, and installs it alone in the folder that follows.
BUILD_INTO := $(BUILD)/pip install --quiet --no-deps --no-build-isolation --upgrade . \
	--config-settings=cmake.define.MAXCON_STRICT=$(STRICT) --target

# The modules are copied beside their sources, where every environment finds them. A build that
# fell back to NumPy has none and leaves no stamp, so it is tried again the next time.
$(MODULES): export VERIFIED_MAXCON_REQUIRE_COMPILED = $(STRICT)
$(MODULES): $(CPP_FILES) CMakeLists.txt $(BUILD)/.installed
	@echo "Compiling the C++. The first time, this takes a minute or two."
	rm -f build/release/.built-*
	find verified_maxcon -name '*.so' -delete
	$(BUILD_INTO) build/release/site --config-settings=build-dir=build/release/cmake
	cd build/release/site && for module in $$(find verified_maxcon -name '*.so'); do \
	    cp $$module "$(CURDIR)/$$module" && touch "$(CURDIR)/$@" || exit 1; done
	@test -f $@ || echo "The C++ did not build, so NumPy will run. To see why, add STRICT=ON."

# Python is not built with the address sanitizer, so its library has to be loaded first, and the
# C++ library with it for exceptions to work. Python frees little at exit, so leaks are ignored.
# PYTHONMALLOC lets the sanitizer see the ends of small objects, and PYTHONSAFEPATH keeps the
# source tree from coming before the sanitized copy. This needs GCC on Linux.
SANITIZED := build/sanitized/site
SANITIZED_PYTHON = \
	LD_PRELOAD="$$($(CXX) -print-file-name=libasan.so) $$($(CXX) -print-file-name=libstdc++.so)" \
	ASAN_OPTIONS=detect_leaks=0 UBSAN_OPTIONS=print_stacktrace=1 PYTHONMALLOC=malloc \
	PYTHONPATH="$(CURDIR)/$(SANITIZED):$(CURDIR)" PYTHONSAFEPATH=1 $(DEV)/python
HAS_AVX512 = $(shell grep -q avx512 /proc/cpuinfo && echo ON || echo OFF)

# A sanitizer writes its report and ends the process, so pytest must not capture the descriptors.
test-sanitized: export VERIFIED_MAXCON_REQUIRE_COMPILED = ON
test-sanitized: $(DEV)/.installed $(BUILD)/.installed
	$(BUILD_INTO) $(SANITIZED) --config-settings=build-dir=build/sanitized/cmake \
	    --config-settings=cmake.define.MAXCON_SANITIZE=ON \
	    --config-settings=cmake.define.MAXCON_AVX512=$(HAS_AVX512) \
	    --config-settings=install.strip=false
	$(SANITIZED_PYTHON) .ci/compiled.py --sanitized $(SANITIZED)/verified_maxcon
	$(SANITIZED_PYTHON) -m pytest -q --capture=sys -o pythonpath= tests/convolution/kernels
	$(SANITIZED_PYTHON) -m tests.verification.fuzz --cases 2000

# The environments

# An environment gets the dependencies and the `maxcon` command, and finds the code through a .pth
# file. An editable installation would not do: its import hook would hide the sanitized copy.
WITHOUT_CODE := --config-settings=wheel.cmake=false --config-settings=wheel.exclude=verified_maxcon/
SITE_PACKAGES = $$($(@D)/python -c 'import sysconfig; print(sysconfig.get_path("purelib"))')
LINK_SOURCES = echo "$(CURDIR)" > "$(SITE_PACKAGES)/verified_maxcon.pth"

$(RUN)/.installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(RUN)/pip install --quiet $(WITHOUT_CODE) .
	$(LINK_SOURCES)
	touch $@

$(DEV)/.installed: pyproject.toml
	$(PYTHON) -m venv .venv-dev
	$(DEV)/pip install --quiet $(WITHOUT_CODE) ".[dev]"
	$(LINK_SOURCES)
	touch $@

$(DOCS)/.installed: pyproject.toml
	$(PYTHON) -m venv .venv-docs
	$(DOCS)/pip install --quiet $(WITHOUT_CODE) ".[docs]"
	$(LINK_SOURCES)
	touch $@

# SymPy needs an older mpmath than the newest, so it is installed and tested only here.
$(FLOORS)/.installed: pyproject.toml .ci/floors.py
	$(PYTHON) -m venv --clear .venv-floors
	$(FLOORS)/python .ci/floors.py > .venv-floors/floors.txt
	$(FLOORS)/pip install --quiet --constraint .venv-floors/floors.txt $(WITHOUT_CODE) ".[dev]" \
	    "sympy>=1.13"
	$(LINK_SOURCES)
	touch $@

# The build tools keep one place, so that a second build compiles only what has changed.
$(BUILD)/.installed: pyproject.toml
	$(PYTHON) -m venv .venv-build
	$(BUILD)/python .ci/build_tools.py > .venv-build/tools.txt
	$(BUILD)/pip install --quiet --requirement .venv-build/tools.txt
	touch $@

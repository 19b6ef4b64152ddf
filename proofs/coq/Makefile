# The library Maxcon and the program build/maxcon-proved. The top Makefile's targets call these.

BUILD := $(abspath ../../build)
PACKAGES := coq ocaml-nox ocaml-findlib libzarith-ocaml-dev libyojson-ocaml-dev
COQC := coqc -q -R $(CURDIR) Maxcon
DRIVER := json.ml reader.ml limit.ml main.ml
MODULES := $(addprefix Maxcon.,$(subst /,.,$(basename $(shell grep '\.v$$' _CoqProject))))

# The axioms of Coq's own library of reals, which only the paper's theorems may use.
REAL_AXIOMS := sig_forall_dec|sig_not_dec|functional_extensionality_dep|classic

.PHONY: all tools library audit
.DELETE_ON_ERROR:

all: $(BUILD)/maxcon-proved

tools:
	@{ command -v coq_makefile && ocamlfind ocamlopt -version && ocamlfind query zarith yojson; } \
	    >/dev/null 2>&1 || { \
	    echo "The proofs need Coq and OCaml. On Debian: apt-get install $(PACKAGES)" >&2; exit 1; }

CoqMakefile: _CoqProject | tools
	coq_makefile -f _CoqProject -o $@

library: CoqMakefile
	$(MAKE) --no-print-directory -f CoqMakefile

# The empty recipe makes `make` look at the file's age again once the library is built.
Soundness.vo: library ;

$(BUILD)/maxcon-proved: Soundness.vo driver/Extract.v $(addprefix driver/,$(DRIVER))
	mkdir -p $(BUILD)/proved
	cp driver/Extract.v $(addprefix driver/,$(DRIVER)) $(BUILD)/proved
	cd $(BUILD)/proved && $(COQC) Extract.v
	cd $(BUILD)/proved && ocamlfind ocamlopt -inline 100 -w -a -package unix,zarith,yojson -linkpkg \
	    checker.mli checker.ml $(DRIVER) -o $@

# 1. The soundness theorem assumes nothing.
# 2. The paper's theorems assume only the axioms of the reals.
# 3. coqchk, a second kernel, accepts every file, and finds no axiom or admitted proof in any.
audit: library
	mkdir -p $(BUILD)/audit
	cp audit/*.v $(BUILD)/audit
	cd $(BUILD)/audit && $(COQC) OfTheChecker.v > checker.txt && cat checker.txt
	test "$$(sort -u $(BUILD)/audit/checker.txt)" = "Closed under the global context"
	cd $(BUILD)/audit && $(COQC) OfThePaper.v > paper.txt
	! grep -vE '^( |Axioms:$$|[A-Za-z_.]*\.($(REAL_AXIOMS))( |$$))' $(BUILD)/audit/paper.txt
	coqchk -silent -o -R . Maxcon $(addprefix -norec ,$(MODULES)) > $(BUILD)/audit/coqchk.txt 2>&1
	! grep 'Maxcon\.' $(BUILD)/audit/coqchk.txt
